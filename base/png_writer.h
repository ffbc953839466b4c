#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

namespace vitrine {

// Writes rows of 0xXXRRGGBB pixels as an opaque PNG.
void write_png(const std::filesystem::path& path, std::span<const uint32_t> pixels, int width);

}  // namespace vitrine
