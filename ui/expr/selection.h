#pragma once

#include "ui/expr/source.h"

// Reads the rows of the layout's sources from the data that a context holds.
namespace vitrine::ui {

// Null if the layout has no such source.
[[nodiscard]] const Source* find_source(std::string_view name, const EvalContext& context);

// A list of the source's rows, after its own query. It has no table until the source has been read.
[[nodiscard]] Value rows_of(const Source& source, EvalContext& context);

// The rows that a widget's `source` and query choose. `name` is a list in scope, or a source.
[[nodiscard]] std::vector<Value> select_rows(const std::string& name, EvalContext& context,
                                             const Query& query = {});

// A source's "stale" or "updated". There is no result for other names.
[[nodiscard]] std::optional<Value> source_property(const Source& source, std::string_view name,
                                                   EvalContext& context);

}  // namespace vitrine::ui
