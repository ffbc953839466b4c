#pragma once

#include <array>
#include <map>

#include "display/vulkan/gpu.h"

namespace vitrine::vulkan {

// As shaders/draw.vert declares them.
struct PushConstants {
    std::array<float, 2> scale;
    std::array<float, 2> offset;
    std::array<float, 4> uv_limits{0, 0, 1, 1};
    float opacity = 1;
};

// The one way we draw, for each format that we draw into: ImGui's vertices and a texture,
// premultiplied, over what the image already holds.
class Pipelines {
public:
    struct ForFormat {
        RenderPass pass;
        Pipeline pipeline;
    };

    explicit Pipelines(const Gpu& gpu);

    [[nodiscard]] const ForFormat& for_format(VkFormat format);
    [[nodiscard]] VkPipelineLayout layout() const { return layout_.get(); }
    [[nodiscard]] const VkDescriptorSetLayout& texture_layout() const {
        return texture_layout_.get();
    }
    [[nodiscard]] VkSampler sampler(bool smooth) const {
        return (smooth ? linear_ : nearest_).get();
    }

private:
    const Gpu& gpu_;
    Sampler nearest_;
    Sampler linear_;
    DescriptorSetLayout texture_layout_;
    PipelineLayout layout_;
    std::map<VkFormat, ForFormat> by_format_;
};

}  // namespace vitrine::vulkan
