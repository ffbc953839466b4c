#include "ui/expr/evaluator.h"

#include <fmt/core.h>

#include <cmath>

#include "base/strings.h"
#include "ui/expr/eval_context.h"
#include "ui/expr/filters.h"
#include "ui/expr/selection.h"
#include "ui/value/timetable.h"

namespace vitrine::ui {
namespace {

// Filters that evaluate an argument for each row can nest, so a short expression can ask for any
// amount of time and memory. A unit is one node, one item of a list, or 16 bytes of text.
constexpr size_t most_work = 5'000'000;

std::string whole_path(const ExprNode& reference) {
    return reference.path.empty() ? reference.name : reference.name + '.' + reference.path;
}

const Scope::Frame* innermost_item(const Scope& scope) {
    const Scope::Frame* frame = scope.innermost();
    while (frame != nullptr && !frame->is_item) {
        frame = frame->outer.get();
    }
    return frame;
}

}  // namespace

Operand Evaluator::operand(const ExprNode& node) {
    if (work_ > most_work) {
        return {};
    }
    Operand result = dispatch(node);
    count_work(result.value);
    return work_ > most_work ? Operand() : std::move(result);
}

void Evaluator::count_work(const Value& result) {
    const bool was_within = work_ <= most_work;
    work_ += 1 + result.text.size() / 16 + (result.table() ? 0 : result.size());
    if (was_within && work_ > most_work) {
        warn("this expression is past the limit of 5,000,000 steps, so it yields nothing");
    }
}

Operand Evaluator::dispatch(const ExprNode& node) {
    switch (node.type) {
    case ExprNode::Type::literal:
        break;
    case ExprNode::Type::now:
        return {{.type = Value::Type::time, .time = context_.now}, true};
    case ExprNode::Type::variable:
        return {context_.variable(node.name)};
    case ExprNode::Type::reference:
        return {reference(node, Rows::first)};
    case ExprNode::Type::member:
        return {member(value(node.operands[0]), node.path, Rows::first)};
    case ExprNode::Type::index:
        return {index(node)};
    case ExprNode::Type::list: {
        std::vector<Value> items;
        items.reserve(node.operands.size());
        for (const ExprNode& item : node.operands) {
            items.push_back(value(item));
        }
        return {Value::of_list(std::move(items))};
    }
    case ExprNode::Type::object: {
        std::vector<std::pair<std::string, Value>> members;
        for (size_t key = 0; key < node.operands.size(); key += 2) {
            members.emplace_back(node.operands[key].value.text, value(node.operands[key + 1]));
        }
        return {Value::of_object(std::move(members))};
    }
    case ExprNode::Type::operation:
        return apply_operator(node, *this);
    case ExprNode::Type::filter:
        return {node.filter->apply({*this, node})};
    }
    return {node.value};
}

Value Evaluator::value(const ExprNode& node) {
    Operand result = operand(node);
    if (result.advances) {
        expect_change(result, std::chrono::floor<std::chrono::minutes>(result.value.time) +
                                  std::chrono::minutes(1));
        return Value::of_time(result.value.time, context_.zone());
    }
    return std::move(result.value);
}

Value Evaluator::value_for(const Value& item, const ExprNode& node) {
    Scope outer = std::exchange(scope_, scope_.with_item(item));
    Value result = value(node);
    scope_ = std::move(outer);
    return result;
}

Value Evaluator::column(const ExprNode& node) {
    if (work_ > most_work || node.path.empty()) {
        return value(node);
    }
    Value cells = node.type == ExprNode::Type::reference
                      ? reference(node, Rows::all)
                      : member(value(node.operands[0]), node.path, Rows::all);
    count_work(cells);
    return cells;
}

void Evaluator::expect_change(const Operand& clock, Time time) const {
    context_.expect(context_.now + (time - clock.value.time));
}

std::optional<Time> Evaluator::time(const Value& value) const {
    if (const double number = value.number.value_or(0);
        number > 0 && number < 25 && value.text.size() <= 5 &&
        value.text.find_first_of(".,") != std::string::npos && !timetable_time(value)) {
        warn(fmt::format("{} is a number, not a time of day; write a time with a colon",
                         quote_value(value)));
    }
    return time_of(value, context_);
}

void Evaluator::warn(const std::string& message) const {
    context_.note_in_full({location_, "warning: " + message});
}

std::string Evaluator::quote_value(const Value& value) const {
    return context_.quote_value(value.text);
}

// The author's names come before ours, so a column or a source called `loop` keeps its meaning.
Value Evaluator::reference(const ExprNode& node, Rows rows) {
    for (const auto find :
         {&Evaluator::from_scope, &Evaluator::from_sources, &Evaluator::from_built_in_names}) {
        if (std::optional<Value> found = (this->*find)(node, rows)) {
            return std::move(*found);
        }
    }
    std::vector<std::string> known;
    for (const Scope::Frame* frame = scope_.innermost(); frame != nullptr;
         frame = frame->outer.get()) {
        std::ranges::move(frame->fields.paths(), std::back_inserter(known));
        if (!frame->name.empty()) {
            known.push_back(frame->name);
        }
    }
    warn_of_missing(whole_path(node), known);
    return {};
}

// `row.x` is the column x even if the row has a column called `row`.
std::optional<Value> Evaluator::from_scope(const ExprNode& node, Rows rows) {
    if (scope_.innermost() == nullptr) {
        return std::nullopt;
    }
    const std::string path = whole_path(node);
    for (const Scope::Frame* frame = scope_.innermost(); frame != nullptr;
         frame = frame->outer.get()) {
        if (frame->name == node.name) {
            return member(frame->fields, node, rows);
        }
        if (!frame->fields.is_object()) {
            continue;
        }
        if (frame->is_item && node.name == "row" && !node.path.empty() &&
            frame->fields.member(node.path)) {
            return member(frame->fields, node.path, rows);
        }
        if (std::optional<Value> found = frame->fields.member(path)) {
            return rows == Rows::first ? std::move(*found) : member(frame->fields, path, rows);
        }
    }
    return std::nullopt;
}

// A column comes before a property of the same name.
std::optional<Value> Evaluator::from_sources(const ExprNode& node, Rows rows) {
    const Source* const source = scope_.has_sources() ? find_source(node.name, context_) : nullptr;
    if (source == nullptr) {
        return std::nullopt;
    }
    const Value all = rows_of(*source, context_);
    if (!all.table() || !all.table()->column_named(node.path)) {
        if (std::optional<Value> property = source_property(*source, node.path, context_)) {
            return property;
        }
    }
    return member(all, node, rows);
}

std::optional<Value> Evaluator::from_built_in_names(const ExprNode& node, Rows rows) {
    if (const Scope::Frame* item = innermost_item(scope_); item != nullptr && node.name == "row") {
        return member(item->fields, node, rows);
    }
    for (const Scope::Frame* frame = scope_.innermost(); frame != nullptr && node.name == "loop";
         frame = frame->outer.get()) {
        if (const std::optional<LoopPosition>& loop = frame->loop) {
            return member(
                Value::of_object({{"index", Value::of_number(static_cast<double>(loop->index))},
                                  {"count", Value::of_number(static_cast<double>(loop->count))},
                                  {"first", Value::of_boolean(loop->index == 1)},
                                  {"last", Value::of_boolean(loop->index == loop->count)}}),
                node, rows);
        }
    }
    return std::nullopt;
}

// A computed key that is not there is no mistake of the author's, so it gives no warning.
Value Evaluator::index(const ExprNode& node) {
    const Value container = value(node.operands[0]);
    if (container.is_empty()) {
        return {};
    }
    if (const ExprNode& word = node.operands[1]; word.is_bare_name()) {
        if (std::optional<Value> field = container.member(word.name)) {
            return std::move(*field);
        }
    }
    const Value key = value(node.operands[1]);
    if (const std::optional<double> number = number_of(key); number && container.is_list()) {
        const auto size = static_cast<double>(container.size());
        const double position = std::floor(*number < 0 ? size + *number : *number);
        return position >= 0 && position < size ? container.item(static_cast<size_t>(position))
                                                : Value();
    }
    return key.text.empty() ? Value() : container.member(key.text).value_or(Value());
}

Value Evaluator::member(const Value& of, std::string_view path, Rows rows) const {
    if (rows == Rows::all) {
        // A path that meets no list gives its one cell as it is.
        if (std::optional<std::vector<Value>> cells = of.member_of_all(path)) {
            const bool is_one_cell = !of.is_list() && cells->size() == 1 &&
                                     of.member(path) == cells->front() && !cells->front().is_list();
            return is_one_cell ? std::move(cells->front()) : Value::of_list(std::move(*cells));
        }
    } else if (std::optional<Value> found = of.member(path)) {
        return std::move(*found);
    }
    warn_of_missing(path, of.paths());
    return {};
}

// menu[1] is a row even if the table has a column called "1".
Value Evaluator::member(const Value& named, const ExprNode& reference, Rows rows) const {
    const std::string_view path = reference.path;
    const std::string_view first = path.substr(0, path.find('.'));
    const std::optional<double> row =
        reference.starts_with_index ? parse_number(first) : std::nullopt;
    if (row && named.is_list() && *row <= max_table_cells) {
        return member(named.item(static_cast<size_t>(*row)),
                      path.substr(std::min(first.size() + 1, path.size())), rows);
    }
    return member(named, path, rows);
}

void Evaluator::warn_of_missing(std::string_view path,
                                const std::vector<std::string>& known) const {
    warn(fmt::format("there is no column {}{}", quote(path),
                     known.empty() ? "" : "; " + suggest(path, known)));
}

}  // namespace vitrine::ui
