#pragma once

#include "base/yaml/value_types.h"
#include "ui/expr/expression.h"

namespace vitrine::ui {

// What rows are sorted or grouped by. It is a column's name as it stands, such as "Price (€)", if
// the rows have such a column, and otherwise an expression.
struct RowKey {
    std::string typed;
    FileLocation location;
    std::string column;
    std::optional<Expression> expression;  // unset if the text does not parse as one
    bool descending = false;
};

// Chooses, orders and groups rows. Its parts apply in the order of these members.
struct Query {
    std::optional<Expression> where;
    std::vector<RowKey> sort;
    std::optional<RowKey> group_by;
    std::optional<int> limit;

    // Takes a list, and gives another.
    [[nodiscard]] Value apply(const Value& list, EvalContext& context, const Scope& scope) const;

    // Whether one of its expressions has this bare name, which may be a column's or a source's.
    [[nodiscard]] bool mentions(std::string_view name) const;
};

[[nodiscard]] yaml::Keys query_keys(Query& query);

// As yaml::one_or_many, except that a single item is printed without brackets.
template <class T>
[[nodiscard]] yaml::ValueType<std::vector<T>> single_or_list(const yaml::ValueType<T>& item) {
    yaml::ValueType<std::vector<T>> type = yaml::one_or_many(item);
    type.print = [one = item.print, many = type.print](yaml::Json& json,
                                                       const std::vector<T>& all) {
        if (all.size() == 1) {
            one(json, all.front());
        } else if (!all.empty()) {
            many(json, all);
        }
    };
    return type;
}

}  // namespace vitrine::ui
