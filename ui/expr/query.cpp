#include "ui/expr/query.h"

#include <algorithm>
#include <map>

#include "ui/expr/eval_context.h"

namespace vitrine::ui {
namespace {

yaml::ValueType<RowKey> row_key(bool may_descend) {
    const auto read = [may_descend](const yaml::Node& node, yaml::Report& report) {
        RowKey key{yaml::text().read(node, report), node.location};
        key.descending = may_descend && key.typed.starts_with('-');
        key.column = key.typed.substr(key.descending ? 1 : 0);

        yaml::Node unsigned_node = node;
        unsigned_node.text = key.column;
        try {
            key.expression = expression(NameScope::of_a_row).read(unsigned_node, report);
        } catch (const BadInput&) {
            // Only the rows can tell whether this names a column, unless it is clearly no name.
            if (key.column.starts_with("{{")) {
                throw;
            }
        }
        return key;
    };
    return {"column or expression", read,
            [](yaml::Json& json, const RowKey& key) { yaml::print_text(json, key.typed); },
            yaml::text().schema};
}

Value key_of(const Value& row, const RowKey& key, EvalContext& context, const Scope& scope) {
    if (std::optional<Value> cell = row.member(key.column)) {
        return std::move(*cell);
    }
    // Reading the text as one name gives the warning about a missing column.
    const Expression as_name{.location = key.location,
                             .term = {.type = ExprNode::Type::reference, .name = key.column}};
    return (key.expression ? *key.expression : as_name).value(context, scope.with_item(row));
}

// Rows whose key is empty come last in either direction.
void sort_rows(std::vector<Value>& rows, const RowKey& key, EvalContext& context,
               const Scope& scope) {
    std::vector<std::pair<std::optional<SortKey>, Value>> keyed;
    for (Value& row : rows) {
        const Value cell = key_of(row, key, context, scope);
        keyed.emplace_back(cell.is_empty() ? std::nullopt : std::optional(sort_key(cell, context)),
                           std::move(row));
    }
    std::stable_sort(keyed.begin(), keyed.end(), [&](const auto& a, const auto& b) {
        if (!a.first || !b.first) {
            return a.first && !b.first;
        }
        return key.descending ? *b.first < *a.first : *a.first < *b.first;
    });
    for (size_t index = 0; index < rows.size(); ++index) {
        rows[index] = std::move(keyed[index].second);
    }
}

Value list_of_rows(const std::shared_ptr<const Table>& table, std::vector<Value> rows) {
    return table ? Value::of_rows(table, std::move(rows)) : Value::of_list(std::move(rows));
}

// Groups are in the order of their first rows. Keys that differ only in case are one group.
Value group_rows(const Value& list, const RowKey& key, EvalContext& context, const Scope& scope) {
    std::vector<std::pair<Value, std::vector<Value>>> groups;
    std::map<std::string, size_t> positions;
    for (Value& row : list.items()) {
        Value cell = key_of(row, key, context, scope);
        const auto [position, is_new] = positions.emplace(fold_case(cell.text), groups.size());
        if (is_new) {
            groups.emplace_back(std::move(cell), std::vector<Value>());
        }
        groups[position->second].second.push_back(std::move(row));
    }
    Table table{{"key", "rows"}};
    for (auto& [cell, rows] : groups) {
        table.rows.push_back({std::move(cell), list_of_rows(list.table(), std::move(rows))});
    }
    return Value::of_rows(std::make_shared<const Table>(std::move(table)));
}

bool node_mentions(const ExprNode& node, std::string_view name) {
    return (node.type == ExprNode::Type::reference && node.name == name) ||
           std::ranges::any_of(node.operands, [&](const ExprNode& operand) {
               return node_mentions(operand, name);
           });
}

}  // namespace

bool Query::mentions(std::string_view name) const {
    const auto key_mentions = [&](const RowKey& key) {
        return key.expression && node_mentions(key.expression->term, name);
    };
    return (where && node_mentions(where->term, name)) || (group_by && key_mentions(*group_by)) ||
           std::ranges::any_of(sort, key_mentions);
}

Value Query::apply(const Value& list, EvalContext& context, const Scope& scope) const {
    Value result = list;
    if (where || !sort.empty()) {
        std::vector<Value> rows = list.items();
        if (where) {
            std::erase_if(rows, [&](const Value& row) {
                return !where->holds(context, scope.with_item(row));
            });
        }
        // Each sort is stable, so the last one to run decides first.
        for (auto key = sort.rbegin(); key != sort.rend(); ++key) {
            if (!key->column.empty()) {
                sort_rows(rows, *key, context, scope);
            }
        }
        result = list_of_rows(list.table(), std::move(rows));
    }
    if (group_by) {
        result = group_rows(result, *group_by, context, scope);
    }
    if (limit && result.size() > static_cast<size_t>(*limit)) {
        std::vector<Value> first(*limit);
        for (size_t index = 0; index < first.size(); ++index) {
            first[index] = result.item(index);
        }
        result = list_of_rows(result.table(), std::move(first));
    }
    return result;
}

yaml::Keys query_keys(Query& query) {
    return {
        key("where", query.where, expression(NameScope::of_a_row),
            "Keeps only the rows for which this condition holds"),
        key("sort", query.sort, single_or_list(row_key(true)),
            "Orders the rows. A minus before it, as in `-price`, puts the greatest first. Empty "
            "values come last"),
        key("group_by", query.group_by, row_key(false),
            "Makes one row, with the columns `key` and `rows`, for each value that this has"),
        key("limit", query.limit, yaml::integer(0, 1'000'000),
            "Keeps only this many rows, or groups, from the start"),
    };
}

}  // namespace vitrine::ui
