#include <unicode/ureldatefmt.h>
#include <unicode/ustring.h>

#include <array>
#include <cstdlib>

#include "base/owned.h"
#include "ui/time/relative_module.h"

namespace vitrine::ui {
namespace {

URelativeDateTimeUnit icu_unit(int amount, RelativeUnit unit) {
    if (unit == RelativeUnit::day) {
        return UDAT_REL_UNIT_DAY;
    }
    if (amount == 0) {
        return UDAT_REL_UNIT_SECOND;  // only this unit is worded as "now"
    }
    return unit == RelativeUnit::hour ? UDAT_REL_UNIT_HOUR : UDAT_REL_UNIT_MINUTE;
}

// Each call of ICU does nothing once `status` holds an error.
std::string phrase(const std::string& locale, int amount, RelativeUnit unit) {
    const bool in_days = unit == RelativeUnit::day;
    UErrorCode status = U_ZERO_ERROR;
    const Owned<URelativeDateTimeFormatter, ureldatefmt_close> formatter(
        ureldatefmt_open(locale.c_str(), nullptr, in_days ? UDAT_STYLE_LONG : UDAT_STYLE_SHORT,
                         UDISPCTX_CAPITALIZATION_NONE, &status));

    const bool has_name = amount == 0 || (in_days && std::abs(amount) == 1);
    const auto format = has_name ? ureldatefmt_format : ureldatefmt_formatNumeric;
    std::array<UChar, 128> wide{};
    const int32_t length =
        format(formatter.get(), amount, icu_unit(amount, unit), wide.data(), wide.size(), &status);

    std::array<char, 4 * wide.size()> text{};
    u_strToUTF8(text.data(), text.size(), nullptr, wide.data(), length, &status);
    return U_SUCCESS(status) != 0 ? text.data() : "";
}

}  // namespace

VITRINE_EXPORT_MODULE(RelativeTimeModule, phrase);

}  // namespace vitrine::ui
