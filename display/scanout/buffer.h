#pragma once

#include <drm_fourcc.h>

#include <span>
#include <vector>

#include "base/owned.h"
#include "display/buffer/image_buffer.h"

namespace vitrine::scanout {

[[nodiscard]] constexpr bool is_yuv(uint32_t format) {
    return format == DRM_FORMAT_NV12 || format == DRM_FORMAT_YUV420;
}

// For YUV, this counts the luma plane.
[[nodiscard]] constexpr uint32_t bytes_per_pixel(uint32_t format) {
    if (is_yuv(format)) {
        return 1;
    }
    return format == DRM_FORMAT_RGB565 ? 2 : 4;
}

struct BufferRequest {
    Extent size;
    uint32_t format = DRM_FORMAT_XRGB8888;  // or ARGB8888, RGB565 or, for the CPU, NV12

    // What a GPU can render to. Empty for a linear buffer that the CPU writes.
    std::vector<uint64_t> modifiers;

    // The least that a Vulkan driver needs of a linear buffer, in bytes.
    uint32_t min_pitch = 0;
    uint64_t min_bytes = 0;

    // No GPU will touch it, so none of Mesa need be loaded to make it.
    bool cpu_only = false;

    // The size of a linear buffer that meets those needs. For NV12 it includes the chroma rows.
    [[nodiscard]] Extent padded_size() const;
};

struct BufferLayout {
    struct MemoryPlane {
        uint32_t offset = 0;
        uint32_t pitch = 0;  // bytes from one row to the next
    };

    Extent size;
    uint32_t format = 0;
    uint64_t modifier = DRM_FORMAT_MOD_LINEAR;
    std::vector<MemoryPlane> planes;  // more than one for YUV and for compressed modifiers

    [[nodiscard]] uint32_t pitch() const { return planes.front().pitch; }

    // The layout of a linear buffer that was made for `request`.
    [[nodiscard]] static BufferLayout linear(const BufferRequest& request, uint32_t pitch);
    [[nodiscard]] static BufferLayout of(const ImageBuffer& image);
};

// Pixels that a plane can show. Any thread may use one.
class Buffer : NonCopyable {
public:
    explicit Buffer(BufferLayout layout) : layout_(std::move(layout)) {}
    virtual ~Buffer() = default;

    [[nodiscard]] const BufferLayout& layout() const { return layout_; }

    // Whole pages; empty if it was imported or made for a GPU. Often write-combined, so slow to
    // read.
    [[nodiscard]] virtual std::span<std::byte> bytes() const = 0;

    // Invalid if the buffer cannot be shared.
    [[nodiscard]] virtual UniqueFd export_dma_buf() const = 0;

private:
    BufferLayout layout_;
};

// Owns the result of mmap.
class Mapping {
public:
    Mapping() = default;

    // Maps `fd`, or fresh zero pages if it is -1. Throws std::system_error.
    Mapping(int fd, uint64_t offset, size_t size);

    [[nodiscard]] std::span<std::byte> bytes() const { return {start_.get(), size_}; }

private:
    size_t size_ = 0;
    std::shared_ptr<std::byte> start_;
};

}  // namespace vitrine::scanout
