#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vitrine::setup {

// What the owner of a system image chooses in settings.txt. Every value is checked, and is in one
// fixed spelling.
struct Settings {
    std::string wifi_name;
    std::string wifi_password;  // It is empty for an open network.
    std::string wifi_country;   // such as "DE"
    std::string name;           // A host name. If it is empty, the sign makes one up.
    std::string time_zone = "UTC";
    std::string rotation = "0";  // in degrees, clockwise
    std::string usb_stick = "no";
    std::string management_page = "yes";
    std::string pair_again = "no";
};

struct SettingsFile {
    Settings settings;

    // Sentences for the screen. They never quote a password, or a line that might hold one.
    std::vector<std::string> mistakes;

    // The file as it should be written back, without the password and with "Pair again" reset. It
    // is empty if the file needs no change.
    std::string replacement;
};

// Reads the file as an editor saved it. A setting that a mistake affects keeps its `last_good`
// value.
[[nodiscard]] SettingsFile read_settings(std::string_view bytes, const Settings& last_good);

// Undoes the curly quotes, long dashes and the like that an editor puts in while one types.
[[nodiscard]] std::string with_plain_punctuation(std::string_view text);

}  // namespace vitrine::setup
