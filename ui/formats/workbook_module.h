#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/module.h"

namespace vitrine::ui {

// The parts of a workbook that are read may unpack to this much in all.
inline constexpr size_t max_unpacked_mib = 32;

struct SheetCell {
    enum class Kind {
        text,
        number,
        boolean,
        iso_date,  // `text` is in ISO 8601
        duration,  // `number` counts days
        error,     // `text` is such as "#DIV/0!"
        no_result  // a formula that was saved without being calculated
    };

    uint32_t row = 0;  // counted from 0
    uint32_t column = 0;
    Kind kind = Kind::text;
    std::string text;  // for a number, how it is shown, if the file says
    double number = 0;
    std::string format;  // Excel's code for a number, such as "0.00" or "yyyy-mm-dd"

    // How many rows a merged cell covers.
    uint32_t row_span = 1;
};

struct Sheet {
    std::vector<std::string> names;  // of all the workbook's sheets
    bool was_found = false;
    bool counts_from_1904 = false;  // Excel's serial dates otherwise count from 1900
    std::vector<SheetCell> cells;   // those that are not empty
};

// What the module "workbook" exports.
struct WorkbookModule {
    static constexpr ModuleInterface interface { "workbook", 1 };

    // Reads the sheet that has this name or number, or the first visible one if `wanted` is empty.
    // Returns what is wrong, if anything.
    std::string (*read)(std::string_view bytes, const std::string& wanted, Sheet& sheet);
};

}  // namespace vitrine::ui
