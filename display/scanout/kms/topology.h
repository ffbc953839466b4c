#pragma once

#include "display/scanout/driver/card_facts.h"
#include "display/scanout/kms/leftovers.h"

namespace vitrine::scanout::kms {

struct CrtcObject {
    uint32_t id = 0;
    Property active;
    Property mode_id;
    PropertyValues neutral_values;
    Property gamma_lut, gamma_lut_size;
};

struct PlaneObject {
    uint32_t id = 0;
    Property fb_id, crtc_id;
    Property src_x, src_y, src_w, src_h;
    Property crtc_x, crtc_y, crtc_w, crtc_h;
    Property zpos, rotation, alpha, blend_mode;
    Property damage_clips, in_fence_fd;
    Property colour_encoding, colour_range;
    PropertyValues neutral_values;
};

struct ConnectorObject {
    uint32_t id = 0;
    std::vector<Mode> modes;               // those that are offered
    std::vector<drmModeModeInfo> timings;  // one for each of `modes`

    Property crtc_id, link_status;
    PropertyValues neutral_values;
};

// The objects of a card with their properties, and the facts that they report.
struct Topology {
    explicit Topology(const Card& card);

    // Reads the connectors again. Each keeps its index.
    void probe_connectors(const Card& card);

    CardFacts facts;
    std::vector<CrtcObject> crtcs;
    std::vector<PlaneObject> planes;         // those of DeviceInfo, bottom first
    std::vector<PlaneObject> unused_planes;  // such as cursors, which are only ever switched off
    std::vector<ConnectorObject> connectors;
};

[[nodiscard]] uint64_t to_drm(Rotation rotation);

// The kernel's names for the values of COLOR_ENCODING and COLOR_RANGE.
[[nodiscard]] const char* drm_name_of(ColourEncoding encoding);
[[nodiscard]] const char* drm_name_of(ColourRange range);

}  // namespace vitrine::scanout::kms
