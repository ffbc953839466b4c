#pragma once

#include "ui/style/values.h"

namespace vitrine::ui {

// Its lengths are in the layer's pixels, and mean what they do in CSS.
struct Shadow {
    double x = 0;
    double y = 4;
    double blur = 12;  // twice the standard deviation
    Color color{0, 0, 0, 128};

    [[nodiscard]] Shadow scaled(double factor) const {
        return {x * factor, y * factor, blur * factor, color};
    }
};

// `shadow: true` gives the defaults, and `false` none.
[[nodiscard]] yaml::Key shadow_key(std::optional<Shadow>& shadow);

}  // namespace vitrine::ui
