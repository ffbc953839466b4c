#include "ui/formats/header.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

std::string_view trim_cell(std::string_view text) {
    constexpr std::string_view no_break_space = "\u00a0";
    for (text = trim(text); text.starts_with(no_break_space);) {
        text = trim(text.substr(no_break_space.size()));
    }
    while (text.ends_with(no_break_space)) {
        text = trim(text.substr(0, text.size() - no_break_space.size()));
    }
    return text;
}

// The commonest extent. Of two that are equally common, it is the larger.
size_t usual_extent(std::span<const Record> records) {
    std::map<size_t, size_t> counts;
    std::pair<size_t, size_t> best;
    for (const Record& record : records) {
        best = std::max(best, std::pair(++counts[record.extent], record.extent));
    }
    return best.second;
}

// Headings are words. The exception is a series after a first word, such as years or dates.
bool reads_as_headings(const Record& record) {
    const auto figures = std::ranges::count_if(record.fields, is_figure);
    double previous = -1;
    for (const std::string& field : record.fields) {
        const std::optional<double> number = parse_number(field);
        const bool continues = number
                                   ? field.find('.') == std::string::npos && *number > previous &&
                                         (figures > 1 || (*number >= 1900 && *number < 2200))
                                   : parse_date(field, DateOrder::day_first) ||
                                         parse_date(field, DateOrder::month_first);
        if (is_figure(field) && (!continues || &field == record.fields.data())) {
            return false;
        }
        previous = number.value_or(previous);
    }
    return record.filled > 1 && 2 * record.filled > record.extent;
}

// Whether the first record is all words, and one of them stands above a column of figures.
bool heads_figures(std::span<const Record> records) {
    const Record& header = records.front();
    if (std::ranges::any_of(header.fields, is_figure)) {
        return false;
    }
    for (size_t column = 0; column < header.extent; ++column) {
        const auto figures = std::ranges::count_if(records, [&](const Record& record) {
            return column < record.extent && is_figure(record.fields[column]);
        });
        if (!header.fields[column].empty() && 2 * figures >= std::ssize(records)) {
            return true;
        }
    }
    return false;
}

// A title is narrower than the header, and something else sets it apart: it has one cell, or a
// blank line after it, or a label and a figure, or the header is clearly one.
bool is_title_above(std::span<const Record> title, std::span<const Record> rest) {
    const Record& header = rest.front();
    if (!reads_as_headings(header)) {
        return false;
    }
    const bool is_clear = heads_figures(rest);
    if (header.extent < usual_extent(rest) || (usual_extent(rest) <= 1 && !is_clear)) {
        return false;
    }
    const auto is_comment = [](const Record& record) { return record.fields[0].starts_with('#'); };
    if (title.size() > 1 && std::ranges::all_of(title, is_comment)) {
        return !is_comment(header);
    }
    const bool has_words_only = std::ranges::none_of(header.fields, is_figure);
    return std::ranges::all_of(title, [&](const Record& record) {
        if (record.filled == 1) {
            return is_clear || header.follows_blank || (!header.is_spaced && rest.size() > 1) ||
                   record.fields.size() >= header.extent;
        }
        const bool is_note =
            record.fields.front().ends_with(':') || std::ranges::any_of(record.fields, is_figure);
        return record.filled < header.filled && has_words_only &&
               (is_clear || header.follows_blank || is_note);
    });
}

}  // namespace

void Record::add(std::string_view field) {
    if (!fields.emplace_back(trim_cell(field)).empty()) {
        extent = fields.size();
        ++filled;
    }
}

bool is_figure(std::string_view field) {
    constexpr size_t longest = 40;
    const auto is_letter = [](char letter) {
        return std::isalpha(static_cast<unsigned char>(letter)) != 0;
    };
    return field.size() <= longest && field.find_first_of("0123456789") != std::string_view::npos &&
           (std::ranges::none_of(field, is_letter) || parse_time_of_day(field) ||
            parse_date(field));
}

size_t find_header(std::span<const Record> sample) {
    constexpr size_t longest_title = 30;
    for (size_t index = 1; index < std::min(sample.size(), longest_title + 1); ++index) {
        if (is_title_above(sample.first(index), sample.subspan(index))) {
            return index;
        }
    }
    return 0;
}

bool starts_with_data(std::span<const Record> sample) {
    if (sample.size() < 2 || reads_as_headings(sample[0])) {
        return false;
    }
    for (size_t column = 0; column < std::min(sample[0].extent, sample[1].extent); ++column) {
        if (is_figure(sample[0].fields[column]) && is_figure(sample[1].fields[column])) {
            return true;
        }
    }
    return false;
}

void warn_of_title(std::span<const Record> title, const Record& header, std::string_view unit,
                   ReadContext& reading) {
    if (title.empty()) {
        return;
    }
    const Record& first = title.front();
    const std::string which =
        title.size() == 1 ? fmt::format("{} {} is", unit, first.line)
                          : fmt::format("{}s {} to {} are", unit, first.line, title.back().line);
    reading.warnings.push_back(
        {reading.start.at(first.line, 1),
         fmt::format("warning: {} skipped as a title ({}), and {} {} is the header; give the "
                     "source `skip: {}` to confirm that, or `skip: 0` to skip nothing",
                     which,
                     quote(*std::ranges::find_if(first.fields,
                                                 [](const auto& field) { return !field.empty(); })),
                     unit, header.line, header.line - 1)});
}

void add_column(Table& table, const std::string& heading) {
    const std::string base =
        heading.empty() ? fmt::format("column_{}", table.columns.size() + 1) : heading;
    std::string name = base;
    for (int copy = 2; std::count(table.columns.begin(), table.columns.end(), name) > 0; ++copy) {
        name = fmt::format("{}_{}", base, copy);
    }
    table.columns.push_back(name);
}

void drop_padding(Table& table, const Record& header) {
    for (size_t column = table.columns.size(); column-- > 0;) {
        const auto is_blank = [&](const Row& row) { return row[column].text.empty(); };
        if ((column >= header.extent || header.fields[column].empty()) &&
            std::all_of(table.rows.begin(), table.rows.end(), is_blank)) {
            table.columns.erase(table.columns.begin() + std::ptrdiff_t(column));
            for (Row& row : table.rows) {
                row.erase(row.begin() + std::ptrdiff_t(column));
            }
        }
    }
}

}  // namespace vitrine::ui
