#include "ui/style/values.h"

#include <fmt/core.h>
#include <pango/pango.h>

#include <algorithm>
#include <cmath>

#include "base/access_policy.h"
#include "base/strings.h"

namespace vitrine::ui {
namespace {

using yaml::Json;
using yaml::Node;
using yaml::Report;
using yaml::ValueType;

constexpr double longest = 4 * yaml::max_side;

// "rgb(16, 32, 48)" or "rgba(16, 32, 48, 0.5)"
std::optional<Color> parse_rgb_function(std::string_view text) {
    const size_t open = text.find('(');
    const std::vector<std::string_view> parts =
        split(text.substr(open + 1, text.size() - open - 2), ',');
    if (!text.ends_with(')') || (parts.size() != 3 && parts.size() != 4)) {
        return std::nullopt;
    }
    std::array<uint8_t, 4> channels{0, 0, 0, 255};
    for (size_t i = 0; i < parts.size(); ++i) {
        const double level = parse_number(parts[i]).value_or(-1) * (i == 3 ? 255 : 1);
        if (level < 0 || level > 255) {
            return std::nullopt;
        }
        channels.at(i) = std::lround(level);
    }
    return Color{channels[0], channels[1], channels[2], channels[3]};
}

std::optional<Length> parse_length(std::string_view text, double least) {
    text = trim(text);
    const bool percent = text.ends_with('%');
    text.remove_suffix((percent ? 1 : 0) + (text.ends_with("px") ? 2 : 0));
    const std::optional<double> value = parse_number(text);
    if (!value || *value < least || std::abs(*value) > (percent ? 400 : longest)) {
        return std::nullopt;
    }
    return Length{*value, percent};
}

Length read_length(const Node& node, double least, std::string_view expectation) {
    const std::optional<Length> length = parse_length(node.text, least);
    if (!length) {
        yaml::reject(node, expectation);
    }
    return *length;
}

Length read_distance(const Node& node, Report& /*report*/) {
    return read_length(node, 0, "pixels or a percentage, such as 40 or 5%");
}

void print_length(Json& json, const Length& length) {
    if (length.percent) {
        yaml::print_text(json, fmt::format("{}%", length.value));
    } else {
        yaml::print_number(json, std::round(length.value * 1000) / 1000);
    }
}

template <class Sides>
void print_sides(Json& json, const Sides& value) {
    yaml::start_list(json);
    for (const Length& side : value.sides) {
        print_length(yaml::append_to(json), side);
    }
}

RelativeBox read_relative_box(const Node& node, Report& /*report*/) {
    if (node.items.size() != 4) {
        yaml::reject(node, "[x, y, width, height]");
    }
    constexpr double smallest_side = 0.01;
    constexpr std::string_view position = "a position in pixels or percent, such as 80 or 5%";
    constexpr std::string_view side = "a size above 0 in pixels or percent, such as 400 or 50%";
    return {{read_length(*node.items[0], -longest, position),
             read_length(*node.items[1], -longest, position),
             read_length(*node.items[2], smallest_side, side),
             read_length(*node.items[3], smallest_side, side)}};
}

Padding read_padding(const Node& node, Report& report) {
    if (node.type != Node::Type::list) {
        const Length all = read_distance(node, report);
        return {{all, all, all, all}};
    }
    if (node.items.size() != 2 && node.items.size() != 4) {
        yaml::reject(node, "one length, [vertical, horizontal] or [top, right, bottom, left]");
    }
    Padding result;
    for (size_t i = 0; i < result.sides.size(); ++i) {
        result.sides.at(i) = read_distance(*node.items[i % node.items.size()], report);
    }
    return result;
}

Asset read_asset(const Node& node, Report& report) {
    const std::string& typed = yaml::read_scalar(node, "a file's path");
    const std::filesystem::path folder = std::filesystem::path(*node.location.file).parent_path();

    // A layout written on Windows may have backslashes.
    std::string portable = typed;
    std::replace(portable.begin(), portable.end(), '\\', '/');
    if (const auto& bundle = node.location.access_policy;
        bundle && (portable.starts_with('/') || !bundle->holds(folder / typed) ||
                   !bundle->holds(folder / portable))) {
        throw BadInput(
            node.location,
            node.is_from_data
                ? fmt::format("{} comes from data, and so must be inside the layout's folder",
                              quote(typed))
                : fmt::format(
                      "{} is outside the bundle; use a relative path within the layout's folder",
                      quote(typed)));
    }
    std::error_code ignored;
    report.files.push_back(folder /
                           (std::filesystem::exists(folder / typed, ignored) ? typed : portable));
    return {typed, report.files.back(), node.location};
}

TimeZone read_time_zone(const Node& node, Report& /*report*/) {
    const std::string& name = yaml::read_scalar(node, "a time zone such as Europe/Berlin");
    if (const std::optional<TimeZone> zone = TimeZone::find(name)) {
        return *zone;
    }
    const std::optional<std::string> similar = TimeZone::closest_name(name);
    throw BadInput(node.location, fmt::format("there is no time zone {}; {}", quote(name),
                                              similar ? "did you mean " + quote(*similar) + "?"
                                                      : "expected a name such as Europe/Berlin"));
}

Locale read_locale(const Node& node, Report& /*report*/) {
    const std::string& name = yaml::read_scalar(node, "a locale such as de_DE");
    if (const std::optional<Locale> found = Locale::find(name)) {
        return *found;
    }
    throw BadInput(
        node.location,
        fmt::format("the locale {} is not installed; `locale -a` lists those that are, and "
                    "Debian's locales-all has the rest",
                    quote(name)));
}

std::string read_time_pattern(const Node& node, Report& report) {
    constexpr size_t longest_pattern = 500;
    const std::string& pattern = yaml::read_scalar(node, "a strftime format such as \"%H:%M\"");
    if (pattern.size() > longest_pattern) {
        yaml::reject(node, fmt::format("a format of at most {} bytes", longest_pattern));
    }
    if (const std::string unknown = unknown_conversion(pattern); !unknown.empty()) {
        throw BadInput(node.location, fmt::format("{} is not a strftime conversion; write %% for a "
                                                  "percent sign",
                                                  quote(unknown)));
    }
    if (pattern.find('%') == std::string::npos) {
        report.warn(
            node.location,
            "this format has no conversion, so it is shown as it is; hours and minutes are %H:%M");
    }
    return pattern;
}

}  // namespace

std::optional<Color> parse_color(std::string_view text) {
    const std::string word = lowercase(trim(text));
    if (word == "transparent" || word == "none") {
        return Color{};
    }
    if (word.starts_with("rgb(") || word.starts_with("rgba(")) {
        return parse_rgb_function(word);
    }
    PangoColor parsed{};
    guint16 alpha = 0;
    if ((word.starts_with('#') && word.size() > 9) ||
        pango_color_parse_with_alpha(&parsed, &alpha, word.c_str()) == FALSE) {
        return std::nullopt;
    }
    const auto byte = [](guint16 level) { return static_cast<uint8_t>(level >> 8); };
    return Color{byte(parsed.red), byte(parsed.green), byte(parsed.blue), byte(alpha)};
}

Box RelativeBox::within(const Box& parent) const {
    return {parent.x + sides[0].of(parent.width), parent.y + sides[1].of(parent.height),
            sides[2].of(parent.width), sides[3].of(parent.height)};
}

RelativeBox RelativeBox::exactly(const Box& box) {
    return {{{{box.x}, {box.y}, {box.width}, {box.height}}}};
}

Box Padding::inside(const Box& box) const {
    const double top = sides[0].of(box.height);
    const double left = sides[3].of(box.width);
    return {box.x + left, box.y + top, std::max(box.width - left - sides[1].of(box.width), 0.0),
            std::max(box.height - top - sides[2].of(box.height), 0.0)};
}

void Asset::fail(std::string_view cause) const {
    std::vector<std::string> neighbours;
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) {
        for (const auto& entry :
             std::filesystem::directory_iterator(path.parent_path() / ".", ignored)) {
            neighbours.push_back(entry.path().filename());
        }
    }
    std::erase(neighbours, path.filename());  // a link that leads nowhere
    const std::optional<std::string> similar = closest(path.filename().string(), neighbours);
    throw BadInput(location, fmt::format("cannot read {}: {}{}", quote(typed), cause,
                                         similar ? "; did you mean " + quote(*similar) + "?" : ""));
}

void Asset::require() const {
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
        fail("No such file or directory");
    }
}

ValueType<Color> color() {
    return {"colour",
            [](const Node& node, Report&) {
                const std::optional<Color> parsed = parse_color(node.text);
                if (!parsed) {
                    yaml::reject(node, R"(a colour such as "#102030", "#10203080" or white)");
                }
                return *parsed;
            },
            [](Json& json, const Color& value) {
                yaml::print_text(
                    json,
                    fmt::format("#{:02x}{:02x}{:02x}{}", value.red, value.green, value.blue,
                                value.alpha == 255 ? "" : fmt::format("{:02x}", value.alpha)));
            }};
}

ValueType<Length> length() {
    return {"length", read_distance, print_length};
}

ValueType<RelativeBox> relative_box() {
    return {"rectangle", read_relative_box, print_sides<RelativeBox>, yaml::rectangle().schema};
}

ValueType<Padding> padding() {
    return {"1, 2 or 4 lengths", read_padding, print_sides<Padding>};
}

ValueType<std::string> fixed_text() {
    ValueType<std::string> kind = yaml::text();
    kind.is_fixed = true;
    kind.read = [read = kind.read](const Node& node, Report& report) {
        std::string text = read(node, report);
        if (text.find("}}", text.find("{{")) != std::string::npos) {
            report.warn(node.location, "{{ }} has no meaning here, and is taken as it stands");
        }
        return text;
    };
    return kind;
}

ValueType<Asset> asset() {
    return {"path", read_asset,
            [](Json& json, const Asset& value) { yaml::print_text(json, value.typed); }};
}

ValueType<Alignment> horizontal_alignment() {
    return yaml::choice<Alignment>({{"left", 0}, {"center", 0.5}, {"right", 1}});
}

ValueType<Alignment> vertical_alignment() {
    return yaml::choice<Alignment>({{"top", 0}, {"middle", 0.5}, {"center", 0.5}, {"bottom", 1}});
}

ValueType<Duration> duration(Duration least) {
    const auto in_seconds = [](Duration span) {
        return fmt::format("{}s", std::chrono::duration<double>(span).count());
    };
    return {"duration",
            [=](const Node& node, Report&) {
                const std::optional<Duration> span = parse_duration(node.text);
                if (!span || *span < least || *span > std::chrono::days(366)) {
                    yaml::reject(
                        node, fmt::format("a duration such as 500ms, 10s or 2h, from {} to a year",
                                          in_seconds(least)));
                }
                return *span;
            },
            [=](Json& json, Duration span) { yaml::print_text(json, in_seconds(span)); },
            yaml::text().schema};
}

ValueType<TimeZone> time_zone() {
    return {"time zone", read_time_zone,
            [](Json& json, const TimeZone& zone) { yaml::print_text(json, zone.name()); }};
}

ValueType<Locale> locale() {
    return {"locale", read_locale,
            [](Json& json, const Locale& value) { yaml::print_text(json, value.name()); }};
}

ValueType<std::string> time_pattern() {
    return {"strftime format", read_time_pattern, yaml::print_text};
}

}  // namespace vitrine::ui
