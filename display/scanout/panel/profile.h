#pragma once

#include <filesystem>

#include "display/scanout/driver/card_facts.h"
#include "display/scanout/driver/plane_probe.h"

namespace vitrine::scanout {

// Misbehaviour on demand, for trying how a client recovers.
enum class Fault { none, held, commit_fails, flip_stalls };

// What the hardware of a plane can show. The driver does not report it.
struct PlaneHardware {
    PlaneAbilities abilities;
    Extent min_size{1, 1};
    Blend default_blend = Blend::premultiplied;  // counts if the plane has no blend modes
};

// Limits that only a refused frame or allocation reveals.
struct HiddenLimits {
    std::optional<int> max_planes;
    std::optional<int> max_scaled_planes;
    std::optional<Extent> max_source_size;
    std::optional<double> scanout_memory_mib;  // of all buffers together, as a CMA pool limits them
};

// What a virtual panel is made of. docs/panels.md describes the file.
struct Profile {
    // Version 1 states all of this. Version 2 has only the name and the flags here, and the rest
    // is worked out from `card`.
    DeviceInfo description;

    std::optional<CardFacts> card;
    std::vector<PlaneHardware> plane_hardware;  // one for each plane of `card`

    HiddenLimits limits;
    Fault fault = Fault::none;
};

// `name` is a path, or the name of a profile in `shipped`. Both functions throw BadInput.
[[nodiscard]] std::filesystem::path find_profile(const std::string& name,
                                                 const std::filesystem::path& shipped);
[[nodiscard]] Profile load_profile(const std::filesystem::path& file);

}  // namespace vitrine::scanout
