#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "display/scanout/select/profile_export.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/cli/renderers.h"
#include "runtime/preview/views.h"

namespace vitrine::runtime {
namespace {

struct DisplaysFlags {
    DisplayFlags display;
    bool json = false;
    bool profile = false;
};

using yaml::Json;

// A display, with what it offers in its preferred mode.
struct Listing {
    const DisplayInfo& display;
    std::vector<PlaneCaps> planes;
    std::vector<Rect> present_rectangles;
};

template <class T>
std::vector<std::string> to_strings(const std::vector<T>& values) {
    std::vector<std::string> texts;
    texts.reserve(values.size());
    for (const T& value : values) {
        texts.push_back(to_string(value));
    }
    return texts;
}

Json describe(const Listing& listing) {
    const DisplayInfo& display = listing.display;
    Json json{{"name", display.name},
              {"size_mm", {display.size_mm.width, display.size_mm.height}},
              {"orientation", degrees(display.orientation)},
              {"persistent_content", display.persistent_content},
              {"detected", display.detected},
              {"modes", to_strings(display.modes)},
              {"planes", Json::array()}};
    for (const PlaneCaps& plane : listing.planes) {
        json["planes"].push_back({{"index", plane.index},
                                  {"position", plane.can_position},
                                  {"crop", plane.can_crop},
                                  {"max_upscale", plane.max_upscale},
                                  {"max_downscale", plane.max_downscale},
                                  {"pixel_alpha", plane.pixel_alpha},
                                  {"plane_alpha", plane.plane_alpha},
                                  {"min_size", to_string(plane.min_size)},
                                  {"max_src", to_string(plane.max_src)}});
    }
    for (const Rect& rect : listing.present_rectangles) {
        json["present_rectangles"].push_back(to_json(rect));
    }
    return json;
}

std::string in_words(const PlaneCaps& plane) {
    std::vector<std::string> words{plane.can_position ? "moves" : "fills the screen"};
    if (plane.can_crop) {
        words.emplace_back("crops");
    }
    const bool scales = plane.max_upscale > 1 || plane.max_downscale > 1;
    words.push_back(scales
                        ? fmt::format("scales 1/{} to {}", plane.max_downscale, plane.max_upscale)
                        : "does not scale");
    words.emplace_back(plane.pixel_alpha ? "blends pixels" : "opaque");
    if (plane.plane_alpha) {
        words.emplace_back("fades as a whole");
    }
    return join(words, ", ");
}

void print(const Listing& listing) {
    const DisplayInfo& display = listing.display;
    fmt::print("\n{}\n", escape_controls(display.name));
    fmt::print("  modes               {}\n", join(to_strings(display.modes), ", "));
    if (!display.detected) {
        fmt::print("  screen              unknown, as the socket cannot detect one\n");
    }
    if (display.size_mm.area() > 0) {
        fmt::print("  size                {} mm\n", to_string(display.size_mm));
    }
    if (display.orientation != Rotation::none) {
        fmt::print("  panel orientation   {} degrees\n", degrees(display.orientation));
    }
    fmt::print("  persistent content  {}\n", display.persistent_content ? "yes" : "no");
    fmt::print("  present rectangles  {}\n", join(to_strings(listing.present_rectangles), ", "));
    for (const PlaneCaps& plane : listing.planes) {
        fmt::print("  plane {:<13} {}\n", plane.index, in_words(plane));
    }
}

// A flag replaces both variables, as it does for a renderer.
void print_profile(const DisplayFlags& flags) {
    scanout::Settings settings =
        scanout::Settings::from_environment(data_folder() / "vitrine/panels");
    if (!flags.device.empty() || !flags.panel.empty()) {
        settings.device = flags.device;
        settings.panel = flags.panel;
    }
    fmt::print("{}", scanout::export_profile(settings));
}

void displays_command(const DisplaysFlags& flags) {
    if (flags.profile) {
        print_profile(flags.display);
        return;
    }
    const std::unique_ptr<Renderer> renderer = choose_renderers(flags.display, {}).open();
    const ProbeResult probe = probe_or_fail(*renderer);
    std::vector<Listing> listings;
    listings.reserve(probe.displays.size());
    for (const DisplayInfo& display : probe.displays) {
        listings.push_back({display, renderer->planes(display.name, display.modes.front()),
                            renderer->present_rectangles(display.name, display.modes.front())});
    }

    if (flags.json) {
        Json json{{"device", probe.device},
                  {"gpu", probe.gpu},
                  {"buffers", probe.buffers},
                  {"displays", Json::array()}};
        for (const Listing& listing : listings) {
            json["displays"].push_back(describe(listing));
        }
        print_json(json);
        return;
    }
    fmt::print("device      {}\ngpu         {}\nbuffers     {}\n", escape_controls(probe.device),
               probe.gpu, probe.buffers);
    if (!probe.connectors.empty()) {
        fmt::print("connectors  {}\n", probe.connectors);
    }
    if (listings.empty()) {
        fmt::print("\nNo screen is plugged in.\n");
    }
    std::for_each(listings.begin(), listings.end(), print);
}

}  // namespace

void add_displays_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app,
                    {"displays", "List displays, modes, planes and present rectangles",
                     "vitrine displays --panel rpi4"},
                    displays_command);
    add_display_flags(command, flags.display);
    add_json_flag(command, flags.json);
    command.add_flag("--profile", flags.profile, "Write a profile of the card, for --panel")
        ->excludes("--json");
}

}  // namespace vitrine::runtime
