#pragma once

#include "display/scanout/select/settings.h"

namespace vitrine::layer {

// How pixels get from a Vulkan image to a plane, best first.
enum class BufferPath { dma_buf, host_pointer, copy };

[[nodiscard]] const char* name_of(BufferPath path);

// The VITRINE_* variables, which docs/layer.md describes.
struct Settings {
    scanout::Settings scanout;
    std::string buffers;  // empty if unset

    [[nodiscard]] static Settings from_environment();

    // Throws BadInput if `buffers` names none.
    [[nodiscard]] std::optional<BufferPath> forced_path() const;

    bool operator==(const Settings&) const = default;
};

// Whether VITRINE_STRICT tells the layer to refuse every call that breaks a rule.
[[nodiscard]] bool wants_strict_usage();

}  // namespace vitrine::layer
