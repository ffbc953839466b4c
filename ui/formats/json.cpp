#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "base/unicode.h"
#include "ui/formats/readers.h"

namespace vitrine::ui {
namespace {

// Names what people and programs often put in JSON, given the text from the parser's error on.
std::string_view slip_in(std::string_view before, std::string_view from) {
    if (from.starts_with("```")) {
        return "remove the code fence (```) around it";
    }
    if (from.starts_with('/') || from.starts_with('#')) {
        return "JSON has no comments";
    }
    if (from.starts_with("NaN") || from.starts_with("Infinity")) {
        return "JSON has no NaN or Infinity, so write null";
    }
    if (from.starts_with('\'') || from.starts_with("\u201c")) {
        return "JSON needs straight double quotes";
    }
    if (trim(before).ends_with(',') && (from.starts_with('}') || from.starts_with(']'))) {
        return "remove the comma after the last item";
    }
    if (trim(before).ends_with('}') && from.starts_with('{')) {
        return "objects must be in one list, with commas between them";
    }
    return {};
}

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
        const size_t at = std::min(error.byte - 1, text.size());
        const std::string_view slip = slip_in(text.substr(0, at), text.substr(at));
        throw BadInput(location_in(text, at, start),
                       fmt::format("not valid JSON: {}",
                                   slip.empty() ? quote(message.substr(message.find(": ") + 2))
                                                : std::string(slip)));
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
    const bool wraps = root.is_object() && root.size() == 1 && root.front().is_array();
    return wraps && !reading.options.zip ? root.front() : root;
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

// The objects at one path, such as each row's "wind", become the rows of one table. They then share
// their names, and a key that only some of them have is no mistake in the others.
class TableBuilder {
public:
    TableBuilder(const ReadContext& reading, size_t& cells) : reading_(reading), cells_(cells) {}

    // The items of a list become the columns "0", "1" and so on, and a plain value becomes "value".
    void add_row(const nlohmann::json& item) {
        start_row();
        if (!item.is_structured()) {
            set("value", item);
            return;
        }
        for (const auto& [key, child] : item.items()) {
            set(key, child);
        }
    }

    void start_row() { table_->rows.emplace_back(); }

    void set(const std::string& key, const nlohmann::json& node) {
        constexpr size_t longest_key = 1000;
        if (key.size() > longest_key) {
            throw BadInput(reading_.start, "a key is past the limit of 1,000 bytes");
        }
        const auto [entry, is_new] = columns_.try_emplace(key, Column{table_->columns.size()});
        Column& column = entry->second;
        if (is_new) {
            table_->columns.push_back(key);
        }
        Row& row = table_->rows.back();
        if (row.size() <= column.index) {
            cells_ += column.index + 1 - row.size();
            row.resize(column.index + 1, {.is_absent = true});
        }
        if (table_->columns.size() > max_table_columns || cells_ > most_nested_cells) {
            throw BadInput(reading_.start,
                           "the table is past the limit of 1,000 columns or 1,000,000 cells");
        }
        row[column.index] = convert(node, column);
    }

    [[nodiscard]] Table& table() { return *table_; }

private:
    struct Column {
        size_t index;
        std::unique_ptr<TableBuilder> objects;
    };

    // A nested object takes a cell besides those of its members.
    static constexpr size_t most_nested_cells = 2 * max_table_cells;

    Value convert(const nlohmann::json& node, Column& column) {
        if (node.is_array()) {
            std::vector<Value> items;
            cells_ += node.size();
            for (const nlohmann::json& item : node) {
                items.push_back(convert(item, column));
            }
            return Value::of_list(std::move(items));
        }
        if (!node.is_object()) {
            return to_value(node, reading_);
        }
        if (!column.objects) {
            column.objects = std::make_unique<TableBuilder>(reading_, cells_);
        }
        column.objects->add_row(node);
        return Value::of_row(column.objects->table_, column.objects->table_->rows.size() - 1);
    }

    const ReadContext& reading_;
    size_t& cells_;  // in all the tables of the file
    std::shared_ptr<Table> table_ = std::make_shared<Table>();
    std::map<std::string, Column> columns_;
};

// A member that is not a list is the same in every row, and a short list leaves its last cells
// empty.
void add_zipped_rows(TableBuilder& builder, const nlohmann::json& lists, ReadContext& reading) {
    const auto is_list = [](const nlohmann::json& member) { return member.is_array(); };
    if (!lists.is_object() || std::none_of(lists.begin(), lists.end(), is_list)) {
        throw BadInput(reading.start,
                       "zip: expected an object whose members are lists; `path` says where it is");
    }
    size_t count = 0;
    size_t repeated_bytes = 0;
    for (const nlohmann::json& member : lists) {
        count = std::max(count, is_list(member) ? member.size() : 0);
        repeated_bytes += is_list(member) ? 0 : member.dump().size();
    }
    if (uint64_t{repeated_bytes} * count > max_source_mib << 20) {
        throw BadInput(reading.start, "zip: the rows would be past the limit of 16 MiB");
    }
    for (size_t row = 0; row < count; ++row) {
        builder.start_row();
        for (const auto& [key, member] : lists.items()) {
            if (!is_list(member) || row < member.size()) {
                builder.set(key, is_list(member) ? member[row] : member);
            }
        }
    }
}

}  // namespace

Table read_json(std::string_view text, ReadContext& reading) {
    const nlohmann::json root = parse_json(text, reading.start);
    const nlohmann::json& rows = find_rows(root, reading);
    size_t cells = 0;
    TableBuilder builder(reading, cells);
    if (reading.options.zip) {
        add_zipped_rows(builder, rows, reading);
    } else if (rows.is_array()) {
        for (const nlohmann::json& item : rows) {
            builder.add_row(item);
        }
    } else {
        builder.add_row(rows);
    }
    reading.check_size(builder.table(), reading.start);
    return std::move(builder.table());
}

}  // namespace vitrine::ui
