#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "base/unicode.h"
#include "ui/formats/readers.h"

namespace vitrine::ui {
namespace {

// Objects are sorted by key: keeping the file's order would take time quadratic in their size.
nlohmann::json parse_json(std::string_view text, const FileLocation& start) {
    constexpr int deepest = 64;
    int depth = 0;
    size_t values = 0;
    bool in_string = false;
    for (size_t at = 0; at < text.size(); ++at) {
        const char letter = text[at];
        at += in_string && letter == '\\' ? 1 : 0;
        in_string = in_string != (letter == '"');
        if (!in_string) {
            depth +=
                (letter == '[' || letter == '{' ? 1 : 0) - (letter == ']' || letter == '}' ? 1 : 0);
            values += letter == ',' ? 1 : 0;
        }
        if (depth > deepest || values > max_table_cells) {
            throw BadInput(location_in(text, at, start),
                           "past the limit of 64 levels or 1,000,000 values");
        }
    }
    try {
        return nlohmann::json::parse(text);
    } catch (const nlohmann::json::parse_error& error) {
        const std::string_view message = error.what();
        throw BadInput(
            location_in(text, error.byte - 1, start),
            fmt::format("not valid JSON: {}", quote(message.substr(message.find(": ") + 2))));
    } catch (const nlohmann::json::out_of_range&) {
        throw BadInput(start, "a number is too large");
    }
}

const nlohmann::json& follow_path(const nlohmann::json& root, const ReadContext& reading) {
    const nlohmann::json* node = &root;
    for (const std::string_view step : split(reading.options.path, '.')) {
        const double index = parse_number(step).value_or(-1);
        if (node->is_array() && index >= 0 && index < static_cast<double>(node->size())) {
            node = &(*node)[static_cast<size_t>(index)];
        } else if (node->contains(step)) {
            node = &(*node)[std::string(step)];
        } else {
            throw BadInput(reading.start, fmt::format("there is no {} on the path {}", quote(step),
                                                      quote(reading.options.path)));
        }
    }
    return *node;
}

// An object that does nothing but wrap one list stands for that list.
const nlohmann::json& find_rows(const nlohmann::json& root, const ReadContext& reading) {
    if (!reading.options.path.empty()) {
        return follow_path(root, reading);
    }
    return root.is_object() && root.size() == 1 && root.front().is_array() ? root.front() : root;
}

// Other dates are read where they are used, which knows nothing of the source's `dates`.
Value text_or_date(std::string text, const ReadContext& reading) {
    Value value = Value::of_text(std::move(text));
    if (reading.options.dates != DateOrder::unknown && !parse_date(value.text)) {
        if (const std::optional<DateTime> date = parse_date(value.text, reading.options.dates)) {
            value.type = date->time_of_day ? Value::Type::time : Value::Type::date;
            value.time = date->instant(reading.zone);
        }
    }
    return value;
}

Value to_value(const nlohmann::json& scalar, const ReadContext& reading) {
    if (scalar.is_string()) {
        std::string text = scalar;
        std::erase(text, '\0');
        return text_or_date(std::move(text), reading);
    }
    if (scalar.is_number()) {
        return {Value::Type::number, scalar.dump(), scalar.get<double>()};
    }
    return scalar.is_boolean() ? Value::of_boolean(scalar) : Value();
}

class Flattener {
public:
    explicit Flattener(const ReadContext& reading) : reading_(reading) {}

    void add_row(const nlohmann::json& item) {
        table.rows.emplace_back();
        add(item.is_structured() ? "" : "value", item);
        reading_.check_size(table, reading_.start);
    }

    Table table;

private:
    // Nested values become columns such as "wind.speed" and "tags.0".
    void add(const std::string& name, const nlohmann::json& node) {
        constexpr size_t longest_name = 1000;
        if (name.size() > longest_name) {
            throw BadInput(reading_.start, "a key is past the limit of 1,000 bytes");
        }
        if (node.is_structured()) {
            for (const auto& [key, child] : node.items()) {
                add(name.empty() ? key : fmt::format("{}.{}", name, key), child);
            }
            return;
        }
        const auto [column, is_new] = indices_.emplace(name, table.columns.size());
        if (is_new) {
            table.columns.push_back(name);
            reading_.check_size(table, reading_.start);
        }
        Row& row = table.rows.back();
        row.resize(std::max(row.size(), column->second + 1));
        row[column->second] = to_value(node, reading_);
    }

    const ReadContext& reading_;
    std::map<std::string, size_t> indices_;
};

}  // namespace

Table read_json(std::string_view text, ReadContext& reading) {
    const nlohmann::json root = parse_json(text, reading.start);
    const nlohmann::json& rows = find_rows(root, reading);
    Flattener flattener(reading);
    if (rows.is_array()) {
        for (const nlohmann::json& item : rows) {
            flattener.add_row(item);
        }
    } else {
        flattener.add_row(rows);
    }
    return std::move(flattener.table);
}

}  // namespace vitrine::ui
