#pragma once

#include "ui/model/bindings.h"

namespace vitrine::ui {

inline constexpr size_t max_repeated_rows = 5000;
inline constexpr int max_repetition_depth = 8;

// The keys `for_each`, `as` and `with`, which make copies of a widget, a slide or a page, and give
// names to what each copy shows.
struct Repetition {
    struct Parameter {
        std::string name;
        std::vector<Template> values;
        bool is_list = false;
    };
    using Parameters = std::vector<Parameter>;

    std::optional<Expression> rows;
    std::string item_name;
    std::vector<Parameters> parameters;  // each set sees the names of those before it

    // The scope of each copy. Without `for_each` there is one copy.
    [[nodiscard]] std::vector<Scope> scopes(EvalContext& context) const;

    [[nodiscard]] bool empty() const { return !rows && parameters.empty(); }
};

[[nodiscard]] yaml::Keys repetition_keys(Repetition& repetition);

// Reads a map that may have the keys of `repetition`, which `keys` must include.
[[nodiscard]] Bindings read_repeatable(const yaml::Node& map, const yaml::Keys& keys,
                                       std::string_view what, yaml::Report& report);

// Tells which copy something is, for messages.
struct RowName {
    const RowName* outer = nullptr;
    const Repetition* repetition = nullptr;
    size_t index = 0;

    // " (row 2 of sections, row 5 of rows)", or "" outside any `for_each`.
    [[nodiscard]] std::string text() const;
};

// Makes the result depend on the content of the files that values from data have named.
void follow_files(const yaml::Report& report, EvalContext& context);

// Logs what was wrong with values from data, as warnings that name the row.
void note_bad_values(const yaml::Report& report, const RowName& row, EvalContext& context);

}  // namespace vitrine::ui
