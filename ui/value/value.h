#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ui/time/dates.h"

namespace vitrine::ui {

struct Table;

// A cell of a source, or the result of an expression. The contents of a list or an object are
// immutable and shared, so a copy does not copy them.
struct Value {
    enum class Type { null, text, number, boolean, date, time, list, object };

    struct Contents;

    Type type = Type::null;
    std::string text;              // how the value is shown without a format
    std::optional<double> number;  // also set for text such as "4,50 €"
    Time time;
    std::shared_ptr<const Contents> contents;  // set for a list or an object

    // This null stands for a key that its JSON object does not have, though other objects do.
    bool is_absent = false;

    // These are set for a time of day in a timetable that runs past midnight. The timetable's day
    // begins so many minutes after midnight, and this time may fall on the date after it began.
    bool is_next_day = false;
    uint16_t day_start_minutes = 0;

    [[nodiscard]] static Value of_text(std::string text);
    [[nodiscard]] static Value of_number(double number);
    [[nodiscard]] static Value of_boolean(bool truth);
    [[nodiscard]] static Value of_time(Time time, const TimeZone& zone, bool whole_day = false);

    // A list of plain values is shown with commas between them, and any other as its length.
    [[nodiscard]] static Value of_list(std::vector<Value> items);
    [[nodiscard]] static Value of_object(std::vector<std::pair<std::string, Value>> members);

    // One row of a table, as an object.
    [[nodiscard]] static Value of_row(std::shared_ptr<const Table> table, size_t row);

    // All rows of a table, or the `chosen` ones, as a list of objects.
    [[nodiscard]] static Value of_rows(std::shared_ptr<const Table> table,
                                       std::optional<std::vector<Value>> chosen = std::nullopt);

    [[nodiscard]] bool is_time() const { return type == Type::date || type == Type::time; }
    [[nodiscard]] bool is_list() const { return type == Type::list; }
    [[nodiscard]] bool is_object() const { return type == Type::object; }

    // Whether this is null, empty text or a list with no items.
    [[nodiscard]] bool is_empty() const;

    // The items of a list. Any other value has none, and an item past the end is null.
    [[nodiscard]] size_t size() const;
    [[nodiscard]] Value item(size_t index) const;
    [[nodiscard]] std::vector<Value> items() const;

    // The table that an object is a row of, or that a list of rows came from. It may be null.
    [[nodiscard]] const std::shared_ptr<const Table>& table() const;

    // The cell of an object in one of its table's columns.
    [[nodiscard]] const Value& cell(size_t column) const;
    [[nodiscard]] size_t row_index() const;

    // Follows a path such as "wind.speed" or "tags.0". A list answers to the fields of its first
    // item, and to "count". The result is null if the path passes through a null or past the end of
    // a list, and there is no result if it names a field that does not exist.
    [[nodiscard]] std::optional<Value> member(std::string_view path) const;

    // Follows a path through every item of each list on its way, and gathers what it finds.
    [[nodiscard]] std::optional<std::vector<Value>> member_of_all(std::string_view path) const;

    // Some of the paths that lead to plain values, for a message about a path that does not.
    [[nodiscard]] std::vector<std::string> paths() const;

    // Lists and objects are compared by their contents.
    [[nodiscard]] bool operator==(const Value& other) const;
};

}  // namespace vitrine::ui
