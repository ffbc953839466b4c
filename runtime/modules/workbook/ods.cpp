// Reads OpenDocument spreadsheets, the format of .ods files.

#include <algorithm>
#include <set>

#include "base/source_limits.h"
#include "runtime/modules/workbook/package.h"

namespace vitrine::ui::workbook {
namespace {

constexpr int deepest_nesting = 64;

// The rest of a sheet is often written as one empty cell, repeated to the program's own limits.
uint32_t count_in(pugi::xml_node node, std::string_view name) {
    constexpr uint32_t most = 1U << 24;
    return std::clamp(to_count(attribute(node, name)).value_or(1), 1U, most);
}

void check_depth(int depth) {
    if (depth > deepest_nesting) {
        throw Unreadable("the workbook is past the limit of 64 levels of nesting");
    }
}

void append_paragraph(pugi::xml_node parent, std::string& text, int depth) {
    check_depth(depth);
    for (const pugi::xml_node node : parent) {
        const std::string_view name = local_name(node.name());
        if (text.size() > max_source_mib << 20) {
            return;  // the sink refuses it
        }
        if (name == "s") {
            text.append(count_in(node, "c"), ' ');
        } else if (name == "tab" || name == "line-break") {
            text += name == "tab" ? '\t' : '\n';
        } else if (name != "annotation" && name != "ruby-text") {
            text += node.value();
            append_paragraph(node, text, depth + 1);
        }
    }
}

// Reads a duration such as "PT16H05M00S", in days.
std::optional<double> days_in(std::string_view duration) {
    if (!duration.starts_with('P')) {
        return std::nullopt;
    }
    double days = 0;
    for (duration.remove_prefix(1); !duration.empty();) {
        duration.remove_prefix(duration.starts_with('T') ? 1 : 0);
        const size_t end = duration.find_first_of("DHMS");
        const std::optional<double> amount = to_number(duration.substr(0, end));
        if (end == std::string_view::npos || !amount) {
            return std::nullopt;
        }
        const char unit = duration[end];
        days += *amount / (unit == 'D' ? 1 : (unit == 'H' ? 24 : (unit == 'M' ? 1440 : 86'400)));
        duration.remove_prefix(end + 1);
    }
    return days;
}

// The file holds each cell's text as it was shown, so there are no number formats to apply.
SheetCell read_ods_cell(pugi::xml_node node) {
    using Kind = SheetCell::Kind;
    SheetCell cell{.row_span = count_in(node, "number-rows-spanned")};
    const std::vector<pugi::xml_node> paragraphs = children(node, "p");
    for (const pugi::xml_node paragraph : paragraphs) {
        cell.text += cell.text.empty() ? "" : "\n";
        append_paragraph(paragraph, cell.text, 0);
    }

    const std::string_view type = attribute(node, "value-type");
    if (std::string_view(node.attribute("calcext:value-type").value()) == "error") {
        cell.kind = Kind::error;
    } else if (type == "string") {
        cell.text = paragraphs.empty() ? attribute(node, "string-value") : cell.text;
    } else if (type == "boolean") {
        cell.kind = Kind::boolean;
        cell.number = attribute(node, "boolean-value") == "true" ? 1 : 0;
    } else if (type == "date") {
        cell.kind = Kind::iso_date;
        cell.text = attribute(node, "date-value");
    } else if (const std::optional<double> days = days_in(attribute(node, "time-value"))) {
        cell.kind = Kind::duration;
        cell.number = *days;
    } else if (const std::optional<double> number = to_number(attribute(node, "value"))) {
        cell.kind = Kind::number;
        cell.number = *number;
    } else if (paragraphs.empty() && !attribute(node, "formula").empty()) {
        cell.kind = Kind::no_result;
    }
    return cell;
}

class OdsTableReader {
public:
    explicit OdsTableReader(Sheet& sheet) : sink_(sheet) {}

    // Rows may lie within groups, and within the header that is printed on each page.
    void read_rows(pugi::xml_node parent, int depth = 0) {
        check_depth(depth);
        for (const pugi::xml_node node : parent) {
            const std::string_view name = local_name(node.name());
            if (name == "table-row") {
                read_row(node);
            } else if (name == "table-row-group" || name == "table-header-rows" ||
                       name == "table-rows") {
                read_rows(node, depth + 1);
            }
        }
    }

private:
    static uint32_t advanced(uint32_t position, uint32_t count) {
        return std::min(position + count, 1U << 30);
    }

    void read_row(pugi::xml_node row) {
        const uint32_t end_row = advanced(row_, count_in(row, "number-rows-repeated"));
        uint32_t column = 0;
        for (const pugi::xml_node node : row) {
            const std::string_view name = local_name(node.name());
            if (name != "table-cell" && name != "covered-table-cell") {
                continue;
            }
            const uint32_t end_column = advanced(column, count_in(node, "number-columns-repeated"));
            SheetCell cell = name == "table-cell" ? read_ods_cell(node) : SheetCell();
            const bool is_empty = cell.kind == SheetCell::Kind::text && cell.text.empty();
            for (cell.column = column; !is_empty && cell.column < end_column; ++cell.column) {
                for (cell.row = row_; cell.row < end_row; ++cell.row) {
                    sink_.add(cell);
                }
            }
            column = end_column;
        }
        row_ = end_row;
    }

    CellSink sink_;
    uint32_t row_ = 0;
};

}  // namespace

bool read_ods(Package& package, const std::string& wanted, Sheet& sheet) {
    const pugi::xml_document document = package.part("content.xml");
    const pugi::xml_node root = document.document_element();
    const std::vector<pugi::xml_node> tables =
        children(child(child(root, "body"), "spreadsheet"), "table");

    std::set<std::string_view> hiding_styles;
    for (const pugi::xml_node style : children(child(root, "automatic-styles"), "style")) {
        if (attribute(child(style, "table-properties"), "display") == "false") {
            hiding_styles.insert(attribute(style, "name"));
        }
    }
    std::vector<bool> hidden;
    for (const pugi::xml_node table : tables) {
        sheet.names.emplace_back(attribute(table, "name"));
        hidden.push_back(hiding_styles.contains(attribute(table, "style-name")));
    }
    if (const std::optional<size_t> chosen = choose_sheet(sheet, hidden, wanted)) {
        OdsTableReader(sheet).read_rows(tables[*chosen]);
    }
    return !tables.empty();
}

}  // namespace vitrine::ui::workbook
