#include "ui/value/value.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "ui/time/locale.h"
#include "ui/value/table.h"

namespace vitrine::ui {

// An object is a row of a table, so objects of one shape share the names of their fields.
struct Value::Contents {
    std::shared_ptr<const Table> table;
    size_t row = 0;
    std::optional<std::vector<Value>> items;  // unset for a list of all the table's rows
};

namespace {

Value with_contents(Value value, Value::Type type, Value::Contents contents) {
    value.type = type;
    value.contents = std::make_shared<const Value::Contents>(std::move(contents));
    return value;
}

std::optional<size_t> parse_index(std::string_view text) {
    size_t index = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(index)
                                                                    : std::nullopt;
}

std::string_view after(std::string_view path, size_t dot) {
    return dot == std::string_view::npos ? std::string_view() : path.substr(dot + 1);
}

// A column's own name may have dots in it, so the whole path is tried before its beginnings.
std::optional<std::pair<size_t, std::string_view>> first_column_on(std::string_view path,
                                                                   const Table& table) {
    if (const std::optional<size_t> column = table.column_named(path)) {
        return std::pair(*column, std::string_view());
    }
    for (size_t dot = path.find('.'); dot != std::string_view::npos;
         dot = path.find('.', dot + 1)) {
        if (const std::optional<size_t> column = table.column_named(path.substr(0, dot))) {
            return std::pair(*column, after(path, dot));
        }
    }
    return std::nullopt;
}

enum class Items { first, all };

// Adds what `path` leads to. Returns false if it names a field that does not exist.
bool follow(const Value& value, std::string_view path, Items items, std::vector<Value>& found) {
    if (path.empty() || value.type == Value::Type::null) {
        if (items == Items::all && value.is_list()) {
            std::ranges::move(value.items(), std::back_inserter(found));
        } else {
            found.push_back(value);
        }
        return true;
    }
    const auto column = value.table() ? first_column_on(path, *value.table()) : std::nullopt;
    if (!value.is_list()) {
        return column && follow(value.cell(column->first), column->second, items, found);
    }

    const size_t dot = path.find('.');
    if (const std::optional<size_t> index = parse_index(path.substr(0, dot)); index && !column) {
        return follow(value.item(*index), after(path, dot), items, found);
    }
    bool exists = value.size() == 0 && (column || path != "count");
    const size_t count = items == Items::all ? value.size() : std::min<size_t>(value.size(), 1);
    for (size_t index = 0; index < count; ++index) {
        exists = follow(value.item(index), path, items, found) || exists;
    }
    if (!exists && path == "count") {
        found.push_back(Value::of_number(static_cast<double>(value.size())));
        return true;
    }
    return exists;
}

void add_paths(const Value& value, const std::string& path, std::vector<std::string>& paths) {
    constexpr size_t most_paths = 1000;
    if (value.is_object()) {
        const std::vector<std::string>& columns = value.table()->columns;
        for (size_t column = 0; column < columns.size() && paths.size() < most_paths; ++column) {
            add_paths(value.cell(column), path + (path.empty() ? "" : ".") + columns[column],
                      paths);
        }
    } else if (value.item(0).is_object()) {
        add_paths(value.item(0), path, paths);
    } else if (!path.empty()) {
        paths.push_back(path);
    }
}

}  // namespace

Value Value::of_text(std::string text) {
    return {Type::text, std::move(text)};
}

Value Value::of_number(double number) {
    return {Type::number, fmt::format("{:.15g}", number + 0.0), number};  // -0 becomes 0
}

Value Value::of_boolean(bool truth) {
    return {Type::boolean, truth ? "true" : "false", truth ? 1 : 0};
}

Value Value::of_time(Time time, const TimeZone& zone, bool whole_day) {
    static const Locale plain;
    return {whole_day ? Type::date : Type::time,
            plain.format(whole_day ? "%F" : "%F %R", time, zone),
            {},
            time};
}

Value Value::of_list(std::vector<Value> items) {
    Value shown;
    if (std::ranges::any_of(items, [](const Value& item) { return item.contents != nullptr; })) {
        shown = of_number(static_cast<double>(items.size()));
    } else {
        for (const Value& item : items) {
            shown.text += shown.text.empty() || item.text.empty() ? "" : ", ";
            shown.text += item.text;
        }
    }
    return with_contents(std::move(shown), Type::list, {.items = std::move(items)});
}

Value Value::of_object(std::vector<std::pair<std::string, Value>> members) {
    Table table{.rows = {{}}};
    for (auto& [name, value] : members) {
        table.columns.push_back(std::move(name));
        table.rows.front().push_back(std::move(value));
    }
    return of_row(std::make_shared<const Table>(std::move(table)), 0);
}

Value Value::of_row(std::shared_ptr<const Table> table, size_t row) {
    return with_contents({}, Type::object, {std::move(table), row});
}

Value Value::of_rows(std::shared_ptr<const Table> table, std::optional<std::vector<Value>> chosen) {
    Value count = of_number(static_cast<double>(chosen ? chosen->size() : table->rows.size()));
    return with_contents(std::move(count), Type::list, {std::move(table), 0, std::move(chosen)});
}

bool Value::is_empty() const {
    return is_list() ? size() == 0 : !is_object() && text.empty();
}

size_t Value::size() const {
    if (!is_list()) {
        return 0;
    }
    return contents->items ? contents->items->size() : contents->table->rows.size();
}

Value Value::item(size_t index) const {
    if (index >= size()) {
        return {};
    }
    return contents->items ? (*contents->items)[index] : of_row(contents->table, index);
}

std::vector<Value> Value::items() const {
    std::vector<Value> all;
    all.reserve(size());
    for (size_t index = 0; index < size(); ++index) {
        all.push_back(item(index));
    }
    return all;
}

const std::shared_ptr<const Table>& Value::table() const {
    static const std::shared_ptr<const Table> none;
    return contents ? contents->table : none;
}

const Value& Value::cell(size_t column) const {
    static const Value absent{.is_absent = true};
    const Row& row = contents->table->rows[contents->row];
    return column < row.size() ? row[column] : absent;
}

size_t Value::row_index() const {
    return contents->row;
}

std::optional<Value> Value::member(std::string_view path) const {
    std::vector<Value> found;
    if (!follow(*this, path, Items::first, found)) {
        return std::nullopt;
    }
    return found.empty() ? Value() : std::move(found.front());
}

std::optional<std::vector<Value>> Value::member_of_all(std::string_view path) const {
    std::vector<Value> found;
    return follow(*this, path, Items::all, found) ? std::optional(std::move(found)) : std::nullopt;
}

std::vector<std::string> Value::paths() const {
    std::vector<std::string> all;
    add_paths(*this, "", all);
    return all;
}

bool Value::operator==(const Value& other) const {
    if (type != other.type || text != other.text || number != other.number || time != other.time ||
        is_next_day != other.is_next_day || day_start_minutes != other.day_start_minutes) {
        return false;
    }
    if (contents == other.contents) {
        return true;
    }
    if (is_list()) {
        bool same = size() == other.size();
        for (size_t index = 0; same && index < size(); ++index) {
            same = item(index) == other.item(index);
        }
        return same;
    }
    if (table() == other.table() && row_index() == other.row_index()) {
        return true;
    }
    bool same = table()->columns == other.table()->columns;
    for (size_t column = 0; same && column < table()->columns.size(); ++column) {
        same = cell(column) == other.cell(column);
    }
    return same;
}

}  // namespace vitrine::ui
