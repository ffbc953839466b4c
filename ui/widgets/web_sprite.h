#pragma once

#include "ui/model/widget.h"
#include "ui/web/page_spec.h"

namespace vitrine::ui {

// Emits a page's picture, as an image with the screen's own pixels. `sprite` comes with the
// widget's box as its dst. Returns false if there is no picture, and a fallback should be shown.
[[nodiscard]] bool emit_web_sprite(const WebPageSpec& page, Time turn, Sprite sprite,
                                   SpriteSink& sink, DrawContext& context);

}  // namespace vitrine::ui
