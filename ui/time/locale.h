#pragma once

#include <clocale>

#include "ui/time/time_zone.h"

namespace vitrine::ui {

// Names of days and months, and the customary forms of dates. Always in UTF-8.
class Locale {
public:
    // English, whatever the environment says, so that a sign reads the same under systemd.
    Locale();

    // One that is installed, as "de_DE", "de-DE" or "de_DE.UTF-8".
    [[nodiscard]] static std::optional<Locale> find(const std::string& name);

    [[nodiscard]] const std::string& name() const { return name_; }

    // As strftime.
    [[nodiscard]] std::string format(const std::string& pattern, Time time,
                                     const TimeZone& zone) const;

    // With the locale's decimal mark and digit groups.
    [[nodiscard]] std::string format(double number, int decimals) const;

    // Texts are in alphabetical order if these are in the order of their bytes.
    [[nodiscard]] std::string collation_key(const std::string& text) const;

    // When `format` next gives another text; at the latest, in a month.
    [[nodiscard]] Time next_change(const std::string& pattern, Time time,
                                   const TimeZone& zone) const;

private:
    Locale(std::string name, locale_t locale);

    std::string name_;
    std::shared_ptr<std::remove_pointer_t<locale_t>> locale_;
};

// The first conversion of a strftime pattern that is not one, such as "%Q"; else empty.
[[nodiscard]] std::string unknown_conversion(const std::string& pattern);

}  // namespace vitrine::ui
