#pragma once

#include <random>
#include <string>

#include "display/geometry/rect.h"

namespace vitrine::test {

// Layouts that are valid and different, from a seed.
class RandomSign {
public:
    explicit RandomSign(uint32_t seed) : random_(seed) {}

    [[nodiscard]] int between(int least, int most) {
        return least + static_cast<int>(random_() % (most - least + 1));
    }
    [[nodiscard]] std::string layout(Extent canvas);

private:
    [[nodiscard]] bool one_in(int chances) { return between(1, chances) == 1; }
    [[nodiscard]] Rect inside(Extent outer);
    [[nodiscard]] std::string colour();
    [[nodiscard]] std::string widget(Extent layer);
    [[nodiscard]] std::string layer(Extent canvas);

    std::mt19937 random_;
};

}  // namespace vitrine::test
