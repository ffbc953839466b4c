#include "display/scanout/panel/profile_writer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/yaml/value_types.h"
#include "display/scanout/driver/habits.h"
#include "display/scanout/panel/fourcc.h"

namespace vitrine::scanout {
namespace {

template <class Items>
std::string flow_list(const Items& items) {
    return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string crtc_list(uint32_t mask, size_t crtcs) {
    std::vector<size_t> indices;
    for (size_t crtc = 0; crtc < crtcs; ++crtc) {
        if (has_crtc(mask, crtc)) {
            indices.push_back(crtc);
        }
    }
    return flow_list(indices);
}

// Some drivers state sizes beyond those that a profile can have, and that no screen needs.
std::string size_text(Extent size) {
    return to_string(Extent{std::clamp(size.width, 1, yaml::max_side),
                            std::clamp(size.height, 1, yaml::max_side)});
}

std::string mode_text(const ModeFacts& mode) {
    return fmt::format("      - {{ size: {}, clock_khz: {}, total: {}{}{}{} }}\n",
                       size_text(mode.size), mode.clock_khz, size_text(mode.total),
                       mode.scans > 1 ? fmt::format(", scans: {}", mode.scans) : "",
                       mode.interlaced ? ", interlaced: true" : "",
                       mode.preferred ? ", preferred: true" : "");
}

std::string connector_text(const ConnectorFacts& connector, size_t crtcs) {
    constexpr std::array statuses{"connected", "disconnected", "unknown"};
    std::string text = fmt::format("  - name: {}\n    status: {}\n    crtcs: {}\n", connector.name,
                                   statuses.at(static_cast<size_t>(connector.status)),
                                   crtc_list(connector.possible_crtcs, crtcs));
    if (connector.size_mm.area() > 0) {
        text += fmt::format("    size_mm: {}\n", size_text(connector.size_mm));
    }
    if (connector.orientation != Rotation::none) {
        text += fmt::format("    orientation: {}\n", degrees(connector.orientation));
    }
    text += connector.modes.empty() ? "" : "    modes:\n";
    for (const ModeFacts& mode : connector.modes) {
        text += mode_text(mode);
    }
    return text;
}

std::string formats_text(const PlaneFacts& plane) {
    std::map<uint64_t, std::vector<std::string>> by_modifier;
    for (const auto& [format, modifiers] : plane.formats) {
        for (const uint64_t modifier : modifiers) {
            by_modifier[modifier].push_back(fourcc_name(format));
        }
    }
    std::string text =
        fmt::format("    formats: {}\n", flow_list(by_modifier[DRM_FORMAT_MOD_LINEAR]));
    by_modifier.erase(DRM_FORMAT_MOD_LINEAR);
    text += by_modifier.empty() ? "" : "    modifiers:\n";
    for (const auto& [modifier, names] : by_modifier) {
        text += fmt::format("      {:#018x}: {}\n", modifier, flow_list(names));
    }
    return text;
}

std::string colours_text(const PlaneFacts& plane) {
    constexpr std::array encoding_names{"bt601", "bt709", "bt2020"};
    std::vector<std::string_view> encodings;
    encodings.reserve(plane.colour_encodings.size());
    for (const ColourEncoding encoding : plane.colour_encodings) {
        encodings.emplace_back(encoding_names.at(static_cast<size_t>(encoding)));
    }
    std::vector<std::string_view> ranges;
    ranges.reserve(plane.colour_ranges.size());
    for (const ColourRange range : plane.colour_ranges) {
        ranges.emplace_back(range == ColourRange::full ? "full" : "limited");
    }
    return encodings.empty() ? ""
                             : fmt::format("    color_encodings: {}\n    color_ranges: {}\n",
                                           flow_list(encodings), flow_list(ranges));
}

std::string properties_text(const PlaneFacts& plane, const DriverHabits& habits) {
    std::vector<int> rotations;
    std::transform(plane.rotations.begin(), plane.rotations.end(), std::back_inserter(rotations),
                   degrees);
    std::vector<std::string_view> properties;
    for (const auto& [name, present] : {std::pair("alpha", plane.has_alpha),
                                        {"fb_damage_clips", plane.has_damage_clips},
                                        {"in_fence_fd", plane.has_in_fence}}) {
        if (present) {
            properties.emplace_back(name);
        }
    }
    const auto blend_name = [](Blend blend) {
        constexpr std::array names{"none", "premultiplied", "coverage"};
        return names.at(static_cast<size_t>(blend));
    };
    std::vector<std::string_view> blend_modes;
    std::transform(plane.blend_modes.begin(), plane.blend_modes.end(),
                   std::back_inserter(blend_modes), blend_name);

    return fmt::format("    zpos: {}\n    rotations: {}\n    properties: {}\n", plane.lowest_zpos,
                       flow_list(rotations), flow_list(properties)) +
           colours_text(plane) +
           (blend_modes.empty()
                ? fmt::format("    default_blend: {}\n", blend_name(habits.default_blend))
                : fmt::format("    blend_modes: {}\n", flow_list(blend_modes)));
}

// The probe enlarges a part of its buffer, so a plane that passed has also cropped.
std::string abilities_text(const PlaneAbilities& abilities) {
    return fmt::format("    position: {}\n    crop: {}\n    upscale: {}\n    downscale: {}\n",
                       abilities.can_position, abilities.can_crop || abilities.max_upscale > 1,
                       abilities.max_upscale, abilities.max_downscale);
}

std::string plane_text(const CardModel& model, size_t index) {
    constexpr std::array types{"primary", "overlay", "cursor"};
    const CardFacts& card = model.facts();
    const PlaneFacts& plane = card.planes[index];
    const auto probed = model.abilities().find(index);
    return fmt::format("  - type: {}\n    crtcs: {}\n", types.at(static_cast<size_t>(plane.type)),
                       crtc_list(plane.possible_crtcs, card.crtcs)) +
           formats_text(plane) + properties_text(plane, habits_of(card)) +
           (probed == model.abilities().end()
                ? "    # Whether it can move, crop or scale was not tested.\n"
                : abilities_text(probed->second));
}

std::string planes_text(const CardModel& model) {
    std::vector<std::pair<std::string, int>> runs;
    for (size_t index = 0; index < model.facts().planes.size(); ++index) {
        std::string plane = plane_text(model, index);
        if (runs.empty() || runs.back().first != plane) {
            runs.emplace_back(std::move(plane), 0);
        }
        ++runs.back().second;
    }
    std::string text = runs.empty() ? "planes: []\n" : "planes:\n";
    for (const auto& [plane, count] : runs) {
        text += plane + (count > 1 ? fmt::format("    count: {}\n", count) : "");
    }
    return text;
}

std::string limits_text(const HiddenLimits& limits) {
    const auto line = [](const char* name, const auto& value) {
        return value ? fmt::format("{}: {}\n", name, *value) : "";
    };
    const std::optional<Extent>& source = limits.max_source_size;
    return line("max_planes", limits.max_planes) +
           line("max_scaled_planes", limits.max_scaled_planes) +
           line("max_source_size", source ? std::optional(size_text(*source)) : std::nullopt) +
           line("scanout_memory_mib", limits.scanout_memory_mib);
}

// A name in YAML's double quotes.
std::string quoted_name(const std::string& name) {
    std::string text = "\"";
    for (const unsigned char letter : name) {
        const bool is_plain = letter >= ' ' && letter != 0x7f && letter != '"' && letter != '\\';
        text +=
            is_plain ? std::string(1, static_cast<char>(letter)) : fmt::format("\\x{:02x}", letter);
    }
    return text + '"';
}

}  // namespace

std::string write_profile(const CardModel& model, const HiddenLimits& limits) {
    const CardFacts& card = model.facts();
    std::string text = fmt::format(
        "# Written by `vitrine displays --profile`. Give its path to --panel.\n"
        "version: 2\ndriver: {}\ncrtcs: {}\npreferred_depth: {}\n",
        quoted_name(card.driver), card.crtcs, card.preferred_depth);
    if (card.min_buffer_size.area() > 0) {
        text += fmt::format("min_buffer_size: {}\n", size_text(card.min_buffer_size));
    }
    text += fmt::format("max_buffer_size: {}\n", size_text(card.max_buffer_size));
    text += limits_text(limits);
    text += card.connectors.empty() ? "connectors: []\n" : "connectors:\n";
    for (const ConnectorFacts& connector : card.connectors) {
        text += connector_text(connector, card.crtcs);
    }
    return text + planes_text(model);
}

}  // namespace vitrine::scanout
