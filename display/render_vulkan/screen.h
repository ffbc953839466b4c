#pragma once

#include "display/render_vulkan/display_list.h"
#include "display/render_vulkan/pipelines.h"

namespace vitrine::vulkan {

[[nodiscard]] std::unique_ptr<Screen> open_screen(const Gpu& gpu, Pipelines& pipelines,
                                                  DisplayTarget output, ScreenRequest request);

// Runs `action`, and turns Vulkan's errors into those of the Screen seam.
template <class Action>
auto translating_errors(Action action) {
    try {
        return action();
    } catch (const VulkanError& error) {
        if (error.result() == VK_ERROR_DEVICE_LOST) {
            throw RendererLost(error.what());
        }
        throw ScreenLost(error.what());
    }
}

}  // namespace vitrine::vulkan
