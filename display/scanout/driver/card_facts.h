#pragma once

#include <optional>

#include "display/scanout/scanout.h"

// What a KMS driver reports about a card, before any of it is interpreted. The facts come from the
// kernel for a real card, and from a profile for a virtual one.
namespace vitrine::scanout {

struct ModeFacts {
    Extent size;
    int clock_khz = 0;
    Extent total;   // with the blanking intervals
    int scans = 1;  // how many times each line is sent
    bool interlaced = false;
    bool preferred = false;

    bool operator==(const ModeFacts&) const = default;
};

// The status is unknown where the hardware cannot detect a screen, as on a composite socket.
enum class ConnectorStatus { connected, disconnected, unknown };

struct ConnectorFacts {
    std::string name;  // its type and a number: "HDMI-A-1"
    ConnectorStatus status = ConnectorStatus::disconnected;
    uint32_t possible_crtcs = 0;         // a bit for each
    std::optional<size_t> current_crtc;  // the one that drives it now, perhaps for the console
    std::vector<ModeFacts> modes;
    Extent size_mm;
    Rotation orientation = Rotation::none;
    bool link_broken = false;

    bool operator==(const ConnectorFacts&) const = default;
};

enum class PlaneType { primary, overlay, cursor };

enum class ColourRange { limited, full };

struct PlaneFacts {
    PlaneType type = PlaneType::overlay;
    uint32_t possible_crtcs = 0;
    std::map<uint32_t, std::vector<uint64_t>> formats;  // each with its modifiers
    int lowest_zpos = 0;
    std::vector<Rotation> rotations{Rotation::none};
    std::vector<Blend> blend_modes;  // empty without the "pixel blend mode" property
    bool has_alpha = false;
    bool has_damage_clips = false;
    bool has_in_fence = false;
    std::vector<ColourEncoding> colour_encodings;  // empty without the COLOR_ENCODING property
    std::vector<ColourRange> colour_ranges;        // empty without the COLOR_RANGE property

    bool operator==(const PlaneFacts&) const = default;
};

struct CardFacts {
    std::string driver;  // "vc4"
    size_t crtcs = 0;
    Extent min_buffer_size;
    Extent max_buffer_size;
    int preferred_depth = 0;                 // in bits for each pixel; 0 if it states none
    std::vector<ConnectorFacts> connectors;  // both in the kernel's order
    std::vector<PlaneFacts> planes;

    bool operator==(const CardFacts&) const = default;
};

[[nodiscard]] constexpr bool has_crtc(uint32_t possible_crtcs, size_t crtc) {
    return ((possible_crtcs >> crtc) & 1) != 0;
}

}  // namespace vitrine::scanout
