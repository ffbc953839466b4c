#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "ui/formats/cell_types.h"
#include "ui/formats/header.h"

namespace vitrine::ui {
namespace {

// A file with one column has no delimiter, and no text has this character.
constexpr char no_delimiter = '\0';

// Reads RFC 4180, less strictly: a quote is special only at the start of a field, and blank records
// are passed over.
class RecordReader {
public:
    RecordReader(std::string_view text, char delimiter, FileLocation start)
        : text_(text), ends_{delimiter, '\n'}, location_(std::move(start)) {}

    std::optional<Record> next() {
        for (bool follows_blank = false; !text_.empty(); follows_blank = true) {
            Record record{.line = location_.line, .follows_blank = follows_blank};
            for (bool more = true; more;) {
                if (record.fields.size() > 16 * max_table_columns) {
                    throw BadInput(location_, "the table is past the limit of 1,000 columns");
                }
                record.add(read_field());
                more = text_.starts_with(ends_.front());
                text_.remove_prefix(text_.empty() ? 0 : 1);
                record.is_spaced = record.is_spaced || (more && text_.starts_with(' '));
            }
            ++location_.line;
            if (record.filled > 0) {
                return record;
            }
        }
        return std::nullopt;
    }

private:
    std::string read_field() {
        text_.remove_prefix(std::min(text_.find_first_not_of(' '), text_.size()));
        const std::string_view whole = text_;

        // Exports write ="007", so that a spreadsheet keeps the zeros.
        const size_t formula_end = text_.starts_with("=\"") ? text_.find_first_of("\"\n", 2) : 0;
        text_.remove_prefix(
            formula_end > 0 && formula_end < text_.size() && text_[formula_end] == '"' ? 1 : 0);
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
        const auto breaks = static_cast<int>(std::count(field.begin(), field.end(), '\n'));
        const std::string_view rest = text_.substr(0, text_.find_first_of(ends_));
        if (breaks > 0 && !trim(rest).empty()) {
            throw BadInput(location_,
                           fmt::format("a quote opens on this line and takes in the rows up to the "
                                       "middle of a cell on line {}; close it, or remove it",
                                       location_.line + breaks));
        }
        location_.line += breaks;
        text_.remove_prefix(rest.size());

        // In `"Big" burger` the quotes are part of the text.
        return trim(rest).empty() ? field
                                  : std::string(whole.substr(0, whole.size() - text_.size()));
    }

    std::string_view text_;
    std::string ends_;
    FileLocation location_;
};

// A fault ends the sample. It is reported when the rows are read, if the delimiter was right.
std::vector<Record> sample_of(RecordReader reader) {
    std::vector<Record> records;
    try {
        for (std::optional<Record> record;
             records.size() < sample_size && (record = reader.next());) {
            records.push_back(std::move(*record));
        }
    } catch (const BadInput&) {
        return records;
    }
    return records;
}

// Counts the commas of a record that could be decimal marks or could group digits.
size_t commas_within_numbers(const Record& record) {
    const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
    size_t count = 0;
    for (size_t index = 1; index < record.extent; ++index) {
        const std::string& before = record.fields[index - 1];
        const std::string& after = record.fields[index];
        count += !before.empty() && is_digit(before.back()) && is_digit(after[0]) ? 1 : 0;
    }
    return count;
}

// The delimiter splits the header, and of those that do, it splits the most records. It does not
// matter into how many fields, because rows may be longer or shorter than the header. A comma loses
// a tie, and counts half where it only stands between digits.
char find_delimiter(std::string_view text, const FileLocation& start, bool header_is_first) {
    char best = no_delimiter;
    std::pair<size_t, size_t> best_score;
    for (const char candidate : {'\t', ';', '|', ','}) {
        const std::vector<Record> records = sample_of({text, candidate, start});
        const size_t header = header_is_first ? 0 : find_header(records);
        if (records.empty() || records[header].fields.size() < 2) {
            continue;
        }
        std::pair<size_t, size_t> score;
        for (const Record& record : std::span(records).subspan(header)) {
            const size_t cuts = record.fields.size() - 1;
            const bool is_doubtful = candidate == ',' && commas_within_numbers(record) == cuts;
            score.first += cuts == 0 ? 0 : (is_doubtful ? 1 : 2);
            score.second += record.fields.size() == records[header].fields.size() ? 1 : 0;
        }
        // A header in the first line is likelier than one under a title.
        score.first += header == 0 && !records[0].is_spaced ? 1 : 0;
        if (score > best_score) {
            best = candidate;
            best_score = score;
        }
    }
    return best;
}

void skip_line(std::string_view& text, FileLocation& start) {
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    ++start.line;
}

// A table that was copied from a chat or a web page may still be between Markdown's fences.
void remove_code_fence(std::string_view& text, FileLocation& start, ReadContext& reading) {
    const std::string_view block = trim(text);
    if (!text.starts_with("```") || !block.ends_with("\n```")) {
        return;
    }
    reading.warnings.push_back(
        {start, fmt::format("warning: lines {} and {} are skipped as a code fence (```)",
                            start.line, start.line + std::ranges::count(block, '\n'))});
    text = block.substr(0, block.size() - 3);
    skip_line(text, start);
}

// A row that is longer than the header either has cells that were given no heading, or has a cell
// with the delimiter in it, which would put the cells after it in the wrong columns.
bool may_have_split_cell(const Record& record, const Record& header, char delimiter) {
    const size_t last_named = header.fields.size() - 1;
    const bool has_moved_figure =
        is_figure(record.fields[record.extent - 1]) && !is_figure(record.fields[last_named]);
    return has_moved_figure || (record.is_spaced && !header.is_spaced) ||
           (delimiter == ',' && commas_within_numbers(record) > 0);
}

void widen_for(const Record& record, const Record& header, char delimiter, Table& table,
               ReadContext& reading) {
    const FileLocation location = reading.start.at(record.line, 1);
    const std::string mismatch =
        fmt::format("this row has {} fields and the header on line {} has {}", record.extent,
                    header.line, header.fields.size());
    if (may_have_split_cell(record, header, delimiter)) {
        throw BadInput(location,
                       mismatch +
                           "; quote fields that contain the delimiter, give each column a "
                           "heading, or give the source `skip` or `delimiter`");
    }
    if (table.columns.size() == header.fields.size()) {
        reading.warnings.push_back(
            {location,
             fmt::format("warning: {}, so the next is called column_{}; give it a heading, "
                         "or give the source `skip` if a title stands above the header",
                         mismatch, table.columns.size() + 1)});
    }
    while (table.columns.size() < record.extent) {
        add_column(table, "");
        reading.check_size(table, location);
    }
}

// Markdown has a line such as |---|:-:| under the header.
bool is_rule(const Record& record) {
    return std::ranges::all_of(record.fields, [](const std::string& field) {
        return field.empty() ||
               (field.size() >= 3 && field.find_first_not_of("-:") == std::string::npos);
    });
}

Table read_rows(RecordReader& reader, Record header, char delimiter, ReadContext& reading) {
    Table table;
    header.fields.resize(
        std::max(header.extent, std::min(header.fields.size(), max_table_columns)));
    for (const std::string& heading : header.fields) {
        add_column(table, heading);
        reading.check_size(table, reading.start.at(header.line, 1));
    }
    std::vector<int> lines;
    while (std::optional<Record> record = reader.next()) {
        if (delimiter == '|' && record->line == header.line + 1 && is_rule(*record)) {
            reading.warnings.push_back(
                {reading.start.at(record->line, 1),
                 fmt::format("warning: line {} is skipped as a rule under the header",
                             record->line)});
            continue;
        }
        if (record->extent > header.fields.size()) {
            widen_for(*record, header, delimiter, table, reading);
        }
        record->fields.resize(record->extent);
        Row& row = table.rows.emplace_back();
        for (std::string& field : record->fields) {
            row.push_back(Value::of_text(std::move(field)));
        }
        lines.push_back(record->line);
        reading.check_size(table, reading.start.at(record->line, 1));
    }
    for (Row& row : table.rows) {
        row.resize(table.columns.size(), Value::of_text(""));
    }
    drop_padding(table, header);
    type_cells(table, lines, delimiter, reading);
    return table;
}

}  // namespace

Table read_csv(std::string_view text, ReadContext& reading) {
    const std::optional<int>& skip = reading.options.skip;
    FileLocation start = reading.start;
    text.remove_suffix(text.ends_with('\x1a') ? 1 : 0);  // DOS programs end a file with this.
    if (!skip) {
        remove_code_fence(text, start, reading);
    }
    std::string delimiter = reading.options.delimiter == "tab" ? "\t" : reading.options.delimiter;
    const bool names_delimiter =
        text.starts_with("sep=") && text.find('\n') == 5;  // Excel's own convention
    if (names_delimiter && delimiter.empty()) {
        delimiter = text[4];
    }
    for (int count = skip.value_or(names_delimiter ? 1 : 0); count > 0; --count) {
        skip_line(text, start);
    }
    if (trim(text).starts_with('<') &&
        lowercase(text.substr(0, 200)).find("<html") != std::string::npos) {
        throw BadInput(start, "this is a web page, not CSV");
    }

    const char separator =
        delimiter.empty() ? find_delimiter(text, start, skip.has_value()) : delimiter.front();
    RecordReader reader(text, separator, start);
    const std::vector<Record> sample = sample_of(reader);
    const size_t title_length = skip ? 0 : find_header(sample);
    for (size_t index = 0; index < title_length; ++index) {
        std::ignore = reader.next();
    }
    const std::optional<Record> header = reader.next();
    if (!header || (separator == no_delimiter &&
                    trim(text).find_first_not_of(",;\t\n") == std::string_view::npos)) {
        throw BadInput(start, "there is no header row");
    }
    warn_of_title(std::span(sample).first(title_length), *header, "line", reading);
    if (!skip && title_length == 0 && starts_with_data(sample)) {
        reading.warnings.push_back(
            {start.at(header->line, 1),
             fmt::format("warning: line {} is taken for the header, but looks like data; put "
                         "headings above it, or give the source `skip: {}` to confirm it",
                         header->line, header->line - 1)});
    }
    return read_rows(reader, *header, separator, reading);
}

}  // namespace vitrine::ui
