#pragma once

#include "display/scanout/kms/card.h"

// KMS keeps its state when the DRM master changes. These undo what the console, a boot splash or a
// desktop has left behind and would spoil or block our picture.
namespace vitrine::scanout::kms {

using PropertyValues = std::vector<std::pair<Property, uint64_t>>;

// The values with which a CRTC, connector or plane passes 8-bit sRGB pixels through unchanged.
[[nodiscard]] PropertyValues neutral_values(const Properties& properties);

// The ID of the CRTC that a plane is on, or 0.
[[nodiscard]] uint32_t crtc_showing(const Card& card, uint32_t plane_id);

// Switches a plane off in a commit of its own, since the kernel refuses to move a plane that is on
// to another CRTC. If its CRTC cannot do without it, the CRTC is switched off too.
void take_plane_off(const Card& card, uint32_t plane_id, uint32_t crtc_id);

}  // namespace vitrine::scanout::kms
