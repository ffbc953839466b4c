#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

namespace vitrine {

// These two encode rows of 0xXXRRGGBB pixels as an opaque PNG.
[[nodiscard]] std::string encode_png(std::span<const uint32_t> pixels, int width);
void write_png(const std::filesystem::path& path, std::span<const uint32_t> pixels, int width);

}  // namespace vitrine
