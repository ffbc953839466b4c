#pragma once

#include <cairo.h>

#include <functional>

#include "ui/paint/draw_recorder.h"

namespace vitrine::ui {

// Stamps what `paint` draws inside `box`. Its coordinates are the layer's pixels, and its lines
// have round ends and joins. Curves drawn this way are the same on every renderer, and a change
// dirties only the pixels that differ.
void stamp_with_cairo(DrawRecorder& recorder, const Box& box,
                      const std::function<void(cairo_t*)>& paint);

}  // namespace vitrine::ui
