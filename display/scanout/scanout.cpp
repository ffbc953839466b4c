#include "display/scanout/scanout.h"

#include <sys/mman.h>

#include <algorithm>
#include <system_error>

#include "base/strings.h"

namespace vitrine::scanout {
namespace {

uint64_t divide_up(uint64_t value, uint64_t unit) {
    return (value + unit - 1) / unit;
}

template <class T>
bool contains(const std::vector<T>& values, const T& wanted) {
    return std::find(values.begin(), values.end(), wanted) != values.end();
}

}  // namespace

static_assert(fourcc_nv12 == DRM_FORMAT_NV12 && fourcc_yuv420 == DRM_FORMAT_YUV420 &&
              modifier_linear == DRM_FORMAT_MOD_LINEAR &&
              modifier_intel_y_tiled == I915_FORMAT_MOD_Y_TILED &&
              modifier_allwinner_tiled == DRM_FORMAT_MOD_ALLWINNER_TILED &&
              sand128_with_column_height(96) == DRM_FORMAT_MOD_BROADCOM_SAND128_COL_HEIGHT(96));

Extent BufferRequest::padded_size() const {
    if (format == DRM_FORMAT_NV12) {
        return {size.width + size.width % 2, size.height + (size.height + 1) / 2};
    }
    const uint64_t pixel = bytes_per_pixel(format);
    const uint64_t width = std::max<uint64_t>(size.width, divide_up(min_pitch, pixel));
    const uint64_t height = std::max<uint64_t>(size.height, divide_up(min_bytes, width * pixel));
    return {static_cast<int>(width), static_cast<int>(height)};
}

BufferLayout BufferLayout::linear(const BufferRequest& request, uint32_t pitch) {
    BufferLayout layout{request.size, request.format, DRM_FORMAT_MOD_LINEAR, {{0, pitch}}};
    if (request.format == DRM_FORMAT_NV12) {
        layout.planes.push_back({pitch * request.size.height, pitch});
    }
    return layout;
}

BufferLayout BufferLayout::of(const ImageBuffer& image) {
    BufferLayout layout{image.size, image.format.layout.fourcc, image.format.layout.modifier};
    for (const ImageBuffer::Plane& plane : std::span(image.planes).first(image.plane_count())) {
        layout.planes.push_back(
            {static_cast<uint32_t>(plane.offset), static_cast<uint32_t>(plane.stride)});
    }
    return layout;
}

Mapping::Mapping(int fd, uint64_t offset, size_t size) {
    const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
    size_ = divide_up(size, page) * page;
    const int flags = fd < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED;
    void* start =
        mmap(nullptr, size_, PROT_READ | PROT_WRITE, flags, fd, static_cast<off_t>(offset));
    if (start == MAP_FAILED) {
        throw std::system_error(errno, std::generic_category(), "cannot map a buffer");
    }
    start_.reset(static_cast<std::byte*>(start),
                 [length = size_](std::byte* mapped) { munmap(mapped, length); });
}

bool Connector::offers(const Mode& mode) const {
    return connected && contains(modes, mode);
}

bool Connector::answers_to(const std::string& wanted) const {
    return wanted.empty() || lowercase(name) == lowercase(wanted);
}

bool Plane::reaches(uint32_t connector) const {
    return contains(connectors, connector);
}

bool Plane::can_turn(Rotation rotation) const {
    return contains(rotations, rotation);
}

uint32_t Plane::opaque_format() const {
    return prefers_rgb565 || !formats.contains(DRM_FORMAT_XRGB8888) ? DRM_FORMAT_RGB565
                                                                    : DRM_FORMAT_XRGB8888;
}

bool Plane::reads(const PixelLayout& layout) const {
    const auto found = formats.find(layout.fourcc);
    return found != formats.end() && contains(found->second, layout.kind().modifier);
}

std::vector<PixelLayout> Plane::yuv_layouts() const {
    std::vector<PixelLayout> layouts;
    for (const auto& [format, modifiers] : formats) {
        for (const uint64_t modifier : modifiers) {
            if (is_yuv(format)) {
                layouts.push_back({format, modifier});
            }
        }
    }
    return layouts;
}

std::optional<int64_t> DeviceInfo::area_budget(const Mode& mode) const {
    if (max_pixels_per_second == 0 || mode.refresh_mhz == 0) {
        return std::nullopt;
    }
    return std::max(max_pixels_per_second * 1000 / mode.refresh_mhz, mode.size.area());
}

const PlaneState* Frame::find(uint32_t plane) const {
    for (const PlaneState& state : planes) {
        if (state.plane == plane) {
            return &state;
        }
    }
    return nullptr;
}

}  // namespace vitrine::scanout
