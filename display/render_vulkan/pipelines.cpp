#include "display/render_vulkan/pipelines.h"

#include <imgui.h>

#include <span>

namespace vitrine::vulkan {
namespace {

const std::initializer_list<uint32_t> vertex_code{
#include "draw.vert.inc"
};

const std::initializer_list<uint32_t> bitmap_code{
#include "draw.frag.inc"
};

const std::initializer_list<uint32_t> plain_code{
#include "plain.frag.inc"
};

const std::initializer_list<uint32_t> video_code{
#include "video.frag.inc"
};

std::initializer_list<uint32_t> fragment_code(Shader shader) {
    if (shader == Shader::plain) {
        return plain_code;
    }
    return shader == Shader::video ? video_code : bitmap_code;
}

Sampler make_sampler(const Gpu& gpu, VkFilter filter) {
    return {gpu.device,
            vkCreateSampler,
            {
                .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                .magFilter = filter,
                .minFilter = filter,
                .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
            },
            "vkCreateSampler"};
}

DescriptorSetLayout make_texture_layout(const Gpu& gpu, uint32_t count) {
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    bindings.reserve(count);
    for (uint32_t index = 0; index < count; ++index) {
        bindings.push_back(
            {index, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT});
    }
    return {gpu.device,
            vkCreateDescriptorSetLayout,
            {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
             .bindingCount = count,
             .pBindings = bindings.data()},
            "vkCreateDescriptorSetLayout"};
}

PipelineLayout make_layout(const Gpu& gpu, const DescriptorSetLayout& texture) {
    const std::array<VkPushConstantRange, 2> constants{{
        {VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(PushConstants)},
        {VK_SHADER_STAGE_FRAGMENT_BIT, VideoConstants::offset, sizeof(VideoConstants)},
    }};
    return {gpu.device,
            vkCreatePipelineLayout,
            {
                .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                .setLayoutCount = 1,
                .pSetLayouts = &texture.get(),
                .pushConstantRangeCount = constants.size(),
                .pPushConstantRanges = constants.data(),
            },
            "vkCreatePipelineLayout"};
}

// It loads the image, because most of it is not repainted.
RenderPass make_pass(const Gpu& gpu, VkFormat format) {
    constexpr VkImageLayout layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const VkAttachmentDescription attachment{
        .format = format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = layout,
        .finalLayout = layout,
    };
    const VkAttachmentReference colour{0, layout};
    const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &colour};
    return {gpu.device,
            vkCreateRenderPass,
            {
                .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                .attachmentCount = 1,
                .pAttachments = &attachment,
                .subpassCount = 1,
                .pSubpasses = &subpass,
            },
            "vkCreateRenderPass"};
}

ShaderModule make_shader(const Gpu& gpu, std::span<const uint32_t> code) {
    return {gpu.device,
            vkCreateShaderModule,
            {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
             .codeSize = code.size_bytes(),
             .pCode = code.data()},
            "vkCreateShaderModule"};
}

VkPipelineShaderStageCreateInfo stage(VkShaderStageFlagBits which, const ShaderModule& shader) {
    return {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = which,
        .module = shader.get(),
        .pName = "main",
    };
}

constexpr VkVertexInputBindingDescription vertex_binding{.stride = sizeof(ImDrawVert)};
constexpr std::array<VkVertexInputAttributeDescription, 3> vertex_attributes{{
    {0, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(ImDrawVert, pos)},
    {1, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(ImDrawVert, uv)},
    {2, 0, VK_FORMAT_R8G8B8A8_UNORM, offsetof(ImDrawVert, col)},
}};
constexpr VkPipelineVertexInputStateCreateInfo imgui_vertices{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
    .vertexBindingDescriptionCount = 1,
    .pVertexBindingDescriptions = &vertex_binding,
    .vertexAttributeDescriptionCount = vertex_attributes.size(),
    .pVertexAttributeDescriptions = vertex_attributes.data(),
};
constexpr VkPipelineInputAssemblyStateCreateInfo triangles{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
};
constexpr VkPipelineViewportStateCreateInfo one_viewport{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
    .viewportCount = 1,
    .scissorCount = 1,
};
constexpr VkPipelineRasterizationStateCreateInfo filled{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
    .lineWidth = 1,
};
constexpr VkPipelineMultisampleStateCreateInfo one_sample{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
};
constexpr VkPipelineColorBlendAttachmentState premultiplied_over{
    .blendEnable = VK_TRUE,
    .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
    .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
    .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
    .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
    .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                      VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT,
};
constexpr VkPipelineColorBlendAttachmentState replacing{.colorWriteMask =
                                                            premultiplied_over.colorWriteMask};
constexpr std::array dynamic_states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
constexpr VkPipelineDynamicStateCreateInfo set_when_drawing{
    .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
    .dynamicStateCount = dynamic_states.size(),
    .pDynamicStates = dynamic_states.data(),
};

Pipeline make_pipeline(const Gpu& gpu, Shader shader, VkPipelineLayout layout, VkRenderPass pass) {
    const VkPipelineColorBlendStateCreateInfo colour_blend{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = shader == Shader::video ? &replacing : &premultiplied_over,
    };
    const ShaderModule vertex = make_shader(gpu, vertex_code);
    const ShaderModule fragment = make_shader(gpu, fragment_code(shader));
    const std::array stages{stage(VK_SHADER_STAGE_VERTEX_BIT, vertex),
                            stage(VK_SHADER_STAGE_FRAGMENT_BIT, fragment)};
    const VkGraphicsPipelineCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = stages.size(),
        .pStages = stages.data(),
        .pVertexInputState = &imgui_vertices,
        .pInputAssemblyState = &triangles,
        .pViewportState = &one_viewport,
        .pRasterizationState = &filled,
        .pMultisampleState = &one_sample,
        .pColorBlendState = &colour_blend,
        .pDynamicState = &set_when_drawing,
        .layout = layout,
        .renderPass = pass,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateGraphicsPipelines(gpu.device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline),
          "vkCreateGraphicsPipelines");
    return {gpu.device, pipeline};
}

}  // namespace

Pipelines::Interface::Interface(const Gpu& gpu, uint32_t texture_count)
    : textures(make_texture_layout(gpu, texture_count)), layout(make_layout(gpu, textures)) {}

Pipelines::Pipelines(const Gpu& gpu)
    : gpu_(gpu),
      nearest_(make_sampler(gpu, VK_FILTER_NEAREST)),
      linear_(make_sampler(gpu, VK_FILTER_LINEAR)),
      bitmap_(gpu, 1),
      video_(gpu, 3) {}

VkRenderPass Pipelines::pass_for(VkFormat format) {
    RenderPass& pass = passes_[format];
    if (!pass) {
        pass = make_pass(gpu_, format);
    }
    return pass.get();
}

VkPipeline Pipelines::pipeline_for(Shader shader, VkFormat format) {
    Pipeline& pipeline = pipelines_[{shader, format}];
    if (!pipeline) {
        pipeline = make_pipeline(gpu_, shader, layout(shader), pass_for(format));
    }
    return pipeline.get();
}

}  // namespace vitrine::vulkan
