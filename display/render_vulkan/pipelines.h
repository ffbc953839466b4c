#pragma once

#include <array>
#include <map>

#include "display/render_vulkan/gpu.h"

namespace vitrine::vulkan {

// As shaders/draw.vert declares them.
struct PushConstants {
    std::array<float, 2> scale;
    std::array<float, 2> offset;
    std::array<float, 4> uv_limits{0, 0, 1, 1};
    float opacity = 1;
};

// As shaders/video.frag declares them, after those.
struct VideoConstants {
    static constexpr uint32_t offset = 48;

    std::array<std::array<float, 4>, 3> to_rgb;
    std::array<float, 2> chroma_scale;
    std::array<float, 2> chroma_offset;
};

// All take ImGui's vertices.
enum class Shader {
    plain,   // their colour, over what the image already holds
    bitmap,  // the same, times one premultiplied texture
    video,   // Y, Cb and Cr, in place of it
};

// Makes a pipeline for each shader and each format that we draw into, when it is first needed.
class Pipelines {
public:
    explicit Pipelines(const Gpu& gpu);

    [[nodiscard]] VkRenderPass pass_for(VkFormat format);
    [[nodiscard]] VkPipeline pipeline_for(Shader shader, VkFormat format);
    [[nodiscard]] VkPipelineLayout layout(Shader shader) const {
        return interface_of(shader).layout.get();
    }
    [[nodiscard]] VkDescriptorSetLayout texture_layout(Shader shader) const {
        return interface_of(shader).textures.get();
    }
    [[nodiscard]] VkSampler sampler(bool smooth) const {
        return (smooth ? linear_ : nearest_).get();
    }

private:
    struct Interface {
        Interface(const Gpu& gpu, uint32_t texture_count);

        DescriptorSetLayout textures;
        PipelineLayout layout;
    };

    [[nodiscard]] const Interface& interface_of(Shader shader) const {
        return shader == Shader::video ? video_ : bitmap_;
    }

    const Gpu& gpu_;
    Sampler nearest_;
    Sampler linear_;
    Interface bitmap_;
    Interface video_;
    std::map<VkFormat, RenderPass> passes_;
    std::map<std::pair<Shader, VkFormat>, Pipeline> pipelines_;
};

}  // namespace vitrine::vulkan
