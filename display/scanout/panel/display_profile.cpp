// Reads version 1 of a profile, which states a display's abilities outright.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/strings.h"
#include "display/scanout/driver/modes.h"
#include "display/scanout/panel/profile_versions.h"

namespace vitrine::scanout {
namespace {

using namespace yaml;

// A run of identical planes.
struct PlaneEntry {
    Plane plane;
    PlaneAbilities abilities;
    int count = 1;
    std::vector<uint32_t> formats{DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565};
    std::optional<std::vector<std::string>> connectors;
};

constexpr int most_plane_entries = 64;

Keys connector_keys(Connector& connector) {
    const auto levels = choice<ColourLevels>({{"full", {}},
                                              {"rgb565", rgb565_levels},
                                              {"grey16", grey_levels(16)},
                                              {"grey4", grey_levels(4)},
                                              {"mono", grey_levels(2)}});
    connector.connected = true;
    return {
        key("name", connector.name, text(), "Its name, such as HDMI-A-1").required(),
        key("modes", connector.modes, list_of(video_mode()), "Its modes, the preferred one first")
            .required(),
        key("connected", connector.connected, boolean(), "Whether a screen is plugged in"),
        key("edid", connector.has_preferred_mode, boolean(), "Whether the screen names its mode"),
        key("link_broken", connector.link_broken, boolean(), "Whether link training has failed"),
        key("size_mm", connector.size_mm, extent(), "The size of the picture"),
        key("orientation", connector.orientation, rotation(), "The turn that the panel needs"),
        key("self_refresh", connector.keeps_picture, boolean(), "Whether it keeps its picture"),
        key("levels", connector.levels, levels, "The colours that the panel can show"),
        key("present_rectangles", connector.present_rectangles, list_of(rectangle()),
            "The parts that this GPU presents"),
    };
}

Keys plane_keys(PlaneEntry& entry) {
    const auto format = choice<uint32_t>({{"xrgb8888", DRM_FORMAT_XRGB8888},
                                          {"argb8888", DRM_FORMAT_ARGB8888},
                                          {"rgb565", DRM_FORMAT_RGB565},
                                          {"nv12", DRM_FORMAT_NV12},
                                          {"yuv420", DRM_FORMAT_YUV420}});
    Plane& plane = entry.plane;
    return Keys{
               key("count", entry.count, integer(1, most_plane_entries),
                   "How many such planes there are"),
               key("connectors", entry.connectors, list_of(text()), "The outputs that it reaches"),
               key("formats", entry.formats, list_of(format), "The formats that it can show"),
               key("rotations", plane.rotations, list_of(rotation()), "The turns that it can make"),
               key("premultiplied_alpha", plane.premultiplied_alpha, boolean(),
                   "Whether it blends premultiplied pixels"),
               key("coverage_alpha", plane.coverage_alpha, boolean(),
                   "Whether it blends pixels that are not premultiplied"),
               key("plane_alpha", plane.plane_alpha, boolean(), "Whether it fades as a whole"),
           } +
           ability_keys(entry.abilities, plane.min_size);
}

// Without a preferred mode, the default is chosen as it is on a real card.
void put_default_mode_first(Connector& connector) {
    ConnectorFacts facts{.size_mm = connector.size_mm};
    for (const Mode& mode : connector.modes) {
        facts.modes.push_back(timing_for(mode));
    }
    const auto best = connector.modes.begin() + static_cast<int>(offered_modes(facts).front());
    std::rotate(connector.modes.begin(), best, best + 1);
}

void complete_connector(Connector& connector, const FileLocation& location, Report& report) {
    for (Mode& mode : connector.modes) {
        mode.refresh_mhz = mode.refresh_mhz > 0 ? mode.refresh_mhz : 60'000;
    }
    if (!connector.has_preferred_mode && !connector.modes.empty()) {
        put_default_mode_first(connector);
    }
    int64_t area = 0;
    for (const Rect& rect : connector.present_rectangles) {
        area += rect.extent().area();
    }
    if (Region(connector.present_rectangles).area() != area) {
        report.error(location, "present_rectangles must not overlap");
    }
    check_connector_name(connector.name, location, report);
}

Plane complete_plane(const PlaneEntry& entry, const std::vector<std::string>& connector_names,
                     const FileLocation& location, Report& report) {
    Plane plane = entry.plane;
    entry.abilities.apply_to(plane);
    for (const uint32_t format : entry.formats) {
        plane.formats[format] = {DRM_FORMAT_MOD_LINEAR};
    }
    if (!plane.yuv_layouts().empty()) {
        for (const ColourEncoding encoding :
             {ColourEncoding::bt601, ColourEncoding::bt709, ColourEncoding::bt2020}) {
            plane.yuv_colours.insert(plane.yuv_colours.end(),
                                     {{encoding, false}, {encoding, true}});
        }
    }
    if (!plane.formats.contains(DRM_FORMAT_ARGB8888) &&
        (plane.premultiplied_alpha || plane.coverage_alpha)) {
        report.error(location, "a plane that blends pixels needs the format argb8888");
    }
    for (const std::string& name : entry.connectors.value_or(connector_names)) {
        const auto found = std::find(connector_names.begin(), connector_names.end(), name);
        if (found == connector_names.end()) {
            report.error(location, fmt::format("there is no connector {}; {}", quote(name),
                                               suggest(name, connector_names)));
        }
        plane.connectors.push_back(found - connector_names.begin());
    }
    return plane;
}

}  // namespace

void read_display_profile(const Node& root, const Keys& common_keys, Profile& profile,
                          Report& report) {
    DeviceInfo& description = profile.description;
    description.max_buffer_size = {8192, 8192};
    std::vector<PlaneEntry> planes;
    double megapixel_rate = 0;
    const Keys keys{
        key("connectors", description.connectors,
            list_of(record("connectors", "a connector", connector_keys)), "Its outputs")
            .required(),
        key("planes", planes, list_of(record("planes", "a plane", plane_keys)),
            "Its planes, bottom first")
            .required(),
        key("max_buffer_size", description.max_buffer_size, extent(),
            "The largest image that a plane can have"),
        key("max_megapixels_per_second", megapixel_rate, number(0, 1e6),
            "How many pixels all planes may read each second"),
        key("uploads_on_flip", description.uploads_on_flip, boolean(),
            "Whether each new buffer is copied whole"),
        key("display_swapchain", description.display_swapchain, boolean(),
            "Whether VK_KHR_display_swapchain is offered"),
    };
    read_keys(root, keys + common_keys, "a panel profile", report);
    if (description.connectors.size() > most_connectors || planes.size() > most_plane_entries) {
        report.error(root.location, fmt::format("a profile has at most {} connectors and {} planes",
                                                most_connectors, most_plane_entries));
    }
    report.throw_errors();

    description.max_pixels_per_second = std::llround(megapixel_rate * 1e6);
    std::vector<std::string> names;
    for (Connector& connector : description.connectors) {
        complete_connector(connector, root.find("connectors")->items[names.size()]->location,
                           report);
        names.push_back(connector.name);
    }
    for (size_t i = 0; i < planes.size(); ++i) {
        const FileLocation& location = root.find("planes")->items[i]->location;
        description.planes.insert(description.planes.end(), planes[i].count,
                                  complete_plane(planes[i], names, location, report));
    }
}

}  // namespace vitrine::scanout
