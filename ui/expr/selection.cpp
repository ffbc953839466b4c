#include "ui/expr/selection.h"

#include <algorithm>

#include "ui/expr/eval_context.h"

namespace vitrine::ui {

struct SelectionCache::Entry {
    Value rows;
    Dependencies dependencies;
    std::vector<Problem> notes;
};

namespace {

size_t find_or_add_column(Table& table, const std::string& name) {
    if (const std::optional<size_t> column = table.column_named(name)) {
        return *column;
    }
    table.columns.push_back(name);
    return table.columns.size() - 1;
}

// Rows that have a `source` column of their own keep it.
void append_rows(Table& merged, const Value& rows, const std::string& source) {
    std::vector<size_t> targets;
    for (const std::string& name : rows.table()->columns) {
        targets.push_back(find_or_add_column(merged, name));
    }
    const size_t source_column = find_or_add_column(merged, "source");
    for (const Value& row : rows.items()) {
        Row& copy = merged.rows.emplace_back(merged.columns.size(), Value{.is_absent = true});
        copy[source_column] = Value::of_text(source);
        for (size_t column = targets.size(); column-- > 0;) {
            copy[targets[column]] = row.cell(column);
        }
    }
}

// The rows of the sources that have been read are shown while the others have not.
Value merge_sources(const Source& source, EvalContext& context) {
    Table merged;
    for (const std::string& name : source.from) {
        const Value rows = rows_of(*find_source(name, context), context);
        if (!rows.table()) {
            continue;
        }
        const uint64_t width = merged.columns.size() + rows.table()->columns.size();
        if (width * (merged.rows.size() + rows.size()) > 2 * max_table_cells) {
            context.note_in_full(
                {source.location, "warning: merging '" + name +
                                      "' would pass the limit of 2,000,000 cells, so "
                                      "its rows are left out"});
        } else {
            append_rows(merged, rows, name);
        }
    }
    return merged.columns.empty()
               ? Value::of_rows(nullptr, std::vector<Value>())
               : Value::of_rows(std::make_shared<const Table>(std::move(merged)));
}

// A query sees only the sources above its own, so that none can depend on itself. They are selected
// once here, and not again for each row.
Scope scope_of_query(const Source& source, EvalContext& context) {
    std::vector<std::pair<std::string, Value>> above;
    for (const Source* other = context.declared_sources().data(); other != &source; ++other) {
        if (source.query.mentions(other->name)) {
            above.emplace_back(other->name, rows_of(*other, context));
        }
    }
    return Scope().with_names(Value::of_object(std::move(above))).without_sources();
}

Value compute_rows(const Source& source, EvalContext& context) {
    Value rows;
    if (source.from.size() > 1) {
        rows = merge_sources(source, context);
    } else if (source.from.size() == 1) {
        rows = rows_of(*find_source(source.from.front(), context), context);
    } else if (const std::shared_ptr<const Table>& table = context.source(source.id).table) {
        rows = Value::of_rows(table);
    }
    return rows.table() ? source.query.apply(rows, context, scope_of_query(source, context))
                        : Value::of_rows(nullptr, std::vector<Value>());
}

bool is_stale(const Source& source, EvalContext& context) {
    const SourceState& state = context.source(source.id);
    if (!state.table || (source.url.empty() && !source.stale_after)) {
        return !state.table || state.failing;
    }

    // A copy from the future means that the clock is wrong, and so the copy's age unknown.
    const Time expiry = state.updated + source.stale_after.value_or(3 * source.refresh);
    context.expect(expiry);
    return context.now >= expiry || (state.failing && context.now < state.updated);
}

}  // namespace

const Source* find_source(std::string_view name, const EvalContext& context) {
    const std::vector<Source>& all = context.declared_sources();
    const auto found = std::ranges::find(all, name, &Source::name);
    return found != all.end() ? &*found : nullptr;
}

// A thousand widgets may read one sorted source, so its rows are kept until an input changes.
Value rows_of(const Source& source, EvalContext& context) {
    SelectionCache::Entry& kept = context.selection_cache().entry_for(source);
    if (context.is_stale(kept.dependencies)) {
        EvalContext inner = context.nested({});
        kept.rows = compute_rows(source, inner);
        kept.dependencies = inner.dependencies();
        kept.notes = inner.take_notes();
    }
    context.depend_on(kept.dependencies);
    for (const Problem& note : kept.notes) {
        context.note_in_full(note);
    }
    return kept.rows;
}

SelectionCache::Entry& SelectionCache::entry_for(const Source& source) {
    std::shared_ptr<Entry>& entry = entries_[&source];
    if (!entry) {
        entry = std::make_shared<Entry>();
    }
    return *entry;
}

std::vector<Value> select_rows(const std::string& name, EvalContext& context, const Query& query) {
    const Expression list{.term = {.type = ExprNode::Type::reference, .name = name}};
    return query.apply(list.value(context), context, context.scope()).items();
}

// Merged rows are as old as the oldest of their sources.
std::optional<Value> source_property(const Source& source, std::string_view name,
                                     EvalContext& context) {
    if (name != "stale" && name != "updated") {
        return std::nullopt;
    }
    bool stale = false;
    Time updated = never;
    for (const size_t position : source.origins) {
        const Source& origin = context.declared_sources()[position];
        const SourceState& state = context.source(origin.id);
        stale = stale || (name == "stale" && is_stale(origin, context));
        updated = state.table ? std::min(updated, state.updated) : updated;
    }
    if (name == "stale") {
        return Value::of_boolean(stale);
    }
    return updated != never ? Value::of_time(updated, context.zone()) : Value();
}

}  // namespace vitrine::ui
