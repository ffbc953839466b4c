#pragma once

#include <optional>
#include <pugixml.hpp>
#include <stdexcept>

#include "ui/formats/workbook_module.h"

// What the readers of Excel's and OpenDocument's workbooks share. Both are ZIP files of XML parts.
namespace vitrine::ui::workbook {

struct Unreadable : std::runtime_error {
    using std::runtime_error::runtime_error;
};

class Package {
public:
    explicit Package(std::string_view bytes) : bytes_(bytes) {}

    // The document is empty if there is no such part. Throws Unreadable.
    [[nodiscard]] pugi::xml_document part(std::string_view name);

private:
    [[nodiscard]] std::optional<std::string> unpack(std::string_view name);

    std::string_view bytes_;
    size_t unpacked_ = 0;
};

// Adds cells to a sheet within the limits on their number and their text, which a small file could
// otherwise pass by repeating one cell or one shared string.
class CellSink {
public:
    explicit CellSink(Sheet& sheet) : sheet_(sheet) {}

    void add(SheetCell cell);

private:
    Sheet& sheet_;
    size_t text_bytes_ = 0;
};

// Writers choose their own prefixes for namespaces, so these ignore them.
[[nodiscard]] std::string_view local_name(const char* name);
[[nodiscard]] pugi::xml_node child(pugi::xml_node parent, std::string_view name);
[[nodiscard]] std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
[[nodiscard]] std::string_view attribute(pugi::xml_node node, std::string_view name);

[[nodiscard]] std::optional<double> to_number(std::string_view text);
[[nodiscard]] std::optional<uint32_t> to_count(std::string_view text);

// Finds `wanted` among the sheet's `names`, and sets `was_found`.
[[nodiscard]] std::optional<size_t> choose_sheet(Sheet& sheet, const std::vector<bool>& hidden,
                                                 const std::string& wanted);

// Each returns false if the package is not of its kind.
[[nodiscard]] bool read_xlsx(Package& package, const std::string& wanted, Sheet& sheet);
[[nodiscard]] bool read_ods(Package& package, const std::string& wanted, Sheet& sheet);

}  // namespace vitrine::ui::workbook
