#include "display/scanout/kms/leftovers.h"

#include <algorithm>

namespace vitrine::scanout::kms {

// "Broadcast RGB", the margins and "scaling mode" stay as they are. They describe the screen and
// not the picture, so whoever changed them did so for a reason that still holds.
PropertyValues neutral_values(const Properties& properties) {
    PropertyValues values;
    for (const char* name :
         {"GAMMA_LUT", "DEGAMMA_LUT", "CTM", "VRR_ENABLED", "HDR_OUTPUT_METADATA"}) {
        if (const Property property = properties[name]) {
            values.emplace_back(property, 0);
        }
    }
    for (const char* name : {"Colorspace", "SCALING_FILTER"}) {
        if (const std::optional<uint64_t> value = properties[name].named("Default")) {
            values.emplace_back(properties[name], *value);
        }
    }

    // vc4 and i915 start at 12 bits and amdgpu at 16. Deep colour adds nothing to our pixels, but
    // runs an HDMI link up to half as fast again, which long cables and extenders may not carry.
    constexpr uint64_t bits_per_colour = 8;
    if (const Property depth = properties["max bpc"]; !depth.range.empty()) {
        values.emplace_back(depth,
                            std::max(std::min(depth.value, bits_per_colour), depth.range.front()));
    }
    return values;
}

uint32_t crtc_showing(const Card& card, uint32_t plane_id) {
    const Owned<drmModePlane, drmModeFreePlane> plane(drmModeGetPlane(card.fd(), plane_id));
    return plane ? plane->crtc_id : 0;
}

// Each of these older calls is one blocking commit, and finds the objects that it must involve.
void take_plane_off(const Card& card, uint32_t plane_id, uint32_t crtc_id) {
    const auto switch_off = [&] {
        return drmModeSetPlane(card.fd(), plane_id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) == 0;
    };
    if (!switch_off()) {
        drmModeSetCrtc(card.fd(), crtc_id, 0, 0, 0, nullptr, 0, nullptr);
        switch_off();
    }
}

}  // namespace vitrine::scanout::kms
