#pragma once

#include <imgui.h>

#include "display/geometry/rect.h"

// Rectangles with round corners, in pixels. A radius of half the shorter side makes a true circle,
// where ImGui's own would keep a pixel of straight edge.
namespace vitrine::ui {

void fill_rounded(ImDrawList& list, const Box& box, double radius, ImU32 colour);

// The line is centred on the edge.
void stroke_rounded(ImDrawList& list, const Box& box, double radius, ImU32 colour, double width);

}  // namespace vitrine::ui
