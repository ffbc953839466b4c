#pragma once

#include <span>

#include "ui/formats/readers.h"

// Finds the header of a CSV file or a sheet, and names the columns after it.
namespace vitrine::ui {

// How many records are looked at to find the delimiter and the header.
inline constexpr size_t sample_size = 200;

// A line of a CSV file, or a row of a sheet, that is not blank.
struct Record {
    int line = 0;
    std::vector<std::string> fields;
    size_t extent = 0;  // the number of fields up to the last that is not empty
    size_t filled = 0;  // the number of fields that are not empty
    bool follows_blank = false;
    bool is_spaced = false;  // a delimiter has a space after it, as a comma in a sentence does

    // Trims the field, also of no-break spaces.
    void add(std::string_view field);
};

// Whether a field is digits with their signs and separators, such as a price, a date or a time.
[[nodiscard]] bool is_figure(std::string_view field);

// The index of the header. It is 0 unless there is evidence that the records above are a title.
[[nodiscard]] size_t find_header(std::span<const Record> sample);

// Whether the first record has a figure above a figure, and does not read as a series of headings.
[[nodiscard]] bool starts_with_data(std::span<const Record> sample);

// Says which `unit`s ("line" or "row") were taken for a title, and how to confirm or undo that.
void warn_of_title(std::span<const Record> title, const Record& header, std::string_view unit,
                   ReadContext& reading);

// A column with no heading is called column_N, and a repeated heading gains _2, _3 and so on.
void add_column(Table& table, const std::string& heading);

// Spreadsheets pad their rows with columns that have neither a heading nor content.
void drop_padding(Table& table, const Record& header);

}  // namespace vitrine::ui
