#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {
namespace {

struct DataFlags {
    LayoutFlags layout;
    std::string source;
};

void print_value(yaml::Json& json, const ui::Value& value, const ui::TimeZone& zone) {
    switch (value.type) {
    case ui::Value::Type::text:
        json = value.text;
        break;
    case ui::Value::Type::number:
        yaml::print_number(json, *value.number);
        break;
    case ui::Value::Type::boolean:
        json = *value.number != 0;
        break;
    case ui::Value::Type::date:
        json = ui::Locale().format("%F", value.time, zone);
        break;
    case ui::Value::Type::time: {
        std::string text = ui::Locale().format("%FT%T%z", value.time, zone);
        json = text.insert(text.size() - 2, ":");
        break;
    }
    case ui::Value::Type::null:
        break;
    }
}

// The source that `name` comes from in the end.
const ui::Source& origin_of(const ui::Layout& layout, const std::string& name) {
    std::vector<std::string> names;
    for (const ui::Source& source : layout.sources) {
        if (source.name == name) {
            return source.from.empty() ? source : origin_of(layout, source.from);
        }
        names.push_back(source.name);
    }
    throw BadInput({}, fmt::format("there is no source {}; {}", quote(name),
                                   names.empty() ? "the layout has none" : suggest(name, names)));
}

void data_command(const DataFlags& flags) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(flags.layout);
    const ui::Source& origin = origin_of(*layout, flags.source);
    ui::Layout only_that = *layout;
    only_that.sources = {origin};
    only_that.screen_layouts.clear();

    ui::SceneEnvironment environment = layout->environment();
    environment.inputs = read_inputs(only_that, flags.layout, Servers::ask);
    ui::EvalContext context(flags.layout.time_or_now(), environment);
    const ui::Selection selection = ui::select_rows(flags.source, context);
    if (selection.table == nullptr) {
        throw std::runtime_error(fmt::format("there is no copy of {} yet", quote(origin.name)));
    }

    yaml::Json rows = yaml::Json::array();
    for (const ui::Row* row : selection.rows) {
        yaml::Json& object = rows.emplace_back(yaml::Json::object());
        for (size_t column = 0; column < row->size(); ++column) {
            print_value(object[selection.table->columns[column]], (*row)[column], environment.zone);
        }
    }
    const std::vector<Problem> notes = context.take_notes();
    log_problems(std::span(notes).first(notes.empty() ? 0 : 1));
    print_json(rows);
}

}  // namespace

void add_data_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app, {"data", "Write a source's rows as JSON", "vitrine data menu.yaml dishes"},
                    data_command);
    add_layout_file(command, flags.layout);
    command.add_option("SOURCE", flags.source, "The source's name")->required()->type_name("");
    add_time_flag(command, flags.layout, "The time that calendars and conditions count from");
    add_cache_flag(command, flags.layout);
}

}  // namespace vitrine::runtime
