#pragma once

#include <span>

#include "display/geometry/rect.h"
#include "display/render_vulkan/gpu.h"

namespace vitrine::vulkan {

// The format of Bitmap's pixels, on a little-endian machine.
inline constexpr VkFormat bitmap_format = VK_FORMAT_B8G8R8A8_UNORM;

// A buffer that stays mapped.
struct HostBuffer {
    HostBuffer() = default;
    HostBuffer(const Gpu& gpu, size_t size, VkBufferUsageFlags usage);

    Memory memory;
    BufferHandle handle;
    std::span<std::byte> bytes;
};

[[nodiscard]] VkImageCreateInfo image_info(Extent size, VkFormat format, VkImageUsageFlags usage);

struct DeviceImage {
    DeviceImage() = default;
    DeviceImage(const Gpu& gpu, Extent size, VkImageUsageFlags usage,
                VkFormat format = bitmap_format);

    Memory memory;
    ImageHandle handle;
};

[[nodiscard]] ImageView make_view(const Gpu& gpu, VkImage image, VkFormat format,
                                  VkComponentSwizzle red = VK_COMPONENT_SWIZZLE_IDENTITY);
[[nodiscard]] Fence make_fence(const Gpu& gpu);
[[nodiscard]] Semaphore make_semaphore(const Gpu& gpu);

// Waits for a fence and resets it. A GPU that takes a minute counts as lost.
void consume(const Gpu& gpu, const Fence& fence);

// Changes an image's layout, after all earlier uses of it and before all later ones.
void change_layout(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to);

// Rows of pixels in a buffer.
struct PixelRows {
    VkBuffer buffer = VK_NULL_HANDLE;
    size_t offset = 0;   // in bytes
    int row_length = 0;  // pixels from one row to the next, or 0 if the rows are packed
};

// Replaces an image's pixels, and leaves it for shaders to read.
void fill_image(VkCommandBuffer commands, VkImage image, Extent size, const PixelRows& source);

// A command buffer that is recorded anew each time, with one submission in flight at most.
class Submission : NonCopyable {
public:
    explicit Submission(const Gpu& gpu);
    ~Submission();

    // Waits for the last submission first.
    [[nodiscard]] VkCommandBuffer begin();
    void submit(std::span<const VkSemaphore> signals);
    void wait();

private:
    const Gpu& gpu_;
    CommandPool pool_;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
    Fence done_;
    bool in_flight_ = false;
};

}  // namespace vitrine::vulkan
