// Reads version 2 of a profile, which states what a card's driver reports.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/strings.h"
#include "display/scanout/panel/fourcc.h"
#include "display/scanout/panel/profile_versions.h"

namespace vitrine::scanout {
namespace {

using namespace yaml;

constexpr int most_crtcs = 32;
constexpr size_t most_modes = 512;

// A list of CRTCs. Where the file has none, it means all.
using CrtcList = std::optional<std::vector<int>>;

struct CardConnectorEntry {
    ConnectorFacts facts{.status = ConnectorStatus::connected};
    CrtcList crtcs;
};

// A run of identical planes.
struct CardPlaneEntry {
    PlaneFacts facts;
    PlaneHardware hardware;
    int count = 1;
    CrtcList crtcs;
    std::vector<uint32_t> linear_formats;
    std::vector<std::pair<std::string, std::vector<uint32_t>>> modifiers;
    std::vector<bool PlaneFacts::*> properties;
};

Keys timing_keys(ModeFacts& mode) {
    return {
        key("size", mode.size, extent(), "The visible pixels").required(),
        key("clock_khz", mode.clock_khz, integer(0, INT32_MAX), "The pixel clock").required(),
        key("total", mode.total, extent(), "The size with the blanking intervals").required(),
        key("scans", mode.scans, integer(1, 16), "How many times each line is sent"),
        key("interlaced", mode.interlaced, boolean(), "Whether it is interlaced"),
        key("preferred", mode.preferred, boolean(), "Whether the screen prefers it"),
    };
}

// A mode may be just "1920x1080@60". If the first is written so, it is the preferred one.
ValueType<std::vector<ModeFacts>> timings() {
    ValueType<ModeFacts> timing = record("modes", "a mode", timing_keys);
    timing.read = [in_full = timing.read](const Node& node, Report& report) {
        return node.type == Node::Type::map ? in_full(node, report)
                                            : timing_for(video_mode().read(node, report));
    };
    ValueType<std::vector<ModeFacts>> list = list_of(timing);
    list.read = [read = list.read](const Node& node, Report& report) {
        if (node.items.size() > most_modes) {
            throw BadInput(node.location,
                           fmt::format("a connector has at most {} modes", most_modes));
        }
        std::vector<ModeFacts> modes = read(node, report);
        if (!modes.empty() && node.items.front()->type != Node::Type::map) {
            modes.front().preferred = true;
        }
        return modes;
    };
    return list;
}

ValueType<uint32_t> fourcc() {
    return {"fourcc",
            [](const Node& node, Report&) {
                const std::optional<uint32_t> format = parse_fourcc(node.text);
                if (!format) {
                    reject(node, "a format's fourcc, such as XR24, AR24 or RG16");
                }
                return *format;
            },
            [](Json& json, uint32_t format) { print_text(json, fourcc_name(format)); }};
}

Keys card_connector_keys(CardConnectorEntry& entry) {
    const auto status = choice<ConnectorStatus>({{"connected", ConnectorStatus::connected},
                                                 {"disconnected", ConnectorStatus::disconnected},
                                                 {"unknown", ConnectorStatus::unknown}});
    ConnectorFacts& facts = entry.facts;
    return {
        key("name", facts.name, text(), "Its type and number, such as HDMI-A-1").required(),
        key("status", facts.status, status, "Whether it has detected a screen"),
        key("crtcs", entry.crtcs, list_of(integer(0, most_crtcs - 1)), "Those that can drive it"),
        key("modes", facts.modes, timings(), "Its modes, in the driver's order"),
        key("size_mm", facts.size_mm, extent(), "The size of the picture"),
        key("orientation", facts.orientation, rotation(), "The turn that the panel needs"),
        key("link_broken", facts.link_broken, boolean(), "Whether link training has failed"),
    };
}

Keys card_plane_keys(CardPlaneEntry& entry) {
    const auto type = choice<PlaneType>({{"primary", PlaneType::primary},
                                         {"overlay", PlaneType::overlay},
                                         {"cursor", PlaneType::cursor}});
    const auto blend = choice<Blend>({{"none", Blend::opaque},
                                      {"premultiplied", Blend::premultiplied},
                                      {"coverage", Blend::coverage}});
    const auto property =
        choice<bool PlaneFacts::*>({{"alpha", &PlaneFacts::has_alpha},
                                    {"fb_damage_clips", &PlaneFacts::has_damage_clips},
                                    {"in_fence_fd", &PlaneFacts::has_in_fence}});
    const auto encoding = choice<ColourEncoding>({{"bt601", ColourEncoding::bt601},
                                                  {"bt709", ColourEncoding::bt709},
                                                  {"bt2020", ColourEncoding::bt2020}});
    const auto range =
        choice<ColourRange>({{"limited", ColourRange::limited}, {"full", ColourRange::full}});
    PlaneFacts& facts = entry.facts;
    const Keys keys{
        key("type", facts.type, type, "Its KMS type"),
        key("count", entry.count, integer(1, most_planes), "How many such planes there are"),
        key("crtcs", entry.crtcs, list_of(integer(0, most_crtcs - 1)), "Those that it can be on"),
        key("formats", entry.linear_formats, list_of(fourcc()), "Its formats for linear buffers"),
        key("modifiers", entry.modifiers, map_of(list_of(fourcc())),
            "Its formats for each other modifier"),
        key("zpos", facts.lowest_zpos, integer(0, INT32_MAX), "The lowest zpos that it can have"),
        key("rotations", facts.rotations, list_of(rotation()), "The turns that it lists"),
        key("blend_modes", facts.blend_modes, list_of(blend),
            "The pixel blend modes that it lists"),
        key("properties", entry.properties, list_of(property), "Its other properties"),
        key("color_encodings", facts.colour_encodings, list_of(encoding),
            "The values of its COLOR_ENCODING property"),
        key("color_ranges", facts.colour_ranges, list_of(range),
            "The values of its COLOR_RANGE property"),
        key("default_blend", entry.hardware.default_blend, blend,
            "How it blends if it lists no blend modes"),
    };
    return keys + ability_keys(entry.hardware.abilities, entry.hardware.min_size);
}

uint32_t to_crtc_mask(const CrtcList& list, int crtcs, const Node& node, Report& report) {
    if (!list) {
        return static_cast<uint32_t>((uint64_t{1} << crtcs) - 1);
    }
    uint32_t mask = 0;
    for (const int crtc : *list) {
        if (crtc >= crtcs) {
            report.error(
                location_of(node, "crtcs"),
                fmt::format("there is no CRTC {}; the card has {}, counted from 0", crtc, crtcs));
        }
        mask |= uint32_t{1} << crtc;
    }
    return mask;
}

PlaneFacts complete_card_plane(const CardPlaneEntry& entry, int crtcs, const Node& node,
                               Report& report) {
    PlaneFacts facts = entry.facts;
    facts.possible_crtcs = to_crtc_mask(entry.crtcs, crtcs, node, report);
    for (const uint32_t format : entry.linear_formats) {
        facts.formats[format] = {DRM_FORMAT_MOD_LINEAR};
    }
    for (const auto& [name, formats] : entry.modifiers) {
        const std::optional<uint64_t> modifier = parse_hexadecimal(name);
        if (!modifier) {
            report.error(location_of(node, "modifiers"),
                         quote(name) + " is not a modifier, such as 0x0800000000000001");
        }
        for (const uint32_t format : formats) {
            facts.formats[format].push_back(modifier.value_or(DRM_FORMAT_MOD_INVALID));
        }
    }
    if (facts.formats.empty()) {
        report.error(node.location, "a plane needs 'formats', such as [XR24, AR24]");
    }
    for (bool PlaneFacts::*const property : entry.properties) {
        facts.*property = true;
    }
    return facts;
}

}  // namespace

void read_card_profile(const Node& root, const Keys& common_keys, Profile& profile,
                       Report& report) {
    CardFacts& card = profile.card.emplace();
    int crtcs = 1;
    std::vector<CardConnectorEntry> connectors;
    std::vector<CardPlaneEntry> planes;
    const Keys keys{
        key("driver", card.driver, text(), "The name of the kernel's driver").required(),
        key("crtcs", crtcs, integer(1, most_crtcs), "How many CRTCs the card has"),
        key("min_buffer_size", card.min_buffer_size, extent(), "The smallest framebuffer"),
        key("max_buffer_size", card.max_buffer_size, extent(), "The largest framebuffer")
            .required(),
        key("preferred_depth", card.preferred_depth, integer(0, 64), "The depth that it prefers"),
        key("connectors", connectors,
            list_of(record("connectors", "a connector", card_connector_keys)),
            "Its outputs, in the driver's order")
            .required(),
        key("planes", planes, list_of(record("planes", "a plane", card_plane_keys)),
            "Its planes, in the driver's order")
            .required(),
    };
    read_keys(root, keys + common_keys, "a panel profile", report);
    int64_t plane_count = 0;
    for (const CardPlaneEntry& entry : planes) {
        plane_count += entry.count;
    }
    if (connectors.size() > most_connectors || plane_count > most_planes) {
        report.error(root.location, fmt::format("a profile has at most {} connectors and {} planes",
                                                most_connectors, most_planes));
    }
    report.throw_errors();

    card.crtcs = crtcs;
    std::set<std::string> names;
    for (size_t i = 0; i < connectors.size(); ++i) {
        const Node& node = *root.find("connectors")->items[i];
        ConnectorFacts& facts = card.connectors.emplace_back(connectors[i].facts);
        facts.possible_crtcs = to_crtc_mask(connectors[i].crtcs, crtcs, node, report);
        check_connector_name(facts.name, node.location, report);
        if (!names.insert(lowercase(facts.name)).second) {
            report.error(node.location, "another connector is also called " + quote(facts.name));
        }
    }
    for (size_t i = 0; i < planes.size(); ++i) {
        const CardPlaneEntry& entry = planes[i];
        card.planes.insert(
            card.planes.end(), entry.count,
            complete_card_plane(entry, crtcs, *root.find("planes")->items[i], report));
        profile.plane_hardware.resize(card.planes.size(), entry.hardware);
    }
}

}  // namespace vitrine::scanout
