#include "runtime/sources/answer_checks.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/file.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

// In lower case, without a byte order mark, and without the zeros of UTF-16.
std::string start_of(std::string_view body) {
    std::string start = lowercase(body.substr(0, 4096));
    std::erase(start, '\0');
    return start.erase(0, start.find_first_not_of("\xef\xbb\xbf\xff\xfe \t\r\n"));
}

bool has_any(std::string_view text, std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(
        parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
}

// A column such as "Unit price" may be written as unit_price or as row['Unit price'].
bool is_mentioned(const std::string& column, const std::set<std::string>& words) {
    std::string name = lowercase(column);
    std::ranges::replace_if(
        name, [](char letter) { return !ui::is_word_letter(letter); }, '_');
    return !name.empty() && (words.contains(name) ||
                             std::ranges::all_of(split(name, '_'), [&](std::string_view part) {
                                 return part.empty() || words.contains(std::string(part));
                             }));
}

bool is_used(const std::string& column, const ui::Source& source) {
    return source.words_in_layout && is_mentioned(column, *source.words_in_layout);
}

}  // namespace

ui::Format format_of_answer(std::string_view body, std::string_view content_type) {
    const std::string start = start_of(body);
    const std::string type = lowercase(content_type);
    if (ui::looks_like_workbook(body)) {
        return ui::Format::workbook;
    }
    if (start.starts_with("begin:vcalendar")) {
        return ui::Format::ics;
    }
    if (has_any(type, {"csv", "tab-separated"})) {
        return ui::Format::csv;
    }
    if (start.starts_with('<')) {
        return ui::Format::feed;
    }
    if (start.starts_with('{') || start.starts_with('[') || has_any(type, {"json"})) {
        return ui::Format::json;
    }
    return has_any(type, {"calendar"}) ? ui::Format::ics : ui::Format::csv;
}

// Many servers call everything text/html, so the content must agree.
void refuse_web_page(std::string_view body, std::string_view content_type) {
    const std::string start = start_of(body);
    if (start.starts_with('<') && !has_any(start, {"<rss", "<feed", "<rdf:"}) &&
        (has_any(lowercase(content_type), {"html"}) ||
         has_any(start, {"<!doctype html", "<html", "<head", "<body", "<meta", "<script"}))) {
        throw FileError(
            "the server sent a web page in place of data; it may want a sign-in, or the address "
            "may be that of a viewer and not of the file");
    }
}

std::vector<std::string> columns_in_use(const ui::Table& table, const ui::Source& source) {
    std::vector<std::string> used;
    std::ranges::copy_if(table.columns, std::back_inserter(used),
                         [&](const std::string& column) { return is_used(column, source); });
    return used;
}

// An empty JSON list has no columns, and is a true answer. If the layout names no column, as when a
// table shows them all, then any new columns will do as long as there are rows.
void refuse_other_columns(const ui::Table& good, const ui::Table& fresh, const ui::Source& source) {
    const auto is_kept = [&](const std::string& column) {
        return fresh.column_named(column).has_value();
    };
    const std::vector<std::string> used = columns_in_use(good, source);
    if (good.columns.empty() || (fresh.columns.empty() && (fresh.rows.empty() || used.empty()))) {
        return;
    }

    // An error such as {"title": "Forbidden", "status": 403, "detail": ...} may share a column with
    // the data by chance. It is one row, and most of its columns are strange.
    const auto strange = std::ranges::count_if(fresh.columns, [&](const std::string& column) {
        return !good.column_named(column) && !is_used(column, source);
    });
    const bool is_like_error = fresh.rows.size() <= 1 && 2 * strange > std::ssize(fresh.columns);
    const auto missing = std::ranges::find_if_not(used, is_kept);
    const bool is_acceptable =
        used.empty()
            ? !fresh.rows.empty() || std::ranges::any_of(good.columns, is_kept) ||
                  !columns_in_use(fresh, source).empty()
            : std::ranges::any_of(used, is_kept) && (missing == used.end() || !is_like_error);
    if (!is_acceptable) {
        throw FileError(fmt::format(
            "the answer lacks columns that are in use, such as {}, and {}; if the columns were "
            "renamed, use the new names in the layout",
            quote(used.empty() ? good.columns.front() : *missing),
            fresh.columns.empty() ? "has no others"
                                  : "starts with " + quote(fresh.columns.front())));
    }
}

}  // namespace vitrine::runtime
