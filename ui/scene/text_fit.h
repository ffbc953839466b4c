#pragma once

#include "ui/model/layout.h"

namespace vitrine::ui {

// Lays the sign out with its data, and returns a warning for each widget whose text is cut short.
// It looks at every page, at the pages that containers turn, and at what `when` hides for now. A
// repeated widget is reported once, for its first such row.
[[nodiscard]] std::vector<Problem> find_cut_texts(const Layout& layout, const SceneInputs& inputs,
                                                  Time now);

}  // namespace vitrine::ui
