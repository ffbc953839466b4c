// Filters that take a list or a whole column, or that make a list.

#include <algorithm>
#include <array>
#include <cmath>

#include "base/strings.h"
#include "ui/expr/eval_context.h"
#include "ui/expr/filters.h"

namespace vitrine::ui {
namespace {

Value column_of(const FilterCall& call, size_t operand) {
    return call.evaluator.column(call.node.operands[operand]);
}

std::vector<Value> input_items(const FilterCall& call) {
    return items_of(column_of(call, 0));
}

// Some rows of a table are still rows of that table.
Value part_of(const Value& list, std::vector<Value> items) {
    return list.is_list() && list.table() ? Value::of_rows(list.table(), std::move(items))
                                          : Value::of_list(std::move(items));
}

Value split_filter(const FilterCall& call) {
    return Value::of_list(
        split_text(call.input().text, call.has_argument(0) ? call.argument(0).text : ","));
}

Value join_filter(const FilterCall& call) {
    const std::string separator = call.argument(0).text;
    std::string text;
    for (const Value& item : input_items(call)) {
        if (!item.text.empty() && text.size() < max_source_mib << 20) {
            text += (text.empty() ? "" : separator) + item.text;
        }
    }
    return Value::of_text(std::move(text));
}

// Empty cells count for nothing. Other cells that are not numbers are left out with a warning.
std::vector<double> input_numbers(const FilterCall& call) {
    std::vector<double> numbers;
    bool warned = false;
    for (const Value& item : input_items(call)) {
        if (const std::optional<double> number = number_of(item)) {
            numbers.push_back(*number);
        } else if (!item.is_empty() && !std::exchange(warned, true)) {
            call.evaluator.warn(std::string(call.node.filter->name) + " leaves out " +
                                call.evaluator.quote_value(item) + ", which is not a number");
        }
    }
    return numbers;
}

// The error of each addition is carried along, so that a long column of prices adds up to whole
// cents.
Value sum_over(const std::vector<double>& numbers, double divisor) {
    double sum = 0;
    double error = 0;
    for (const double number : numbers) {
        const double next = sum + number;
        error += std::abs(sum) >= std::abs(number) ? (sum - next) + number : (number - next) + sum;
        sum = next;
    }
    const double result = (sum + error) / divisor;
    return std::isfinite(result) ? Value::of_number(result) : Value();
}

Value sum_filter(const FilterCall& call) {
    return sum_over(input_numbers(call), 1);
}

Value average_filter(const FilterCall& call) {
    const std::vector<double> numbers = input_numbers(call);
    return numbers.empty() ? Value() : sum_over(numbers, static_cast<double>(numbers.size()));
}

// A word such as "n/a" among numbers or times is neither the least nor the greatest.
template <bool greatest>
Value extreme_filter(const FilterCall& call) {
    std::vector<Value> candidates = input_items(call);
    candidates.push_back(call.argument(0));

    Value best;
    SortKey best_key;
    const auto is_word = [](const SortKey& key) {
        return std::get<bool>(key) && std::get<Time>(key) == never;
    };
    for (Value& candidate : candidates) {
        SortKey key = sort_key(candidate, call.context());
        const bool is_better = is_word(key) != is_word(best_key)
                                   ? is_word(best_key)
                                   : (greatest ? best_key < key : key < best_key);
        if (!candidate.is_empty() && (best.is_empty() || is_better)) {
            best = std::move(candidate);
            best_key = std::move(key);
        }
    }
    return best;
}

template <bool from_end>
Value end_filter(const FilterCall& call) {
    const Value list = column_of(call, 0);
    std::vector<Value> items = items_of(list);
    const double wanted = call.has_argument(0) ? number_of(call.argument(0)).value_or(0) : 1;
    const auto count =
        static_cast<std::ptrdiff_t>(std::clamp(wanted, 0.0, static_cast<double>(items.size())));
    items.erase(from_end ? items.begin() : items.begin() + count,
                from_end ? items.end() - count : items.end());
    if (call.has_argument(0)) {
        return part_of(list, std::move(items));
    }
    return items.empty() ? Value() : items.front();
}

Value where_filter(const FilterCall& call) {
    const Value list = column_of(call, 0);
    std::vector<Value> items = items_of(list);
    std::erase_if(items, [&](const Value& item) {
        return !is_true(call.evaluator.value_for(item, call.node.operands[1]));
    });
    return part_of(list, std::move(items));
}

Value map_filter(const FilterCall& call) {
    std::vector<Value> items = input_items(call);
    for (Value& item : items) {
        item = call.evaluator.value_for(item, call.node.operands[1]);
    }
    return Value::of_list(std::move(items));
}

// Items with equal keys keep their order, and those with an empty key come last.
Value sort_filter(const FilterCall& call) {
    const Value list = column_of(call, 0);
    std::vector<Value> items = items_of(list);
    std::vector<std::tuple<bool, SortKey, size_t>> order;
    for (size_t index = 0; index < items.size(); ++index) {
        const Value key = call.has_argument(0)
                              ? call.evaluator.value_for(items[index], call.node.operands[1])
                              : items[index];
        order.emplace_back(key.is_empty(), sort_key(key, call.context()), index);
    }
    std::ranges::sort(order);

    std::vector<Value> sorted;
    sorted.reserve(items.size());
    for (const auto& place : order) {
        sorted.push_back(std::move(items[std::get<size_t>(place)]));
    }
    return part_of(list, std::move(sorted));
}

// A column of a table is read row by row, so that a row with several keys in one cell, or with
// none, does not put the two columns out of step.
std::vector<Value> cells_by_row(const FilterCall& call, size_t operand) {
    const ExprNode& column = call.node.operands[operand];
    if (column.type == ExprNode::Type::reference && !column.path.empty() &&
        !column.starts_with_index) {
        const Value rows =
            call.evaluator.value({.type = ExprNode::Type::reference, .name = column.name});
        if (rows.size() > 1 && rows.member(column.path)) {
            std::vector<Value> cells = rows.items();
            for (Value& cell : cells) {
                cell = cell.member(column.path).value_or(Value());
            }
            return cells;
        }
    }
    return items_of(column_of(call, operand));
}

Value lookup_filter(const FilterCall& call) {
    const Value wanted = call.input();
    if (wanted.is_empty()) {
        return {};
    }
    if (!call.has_argument(1)) {
        return call.argument(0).member(trim(wanted.text)).value_or(Value());
    }
    const auto matches = [&](const Value& key) { return are_equal(wanted, key, call.evaluator); };
    const std::vector<Value> keys = cells_by_row(call, 1);
    const auto found = std::ranges::find_if(keys, [&](const Value& key) {
        return key.is_list() ? std::ranges::any_of(key.items(), matches) : matches(key);
    });
    const std::vector<Value> results = cells_by_row(call, 2);
    const auto row = static_cast<size_t>(found - keys.begin());
    return found != keys.end() && row < results.size() ? results[row] : Value();
}

constexpr auto for_each_item = Filter::Arguments::for_each_item;

constexpr std::array<Filter, 12> filters_of_lists{{
    {"split", 0, 1, split_filter, "allergens | split:','"},
    {"join", 1, 1, join_filter, "news.title | join:' • '"},
    {"sum", 0, 0, sum_filter, "sales.amount | sum"},
    {"average", 0, 0, average_filter, "sales.amount | average"},
    {"min", 0, 1, extreme_filter<false>, "menu.price | min"},
    {"max", 0, 1, extreme_filter<true>, "menu.price | max"},
    {"first", 0, 1, end_filter<false>, "news | first:3"},
    {"last", 0, 1, end_filter<true>, "sales.amount | last"},
    {"where", 1, 1, where_filter, "menu | where:price < 5", for_each_item},
    {"map", 1, 1, map_filter, "sales | map:online + store", for_each_item},
    {"sort", 0, 1, sort_filter, "menu | sort:price", for_each_item},
    {"lookup", 1, 2, lookup_filter, "code | lookup:icons.code,icons.file"},
}};

}  // namespace

std::span<const Filter> list_filters() {
    return filters_of_lists;
}

}  // namespace vitrine::ui
