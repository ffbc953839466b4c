#pragma once

#include <array>

#include "ui/text/text_block.h"

namespace vitrine::ui {

// Draws a text whose digits change every second. Where all ten take the same places, each is
// painted once, and a tick only chooses among them: it shapes nothing, and gives a GPU no new
// texture.
class DigitCache {
public:
    // The style must be the same in every call.
    void draw(DrawRecorder& recorder, const Box& box, const std::string& text,
              const TextStyle& style);

private:
    // All that decides where the digits go.
    struct DigitLayoutKey {
        std::string zeros;  // the text, with 0 for each digit
        Box box;
        double scale;
        Rect frame;
        Rect visible;

        bool operator==(const DigitLayoutKey&) const = default;
    };

    struct Cell {
        size_t index;  // of its digit in the text
        std::array<PlacedBitmap, 10> digits;
    };

    struct Form {
        DigitLayoutKey situation;
        PlacedBitmap rest;
        std::vector<Cell> cells;  // none if the text must be drawn whole
    };

    [[nodiscard]] const Form& form_for(const DrawRecorder& recorder,
                                       const DigitLayoutKey& situation, const TextStyle& style);
    [[nodiscard]] static Form compose(const DrawRecorder& recorder, const DigitLayoutKey& situation,
                                      const TextStyle& style);

    std::vector<Form> forms_;  // one for each screen, oldest first
};

}  // namespace vitrine::ui
