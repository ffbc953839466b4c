#pragma once

#include "ui/formats/readers.h"

namespace vitrine::ui {

// Finds the numbers and dates among the text cells of a CSV file or a sheet. How they are spelt is
// judged from the whole file. A cell that could be read in two ways stays text, and a warning says
// what to set. `lines` has each row's line in the file.
void type_cells(Table& table, const std::vector<int>& lines, char delimiter, ReadContext& reading);

}  // namespace vitrine::ui
