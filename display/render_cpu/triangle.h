#pragma once

#include <imgui.h>

#include <array>

#include "display/render_cpu/canvas.h"

namespace vitrine::cpu {

// ImGui's colour, as a canvas holds it.
[[nodiscard]] uint32_t premultiplied(ImU32 colour);

// Blends the pixels whose centres it covers, by the rules of a GPU, so that triangles that share an
// edge neither overlap nor leave a gap. `texture` may be null.
void paint_triangle(const Canvas& canvas, std::array<const ImDrawVert*, 3> corners,
                    const Bitmap* texture);

}  // namespace vitrine::cpu
