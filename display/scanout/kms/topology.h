#pragma once

#include "display/scanout/device_info.h"
#include "display/scanout/kms/card.h"

namespace vitrine::scanout::kms {

struct CrtcObject {
    uint32_t id = 0;
    Property active;
    Property mode_id;
};

struct PlaneObject {
    uint32_t id = 0;
    uint64_t type = 0;  // DRM_PLANE_TYPE_*
    uint32_t possible_crtcs = 0;
    Plane plane;

    Property fb_id, crtc_id;
    Property src_x, src_y, src_w, src_h;
    Property crtc_x, crtc_y, crtc_w, crtc_h;
    Property zpos, rotation, alpha, blend_mode;
    Property damage_clips, in_fence_fd;
};

struct ConnectorObject {
    uint32_t id = 0;
    uint32_t type = 0;  // DRM_MODE_CONNECTOR_*
    uint32_t possible_crtcs = 0;
    bool certain = false;  // that it is connected
    Connector connector;
    std::vector<drmModeModeInfo> timings;  // one for each of connector.modes
    std::optional<size_t> crtc;            // ours to drive it with

    Property crtc_id, link_status;
};

// The objects of a card, and which CRTC serves which connector.
struct Topology {
    explicit Topology(const Card& card);

    // Reads the connectors again. One that stays plugged in keeps its CRTC.
    void probe_connectors(const Card& card);

    [[nodiscard]] DeviceInfo describe(const Card& card) const;

    std::vector<CrtcObject> crtcs;
    std::vector<PlaneObject> planes;   // bottom first
    std::vector<PlaneObject> cursors;  // only ever switched off
    std::vector<ConnectorObject> connectors;
    Extent max_buffer_size;
};

[[nodiscard]] uint64_t to_drm(Rotation rotation);

}  // namespace vitrine::scanout::kms
