#pragma once

#include <map>
#include <vector>

#include "base/source_limits.h"
#include "ui/value/value.h"

namespace vitrine::ui {

using Row = std::vector<Value>;  // may be shorter than the table is wide

// What a reader makes of a file. Expressions see it as a list of objects: see Value::of_rows.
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

// The state of each source, by Source::id.
using SourceSnapshot = std::map<std::string, SourceState>;

}  // namespace vitrine::ui
