#pragma once

#include <string>

#include "base/module.h"

namespace vitrine::ui {

enum class RelativeUnit { minute, hour, day };

// What the module "icu" exports.
struct RelativeTimeModule {
    static constexpr ModuleInterface interface { "icu", 1 };

    // Words a time so many units from now, in a locale such as "de_DE". No minutes are "now", and
    // the days from -1 to 1 go by their names. The result is empty if that fails.
    std::string (*phrase)(const std::string& locale, int amount, RelativeUnit unit);
};

}  // namespace vitrine::ui
