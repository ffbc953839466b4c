#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/ca_file.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "ui/expr/selection.h"

namespace vitrine::runtime {
namespace {

struct DataFlags {
    LayoutFlags layout;
    std::string source;
};

void print_cell(yaml::Json& json, const ui::Value& value, const ui::TimeZone& zone) {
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
    case ui::Value::Type::list:
    case ui::Value::Type::object:
        break;
    }
}

// Prints rows with a key for each path, such as "wind.speed" and "tags.0", which is how an
// expression names them. The rows of a group are printed as a list.
class RowPrinter {
public:
    explicit RowPrinter(const ui::TimeZone& zone) : zone_(zone) {}

    yaml::Json print(const ui::Value& rows) {
        const auto [known, is_new] = shapes_.try_emplace(rows.table().get());
        Shape& shape = known->second;
        if (is_new) {
            shape = shape_of(rows.table());
        }
        yaml::Json list = yaml::Json::array();
        for (const ui::Value& row : rows.items()) {
            std::vector<yaml::Json> cells(shape.widths[row.row_index()]);
            for_each_cell(row, "", [&](const std::string& path, const ui::Value& cell) {
                yaml::Json& json = cells[shape.positions.at(path)];
                if (cell.is_list()) {
                    json = print(cell);
                } else {
                    print_cell(json, cell, zone_);
                }
            });
            // The paths differ, so there is no need for the object's slow search for each.
            yaml::Json::object_t object;
            for (size_t index = 0; index < cells.size(); ++index) {
                object.emplace_back(shape.paths[index], std::move(cells[index]));
            }
            list.push_back(std::move(object));
        }
        return list;
    }

private:
    // A row is printed with every path up to the last one that it has.
    struct Shape {
        std::vector<std::string> paths;
        std::map<std::string, size_t> positions;
        std::vector<size_t> widths;
    };

    using Visit = std::function<void(const std::string& path, const ui::Value& cell)>;

    static void for_each_cell(const ui::Value& value, const std::string& path, const Visit& visit) {
        const std::string prefix = path.empty() ? "" : path + '.';
        if (value.is_object()) {
            const std::vector<std::string>& columns = value.table()->columns;
            for (size_t column = 0; column < columns.size(); ++column) {
                for_each_cell(value.cell(column), prefix + columns[column], visit);
            }
        } else if (value.is_list() && !value.table()) {
            for (size_t index = 0; index < value.size(); ++index) {
                for_each_cell(value.item(index), prefix + std::to_string(index), visit);
            }
        } else if (!value.is_absent) {
            visit(path, value);
        }
    }

    static Shape shape_of(const std::shared_ptr<const ui::Table>& table) {
        Shape shape;
        for (const ui::Value& row : ui::Value::of_rows(table).items()) {
            size_t& width = shape.widths.emplace_back();
            for_each_cell(row, "", [&](const std::string& path, const ui::Value&) {
                const auto [entry, is_new] = shape.positions.emplace(path, shape.paths.size());
                if (is_new) {
                    shape.paths.push_back(path);
                }
                width = std::max(width, entry->second + 1);
            });
        }
        return shape;
    }

    const ui::TimeZone& zone_;
    std::map<const ui::Table*, Shape> shapes_;
};

const ui::Source& source_named(const ui::Layout& layout, const std::string& name) {
    std::vector<std::string> names;
    for (const ui::Source& source : layout.sources) {
        if (source.name == name) {
            return source;
        }
        names.push_back(source.name);
    }
    throw BadInput({}, fmt::format("there is no source {}; {}", quote(name),
                                   names.empty() ? "the layout has none" : suggest(name, names)));
}

void data_command(const DataFlags& flags) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(flags.layout);
    const ui::Source& source = source_named(*layout, flags.source);
    ui::Layout only_that = *layout;
    only_that.sources.clear();
    for (const size_t position : source.inputs) {
        only_that.sources.push_back(layout->sources[position]);
    }
    only_that.screen_layouts.clear();

    ui::SceneEnvironment environment = layout->environment();
    environment.inputs = read_inputs(only_that, flags.layout, Servers::ask);
    ui::EvalContext context(flags.layout.time_or_now(), environment);
    const ui::Value rows = ui::rows_of(source, context);
    if (!rows.table()) {
        throw std::runtime_error(fmt::format("there is no copy of {} yet",
                                             quote(layout->sources[source.origins.front()].name)));
    }
    const std::vector<Problem> notes = context.take_notes();
    log_problems(std::span(notes).first(notes.empty() ? 0 : 1));
    print_json(RowPrinter(environment.zone).print(rows));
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
    add_ca_flag(command, ca_file());
}

}  // namespace vitrine::runtime
