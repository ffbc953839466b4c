#pragma once

#include "display/geometry/colour_levels.h"
#include "ui/model/when.h"

// The values of the keys that look after a screen itself.
namespace vitrine::ui {

// The part of a screen that is left within a margin of `overscan` on each side.
[[nodiscard]] Rect inside_overscan(Extent screen, const Length& overscan);

// Whether to use a device beside the display, and which.
struct DeviceChoice {
    bool enabled = false;
    std::string name;  // empty to have it found
};

// A brightness, and when it applies. Without any key, the condition always holds.
struct BrightnessRule {
    When when{{Condition()}};
    double level = 1;
};

// The first rule that holds gives the level. If none does, it is 1.
[[nodiscard]] double brightness_at(std::span<const BrightnessRule> rules, EvalContext& context);

struct DitherChoice {
    std::optional<ColourLevels> levels;  // in place of those that the display reports

    bool operator==(const DitherChoice&) const = default;
};

// Nothing if the picture needs no dithering on a display that reports `shown`.
[[nodiscard]] std::optional<ColourLevels> dither_levels(const DitherChoice& choice,
                                                        const ColourLevels& shown);

[[nodiscard]] yaml::Keys brightness_rule_keys(BrightnessRule& rule);

[[nodiscard]] yaml::ValueType<DeviceChoice> cec_choice();
[[nodiscard]] yaml::ValueType<DeviceChoice> backlight_choice();
[[nodiscard]] yaml::ValueType<std::vector<BrightnessRule>> brightness_rules();
[[nodiscard]] yaml::ValueType<Length> overscan_length();
[[nodiscard]] yaml::ValueType<DitherChoice> dither_choice();

}  // namespace vitrine::ui
