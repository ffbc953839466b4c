#pragma once

#include "display/frame/bitmap.h"
#include "ui/image/color_module.h"

namespace vitrine::ui {

// Each is empty if the colours can be shown as they are, and then no module is loaded. Without the
// module they are shown as they are too, and the log says so once.
[[nodiscard]] ColorConverter rgba_converter(const ColorProfile& profile);
[[nodiscard]] ColorConverter cmyk_converter(const ColorProfile& profile);

// A picture is converted after it has been scaled, when it has far fewer pixels.
[[nodiscard]] Bitmap converted(Bitmap bitmap, const ColorConverter& convert);

}  // namespace vitrine::ui
