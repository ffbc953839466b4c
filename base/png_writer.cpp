#include "base/png_writer.h"

#include <png.h>

#include <vector>

#include "base/file.h"

namespace vitrine {

std::string encode_png(std::span<const uint32_t> pixels, int width) {
    std::vector<uint8_t> rgb(pixels.size() * 3);
    uint8_t* next = rgb.data();
    for (const uint32_t pixel : pixels) {
        *next++ = pixel >> 16;
        *next++ = pixel >> 8;
        *next++ = pixel;
    }

    png_image image{
        .version = PNG_IMAGE_VERSION,
        .width = static_cast<uint32_t>(width),
        .height = static_cast<uint32_t>(pixels.size() / width),
        .format = PNG_FORMAT_RGB,
        .flags = PNG_IMAGE_FLAG_FAST,
    };
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string encoded(size, '\0');
    if (png_image_write_to_memory(&image, encoded.data(), &size, 0, rgb.data(), 0, nullptr) == 0) {
        throw std::runtime_error(std::string("cannot encode a PNG: ") + image.message);
    }
    encoded.resize(size);
    return encoded;
}

void write_png(const std::filesystem::path& path, std::span<const uint32_t> pixels, int width) {
    replace_file(path, encode_png(pixels, width));
}

}  // namespace vitrine
