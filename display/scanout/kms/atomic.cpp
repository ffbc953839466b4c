#include "display/scanout/kms/atomic.h"

#include <algorithm>
#include <cmath>

#include "display/geometry/damage.h"
#include "display/scanout/kms/allocator.h"

namespace vitrine::scanout::kms {
namespace {

uint32_t framebuffer_of(const PlaneState& state) {
    return static_cast<const Framebuffer&>(*state.buffer).id();
}

uint64_t to_fixed_point(int pixels) {
    return static_cast<uint64_t>(pixels) << 16;
}

// Planes are stacked in the order of their indices, as low as each may go.
uint64_t zpos_above(const PlaneObject& plane, std::optional<uint64_t> below) {
    if (plane.zpos.immutable || plane.zpos.range.size() != 2) {
        return plane.zpos.value;
    }
    return std::clamp(below ? *below + 1 : 0, plane.zpos.range[0], plane.zpos.range[1]);
}

bool uses_same_planes(const Frame& a, const Frame& b) {
    return std::equal(a.planes.begin(), a.planes.end(), b.planes.begin(), b.planes.end(),
                      [](const PlaneState& x, const PlaneState& y) { return x.plane == y.plane; });
}

}  // namespace

ConnectorChange::ConnectorChange(const Card& card, const Topology& topology, size_t crtc,
                                 const Frame& from, const Frame& to)
    : card_(card), topology_(topology), crtc_(topology.crtcs.at(crtc)) {
    const ConnectorObject& connector = topology.connectors.at(to.connector);
    modeset_ = from.planes.empty() || to.planes.empty() || from.mode != to.mode ||
               from.powered != to.powered;
    if (to.planes.empty()) {
        set(connector.id, connector.crtc_id, 0);
        switch_off(crtc_);
        return;
    }
    if (modeset_) {
        take_over(connector, to);
    }

    for (const PlaneState& old : from.planes) {
        if (to.find(old.plane) == nullptr) {
            switch_off(topology.planes[old.plane]);
        }
    }

    const bool restack = modeset_ || !uses_same_planes(from, to);
    std::optional<uint64_t> zpos;
    for (const PlaneState& state : to.planes) {
        const PlaneObject& plane = topology.planes.at(state.plane);
        const PlaneState* const old = from.find(state.plane);
        const bool stays =
            !restack && old->buffer == state.buffer && old->placement == state.placement;
        zpos = zpos_above(plane, zpos);

        if (!stays || (!state.damage.empty() && plane.damage_clips)) {
            show_on_plane(plane, state, *zpos);
            declare_damage(plane, state);
        } else if (!state.damage.empty()) {
            dirty_.push_back(&state);
        }
    }
}

ConnectorChange::~ConnectorChange() {
    for (const uint32_t blob : blobs_) {
        drmModeDestroyPropertyBlob(card_.fd(), blob);
    }
}

bool ConnectorChange::is_empty() const {
    return drmModeAtomicGetCursor(request_.get()) == 0;
}

void ConnectorChange::scale_gamma(double scale) {
    std::vector<drm_color_lut> table(scale == 1 ? 0 : crtc_.gamma_lut_size.value);
    for (size_t index = 0; index < table.size(); ++index) {
        const double share = static_cast<double>(index) / static_cast<double>(table.size() - 1);
        const auto value = static_cast<uint16_t>(std::lround(0xffff * share * scale));
        table[index] = {value, value, value};
    }
    set(crtc_.id, crtc_.gamma_lut,
        table.empty() ? 0 : make_blob(table.data(), table.size() * sizeof(drm_color_lut)));
}

int ConnectorChange::submit(uint32_t flags, void* cookie) const {
    flags |= modeset_ ? DRM_MODE_ATOMIC_ALLOW_MODESET : 0;
    return -drmModeAtomicCommit(card_.fd(), request_.get(), flags, cookie);
}

void ConnectorChange::flush_dirty_buffers() const {
    for (const PlaneState* state : dirty_) {
        std::vector<drmModeClip> clips;
        for (const Rect& rect : coarsen(state->damage).rects()) {
            clips.push_back({static_cast<uint16_t>(rect.x), static_cast<uint16_t>(rect.y),
                             static_cast<uint16_t>(rect.right()),
                             static_cast<uint16_t>(rect.bottom())});
        }
        // A driver without DIRTYFB scans the buffer itself, and needs no telling.
        drmModeDirtyFB(card_.fd(), framebuffer_of(*state), clips.data(), clips.size());
    }
}

void ConnectorChange::set(uint32_t object, const Property& property, uint64_t value) {
    if (property && !property.immutable &&
        drmModeAtomicAddProperty(request_.get(), object, property.id, value) < 0) {
        throw std::bad_alloc();
    }
}

void ConnectorChange::set(uint32_t object, const PropertyValues& values) {
    for (const auto& [property, value] : values) {
        set(object, property, value);
    }
}

uint32_t ConnectorChange::make_blob(const void* data, size_t size) {
    uint32_t blob = 0;
    if (drmModeCreatePropertyBlob(card_.fd(), data, size, &blob) == 0) {
        blobs_.push_back(blob);
    }
    return blob;
}

// Whoever had the device before, such as the console or a boot splash, may have left planes on
// and routes of their own.
void ConnectorChange::take_over(const ConnectorObject& connector, const Frame& to) {
    for (const ConnectorObject& other : topology_.connectors) {
        const uint64_t route =
            Properties(card_, other.id, DRM_MODE_OBJECT_CONNECTOR)["CRTC_ID"].value;
        if (&other != &connector && route == crtc_.id) {
            set(other.id, other.crtc_id, 0);
        }
        for (const CrtcObject& crtc : topology_.crtcs) {
            if (&other == &connector && route == crtc.id && &crtc != &crtc_) {
                switch_off(crtc);
            }
        }
    }
    clear_planes_of(crtc_, to);

    const std::vector<Mode>& modes = connector.modes;
    const drmModeModeInfo& timing =
        connector.timings.at(std::find(modes.begin(), modes.end(), to.mode) - modes.begin());
    set(connector.id, connector.crtc_id, crtc_.id);
    set(connector.id, connector.link_status, DRM_MODE_LINK_STATUS_GOOD);
    set(connector.id, connector.neutral_values);
    set(crtc_.id, crtc_.neutral_values);
    set(crtc_.id, crtc_.mode_id, make_blob(&timing, sizeof timing));
    set(crtc_.id, crtc_.active, to.powered ? 1 : 0);
}

void ConnectorChange::switch_off(const CrtcObject& crtc) {
    set(crtc.id, crtc.mode_id, 0);
    set(crtc.id, crtc.active, 0);
    clear_planes_of(crtc, {});
}

void ConnectorChange::switch_off(const PlaneObject& plane) {
    set(plane.id, plane.fb_id, 0);
    set(plane.id, plane.crtc_id, 0);
}

void ConnectorChange::clear_planes_of(const CrtcObject& crtc, const Frame& keep) {
    const auto clear = [&](const PlaneObject& plane) {
        if (crtc_showing(card_, plane.id) == crtc.id) {
            switch_off(plane);
        }
    };
    for (uint32_t index = 0; index < topology_.planes.size(); ++index) {
        if (keep.find(index) == nullptr) {
            clear(topology_.planes[index]);
        }
    }
    std::for_each(topology_.unused_planes.begin(), topology_.unused_planes.end(), clear);
}

void ConnectorChange::show_on_plane(const PlaneObject& plane, const PlaneState& state,
                                    uint64_t zpos) {
    const auto& [src, dst, rotation, blend, alpha, colours] = state.placement;
    set(plane.id, plane.fb_id, framebuffer_of(state));
    set(plane.id, plane.crtc_id, crtc_.id);
    set(plane.id, plane.src_x, to_fixed_point(src.x));
    set(plane.id, plane.src_y, to_fixed_point(src.y));
    set(plane.id, plane.src_w, to_fixed_point(src.width));
    set(plane.id, plane.src_h, to_fixed_point(src.height));
    set(plane.id, plane.crtc_x, dst.x);
    set(plane.id, plane.crtc_y, dst.y);
    set(plane.id, plane.crtc_w, dst.width);
    set(plane.id, plane.crtc_h, dst.height);
    set(plane.id, plane.zpos, zpos);
    set(plane.id, plane.neutral_values);
    set(plane.id, plane.rotation, to_drm(rotation));
    set(plane.id, plane.alpha, std::lround(alpha * 0xffff));

    // An opaque plane has a format without alpha, which every mode blends alike.
    if (const auto mode =
            plane.blend_mode.named(blend == Blend::coverage ? "Coverage" : "Pre-multiplied")) {
        set(plane.id, plane.blend_mode, *mode);
    }
    if (is_yuv(state.buffer->layout().format)) {
        const ColourRange range = colours.full_range ? ColourRange::full : ColourRange::limited;
        set(plane.id, plane.colour_encoding,
            plane.colour_encoding.named(drm_name_of(colours.encoding)).value_or(0));
        set(plane.id, plane.colour_range, plane.colour_range.named(drm_name_of(range)).value_or(0));
    }
    if (state.ready) {
        set(plane.id, plane.in_fence_fd, state.ready->get());
    }
}

// An empty clip fails the commit, and no clips mean everything.
void ConnectorChange::declare_damage(const PlaneObject& plane, const PlaneState& state) {
    std::vector<drm_mode_rect> clips;
    for (const Rect& rect : coarsen(state.damage).rects()) {
        clips.push_back({rect.x, rect.y, rect.right(), rect.bottom()});
    }
    if (plane.damage_clips && !clips.empty()) {
        set(plane.id, plane.damage_clips,
            make_blob(clips.data(), clips.size() * sizeof(drm_mode_rect)));
    }
}

}  // namespace vitrine::scanout::kms
