#include "display/scanout/kms/topology.h"

#include <drm_fourcc.h>
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>
#include <span>

#include "display/scanout/scanout.h"

namespace vitrine::scanout::kms {
namespace {

using Resources = Owned<drmModeRes, drmModeFreeResources>;

bool has_bit(uint32_t mask, size_t bit) {
    return ((mask >> bit) & 1) != 0;
}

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

PlaneObject read_plane(const Card& card, const drmModePlane& info) {
    const Properties properties(card, info.plane_id, DRM_MODE_OBJECT_PLANE);
    PlaneObject object{
        .id = info.plane_id,
        .type = properties["type"].value,
        .possible_crtcs = info.possible_crtcs,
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
    };

    Plane& plane = object.plane;
    plane.formats = read_formats(card, info, properties["IN_FORMATS"]);
    for (const auto& [name, bit] : object.rotation.names) {
        for (const Rotation turn : std::span(all_rotations).subspan(1)) {
            if (to_drm(turn) == uint64_t{1} << bit) {
                plane.rotations.push_back(turn);
            }
        }
    }

    // Without the blend property, the kernel takes pixels to be premultiplied.
    const bool has_alpha = plane.formats.contains(DRM_FORMAT_ARGB8888);
    plane.premultiplied_alpha =
        has_alpha && (!object.blend_mode || object.blend_mode.named("Pre-multiplied"));
    plane.coverage_alpha = has_alpha && object.blend_mode.named("Coverage");
    plane.plane_alpha = static_cast<bool>(object.alpha);
    return object;
}

// Rockchip's cluster windows, for one, take compressed buffers only.
bool shows_linear_buffers(const Plane& plane) {
    return std::any_of(plane.formats.begin(), plane.formats.end(), [](const auto& entry) {
        const auto& [format, modifiers] = entry;
        return (format == DRM_FORMAT_XRGB8888 || format == DRM_FORMAT_RGB565) &&
               std::count(modifiers.begin(), modifiers.end(), DRM_FORMAT_MOD_LINEAR) > 0;
    });
}

// zpos may be absent, fixed or equal; the kernel breaks ties by object id.
auto stacking_key(const PlaneObject& plane) {
    const uint64_t lowest = plane.zpos.range.empty() ? plane.zpos.value : plane.zpos.range.front();
    return std::tuple(plane.type != DRM_PLANE_TYPE_PRIMARY, lowest, plane.id);
}

Mode to_mode(const drmModeModeInfo& timing) {
    int64_t pixels = int64_t{timing.htotal} * timing.vtotal * std::max<int>(timing.vscan, 1);
    pixels *= (timing.flags & DRM_MODE_FLAG_DBLSCAN) != 0 ? 2 : 1;
    const int64_t fields = (timing.flags & DRM_MODE_FLAG_INTERLACE) != 0 ? 2 : 1;
    const int64_t millihertz =
        (int64_t{timing.clock} * 1'000'000 * fields + pixels / 2) / std::max<int64_t>(pixels, 1);
    return {{timing.hdisplay, timing.vdisplay}, static_cast<int>(std::max<int64_t>(millihertz, 1))};
}

void read_modes(const drmModeConnector& info, ConnectorObject& object) {
    std::vector<drmModeModeInfo> timings(info.modes, info.modes + info.count_modes);
    const auto rank = [](const drmModeModeInfo& timing) {
        return std::pair((timing.type & DRM_MODE_TYPE_PREFERRED) == 0,
                         (timing.flags & DRM_MODE_FLAG_INTERLACE) != 0);
    };
    std::stable_sort(timings.begin(), timings.end(),
                     [&](const auto& a, const auto& b) { return rank(a) < rank(b); });

    object.connector.has_preferred_mode = !timings.empty() && !rank(timings.front()).first;
    for (const drmModeModeInfo& timing : timings) {
        if (!object.connector.offers(to_mode(timing))) {
            object.connector.modes.push_back(to_mode(timing));
            object.timings.push_back(timing);
        }
    }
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

ConnectorObject read_connector(const Card& card, const drmModeConnector& info) {
    const Properties properties(card, info.connector_id, DRM_MODE_OBJECT_CONNECTOR);
    const char* const type_name = drmModeGetConnectorTypeName(info.connector_type);
    ConnectorObject object{
        .id = info.connector_id,
        .type = info.connector_type,
        .possible_crtcs = drmModeConnectorGetPossibleCrtcs(card.fd(), &info),
        .certain = info.connection == DRM_MODE_CONNECTED,
        .crtc_id = properties["CRTC_ID"],
        .link_status = properties["link-status"],
    };
    object.connector = {
        .name = fmt::format("{}-{}", type_name ? type_name : "Unknown", info.connector_type_id),
        .connected = info.connection != DRM_MODE_DISCONNECTED,  // some cannot tell
        .size_mm = {static_cast<int>(info.mmWidth), static_cast<int>(info.mmHeight)},
        .orientation = read_orientation(properties["panel orientation"]),
        .link_broken = object.link_status.value == DRM_MODE_LINK_STATUS_BAD,
    };
    read_modes(info, object);
    return object;
}

// A connector takes the CRTC that already drives it if it can, which spares a flicker. In case
// there are too few, those that are surely connected choose first, and then those with least
// choice.
void assign_crtcs(Topology& topology) {
    std::set<size_t> taken;
    for (ConnectorObject& object : topology.connectors) {
        if (!object.connector.usable()) {
            object.crtc.reset();
        } else if (object.crtc) {
            taken.insert(*object.crtc);
        }
    }
    std::vector<std::reference_wrapper<ConnectorObject>> order(topology.connectors.begin(),
                                                               topology.connectors.end());
    std::stable_sort(order.begin(), order.end(),
                     [](const ConnectorObject& a, const ConnectorObject& b) {
                         return std::pair(!a.certain, std::popcount(a.possible_crtcs)) <
                                std::pair(!b.certain, std::popcount(b.possible_crtcs));
                     });
    for (const bool only_current : {true, false}) {
        for (ConnectorObject& object : order) {
            for (size_t crtc = 0; crtc < topology.crtcs.size(); ++crtc) {
                const bool suits = only_current ? topology.crtcs[crtc].id == object.crtc_id.value
                                                : has_bit(object.possible_crtcs, crtc);
                if (suits && object.connector.usable() && !object.crtc &&
                    taken.insert(crtc).second) {
                    object.crtc = crtc;
                }
            }
        }
    }
}

bool is_sent_pixels(const ConnectorObject& object) {
    return object.type == DRM_MODE_CONNECTOR_SPI || object.type == DRM_MODE_CONNECTOR_USB;
}

}  // namespace

uint64_t to_drm(Rotation rotation) {
    return uint64_t{DRM_MODE_ROTATE_0} << static_cast<int>(inverse(rotation));
}

Topology::Topology(const Card& card) {
    const Resources resources(drmModeGetResources(card.fd()));
    const Owned<drmModePlaneRes, drmModeFreePlaneResources> plane_list(
        drmModeGetPlaneResources(card.fd()));
    if (!resources || !plane_list) {
        throw NoDevice(card.path() + ": cannot read its resources");
    }
    max_buffer_size = {static_cast<int>(resources->max_width),
                       static_cast<int>(resources->max_height)};

    for (const uint32_t id : std::span(resources->crtcs, resources->count_crtcs)) {
        const Properties properties(card, id, DRM_MODE_OBJECT_CRTC);
        crtcs.push_back({id, properties["ACTIVE"], properties["MODE_ID"]});
    }
    for (const uint32_t id : std::span(plane_list->planes, plane_list->count_planes)) {
        if (const Owned<drmModePlane, drmModeFreePlane> info{drmModeGetPlane(card.fd(), id)}) {
            PlaneObject plane = read_plane(card, *info);
            const bool useful =
                plane.type != DRM_PLANE_TYPE_CURSOR && shows_linear_buffers(plane.plane);
            (useful ? planes : cursors).push_back(std::move(plane));
        }
    }
    std::sort(planes.begin(), planes.end(),
              [](const auto& a, const auto& b) { return stacking_key(a) < stacking_key(b); });
}

void Topology::probe_connectors(const Card& card) {
    // Those behind a DisplayPort hub vanish when unplugged, and here keep their index.
    for (ConnectorObject& object : connectors) {
        object.connector = {.name = object.connector.name};
    }

    const Resources resources(drmModeGetResources(card.fd()));
    for (int i = 0; resources && i < resources->count_connectors; ++i) {
        const Owned<drmModeConnector, drmModeFreeConnector> info(
            drmModeGetConnector(card.fd(), resources->connectors[i]));
        if (!info) {
            continue;
        }
        ConnectorObject fresh = read_connector(card, *info);
        const auto known = std::find_if(connectors.begin(), connectors.end(), [&](const auto& old) {
            return old.connector.name == fresh.connector.name;
        });
        if (known == connectors.end()) {
            connectors.push_back(std::move(fresh));
        } else {
            fresh.crtc = known->crtc;
            *known = std::move(fresh);
        }
    }
    assign_crtcs(*this);
}

DeviceInfo Topology::describe(const Card& card) const {
    const auto any_plane_has = [&](Property PlaneObject::*property) {
        return std::any_of(planes.begin(), planes.end(),
                           [&](const PlaneObject& plane) { return (plane.*property).id != 0; });
    };
    const bool takes_clips = any_plane_has(&PlaneObject::damage_clips);
    const std::set<std::string> uploading_drivers{"virtio_gpu", "vmwgfx", "qxl", "evdi"};

    DeviceInfo description{
        .name = fmt::format("{} ({})", card.path(), card.driver()),
        .max_buffer_size = max_buffer_size,
        .shares_dma_buf = card.has_capability(DRM_CAP_PRIME),
        .takes_fences = any_plane_has(&PlaneObject::in_fence_fd),
        .uploads_on_flip =
            uploading_drivers.contains(card.driver()) ||
            (!takes_clips && std::any_of(connectors.begin(), connectors.end(), is_sent_pixels)),
    };

    // The kernel does not say whether a panel refreshes itself. These are the kinds that can.
    for (const ConnectorObject& object : connectors) {
        Connector& connector = description.connectors.emplace_back(object.connector);
        connector.keeps_picture = takes_clips || description.uploads_on_flip ||
                                  object.type == DRM_MODE_CONNECTOR_eDP ||
                                  object.type == DRM_MODE_CONNECTOR_DSI;
    }

    for (const PlaneObject& object : planes) {
        Plane& plane = description.planes.emplace_back(object.plane);
        for (uint32_t index = 0; index < connectors.size(); ++index) {
            if (connectors[index].crtc && has_bit(object.possible_crtcs, *connectors[index].crtc)) {
                plane.connectors.push_back(index);
            }
        }
    }
    return description;
}

}  // namespace vitrine::scanout::kms
