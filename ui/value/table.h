#pragma once

#include <map>
#include <utility>
#include <vector>

#include "ui/time/dates.h"

namespace vitrine::ui {

inline constexpr size_t max_source_mib = 16;
inline constexpr size_t max_table_cells = 1'000'000;
inline constexpr size_t max_table_columns = 1'000;

struct Value {
    enum class Type { null, text, number, boolean, date, time };

    Type type = Type::null;
    std::string text;              // as it is shown without a format
    std::optional<double> number;  // also of text such as "4,50 €"
    Time time;

    [[nodiscard]] static Value of_text(std::string text);
    [[nodiscard]] static Value of_number(double number);
    [[nodiscard]] static Value of_boolean(bool truth);
    [[nodiscard]] static Value of_time(Time time, const TimeZone& zone, bool whole_day = false);

    [[nodiscard]] bool is_time() const { return type == Type::date || type == Type::time; }
};

using Row = std::vector<Value>;  // may be shorter than the table is wide

struct Table {
    std::vector<std::string> columns;
    std::vector<Row> rows;

    // Ignores case, and takes spaces, hyphens and underscores to be alike.
    [[nodiscard]] std::optional<size_t> column_named(std::string_view name) const;
};

// What is known of one source.
struct SourceState {
    std::shared_ptr<const Table> table;  // null until it has first been read
    Time updated;                        // when the content was last known to be current
    bool failing = false;

    bool operator==(const SourceState&) const = default;
};

// By Source::id.
using SourceSnapshot = std::map<std::string, SourceState>;

}  // namespace vitrine::ui
