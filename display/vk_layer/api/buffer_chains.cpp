// The commands of display/wsi/vitrine_display.h for foreign buffers.

#include "display/vk_layer/api/commands.h"
#include "display/vk_layer/api/plane_properties.h"
#include "display/vk_layer/buffer_chain.h"
#include "display/vk_layer/usage_rules.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

constexpr const char* present_rule = "vkPresentDisplayBufferVITRINE";

VkResult get_buffer_formats(VkDevice device, uint32_t index, uint32_t* count,
                            VkDisplayBufferFormatVITRINE* out) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    const scanout::Plane& plane =
        plane_at(engine.description(), index, "vkGetDisplayPlaneBufferFormatsVITRINE");
    std::vector<VkDisplayBufferFormatVITRINE> formats;
    for (const PixelLayout& layout : plane.yuv_layouts()) {
        for (const YuvColours& colours : plane.yuv_colours) {
            formats.push_back(to_vulkan(BufferFormat{layout, colours}));
        }
    }
    return answer(formats, count, out);
}

VkResult create_buffer_chain(VkDevice handle, const char* name,
                             const VkDisplayModeParametersKHR* mode, uint32_t plane,
                             VkDisplayBufferChainVITRINE* out) {
    constexpr const char* rule = "vkCreateDisplayBufferChainVITRINE";
    PresentationEngine& engine = device_of(handle).engine();
    Lock lock = engine.lock();
    PresentQueue& queue = engine.present_queue_named(name);
    require(plane_at(engine.description(), plane, rule).reaches(queue.index()), rule,
            "the plane cannot reach the display");
    const Surface surface{
        .engine = &engine,
        .present_queue = &queue,
        .epoch = queue.epoch(),
        .mode = from_vulkan(*mode),
        .plane = plane,
    };
    lock.unlock();

    *out = registry<BufferChain>().add<VkDisplayBufferChainVITRINE>(
        std::make_unique<BufferChain>(surface));
    return VK_SUCCESS;
}

void destroy_buffer_chain(VkDevice /*device*/, VkDisplayBufferChainVITRINE chain) {
    registry<BufferChain>().take(chain).reset();
}

VkResult get_buffer_chain_status(VkDevice device, VkDisplayBufferChainVITRINE chain) {
    const Lock lock = device_of(device).engine().lock();
    return object_of<BufferChain>(chain).status();
}

VkResult acquire_buffer_chain(VkDevice /*device*/, VkDisplayBufferChainVITRINE chain) {
    return object_of<BufferChain>(chain).acquire();
}

// The result releases the application's buffer when it goes.
std::shared_ptr<const ImageBuffer> take_image(const VkDisplayBufferVITRINE& buffer) {
    const std::shared_ptr<void> user(buffer.pUserData, buffer.pfnRelease);
    ImageBuffer image{
        .size = from_vulkan(buffer.extent),
        .format = from_vulkan(buffer.format),
        .map = [user, map = buffer.pfnMap](
                   size_t plane) { return static_cast<const uint8_t*>(map(user.get(), plane)); },
    };
    require(scanout::is_yuv(buffer.format.drmFormat) && !whole(image.size).empty() &&
                image.format.colours.encoding <= ColourEncoding::bt2020,
            present_rule, "the buffer's format or extent is not valid");
    for (size_t index = 0; index < image.plane_count(); ++index) {
        const VkDisplayBufferPlaneVITRINE& plane = buffer.planes[index];
        image.planes[index] = {static_cast<int>(plane.pitch), plane.dmaBuf, plane.offset};
        require(image.planes[index].stride / image.bytes_per_sample(index) >=
                    image.size_of(index).width,
                present_rule, "a pitch is less than a row");
    }
    return std::make_shared<ImageBuffer>(std::move(image));
}

VkResult present_buffer(VkDevice /*device*/, VkDisplayBufferChainVITRINE chain,
                        const VkDisplayBufferPresentInfoVITRINE* info) {
    const std::shared_ptr<const ImageBuffer> image =
        info->pBuffer != nullptr ? take_image(*info->pBuffer) : nullptr;
    require(info->alpha >= 0 && info->alpha <= 1, present_rule, "alpha is not from 0 to 1");
    return object_of<BufferChain>(chain).present(image,
                                                 {.src = from_vulkan(info->srcRect),
                                                  .dst = from_vulkan(info->dstRect),
                                                  .alpha = info->alpha},
                                                 info->persistent == VK_TRUE);
}

}  // namespace

Commands buffer_chain_commands() {
    return {
        VITRINE_COMMAND(vkGetDisplayPlaneBufferFormatsVITRINE, get_buffer_formats),
        VITRINE_COMMAND(vkCreateDisplayBufferChainVITRINE, create_buffer_chain),
        VITRINE_COMMAND(vkDestroyDisplayBufferChainVITRINE, destroy_buffer_chain),
        VITRINE_COMMAND(vkGetDisplayBufferChainStatusVITRINE, get_buffer_chain_status),
        VITRINE_COMMAND(vkAcquireDisplayBufferChainVITRINE, acquire_buffer_chain),
        VITRINE_COMMAND(vkPresentDisplayBufferVITRINE, present_buffer),
    };
}

}  // namespace vitrine::layer
