#include "display/scanout/kms/topology.h"

#include <drm_fourcc.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

#include "display/scanout/driver/card_model.h"
#include "display/scanout/driver/modes.h"

#include "display/scanout/kms/connector_name.h"

namespace vitrine::scanout::kms {
namespace {

using Resources = Owned<drmModeRes, drmModeFreeResources>;

std::map<uint32_t, std::vector<uint64_t>> read_formats(const Card& card, const drmModePlane& plane,
                                                       const Property& in_formats) {
    std::map<uint32_t, std::vector<uint64_t>> formats;
    const Owned<drmModePropertyBlobRes, drmModeFreePropertyBlob> blob(
        in_formats ? drmModeGetPropertyBlob(card.fd(), in_formats.value) : nullptr);
    if (blob) {
        drmModeFormatModifierIterator entry{};
        while (drmModeFormatModifierBlobIterNext(blob.get(), &entry)) {
            formats[entry.fmt].push_back(entry.mod);
        }
    }
    for (const uint32_t format : std::span(plane.formats, plane.count_formats)) {
        formats.try_emplace(format, std::vector<uint64_t>{DRM_FORMAT_MOD_LINEAR});
    }
    return formats;
}

PlaneObject read_plane(uint32_t id, const Properties& properties) {
    return {
        .id = id,
        .fb_id = properties["FB_ID"],
        .crtc_id = properties["CRTC_ID"],
        .src_x = properties["SRC_X"],
        .src_y = properties["SRC_Y"],
        .src_w = properties["SRC_W"],
        .src_h = properties["SRC_H"],
        .crtc_x = properties["CRTC_X"],
        .crtc_y = properties["CRTC_Y"],
        .crtc_w = properties["CRTC_W"],
        .crtc_h = properties["CRTC_H"],
        .zpos = properties["zpos"],
        .rotation = properties["rotation"],
        .alpha = properties["alpha"],
        .blend_mode = properties["pixel blend mode"],
        .damage_clips = properties["FB_DAMAGE_CLIPS"],
        .in_fence_fd = properties["IN_FENCE_FD"],
        .colour_encoding = properties["COLOR_ENCODING"],
        .colour_range = properties["COLOR_RANGE"],
        .neutral_values = neutral_values(properties),
    };
}

PlaneType to_plane_type(uint64_t type) {
    if (type == DRM_PLANE_TYPE_PRIMARY) {
        return PlaneType::primary;
    }
    return type == DRM_PLANE_TYPE_CURSOR ? PlaneType::cursor : PlaneType::overlay;
}

PlaneFacts read_plane_facts(const Card& card, const drmModePlane& info,
                            const Properties& properties) {
    const Property zpos = properties["zpos"];
    PlaneFacts facts{
        .type = to_plane_type(properties["type"].value),
        .possible_crtcs = info.possible_crtcs,
        .formats = read_formats(card, info, properties["IN_FORMATS"]),
        .lowest_zpos = static_cast<int>(zpos.range.empty() ? zpos.value : zpos.range.front()),
        .has_alpha = static_cast<bool>(properties["alpha"]),
        .has_damage_clips = static_cast<bool>(properties["FB_DAMAGE_CLIPS"]),
        .has_in_fence = static_cast<bool>(properties["IN_FENCE_FD"]),
    };
    const Property rotation = properties["rotation"];
    for (const Rotation turn : std::span(all_rotations).subspan(1)) {
        for (const auto& [name, bit] : rotation.names) {
            if (to_drm(turn) == uint64_t{1} << bit) {
                facts.rotations.push_back(turn);
            }
        }
    }
    for (const auto& [name, blend] : {std::pair("None", Blend::opaque),
                                      {"Pre-multiplied", Blend::premultiplied},
                                      {"Coverage", Blend::coverage}}) {
        if (properties["pixel blend mode"].named(name)) {
            facts.blend_modes.push_back(blend);
        }
    }
    for (const ColourEncoding encoding :
         {ColourEncoding::bt601, ColourEncoding::bt709, ColourEncoding::bt2020}) {
        if (properties["COLOR_ENCODING"].named(drm_name_of(encoding))) {
            facts.colour_encodings.push_back(encoding);
        }
    }
    for (const ColourRange range : {ColourRange::limited, ColourRange::full}) {
        if (properties["COLOR_RANGE"].named(drm_name_of(range))) {
            facts.colour_ranges.push_back(range);
        }
    }
    return facts;
}

ModeFacts read_mode_facts(const drmModeModeInfo& timing) {
    const bool double_scan = (timing.flags & DRM_MODE_FLAG_DBLSCAN) != 0;
    return {
        .size = {timing.hdisplay, timing.vdisplay},
        .clock_khz = static_cast<int>(timing.clock),
        .total = {timing.htotal, timing.vtotal},
        .scans = std::max<int>(timing.vscan, 1) * (double_scan ? 2 : 1),
        .interlaced = (timing.flags & DRM_MODE_FLAG_INTERLACE) != 0,
        .preferred = (timing.type & DRM_MODE_TYPE_PREFERRED) != 0,
    };
}

// "Left Side Up" says that the panel's left edge is at the top of its casing. So the top of the
// picture must go to the buffer's left edge: three clockwise quarters.
Rotation read_orientation(const Property& orientation) {
    if (orientation.named("Upside Down") == orientation.value) {
        return Rotation::half;
    }
    if (orientation.named("Left Side Up") == orientation.value) {
        return Rotation::three_quarters;
    }
    return orientation.named("Right Side Up") == orientation.value ? Rotation::quarter
                                                                   : Rotation::none;
}

ConnectorStatus to_status(drmModeConnection connection) {
    if (connection == DRM_MODE_CONNECTED) {
        return ConnectorStatus::connected;
    }
    return connection == DRM_MODE_DISCONNECTED ? ConnectorStatus::disconnected
                                               : ConnectorStatus::unknown;
}

std::pair<ConnectorObject, ConnectorFacts> read_connector(const Card& card,
                                                          const drmModeConnector& info,
                                                          const std::vector<CrtcObject>& crtcs) {
    const Properties properties(card, info.connector_id, DRM_MODE_OBJECT_CONNECTOR);
    ConnectorObject object{
        .id = info.connector_id,
        .crtc_id = properties["CRTC_ID"],
        .link_status = properties["link-status"],
        .neutral_values = neutral_values(properties),
    };
    ConnectorFacts facts{
        .name = connector_name(info.connector_type, info.connector_type_id),
        .status = to_status(info.connection),
        .possible_crtcs = drmModeConnectorGetPossibleCrtcs(card.fd(), &info),
        .size_mm = {static_cast<int>(info.mmWidth), static_cast<int>(info.mmHeight)},
        .orientation = read_orientation(properties["panel orientation"]),
        .link_broken = object.link_status.value == DRM_MODE_LINK_STATUS_BAD,
    };
    for (size_t crtc = 0; crtc < crtcs.size(); ++crtc) {
        if (crtcs[crtc].id == object.crtc_id.value) {
            facts.current_crtc = crtc;
        }
    }

    const std::span timings(info.modes, info.count_modes);
    for (const drmModeModeInfo& timing : timings) {
        facts.modes.push_back(read_mode_facts(timing));
    }
    if (facts.status != ConnectorStatus::disconnected) {
        for (const size_t index : offered_modes(facts)) {
            object.modes.push_back(to_mode(facts.modes[index]));
            object.timings.push_back(timings[index]);
        }
    }
    return {object, facts};
}

}  // namespace

uint64_t to_drm(Rotation rotation) {
    return uint64_t{DRM_MODE_ROTATE_0} << static_cast<int>(inverse(rotation));
}

const char* drm_name_of(ColourEncoding encoding) {
    constexpr std::array names{"ITU-R BT.601 YCbCr", "ITU-R BT.709 YCbCr", "ITU-R BT.2020 YCbCr"};
    return names.at(static_cast<size_t>(encoding));
}

const char* drm_name_of(ColourRange range) {
    return range == ColourRange::full ? "YCbCr full range" : "YCbCr limited range";
}

Topology::Topology(const Card& card) {
    const Resources resources(drmModeGetResources(card.fd()));
    const Owned<drmModePlaneRes, drmModeFreePlaneResources> plane_list(
        drmModeGetPlaneResources(card.fd()));
    if (!resources || !plane_list) {
        throw NoDevice(card.path() + ": cannot read its resources");
    }
    facts = {
        .driver = card.driver(),
        .crtcs = static_cast<size_t>(resources->count_crtcs),
        .min_buffer_size = {static_cast<int>(resources->min_width),
                            static_cast<int>(resources->min_height)},
        .max_buffer_size = {static_cast<int>(resources->max_width),
                            static_cast<int>(resources->max_height)},
        .preferred_depth = static_cast<int>(card.capability(DRM_CAP_DUMB_PREFERRED_DEPTH)),
    };

    for (const uint32_t id : std::span(resources->crtcs, resources->count_crtcs)) {
        const Properties properties(card, id, DRM_MODE_OBJECT_CRTC);
        crtcs.push_back({id, properties["ACTIVE"], properties["MODE_ID"],
                         neutral_values(properties), properties["GAMMA_LUT"],
                         properties["GAMMA_LUT_SIZE"]});
    }
    for (const uint32_t id : std::span(plane_list->planes, plane_list->count_planes)) {
        if (const Owned<drmModePlane, drmModeFreePlane> info{drmModeGetPlane(card.fd(), id)}) {
            const Properties properties(card, id, DRM_MODE_OBJECT_PLANE);
            unused_planes.push_back(read_plane(id, properties));
            facts.planes.push_back(read_plane_facts(card, *info, properties));
        }
    }
    for (const size_t index : usable_planes(facts)) {
        planes.push_back(std::exchange(unused_planes[index], {}));
    }
    std::erase_if(unused_planes, [](const PlaneObject& plane) { return plane.id == 0; });
}

void Topology::probe_connectors(const Card& card) {
    // Connectors behind a DisplayPort hub vanish when it is unplugged, and here keep their index.
    for (size_t index = 0; index < connectors.size(); ++index) {
        facts.connectors[index] = {.name = facts.connectors[index].name};
        connectors[index].modes.clear();
    }

    const Resources resources(drmModeGetResources(card.fd()));
    for (int i = 0; resources && i < resources->count_connectors; ++i) {
        const Owned<drmModeConnector, drmModeFreeConnector> info(
            drmModeGetConnector(card.fd(), resources->connectors[i]));
        if (!info) {
            continue;
        }
        auto [object, fresh] = read_connector(card, *info, crtcs);
        size_t index = 0;
        while (index < connectors.size() && facts.connectors[index].name != fresh.name) {
            ++index;
        }
        connectors.resize(std::max(connectors.size(), index + 1));
        facts.connectors.resize(connectors.size());
        connectors[index] = std::move(object);
        facts.connectors[index] = std::move(fresh);
    }
}

}  // namespace vitrine::scanout::kms
