#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "ui/formats/cell_types.h"

namespace vitrine::ui {
namespace {

// How many records are looked at to find the delimiter and the header.
constexpr size_t sample_size = 200;

struct Record {
    int line = 0;
    std::vector<std::string> fields;
    size_t extent = 0;  // up to the last field that is not empty
    size_t filled = 0;
};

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

// RFC 4180, less strictly: a quote is special only at the start of a field, and empty records are
// passed over.
class RecordReader {
public:
    RecordReader(std::string_view text, char delimiter, FileLocation start)
        : text_(text), ends_{delimiter, '\n'}, location_(std::move(start)) {}

    std::optional<Record> next() {
        while (!text_.empty()) {
            Record record{location_.line};
            for (bool more = true; more;) {
                add_field(record, read_field());
                more = text_.starts_with(ends_.front());
                text_.remove_prefix(text_.empty() ? 0 : 1);
            }
            ++location_.line;
            if (record.filled > 0) {
                return record;
            }
        }
        return std::nullopt;
    }

private:
    void add_field(Record& record, const std::string& field) const {
        if (record.fields.size() > 16 * max_table_columns) {
            throw BadInput(location_, "the table is past the limit of 1,000 columns");
        }
        if (!record.fields.emplace_back(trim_cell(field)).empty()) {
            record.extent = record.fields.size();
            ++record.filled;
        }
    }

    std::string read_field() {
        text_.remove_prefix(std::min(text_.find_first_not_of(' '), text_.size()));
        std::string field;
        for (bool first = true; text_.starts_with('"'); first = false) {
            const size_t close = text_.find('"', 1);
            if (close == std::string_view::npos) {
                throw BadInput(
                    location_,
                    "a quote opens on this line and is never closed; the file may be cut short");
            }
            field += text_.substr(first ? 1 : 0, close - (first ? 1 : 0));
            text_.remove_prefix(close + 1);
        }
        location_.line += static_cast<int>(std::count(field.begin(), field.end(), '\n'));
        const std::string_view rest = text_.substr(0, text_.find_first_of(ends_));
        text_.remove_prefix(rest.size());
        return field.append(rest);
    }

    std::string_view text_;
    std::string ends_;
    FileLocation location_;
};

std::vector<Record> sample_of(RecordReader reader) {
    std::vector<Record> records;
    for (std::optional<Record> record; records.size() < sample_size && (record = reader.next());) {
        records.push_back(std::move(*record));
    }
    return records;
}

// The commonest of `measure` over the records, preferring the larger, and how often it occurs.
template <class Measure>
std::pair<size_t, size_t> commonest(const std::vector<Record>& records, Measure measure) {
    std::map<size_t, size_t> counts;
    std::pair<size_t, size_t> best;
    for (const Record& record : records) {
        const size_t value = measure(record);
        best = std::max(best, std::pair(value > 1 ? ++counts[value] : 0, value));
    }
    return {best.second, best.first};
}

// The one that parts most records alike. A comma loses a tie, since it may be a decimal mark, and
// one that only ever stands between digits is none.
char find_delimiter(std::string_view text, const FileLocation& start) {
    char best = ';';
    size_t best_count = 0;
    for (const char candidate : {'\t', ';', '|', ','}) {
        try {
            const std::vector<Record> records = sample_of({text, candidate, start});
            const auto [width, count] =
                commonest(records, [](const Record& record) { return record.fields.size(); });
            const auto could_be_header = [&, width = width](const Record& record) {
                return record.fields.size() >= width && record.filled > 1 &&
                       (candidate != ',' || !parse_number(record.fields[0]) ||
                        &record == records.data());
            };
            if (count > best_count &&
                std::any_of(records.begin(), records.end(), could_be_header)) {
                best = candidate;
                best_count = count;
            }
        } catch (const BadInput&) {
            // The right delimiter will report it, if it is real.
        }
    }
    return best_count > 0 || text.substr(0, text.find('\n')).find(',') == std::string_view::npos
               ? best
               : ',';
}

// A title or a note above the header fills fewer cells than the rows do.
int find_header_line(const std::vector<Record>& records) {
    const size_t width =
        commonest(records, [](const Record& record) { return record.extent; }).first;
    const auto header = std::find_if(records.begin(), records.end(), [&](const Record& record) {
        return record.extent >= width && (record.filled > 1 || width <= 1) &&
               2 * record.filled > record.extent;
    });
    return (header != records.end() ? *header : records.front()).line;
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

// Spreadsheets pad their rows with columns that have neither a heading nor content.
void drop_padding(Table& table, const Record& header) {
    for (size_t column = table.columns.size(); column-- > 0;) {
        const auto is_blank = [&](const Row& row) { return row[column].text.empty(); };
        if (header.fields[column].empty() &&
            std::all_of(table.rows.begin(), table.rows.end(), is_blank)) {
            table.columns.erase(table.columns.begin() + std::ptrdiff_t(column));
            for (Row& row : table.rows) {
                row.erase(row.begin() + std::ptrdiff_t(column));
            }
        }
    }
}

}  // namespace

Table read_csv(std::string_view text, ReadContext& reading) {
    FileLocation start = reading.start;
    std::string delimiter = reading.options.delimiter == "tab" ? "\t" : reading.options.delimiter;
    const bool names_delimiter =
        text.starts_with("sep=") && text.find('\n') == 5;  // Excel's own convention
    if (names_delimiter && delimiter.empty()) {
        delimiter = text[4];
    }
    for (int skip = reading.options.skip.value_or(names_delimiter ? 1 : 0); skip > 0;
         --skip, ++start.line) {
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    if (trim(text).starts_with('<') &&
        lowercase(text.substr(0, 200)).find("<html") != std::string::npos) {
        throw BadInput(start, "this is a web page, not CSV");
    }

    const char separator = delimiter.empty() ? find_delimiter(text, start) : delimiter.front();
    RecordReader reader(text, separator, start);
    const std::vector<Record> sample = sample_of(reader);
    if (sample.empty()) {
        throw BadInput(start, "there is no header row");
    }
    const int header_line = reading.options.skip ? sample.front().line : find_header_line(sample);
    Record header;
    while (header.line != header_line) {
        header = *reader.next();
    }

    Table table;
    header.fields.resize(
        std::max(header.extent, std::min(header.fields.size(), max_table_columns)));
    for (const std::string& heading : header.fields) {
        add_column(table, heading);
        reading.check_size(table, start.at(header.line, 1));
    }
    std::vector<int> lines;
    while (std::optional<Record> record = reader.next()) {
        if (record->extent > table.columns.size()) {
            throw BadInput(
                start.at(record->line, 1),
                fmt::format(
                    "this row has {} fields and the header on line {} has {}; quote fields that "
                    "contain the delimiter, or give the source `skip` or `delimiter`",
                    record->extent, header.line, table.columns.size()));
        }
        record->fields.resize(table.columns.size());
        Row& row = table.rows.emplace_back();
        for (std::string& field : record->fields) {
            row.push_back(Value::of_text(std::move(field)));
        }
        lines.push_back(record->line);
        reading.check_size(table, start.at(record->line, 1));
    }
    drop_padding(table, header);
    type_cells(table, lines, separator, reading);
    return table;
}

}  // namespace vitrine::ui
