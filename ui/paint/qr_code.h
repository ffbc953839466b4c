#pragma once

#include "ui/paint/draw_recorder.h"

namespace vitrine::ui {

enum class QrCorrection { low, medium, quartile, high };

struct QrStyle {
    Color color{0, 0, 0, 255};
    Color background = white;
    int margin = 4;  // counted in the code's squares
    QrCorrection correction = QrCorrection::medium;
};

[[nodiscard]] bool fits_in_qr_code(const std::string& text, QrCorrection correction);

// Draws the code in the middle of `box`. It returns false if the text is too long for that size.
bool draw_qr_code(DrawRecorder& recorder, const Box& box, const std::string& text,
                  const QrStyle& style);

}  // namespace vitrine::ui
