// Filters that show a time. Each passes on a value that is not a time as it is.

#include <array>

#include "ui/expr/eval_context.h"
#include "ui/expr/filters.h"

namespace vitrine::ui {
namespace {

Value date_filter(const FilterCall& call) {
    EvalContext& context = call.context();
    const Operand input = call.evaluator.operand(call.node.operands[0]);
    const std::string pattern = call.argument(0).text;
    const std::optional<Time> time = time_of(input.value, context);
    if (time && input.advances) {
        call.evaluator.expect_change(input,
                                     context.locale().next_change(pattern, *time, context.zone()));
    }
    return time ? Value::of_text(context.locale().format(pattern, *time, context.zone()))
                : input.value;
}

constexpr std::array<Filter, 1> filters_of_times{{
    {"date", 1, 1, date_filter, "start | date:'%H:%M'", Filter::Arguments::date_format},
}};

}  // namespace

std::span<const Filter> time_filters() {
    return filters_of_times;
}

}  // namespace vitrine::ui
