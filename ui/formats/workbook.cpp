// Makes a table of the cells that the module "workbook" finds in a sheet.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/strings.h"
#include "base/unicode.h"
#include "ui/formats/cell_types.h"
#include "ui/formats/header.h"
#include "ui/formats/number_format.h"
#include "ui/formats/workbook_module.h"

namespace vitrine::ui {
namespace {

// The first bytes of Microsoft's compound files, which hold old and encrypted workbooks.
constexpr std::string_view compound_file_mark = "\xd0\xcf\x11\xe0";
constexpr std::string_view zip_mark = "PK\x03\x04";

using Grid = std::map<uint32_t, Row>;  // by the number of the row, from 0

std::string name_of_cell(const SheetCell& cell) {
    std::string letters;
    for (uint32_t rest = cell.column + 1; rest > 0; rest = (rest - 1) / 26) {
        letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
    }
    return fmt::format("{}{}", letters, uint64_t{cell.row} + 1);
}

// XML's references may have made any bytes.
std::string valid_part(std::string_view text) {
    return std::string(text.substr(0, valid_utf8_length(text)));
}

// A time of day stays text, as in CSV, and so is read as today's.
Value time_of_day(double days) {
    const int64_t seconds = std::llround(days * 86'400);
    const std::string text = fmt::format("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    return Value::of_text(seconds % 60 == 0 ? text : fmt::format("{}:{:02}", text, seconds % 60));
}

// Excel counts a 29 February 1900 that never was, so the days before it are off by one.
Value serial_date(double serial, bool whole_day, const Sheet& sheet, const TimeZone& zone) {
    using namespace std::chrono;
    const local_days day_zero = sheet.counts_from_1904
                                    ? local_days(1904y / January / 1)
                                    : local_days(1899y / December / (serial < 60 ? 31 : 30));
    const seconds since(std::llround(serial * 86'400));
    return Value::of_time(zone.first_instant(day_zero + (whole_day ? floor<days>(since) : since)),
                          zone, whole_day);
}

Value number_cell(const SheetCell& cell, const Sheet& sheet, const TimeZone& zone) {
    constexpr double end_of_year_9999 = 2'958'466;
    const std::string format = valid_part(cell.format);
    const NumberKind kind =
        cell.kind == SheetCell::Kind::duration ? NumberKind::elapsed_time : kind_of_format(format);
    if (kind == NumberKind::plain) {
        const std::string text =
            cell.text.empty() ? apply_number_format(cell.number, format) : valid_part(cell.text);
        const bool is_code = text.size() > 1 && text[0] == '0' && std::isdigit(text[1] & 0x7f) != 0;
        return {is_code ? Value::Type::text : Value::Type::number, text, cell.number};
    }
    if (cell.number < 0 || cell.number >= end_of_year_9999) {
        return Value::of_number(cell.number);
    }
    // A time's format may hide a date, and a timetable's last times may be a day and a bit.
    if (kind == NumberKind::elapsed_time || (kind == NumberKind::time && cell.number < 2)) {
        const bool is_past_midnight = kind == NumberKind::time && cell.number >= 1;
        Value time = time_of_day(is_past_midnight ? cell.number - 1 : cell.number);
        time.is_next_day = is_past_midnight;
        return time;
    }
    return serial_date(cell.number, kind == NumberKind::date, sheet, zone);
}

Value value_of_cell(const SheetCell& cell, const Sheet& sheet, const TimeZone& zone) {
    switch (cell.kind) {
    case SheetCell::Kind::number:
    case SheetCell::Kind::duration:
        return number_cell(cell, sheet, zone);
    case SheetCell::Kind::boolean:
        return Value::of_boolean(cell.number != 0);
    case SheetCell::Kind::iso_date:
        if (const std::optional<DateTime> date = parse_date(cell.text)) {
            return Value::of_time(date->instant(zone), zone, !date->time_of_day);
        }
        if (constexpr size_t minutes = 5;
            cell.text.size() == minutes + 3 && cell.text[2] == ':' && cell.text.ends_with(":00")) {
            return Value::of_text(valid_part(cell.text.substr(0, minutes)));
        }
        break;
    case SheetCell::Kind::error:
    case SheetCell::Kind::no_result:
        return Value::of_text("");
    case SheetCell::Kind::text:
        break;
    }
    Record trimmed;
    trimmed.add(valid_part(cell.text));
    return Value::of_text(std::move(trimmed.fields.front()));
}

void warn_of_formulas(const Sheet& sheet, ReadContext& reading) {
    for (const SheetCell::Kind kind : {SheetCell::Kind::error, SheetCell::Kind::no_result}) {
        const auto first = std::ranges::find(sheet.cells, kind, &SheetCell::kind);
        if (first == sheet.cells.end()) {
            continue;
        }
        const auto others = std::ranges::count(sheet.cells, kind, &SheetCell::kind) - 1;
        reading.warnings.push_back(
            {reading.start.at(static_cast<int>(std::min(first->row, 1U << 30)) + 1,
                              static_cast<int>(first->column) + 1),
             fmt::format("warning: cell {}{} is read as empty, because {}", name_of_cell(*first),
                         others > 0 ? fmt::format(", like {} more,", others) : "",
                         kind == SheetCell::Kind::error
                             ? "its formula gives " + quote(valid_part(first->text))
                             : "its formula has no saved result; open the workbook in a "
                               "spreadsheet program, recalculate it and save it")});
    }
}

// Leaves out the empty columns on the left, and the rows that the author skips.
Grid grid_of(const Sheet& sheet, const ReadContext& reading) {
    uint32_t left = max_table_columns;
    uint32_t right = 0;
    const auto first_row = static_cast<uint32_t>(reading.options.skip.value_or(0));
    for (const SheetCell& cell : sheet.cells) {
        left = cell.row >= first_row ? std::min(left, cell.column) : left;
        right = cell.row >= first_row ? std::max(right, cell.column + 1) : right;
    }
    Grid grid;
    for (const SheetCell& cell : sheet.cells) {
        Value value = value_of_cell(cell, sheet, reading.zone);
        if (cell.row < first_row || (value.text.empty() && !value.number)) {
            continue;
        }
        Row& row = grid[std::min(cell.row, 1U << 30)];
        row.resize(right - left, Value::of_text(""));
        row[cell.column - left] = std::move(value);
        if (grid.size() * row.size() > max_table_cells) {
            throw BadInput(reading.start, "the sheet is past the limit of 1,000,000 cells");
        }
    }

    // A cell that is merged down a column, such as a section's name, belongs to each of its rows.
    size_t copied_bytes = 0;
    for (const SheetCell& cell : sheet.cells) {
        const auto top = cell.row_span > 1 ? grid.find(cell.row) : grid.end();
        if (top == grid.end()) {
            continue;
        }
        const Value& merged = top->second[cell.column - left];
        for (auto row = std::next(top); row != grid.end() && row->first - cell.row < cell.row_span;
             ++row) {
            row->second[cell.column - left] = merged;
            if ((copied_bytes += merged.text.size() + 1) > max_source_mib << 20) {
                throw BadInput(reading.start, "the sheet is past the limit of 16 MiB of text");
            }
        }
    }
    return grid;
}

std::vector<Record> sample_of_grid(const Grid& grid) {
    std::vector<Record> sample;
    for (auto row = grid.begin(); row != grid.end() && sample.size() < sample_size; ++row) {
        Record record{.line = static_cast<int>(row->first) + 1};
        record.follows_blank = !sample.empty() && sample.back().line + 1 < record.line;
        for (const Value& cell : row->second) {
            record.add(cell.text);
        }
        if (record.filled > 0) {
            sample.push_back(std::move(record));
        }
    }
    return sample;
}

Sheet read_sheet(std::string_view bytes, const ReadContext& reading) {
    if (bytes.starts_with(compound_file_mark)) {
        throw BadInput(reading.start,
                       "this is an old .xls workbook, or one with a password; save it as .xlsx "
                       "without a password");
    }
    if (!bytes.starts_with(zip_mark)) {
        throw BadInput(reading.start,
                       "this is not an .xlsx or .ods workbook; if it is text, add `format: csv`");
    }
    Sheet sheet;
    const std::string& wanted = reading.options.sheet;
    if (std::string error = load_module<WorkbookModule>().read(bytes, wanted, sheet);
        !error.empty()) {
        throw BadInput(reading.start, std::move(error));
    }
    if (!sheet.was_found) {
        std::ranges::transform(sheet.names, sheet.names.begin(), valid_part);
        throw BadInput(reading.start, wanted.empty() || sheet.names.empty()
                                          ? "the workbook has no visible sheet"
                                          : fmt::format("there is no sheet {}; {}", quote(wanted),
                                                        suggest(wanted, sheet.names)));
    }
    return sheet;
}

}  // namespace

bool looks_like_workbook(std::string_view bytes) {
    return bytes.starts_with(zip_mark) || bytes.starts_with(compound_file_mark);
}

Table read_workbook(std::string_view bytes, ReadContext& reading) {
    const Sheet sheet = read_sheet(bytes, reading);
    warn_of_formulas(sheet, reading);
    Grid grid = grid_of(sheet, reading);
    const std::vector<Record> sample = sample_of_grid(grid);
    if (sample.empty()) {
        throw BadInput(reading.start, "the sheet has no header row; `sheet` chooses another sheet");
    }
    const size_t title_length = reading.options.skip ? 0 : find_header(sample);
    const Record& header = sample[title_length];
    warn_of_title(std::span(sample).first(title_length), header, "row", reading);

    Table table;
    for (std::string heading : header.fields) {
        std::ranges::replace(heading, '\n', ' ');
        add_column(table, heading);
    }
    std::vector<int> lines;
    for (auto row = grid.lower_bound(header.line); row != grid.end(); ++row) {
        table.rows.push_back(std::move(row->second));
        lines.push_back(static_cast<int>(row->first) + 1);
    }
    drop_padding(table, header);
    type_cells(table, lines, '\0', reading);
    return table;
}

}  // namespace vitrine::ui
