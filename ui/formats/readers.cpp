#include "ui/formats/readers.h"

#include <fmt/core.h>
#include <glib.h>

#include <array>

#include "base/owned.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "ui/formats/ics_syntax.h"
#include "ui/value/timetable.h"

namespace vitrine::ui {
namespace {

std::string windows_1252_to_utf8(std::string_view bytes) {
    std::string text;
    for (const unsigned char byte : bytes) {
        append_utf8(text, from_windows_1252(byte));
    }
    return text;
}

std::string xml_declared_encoding(std::string_view bytes) {
    const std::string_view prolog = trim(bytes.substr(0, std::min<size_t>(bytes.find("?>"), 200)));
    const size_t open = prolog.find_first_of("\"'", prolog.find("encoding"));
    if (!prolog.starts_with("<?xml") || open == std::string_view::npos) {
        return {};
    }
    return std::string(prolog.substr(open + 1, prolog.find(prolog[open], open + 1) - open - 1));
}

// Labels are often wrong, and bytes that are valid UTF-8 almost never mean anything else. So the
// order is: the author's word, a Unicode encoding, the file's or the server's label, Windows-1252.
std::string to_utf8(std::string_view bytes, ReadContext& reading) {
    std::string label = reading.options.encoding;
    if (label.empty()) {
        const bool wide = bytes.substr(0, 4).find('\0') != std::string_view::npos ||
                          bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
        label = xml_declared_encoding(bytes);
        label = label.empty() ? reading.charset : label;
        const bool escapes = lowercase(label).starts_with("iso-2022");
        if (wide || bytes.starts_with("\xef\xbb\xbf") ||
            (valid_utf8_length(bytes) == bytes.size() && !escapes)) {
            return decode_text(bytes, reading.start);
        }
    }

    label = lowercase(label);
    if (label.empty() || (label == "utf-8" && reading.options.encoding.empty())) {
        reading.warnings.push_back(
            {location_in(bytes, valid_utf8_length(bytes), reading.start),
             "warning: this is not UTF-8, so it is read as Windows-1252; give the source an "
             "`encoding` to confirm or correct that"});
        label = "windows-1252";
    }
    if (label == "windows-1252" || label == "cp1252" || label == "iso-8859-1" ||
        label == "us-ascii") {
        return decode_text(windows_1252_to_utf8(bytes), reading.start);
    }
    gsize size = 0;
    const Owned<char, g_free> text(g_convert(bytes.data(), std::ssize(bytes), "UTF-8",
                                             label.c_str(), nullptr, &size, nullptr));
    if (!text) {
        throw BadInput(reading.start,
                       fmt::format("the file cannot be read in the encoding {}", quote(label)));
    }
    return decode_text({text.get(), size}, reading.start);
}

void refuse_other_kinds(std::string_view bytes, const FileLocation& start) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kinds{{
        {"\x1f\x8b", "compressed with gzip; unpack it, or have its server send Content-Encoding"},
        {"PK\x03\x04", "a ZIP archive; unpack it, or give a workbook `format: workbook`"},
        {"%PDF-", "a PDF file, which has no rows; export the data as CSV"},
        {"\x89PNG", "a picture, which has no rows"},
        {"\xff\xd8\xff", "a picture, which has no rows"},
    }};
    for (const auto& [signature, what] : kinds) {
        if (bytes.starts_with(signature)) {
            throw BadInput(start, fmt::format("this is {}", what));
        }
    }
}

Table read_text(Format format, std::string_view bytes, ReadContext& reading) {
    refuse_other_kinds(bytes, reading.start);
    const bool may_be_folded_badly = format == Format::ics && bytes.starts_with("BEGIN") &&
                                     valid_utf8_length(bytes) < bytes.size();
    const std::string text = to_utf8(may_be_folded_badly ? unfold_lines(bytes) : bytes, reading);
    if (trim(text).empty()) {
        throw BadInput(reading.start, "the file is empty");
    }
    switch (format) {
    case Format::json:
        return read_json(text, reading);
    case Format::feed:
        return read_feed(text, reading);
    case Format::ics:
        return read_calendar(text, reading);
    case Format::csv:
    case Format::workbook:
        break;
    }
    return read_csv(text, reading);
}

}  // namespace

void ReadContext::check_size(const Table& table, const FileLocation& location) const {
    if (table.columns.size() > max_table_columns ||
        table.columns.size() * table.rows.size() > max_table_cells) {
        throw BadInput(location, "the table is past the limit of 1,000 columns or 1,000,000 cells");
    }
}

// A workbook is read as one even where the layout says CSV, since a file may be saved over.
Table read_table(Format format, std::string_view bytes, ReadContext& reading) {
    const bool is_workbook =
        format == Format::workbook || (format == Format::csv && looks_like_workbook(bytes));
    Table table = is_workbook ? read_workbook(bytes, reading) : read_text(format, bytes, reading);
    mark_times_past_midnight(table);
    return table;
}

}  // namespace vitrine::ui
