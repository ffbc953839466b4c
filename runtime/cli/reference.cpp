// docs/reference.md and configs/layout.schema.json are the output of these two commands.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "ui/loader/components.h"
#include "ui/loader/widget_registry.h"
#include "ui/text/style.h"

namespace vitrine::runtime {
namespace {

std::string default_of(const yaml::Key& key) {
    yaml::Json value;
    key.print(value);
    if (key.is_required || value.empty() ||
        (value.is_string() && value.get<std::string>().empty())) {
        return key.is_required ? "required" : "";
    }
    return fmt::format("`{}`", value.is_string() ? value.get<std::string>() : value.dump());
}

void print_section(std::string_view heading, std::string_view summary, const yaml::Keys& keys) {
    fmt::print("\n{}\n\n{}{}| Key | Value | Default | Meaning |\n|---|---|---|---|\n", heading,
               summary, summary.empty() ? "" : "\n\n");
    for (const yaml::Key& key : keys) {
        fmt::print("| `{}` | {} | {} | {} |\n", key.name, key.kind, default_of(key), key.meaning);
    }
}

template <class T>
void print_section(std::string_view heading, std::string_view summary, yaml::Keys (*declare)(T&)) {
    T defaults;
    print_section(heading, summary, declare(defaults));
}

// Leaves out the text style keys whose defaults the widget keeps. True if it has such keys.
bool strip_text_style(yaml::Keys& keys) {
    if (std::none_of(keys.begin(), keys.end(),
                     [](const yaml::Key& key) { return key.name == "font"; })) {
        return false;
    }
    ui::TextStyle style;
    const yaml::Keys shared = ui::text_style_keys(style);
    const auto is_shared = [&](const yaml::Key& key) {
        return std::any_of(shared.begin(), shared.end(), [&](const yaml::Key& other) {
            return other.name == key.name && other.meaning == key.meaning &&
                   default_of(other) == default_of(key);
        });
    };
    return std::erase_if(keys, is_shared) > 0;
}

void reference_command() {
    fmt::print(
        "# Layout reference\n\nEvery key, as `vitrine reference` prints it. [Writing a "
        "layout](layouts.md) "
        "explains the values.\n");
    print_section("## The file", "", ui::layout_keys);
    print_section("## Display", "The value of `display`, or an item of `displays`.",
                  ui::screen_keys);
    print_section("## Brightness rule", "An item of a display's `brightness`.",
                  ui::brightness_rule_keys);
    print_section("## Wall", "", ui::wall_keys);
    print_section("## Source", "A value of `sources`.", ui::source_keys);
    print_section("## Page", "", ui::page_keys);
    print_section("## Layer", "", ui::layer_keys);
    print_section("## Keyframe", "", ui::keyframe_keys);
    print_section("## Transition", "", ui::transition_keys);
    print_section("## Condition",
                  "The value of `when` or `power`. All its keys must hold; of a list, any one.",
                  ui::condition_keys);
    print_section("## Kiosk", "", ui::kiosk_keys);
    print_section("## Action",
                  "Those that are given happen in this order. A list of actions runs in its own.",
                  ui::action_keys);
    print_section("## Request", "", ui::request_keys);
    print_section("## Message", "", ui::message_keys);
    print_section("## Component", "A value of `components`.", ui::component_keys());
    print_section("## Widgets", "Every widget takes these.", ui::element_keys);
    for (const ui::WidgetType& type : ui::widget_types()) {
        const std::shared_ptr<ui::Widget> widget = type.make();
        yaml::Keys keys = widget->keys();
        const bool styled = strip_text_style(keys);
        print_section(
            fmt::format("### {}", type.name),
            fmt::format("{}{}", type.summary,
                        styled ? " It also takes the [text style](#text-style) keys." : ""),
            keys);
    }
    print_section("## Text style", "", ui::text_style_keys);
    print_section("## Span style", "", ui::span_style_keys);
}

void schema_command() {
    yaml::Json json{{"$schema", "http://json-schema.org/draft-07/schema#"},
                    {"title", "Vitrine layout"}};
    ui::Layout defaults;
    yaml::write_schema(json, ui::layout_keys(defaults));
    ui::write_widget_schema(json["definitions"]["widget"], ui::widget_types());
    yaml::share_repeats(json);
    print_json(json);
}

}  // namespace

void add_reference_commands(CLI::App& app) {
    add_command(
        app, {"schema", "Write the JSON Schema of layouts", "vitrine schema > layout.schema.json"},
        schema_command);
    add_command(
        app, {"reference", "List every key of a layout, as Markdown", "vitrine reference | less"},
        reference_command);
}

}  // namespace vitrine::runtime
