#pragma once

namespace vitrine {

// How many steps a panel can show in each channel. A grey panel has the same number in all three.
struct ColourLevels {
    int red = 256;
    int green = 256;
    int blue = 256;
    bool grey = false;

    bool operator==(const ColourLevels&) const = default;
};

inline constexpr ColourLevels rgb565_levels{32, 64, 32};

[[nodiscard]] constexpr ColourLevels grey_levels(int count) {
    return {count, count, count, true};
}

}  // namespace vitrine
