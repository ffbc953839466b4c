#include "ui/model/screen_values.h"

#include <algorithm>
#include <cmath>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

constexpr double most_overscan_percent = 25;

std::optional<bool> as_boolean(const yaml::Node& node, yaml::Report& report) {
    try {
        return yaml::boolean().read(node, report);
    } catch (const BadInput&) {
        return std::nullopt;
    }
}

// A layout may come from elsewhere, so it can name only a device that starts with `prefix`.
yaml::ValueType<DeviceChoice> device_choice(const std::string& description,
                                            const std::string& prefix) {
    return {description,
            [=](const yaml::Node& node, yaml::Report& report) -> DeviceChoice {
                if (const std::optional<bool> enabled = as_boolean(node, report)) {
                    return {*enabled};
                }
                const std::string& name = yaml::read_scalar(node, description);
                if (name.empty() || name.starts_with('.') || !name.starts_with(prefix) ||
                    name.find('/', prefix.size()) != std::string::npos) {
                    yaml::reject(node, description);
                }
                return {true, name};
            },
            [](yaml::Json& json, const DeviceChoice& choice) {
                if (choice.name.empty()) {
                    yaml::boolean().print(json, choice.enabled);
                } else {
                    yaml::print_text(json, choice.name);
                }
            },
            yaml::schema(R"({"type": ["boolean", "string"]})")};
}

double read_brightness_level(const yaml::Node& node, yaml::Report& /*report*/) {
    std::string_view text = trim(node.text);
    const bool is_percent = text.ends_with('%');
    text.remove_suffix(is_percent ? 1 : 0);
    const double level = parse_number(trim(text)).value_or(-1) / (is_percent ? 100 : 1);
    if (level < 0 || level > 1) {
        yaml::reject(node, "a level from 0 to 1, such as 0.4 or 40%");
    }
    return level;
}

yaml::ValueType<double> brightness_level() {
    return {"0 to 1, or a percentage", read_brightness_level, yaml::print_number,
            yaml::schema(R"({"type": ["number", "string"]})")};
}

void warn_of_hidden_rules(std::span<const BrightnessRule> rules, const yaml::Node& list,
                          yaml::Report& report) {
    for (size_t index = 0; index + 1 < rules.size(); ++index) {
        const Condition& only = rules[index].when.conditions.front();
        if (!only.days && only.hours.empty() && only.dates.empty() && !only.data) {
            report.warn(list.location, fmt::format("brightness: rule {} always holds, so the rules "
                                                   "after it never apply; put it last",
                                                   index + 1));
            return;
        }
    }
}

}  // namespace

Rect inside_overscan(Extent screen, const Length& overscan) {
    const auto margin = [&](int side) {
        return static_cast<int>(std::lround(
            std::min(overscan.of(side), std::floor(side * most_overscan_percent / 100))));
    };
    const int x = margin(screen.width);
    const int y = margin(screen.height);
    return from_edges(x, y, screen.width - x, screen.height - y);
}

double brightness_at(std::span<const BrightnessRule> rules, EvalContext& context) {
    const auto rule = std::find_if(rules.begin(), rules.end(), [&](const BrightnessRule& one) {
        return one.when.holds(context);
    });
    return rule != rules.end() ? rule->level : 1;
}

// With 6 bits in each channel the steps are too fine to be worth giving up the planes for.
std::optional<ColourLevels> dither_levels(const DitherChoice& choice, const ColourLevels& shown) {
    constexpr int enough_levels = 64;
    const ColourLevels levels = choice.levels.value_or(shown);
    return std::min({levels.red, levels.green, levels.blue}) < enough_levels ? std::optional(levels)
                                                                             : std::nullopt;
}

yaml::Keys brightness_rule_keys(BrightnessRule& rule) {
    return yaml::Keys{key("level", rule.level, brightness_level(),
                          "How bright the screen is while the rule's other keys hold")
                          .required()} +
           condition_keys(rule.when.conditions.front());
}

yaml::ValueType<DeviceChoice> cec_choice() {
    return device_choice("true, false, or an adapter such as /dev/cec0", "/dev/cec");
}

yaml::ValueType<DeviceChoice> backlight_choice() {
    return device_choice("true, false, or a name from /sys/class/backlight", "");
}

yaml::ValueType<std::vector<BrightnessRule>> brightness_rules() {
    const auto rules =
        yaml::one_or_many(yaml::record("rule", "a brightness rule", brightness_rule_keys));
    return {"level, or a list of brightness rules",
            [read = rules.read](const yaml::Node& node, yaml::Report& report) {
                if (node.type == yaml::Node::Type::list || node.type == yaml::Node::Type::map) {
                    std::vector<BrightnessRule> all = read(node, report);
                    warn_of_hidden_rules(all, node, report);
                    return all;
                }
                return std::vector<BrightnessRule>{{.level = read_brightness_level(node, report)}};
            },
            [print = rules.print](yaml::Json& json, const std::vector<BrightnessRule>& value) {
                if (!value.empty()) {
                    print(json, value);
                }
            },
            yaml::either_schema(brightness_level().schema, rules.schema)};
}

// A fraction of a pixel is most likely a share that was meant as a percentage.
yaml::ValueType<Length> overscan_length() {
    yaml::ValueType<Length> type = length();
    type.read = [read = type.read](const yaml::Node& node, yaml::Report& report) {
        const Length margin = read(node, report);
        if (margin.percent ? margin.value > most_overscan_percent
                           : margin.value != std::floor(margin.value)) {
            yaml::reject(node, "a percentage up to 25%, or whole pixels");
        }
        return margin;
    };
    return type;
}

yaml::ValueType<DitherChoice> dither_choice() {
    yaml::ValueType<DitherChoice> type = yaml::choice<DitherChoice>({
        {"true", {}},
        {"false", {ColourLevels()}},
        {"rgb565", {rgb565_levels}},
        {"grey16", {grey_levels(16)}},
        {"grey4", {grey_levels(4)}},
        {"mono", {grey_levels(2)}},
    });
    type.read = [read = type.read](const yaml::Node& node, yaml::Report& report) -> DitherChoice {
        if (const std::optional<bool> enabled = as_boolean(node, report)) {
            return *enabled ? DitherChoice() : DitherChoice{ColourLevels()};
        }
        return read(node, report);
    };
    type.schema = yaml::either_schema(yaml::boolean().schema, type.schema);
    return type;
}

}  // namespace vitrine::ui
