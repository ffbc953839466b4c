#pragma once

#include <memory>
#include <optional>
#include <string>

#include "display/scanout/scanout.h"

namespace vitrine::layer {

// How pixels get from a Vulkan image to a plane, best first.
enum class BufferPath { dma_buf, host_pointer, copy };

[[nodiscard]] const char* name_of(BufferPath path);

// The VITRINE_* variables, which docs/layer.md describes. Empty where unset.
struct Settings {
    std::string device;
    std::string connector;
    std::string panel;
    std::string capture;
    std::string buffers;
    std::string self_refresh;

    [[nodiscard]] static Settings from_environment();

    // Throws BadInput or scanout::NoDevice.
    [[nodiscard]] std::unique_ptr<scanout::Scanout> open_scanout() const;

    [[nodiscard]] std::optional<BufferPath> forced_path() const;
    [[nodiscard]] bool forces_self_refresh(const std::string& connector_name) const;

    bool operator==(const Settings&) const = default;
};

}  // namespace vitrine::layer
