// Reads SpreadsheetML, the format of .xlsx files (ECMA-376).

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "runtime/modules/workbook/package.h"

namespace vitrine::ui::workbook {
namespace {

struct Relationship {
    std::string id;
    std::string type;
    std::string part;
};

std::vector<Relationship> relationships_of(Package& package, const std::filesystem::path& part) {
    const std::filesystem::path folder = part.parent_path();
    const pugi::xml_document document =
        package.part((folder / "_rels" / (part.filename().string() + ".rels")).string());
    std::vector<Relationship> all;
    for (const pugi::xml_node node : children(document.document_element(), "Relationship")) {
        all.push_back({std::string(attribute(node, "Id")), std::string(attribute(node, "Type")),
                       (folder / attribute(node, "Target")).lexically_normal().relative_path()});
    }
    return all;
}

std::string part_of_type(const std::vector<Relationship>& all, std::string_view type) {
    const auto found = std::ranges::find_if(
        all, [&](const Relationship& one) { return one.type.ends_with(type); });
    return found != all.end() ? found->part : "";
}

// Excel writes a control character as _x000D_, and an underscore that would read so as _x005F_.
std::string unescaped(std::string_view text) {
    constexpr size_t length = std::string_view("_x000D_").size();
    std::string result;
    while (!text.empty()) {
        unsigned code = 0;
        if (text.size() >= length && text.starts_with("_x00") && text[length - 1] == '_' &&
            std::from_chars(&text[2], &text[length - 1], code, 16).ptr == &text[length - 1] &&
            code < 0x80) {
            if (code >= ' ' || code == '\n' || code == '\t') {
                result += static_cast<char>(code);
            }
            text.remove_prefix(length);
        } else {
            result += text.front();
            text.remove_prefix(1);
        }
    }
    return result;
}

// Text with several styles is a series of runs. Phonetic guides are left out.
std::string rich_text(pugi::xml_node item) {
    std::string text = child(item, "t").text().get();
    for (const pugi::xml_node run : children(item, "r")) {
        text += child(run, "t").text().get();
    }
    return unescaped(text);
}

// A file names these formats by number alone. The dates and times among them depend on the reader's
// locale, and only their kind matters here.
std::string built_in_format(uint32_t id) {
    static const std::map<uint32_t, std::string> formats{
        {1, "0"},         {2, "0.00"},       {3, "#,##0"},    {4, "#,##0.00"},  {5, "#,##0"},
        {6, "#,##0"},     {7, "#,##0.00"},   {8, "#,##0.00"}, {9, "0%"},        {10, "0.00%"},
        {18, "h:mm"},     {19, "h:mm:ss"},   {20, "h:mm"},    {21, "h:mm:ss"},  {22, "y-m-d h:mm"},
        {32, "h:mm"},     {33, "h:mm:ss"},   {37, "#,##0"},   {38, "#,##0"},    {39, "#,##0.00"},
        {40, "#,##0.00"}, {41, "#,##0"},     {42, "#,##0"},   {43, "#,##0.00"}, {44, "#,##0.00"},
        {45, "mm:ss"},    {46, "[h]:mm:ss"}, {47, "mm:ss"}};
    if (const auto found = formats.find(id); found != formats.end()) {
        return found->second;
    }
    const bool is_date = (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return is_date ? "y-m-d" : "";
}

std::vector<std::string> formats_of_styles(pugi::xml_node styles) {
    constexpr size_t longest_format = 255;  // Excel's own limits
    constexpr size_t most_styles = 65'536;
    std::map<uint32_t, std::string> custom;
    for (const pugi::xml_node format : children(child(styles, "numFmts"), "numFmt")) {
        const std::string_view code = attribute(format, "formatCode");
        custom[to_count(attribute(format, "numFmtId")).value_or(0)] =
            code.size() <= longest_format ? code : "";
    }
    std::vector<std::string> formats;
    for (const pugi::xml_node style : children(child(styles, "cellXfs"), "xf")) {
        const uint32_t id = to_count(attribute(style, "numFmtId")).value_or(0);
        if (formats.size() < most_styles) {
            formats.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
        }
    }
    return formats;
}

using Position = std::pair<uint32_t, uint32_t>;  // the row and the column, counted from 0

// Reads a reference such as "B7".
std::optional<Position> position_of(std::string_view reference) {
    const size_t letters = reference.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const uint32_t row = letters <= 3 ? to_count(reference.substr(letters)).value_or(0) : 0;
    if (letters == 0 || row == 0) {
        return std::nullopt;
    }
    uint32_t column = 0;
    for (const char letter : reference.substr(0, letters)) {
        column = column * 26 + (letter - 'A' + 1);
    }
    return Position(row - 1, column - 1);
}

std::map<Position, uint32_t> row_spans_of(pugi::xml_node worksheet) {
    std::map<Position, uint32_t> spans;
    for (const pugi::xml_node merge : children(child(worksheet, "mergeCells"), "mergeCell")) {
        const std::string_view range = attribute(merge, "ref");
        const std::optional<Position> first = position_of(range.substr(0, range.find(':')));
        const std::optional<Position> last = position_of(range.substr(range.find(':') + 1));
        if (first && last && last->first > first->first) {
            spans[*first] = last->first - first->first + 1;
        }
    }
    return spans;
}

// What the cells of all sheets refer to.
struct SharedParts {
    std::vector<std::string> strings;
    std::vector<std::string> formats;
    bool is_uncalculated = false;  // the writer asks for every formula to be calculated on loading
};

SheetCell read_xlsx_cell(pugi::xml_node node, const SharedParts& shared) {
    using Kind = SheetCell::Kind;
    const std::string_view type = attribute(node, "t");
    const std::string_view value = child(node, "v").text().get();
    if (child(node, "f") &&
        (value.empty() ? type != "str" : value == "0" && shared.is_uncalculated)) {
        return {.kind = Kind::no_result};
    }
    if (type == "inlineStr") {
        return {.text = rich_text(child(node, "is"))};
    }
    if (value.empty()) {
        return {};
    }
    if (type == "s") {
        const std::optional<uint32_t> index = to_count(value);
        if (!index || *index >= shared.strings.size()) {
            throw Unreadable("the workbook is damaged: a cell refers to text that is not there");
        }
        return {.text = shared.strings[*index]};
    }
    if (type == "b") {
        return {.kind = Kind::boolean, .number = value == "1" || value == "true" ? 1.0 : 0.0};
    }
    if (type == "e" || type == "d") {
        return {.kind = type == "e" ? Kind::error : Kind::iso_date, .text = std::string(value)};
    }
    const std::optional<double> number = type == "str" ? std::nullopt : to_number(value);
    if (!number) {
        return {.text = unescaped(value)};
    }
    const uint32_t style = to_count(attribute(node, "s")).value_or(0);
    return {.kind = Kind::number,
            .number = *number,
            .format = style < shared.formats.size() ? shared.formats[style] : ""};
}

// A row or a cell that does not state its position follows the one before.
void read_worksheet(pugi::xml_node worksheet, const SharedParts& shared, Sheet& sheet) {
    const std::map<Position, uint32_t> spans = row_spans_of(worksheet);
    CellSink sink(sheet);
    uint32_t row_number = 0;
    for (const pugi::xml_node row : children(child(worksheet, "sheetData"), "row")) {
        row_number = std::max(to_count(attribute(row, "r")).value_or(row_number + 1), 1U);
        Position position(row_number - 1, 0);
        for (const pugi::xml_node node : children(row, "c")) {
            position = position_of(attribute(node, "r")).value_or(position);
            SheetCell cell = read_xlsx_cell(node, shared);
            std::tie(cell.row, cell.column) = position;
            cell.row_span = spans.contains(position) ? spans.at(position) : 1;
            sink.add(std::move(cell));
            ++position.second;
        }
    }
}

bool is_set(std::string_view flag) {
    return flag == "1" || flag == "true";
}

}  // namespace

bool read_xlsx(Package& package, const std::string& wanted, Sheet& sheet) {
    const std::string main_part = part_of_type(relationships_of(package, ""), "/officeDocument");
    if (!main_part.ends_with(".xml")) {
        return false;
    }
    const pugi::xml_document document = package.part(main_part);
    const pugi::xml_node book = child(document, "workbook");
    if (!book) {
        return false;
    }

    const std::vector<Relationship> related = relationships_of(package, main_part);
    std::map<std::string_view, std::string_view> worksheets;  // a chart may have a tab of its own
    for (const Relationship& one : related) {
        if (one.type.ends_with("/worksheet")) {
            worksheets[one.id] = one.part;
        }
    }
    std::vector<std::string_view> parts;
    std::vector<bool> hidden;
    for (const pugi::xml_node tab : children(child(book, "sheets"), "sheet")) {
        if (const auto part = worksheets.find(attribute(tab, "id")); part != worksheets.end()) {
            sheet.names.emplace_back(attribute(tab, "name"));
            const std::string_view state = attribute(tab, "state");
            hidden.push_back(state == "hidden" || state == "veryHidden");
            parts.push_back(part->second);
        }
    }
    const std::optional<size_t> chosen = choose_sheet(sheet, hidden, wanted);
    if (!chosen) {
        return true;
    }

    sheet.counts_from_1904 = is_set(attribute(child(book, "workbookPr"), "date1904"));
    SharedParts shared{
        .formats =
            formats_of_styles(package.part(part_of_type(related, "/styles")).document_element()),
        .is_uncalculated = is_set(attribute(child(book, "calcPr"), "fullCalcOnLoad"))};
    {
        const pugi::xml_document strings = package.part(part_of_type(related, "/sharedStrings"));
        for (const pugi::xml_node item : children(strings.document_element(), "si")) {
            shared.strings.push_back(rich_text(item));
        }
    }
    read_worksheet(package.part(parts[*chosen]).document_element(), shared, sheet);
    return true;
}

}  // namespace vitrine::ui::workbook
