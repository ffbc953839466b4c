#pragma once

#include <filesystem>

#include "display/scanout/device_info.h"

namespace vitrine::scanout {

// Misbehaviour on demand, for trying how a client recovers.
enum class Fault { none, held, commit_fails, flip_stalls };

// What a virtual panel is made of. docs/panels.md describes the file.
struct Profile {
    DeviceInfo description;

    // Limits that only a test of a whole frame reveals, as bandwidth limits are on real boards.
    int max_planes = 64;
    int max_scaled_planes = 64;

    // The most that all buffers may hold at once, in MiB, as a CMA pool limits them.
    std::optional<double> scanout_memory_mib;

    Fault fault = Fault::none;
};

// `name` is a path, or the name of a profile in `shipped`. Both throw BadInput.
[[nodiscard]] std::filesystem::path find_profile(const std::string& name,
                                                 const std::filesystem::path& shipped);
[[nodiscard]] Profile load_profile(const std::filesystem::path& file);

}  // namespace vitrine::scanout
