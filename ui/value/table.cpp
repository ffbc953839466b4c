#include "ui/value/table.h"

#include <algorithm>

namespace vitrine::ui {

std::optional<size_t> Table::column_named(std::string_view name) const {
    const auto fold = [](char letter) {
        return letter == ' ' || letter == '-' ? '_'
                                              : std::tolower(static_cast<unsigned char>(letter));
    };
    auto found = std::find(columns.begin(), columns.end(), name);
    if (found == columns.end()) {
        found = std::find_if(columns.begin(), columns.end(), [&](const std::string& column) {
            return std::equal(column.begin(), column.end(), name.begin(), name.end(),
                              [&](char a, char b) { return fold(a) == fold(b); });
        });
    }
    return found == columns.end() ? std::nullopt : std::optional<size_t>(found - columns.begin());
}

}  // namespace vitrine::ui
