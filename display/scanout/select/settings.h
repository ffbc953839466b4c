#pragma once

#include <filesystem>

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// The VITRINE_* variables that choose a device, which docs/layer.md describes. Empty where unset.
struct Settings {
    std::string device;
    std::string connector;
    std::string panel;
    std::string capture;
    std::string self_refresh;
    std::filesystem::path profiles;  // the folder of those that `panel` may name

    [[nodiscard]] static Settings from_environment(std::filesystem::path profiles);

    // Throws BadInput or NoDevice.
    [[nodiscard]] std::unique_ptr<Scanout> open() const;

    [[nodiscard]] bool forces_self_refresh(const std::string& connector_name) const;

    bool operator==(const Settings&) const = default;
};

}  // namespace vitrine::scanout
