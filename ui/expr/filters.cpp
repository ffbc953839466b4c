// Finds filters by name, and defines those for text, numbers and conditions.

#include "ui/expr/filters.h"

#include <fmt/core.h>
#include <glib.h>

#include <array>
#include <cmath>

#include "base/owned.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "ui/expr/eval_context.h"

namespace vitrine::ui {
namespace {

Value if_filter(const FilterCall& call) {
    return call.argument(is_true(call.input()) ? 0 : 1);
}

Value default_filter(const FilterCall& call) {
    Value input = call.input();
    return input.is_empty() ? call.argument(0) : std::move(input);
}

Value length_filter(const FilterCall& call) {
    const Value input = call.input();
    return Value::of_number(input.is_list() ? static_cast<double>(input.size())
                                            : count_characters(input.text));
}

template <char* (*change_case)(const char*, gssize)>
Value case_filter(const FilterCall& call) {
    const std::string text = call.input().text;
    return Value::of_text(Owned<char, g_free>(change_case(text.c_str(), std::ssize(text))).get());
}

Value replace_filter(const FilterCall& call) {
    const std::string text = call.input().text;
    const std::string from = call.argument(0).text;
    const std::string to = call.argument(1).text;
    std::string result;
    size_t done = 0;
    for (size_t at = 0; !from.empty() && result.size() < max_source_mib << 20 &&
                        (at = text.find(from, done)) != std::string::npos;
         done = at + from.size()) {
        result.append(text, done, at - done).append(to);
    }
    return Value::of_text(result.append(text, done));
}

int decimals_of(const FilterCall& call, double least) {
    return static_cast<int>(std::clamp(number_of(call.argument(0)).value_or(0), least, 12.0));
}

// The filters for numbers pass on anything else as it is.
Value number_filter(const FilterCall& call) {
    const Value input = call.input();
    const std::optional<double> number = number_of(input);
    return number ? Value{Value::Type::text,
                          call.context().locale().format(*number, decimals_of(call, 0)), number}
                  : input;
}

// 1.005 and 4.35 * 100 are held as slightly less than they read, so the number is first rounded to
// the 15 digits that it is shown with.
template <double (*to_whole)(double)>
Value rounding_filter(const FilterCall& call) {
    Value input = call.input();
    const std::optional<double> number = number_of(input);
    if (!number || std::abs(*number) >= 1e15) {
        return input;
    }
    const double unit = std::pow(10, decimals_of(call, -12));
    const double scaled = parse_number(Value::of_number(*number * unit).text).value_or(0);
    return Value::of_number(to_whole(scaled) / unit);
}

Value abs_filter(const FilterCall& call) {
    const Value input = call.input();
    const std::optional<double> number = number_of(input);
    return number ? Value::of_number(std::abs(*number)) : input;
}

constexpr std::array<Filter, 11> basic_filters{{
    {"if", 1, 2, if_filter, "sold_out | if:'Sold out','In stock'"},
    {"default", 1, 1, default_filter, "note | default:'none'"},
    {"length", 0, 0, length_filter, "tags | length"},
    {"upper", 0, 0, case_filter<g_utf8_strup>, "name | upper"},
    {"lower", 0, 0, case_filter<g_utf8_strdown>, "name | lower"},
    {"replace", 2, 2, replace_filter, "name | replace:' ','-'"},
    {"number", 0, 1, number_filter, "price | number:2"},
    {"round", 0, 1, rounding_filter<::round>, "price | round:1"},
    {"floor", 0, 1, rounding_filter<::floor>, "price | floor"},
    {"ceil", 0, 1, rounding_filter<::ceil>, "price | ceil"},
    {"abs", 0, 0, abs_filter, "change | abs"},
}};

}  // namespace

const Filter& filter_named(const std::string& name, const FileLocation& location) {
    std::vector<std::string> names;
    for (const auto& group :
         {std::span<const Filter>(basic_filters), list_filters(), time_filters()}) {
        for (const Filter& filter : group) {
            if (filter.name == name) {
                return filter;
            }
            names.emplace_back(filter.name);
        }
    }
    throw BadInput(location,
                   fmt::format("there is no filter {}; {}", quote(name), suggest(name, names)));
}

void check_arguments(const ExprNode& call, const FileLocation& location) {
    const Filter& filter = *call.filter;
    const size_t given = call.operands.size() - 1;
    if (given < filter.least_arguments || given > filter.most_arguments) {
        const bool too_few = given < filter.least_arguments;
        throw BadInput(
            location,
            fmt::format("the filter {} takes {} {} value(s) after a colon, as in {}", filter.name,
                        too_few ? "at least" : "at most",
                        too_few ? filter.least_arguments : filter.most_arguments, filter.example));
    }
    const Value& format = call.operands.back().value;
    if (filter.arguments == Filter::Arguments::date_format && given > 0 &&
        (format.type != Value::Type::text || !unknown_conversion(format.text).empty())) {
        throw BadInput(location,
                       fmt::format("the filter {} takes a strftime format in quotes, as in {}",
                                   filter.name, filter.example));
    }
}

}  // namespace vitrine::ui
