#include "base/yaml/value_types.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/strings.h"

namespace vitrine::yaml {
namespace {

std::optional<int> parse_integer(std::string_view text, int least, int most) {
    const std::optional<double> value = parse_number(text);
    if (!value || *value != std::floor(*value) || *value < least || *value > most) {
        return std::nullopt;
    }
    return static_cast<int>(*value);
}

std::optional<Extent> parse_extent(std::string_view typed) {
    constexpr std::string_view times_sign = "\u00d7";
    std::string text = lowercase(typed);
    if (const size_t sign = text.find(times_sign); sign != std::string::npos) {
        text.replace(sign, times_sign.size(), "x");
    }
    const std::vector<std::string_view> sides = split(text, 'x');
    const auto width = parse_integer(sides.front(), 1, max_side);
    const auto height = parse_integer(sides.back(), 1, max_side);
    if (sides.size() != 2 || !width || !height) {
        return std::nullopt;
    }
    return Extent{*width, *height};
}

Extent read_extent(const Node& node, Report& report) {
    if (node.items.size() == 2) {
        const ValueType<int> side = integer(1, max_side);
        return {side.read(*node.items[0], report), side.read(*node.items[1], report)};
    }
    if (const std::optional<Extent> size = parse_extent(node.text)) {
        return *size;
    }
    reject(node, fmt::format("a size such as 1920x1080, each side from 1 to {}", max_side));
}

Mode read_mode(const Node& node, Report& /*report*/) {
    const std::string text = lowercase(node.text);
    const std::vector<std::string_view> parts = split(text, '@');
    const std::optional<Extent> size = parse_extent(parts.front());
    if (size && parts.size() == 1) {
        return {*size};
    }
    std::string_view rate = parts.back();
    if (rate.ends_with("hz")) {
        rate.remove_suffix(2);
    }
    const std::optional<double> hertz = parse_number(rate);
    if (!size || parts.size() != 2 || !hertz || *hertz < 0.01 || *hertz > 100'000) {
        reject(node, "a mode such as 1920x1080 or 1920x1080@60");
    }
    return {*size, static_cast<int>(std::lround(*hertz * 1000))};
}

Rect read_rectangle(const Node& node, Report& report) {
    if (node.items.size() != 4) {
        reject(node, "[x, y, width, height]");
    }
    const ValueType<int> position = integer(-max_side, max_side);
    const ValueType<int> side = integer(1, max_side);
    return {position.read(*node.items[0], report), position.read(*node.items[1], report),
            side.read(*node.items[2], report), side.read(*node.items[3], report)};
}

bool read_boolean(const Node& node, Report& /*report*/) {
    const std::string word = lowercase(trim(node.text));
    if (word == "true" || word == "yes" || word == "on") {
        return true;
    }
    if (word == "false" || word == "no" || word == "off") {
        return false;
    }
    reject(node, "true or false");
}

}  // namespace

ValueType<std::string> text() {
    return {"text",
            [](const Node& node, Report&) {
                return read_scalar(node, "text (in quotes, if it starts with punctuation)");
            },
            print_text, schema(R"({"type": ["string", "number", "boolean"]})")};
}

ValueType<std::string> name_of_a(const std::string& kind) {
    ValueType<std::string> name = text();
    name.name = kind + "'s name";
    name.read = [kind](const Node& node, Report& report) {
        report.name_references.push_back(
            {kind, read_scalar(node, "a " + kind + "'s name"), node.location});
        return node.text;
    };
    return name;
}

ValueType<bool> boolean() {
    return {"true or false", read_boolean, [](Json& json, bool value) { json = value; },
            schema(R"({"type": "boolean"})")};
}

ValueType<double> number(double least, double most) {
    return {fmt::format("number, {} to {}", least, most),
            [=](const Node& node, Report&) {
                const std::optional<double> value = parse_number(node.text);
                if (!value || *value < least || *value > most) {
                    const bool has_comma = node.text.find(',') != std::string::npos;
                    reject(node, fmt::format("a number from {} to {}{}", least, most,
                                             has_comma ? ", with a decimal point" : ""));
                }
                return *value;
            },
            print_number, range_schema("number", least, most)};
}

ValueType<int> integer(int least, int most) {
    return {fmt::format("whole number, {} to {}", least, most),
            [=](const Node& node, Report&) {
                const std::optional<int> value = parse_integer(node.text, least, most);
                if (!value) {
                    reject(node, fmt::format("a whole number from {} to {}", least, most));
                }
                return *value;
            },
            print_number, range_schema("integer", least, most)};
}

ValueType<Extent> extent() {
    return {"size", read_extent, [](Json& json, Extent size) { json = to_string(size); },
            schema(R"({"type": ["string", "array"]})")};
}

ValueType<Rect> rectangle() {
    return {"rectangle", read_rectangle,
            [](Json& json, const Rect& rect) {
                json = {rect.x, rect.y, rect.width, rect.height};
            },
            schema(R"({"type": "array", "minItems": 4, "maxItems": 4})")};
}

ValueType<Mode> video_mode() {
    return {"mode", read_mode, [](Json& json, const Mode& mode) { json = to_string(mode); }};
}

ValueType<Rotation> rotation() {
    return {"0, 90, 180 or 270",
            [](const Node& node, Report&) {
                const std::optional<int> angle = parse_integer(node.text, -270, 360);
                if (!angle || *angle % 90 != 0) {
                    reject(node, "0, 90, 180 or 270 (degrees clockwise)");
                }
                return all_rotations.at((*angle / 90 + 4) % 4);
            },
            [](Json& json, Rotation turn) { json = degrees(turn); },
            schema(R"({"enum": [0, 90, 180, 270, -90]})")};
}

const std::string& read_scalar(const Node& node, std::string_view expectation) {
    if (node.type != Node::Type::scalar) {
        reject(node, expectation);
    }
    return node.text;
}

size_t read_choice(const Node& node, std::span<const std::string> names) {
    const std::string word = lowercase(trim(read_scalar(node, describe_choices(names))));
    const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
        return lowercase(name) == word;
    });
    if (found == names.end()) {
        throw BadInput(node.location,
                       fmt::format("{} is not known; {}", quote(node.text), suggest(word, names)));
    }
    return found - names.begin();
}

std::string describe_choices(std::span<const std::string> names) {
    return join(names.first(names.size() - 1), ", ") + " or " + names.back();
}

void print_text(Json& json, const std::string& value) {
    json = value;
}

void print_number(Json& json, double value) {
    if (value == std::floor(value) && std::abs(value) < 1e15) {
        json = static_cast<int64_t>(value);
    } else {
        json = value;
    }
}

void clear(Json& json) {
    json = nullptr;
}

void start_list(Json& json) {
    json = Json::array();
}

Json& member_of(Json& object, const std::string& name) {
    return object[name];
}

Json& append_to(Json& list) {
    return list.emplace_back();
}

}  // namespace vitrine::yaml
