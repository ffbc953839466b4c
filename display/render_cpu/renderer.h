#pragma once

#include <filesystem>

#include "display/screen/screen.h"

// Paints with the CPU, straight into a Scanout's buffers. It loads no graphics driver.
namespace vitrine::cpu {

inline constexpr int max_image_side = 16384;

// It takes its device from the VITRINE_* variables, as the layer does. `profiles` is the folder of
// the shipped panel profiles. Throws BadInput for settings that can never work.
[[nodiscard]] std::unique_ptr<Renderer> open_renderer(const std::filesystem::path& profiles);

// The layers over black. It needs no display.
[[nodiscard]] Bitmap snapshot(Extent size, std::span<const LayerFrame> layers);

}  // namespace vitrine::cpu
