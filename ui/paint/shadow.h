#pragma once

#include "ui/paint/draw_recorder.h"
#include "ui/style/shadow.h"

namespace vitrine::ui {

// Draws the shadow of a box. As in CSS, none of it lies under the box itself, so a translucent box
// is not darkened.
void draw_box_shadow(DrawRecorder& recorder, const Box& box, double radius, const Shadow& shadow);

// Draws the shadow that the opaque parts of a stamp cast, such as the glyphs of a text.
void draw_stamp_shadow(DrawRecorder& recorder, const PlacedBitmap& stamp, const Shadow& shadow);

}  // namespace vitrine::ui
