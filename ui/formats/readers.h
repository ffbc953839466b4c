#pragma once

#include "base/problem.h"
#include "ui/value/table.h"

// Each reads a whole file into a table, or throws BadInput with a place in that file.
namespace vitrine::ui {

enum class Format { csv, json, feed, ics, workbook };
enum class DecimalMark { unknown, point, comma };

// What an author may say about a file, where the file itself cannot.
struct ReadOptions {
    std::string encoding;
    std::string delimiter;
    DecimalMark decimal = DecimalMark::unknown;
    DateOrder dates = DateOrder::unknown;
    std::optional<int> skip;  // how many lines are above the header
    std::string path;         // where the rows of a JSON file are
    int days = 60;            // how many days of a calendar are read, from today
    bool zip = false;         // a JSON object's lists are the columns
    std::string sheet;        // the name or the number of a workbook's sheet
    std::string attendee;     // whose answer decides whether a calendar's event is declined
};

struct ReadContext {
    const ReadOptions& options;
    FileLocation start;
    TimeZone zone;
    Time now;
    std::string charset;  // the one that a server named
    std::vector<Problem> warnings;

    // Throws if the table has grown past the limits.
    void check_size(const Table& table, const FileLocation& location) const;
};

[[nodiscard]] Table read_table(Format format, std::string_view bytes, ReadContext& reading);

[[nodiscard]] bool looks_like_workbook(std::string_view bytes);
[[nodiscard]] Table read_workbook(std::string_view bytes, ReadContext& reading);

// These take UTF-8.
[[nodiscard]] Table read_csv(std::string_view text, ReadContext& reading);
[[nodiscard]] Table read_json(std::string_view text, ReadContext& reading);
[[nodiscard]] Table read_feed(std::string_view text, ReadContext& reading);
[[nodiscard]] Table read_calendar(std::string_view text, ReadContext& reading);

}  // namespace vitrine::ui
