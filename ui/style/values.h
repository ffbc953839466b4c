#pragma once

#include <array>
#include <filesystem>

#include "base/yaml/value_types.h"
#include "ui/time/locale.h"

// The kinds of value that layouts add to those of base/yaml/value_types.h.
namespace vitrine::ui {

// sRGB, not premultiplied.
struct Color {
    uint8_t red = 0;
    uint8_t green = 0;
    uint8_t blue = 0;
    uint8_t alpha = 0;

    bool operator==(const Color&) const = default;
};

inline constexpr Color white{255, 255, 255, 255};

[[nodiscard]] std::optional<Color> parse_color(std::string_view text);

// Pixels, or a share of some whole.
struct Length {
    double value = 0;
    bool percent = false;

    [[nodiscard]] double of(double whole) const { return percent ? value * whole / 100 : value; }
};

// A rectangle inside another.
struct RelativeBox {
    std::array<Length, 4> sides;  // x, y, width, height

    [[nodiscard]] Box within(const Box& parent) const;
    [[nodiscard]] static RelativeBox exactly(const Box& box);
};

struct Padding {
    std::array<Length, 4> sides;  // top, right, bottom, left

    [[nodiscard]] Box inside(const Box& box) const;
};

// A file that a layout names.
struct Asset {
    std::string typed;
    std::filesystem::path path;
    FileLocation location;

    // Throws BadInput that names the file and `cause`, and a file beside it with a like name.
    [[noreturn]] void fail(std::string_view cause) const;
    void require() const;  // fails unless it exists
};

// How far along the free space a thing lies: 0 is left or top, 1 is right or bottom.
using Alignment = double;

[[nodiscard]] yaml::ValueType<Color> color();
[[nodiscard]] yaml::ValueType<Length> length();  // not negative
[[nodiscard]] yaml::ValueType<RelativeBox> relative_box();
[[nodiscard]] yaml::ValueType<Padding> padding();
[[nodiscard]] yaml::ValueType<Asset> asset();
[[nodiscard]] yaml::ValueType<std::string>
fixed_text();  // where an author might expect {{ }} to work
[[nodiscard]] yaml::ValueType<Alignment> horizontal_alignment();
[[nodiscard]] yaml::ValueType<Alignment> vertical_alignment();
[[nodiscard]] yaml::ValueType<Duration> duration(Duration least);
[[nodiscard]] yaml::ValueType<TimeZone> time_zone();
[[nodiscard]] yaml::ValueType<Locale> locale();
[[nodiscard]] yaml::ValueType<std::string> time_pattern();

}  // namespace vitrine::ui
