#include "runtime/setup/settings.h"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <array>
#include <map>
#include <regex>
#include <set>

#include "base/owned.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "ui/time/time_zone.h"

namespace vitrine::setup {
namespace {

constexpr std::string_view stored_password = "(stored in the sign)";
constexpr std::string_view no_break_space = "\u00a0";

// Its message completes a sentence that starts with the setting's name.
class WrongValue : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
    for (size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

// A Mac may save an accent apart from its letter, and a router's name has them as one.
std::string composed(const std::string& text) {
    const Owned<char, g_free> normal(g_utf8_normalize(text.c_str(), -1, G_NORMALIZE_NFC));
    return normal ? normal.get() : text;
}

std::string check_wifi_name(const std::string& value) {
    std::string name = composed(value);
    if (name.size() > 32) {
        throw WrongValue("is too long for a network's name, which has at most 32 bytes");
    }
    return name;
}

std::string check_password(const std::string& value) {
    if (value.find(stored_password) != std::string::npos) {
        throw WrongValue(fmt::format("must stand alone; delete the words {}", stored_password));
    }
    std::string password = with_plain_punctuation(composed(value));
    if (password.size() < 8 || password.size() > 63) {
        throw WrongValue("must have from 8 to 63 characters");
    }
    return password;
}

std::string check_country(const std::string& value) {
    if (!std::regex_match(value, std::regex("[A-Za-z]{2}"))) {
        throw WrongValue(
            fmt::format("must be two letters, such as US or DE, not {}", quote(value)));
    }
    std::string code = value;
    std::transform(code.begin(), code.end(), code.begin(),
                   [](char letter) { return letter & ~0x20; });
    return code == "UK" ? "GB" : code;
}

std::string check_name(const std::string& value) {
    std::string name = std::regex_replace(lowercase(value), std::regex("\\.local$"), "");
    name = std::regex_replace(name, std::regex("[ _]+"), "-");
    if (!std::regex_match(name, std::regex("[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?")) ||
        name == "localhost") {
        throw WrongValue(
            fmt::format("cannot be {}; use up to 63 of the letters a to z, digits and "
                        "hyphens, as in front-window",
                        quote(value)));
    }
    return name;
}

// A fixed offset would be an hour out for half of the year, and POSIX reads its sign backwards.
std::string check_time_zone(const std::string& value) {
    const bool is_offset = std::regex_search(lowercase(value), std::regex("^(utc|gmt|) *[-+]"));
    if (const auto zone = is_offset ? std::nullopt : ui::TimeZone::find(value)) {
        return zone->name();
    }
    const auto meant =
        is_offset ? std::nullopt : ui::TimeZone::closest_name(replace_all(value, " ", "_"));
    throw WrongValue(fmt::format("cannot be {}; {}", quote(value),
                                 meant ? fmt::format("did you mean {}?", *meant)
                                       : "write a region and a city, such as Europe/London"));
}

std::string check_rotation(const std::string& value) {
    std::smatch match;
    const std::string text = lowercase(value);
    if (!std::regex_match(text, match, std::regex("(0|90|180|270) *(°|º|deg|degrees)?"))) {
        throw WrongValue(fmt::format("must be 0, 90, 180 or 270, not {}", quote(value)));
    }
    return match[1];
}

std::string check_yes_or_no(const std::string& value) {
    static const std::set<std::string> yes{"yes", "y", "true", "on", "1"};
    static const std::set<std::string> no{"no", "n", "false", "off", "0"};
    if (!yes.contains(lowercase(value)) && !no.contains(lowercase(value))) {
        throw WrongValue(fmt::format("must be yes or no, not {}", quote(value)));
    }
    return yes.contains(lowercase(value)) ? "yes" : "no";
}

struct Key {
    std::string_view label;
    std::string_view alias;
    std::string Settings::*member;
    std::string (*check)(const std::string& value);
};

constexpr std::array keys{
    Key{"Wi-Fi name", "ssid", &Settings::wifi_name, check_wifi_name},
    Key{"Wi-Fi password", "password", &Settings::wifi_password, check_password},
    Key{"Wi-Fi country", "country", &Settings::wifi_country, check_country},
    Key{"Name", "hostname", &Settings::name, check_name},
    Key{"Time zone", "zone", &Settings::time_zone, check_time_zone},
    Key{"Rotation", "rotate", &Settings::rotation, check_rotation},
    Key{"USB stick", "usb", &Settings::usb_stick, check_yes_or_no},
    Key{"Management page", "management", &Settings::management_page, check_yes_or_no},
    Key{"Pair again", "pair", &Settings::pair_again, check_yes_or_no},
};

// "Wi-Fi name", "wifi_name" and "WiFi Name" are one key.
std::string letters_of(std::string_view label) {
    std::string letters = lowercase(label);
    std::erase_if(letters, [](char letter) { return letter < 'a' || letter > 'z'; });
    return letters;
}

const Key* find_key(std::string_view label) {
    const std::string letters = letters_of(label);
    const auto* const found = std::find_if(keys.begin(), keys.end(), [&](const Key& key) {
        return letters == letters_of(key.label) || letters == key.alias;
    });
    return found != keys.end() ? found : nullptr;
}

std::string describe_unknown_key(std::string_view label) {
    std::vector<std::string> names;
    std::transform(keys.begin(), keys.end(), std::back_inserter(names),
                   [](const Key& key) { return letters_of(key.label); });
    const std::optional<std::string> meant = closest(letters_of(label), names);
    return meant
               ? fmt::format("there is no such setting; did you mean {}?", find_key(*meant)->label)
               : "there is no such setting; to make the line a note, start it with #";
}

// Notepad's "ANSI" does not name its code page. The commonest is taken, and the screen shows the
// network's name as it was read.
std::string decode_settings(std::string_view bytes) {
    const bool is_wide = bytes.find('\0') != std::string_view::npos;
    if (is_wide || valid_utf8_length(bytes) == bytes.size()) {
        return decode_text(bytes, {});
    }
    std::string text;
    for (const char byte : bytes) {
        append_utf8(text, from_windows_1252(static_cast<unsigned char>(byte)));
    }
    return decode_text(text, {});
}

std::string trimmed(std::string_view text) {
    while ((text = trim(text)).starts_with(no_break_space)) {
        text.remove_prefix(no_break_space.size());
    }
    while ((text = trim(text)).ends_with(no_break_space)) {
        text.remove_suffix(no_break_space.size());
    }
    return std::string(text);
}

std::string unquoted(const std::string& value) {
    static const std::regex quoted("(?:\"|“|”|„)(.*)(?:\"|“|”)|(?:'|‘)(.*)(?:'|’)");
    std::smatch match;
    return std::regex_match(value, match, quoted) ? match.str(1) + match.str(2) : value;
}

class SettingsReader {
public:
    explicit SettingsReader(const Settings& last_good) : last_good_(last_good) {}

    // Returns the line as it should be written back.
    std::string read_line(std::string_view line, int number) {
        constexpr size_t longest_line = 500;
        number_ = number;
        const std::string text = trimmed(line);
        if (text.empty() || text.starts_with('#')) {
            return std::string(line);
        }

        const size_t colon = text.find_first_of(":=");
        if (colon == std::string::npos || text.size() > longest_line) {
            add_mistake("write a setting, a colon and its value, as in Rotation: 90");
        } else if (const Key* const key = find_key(text.substr(0, colon))) {
            if (const auto rest = read_value(*key, unquoted(trimmed(text.substr(colon + 1))))) {
                return fmt::format("{} {}", text.substr(0, colon + 1), *rest);
            }
        } else {
            add_mistake(describe_unknown_key(text.substr(0, colon)));
        }
        return std::string(line);
    }

    SettingsFile finish() {
        if (mentioned_.empty() && file_.mistakes.empty()) {
            file_.mistakes.emplace_back("settings.txt has no settings in it");
        }

        // A setting that is not mentioned may be the one that a wrong line meant.
        for (const Key& key : keys) {
            const bool keeps = !file_.mistakes.empty() || key.member == &Settings::wifi_password;
            if (!mentioned_.contains(&key) && keeps) {
                file_.settings.*key.member = last_good_.*key.member;
            }
        }
        return file_;
    }

private:
    void add_mistake(std::string_view message) {
        file_.mistakes.push_back(fmt::format("settings.txt, line {}: {}", number_, message));
    }

    // Returns what the file should say in place of `value`, if that must change.
    std::optional<std::string_view> read_value(const Key& key, const std::string& value) {
        mentioned_.insert(&key);
        if (value.empty()) {
            return std::nullopt;
        }

        const bool is_password = key.member == &Settings::wifi_password;
        try {
            if (is_password && value == stored_password) {
                take_stored_password(key);
                return std::nullopt;
            }
            set(key, key.check(value));
        } catch (const WrongValue& wrong) {
            add_mistake(fmt::format("{} {}", key.label, wrong.what()));
            file_.settings.*key.member = last_good_.*key.member;
            return std::nullopt;
        }

        if (key.member == &Settings::pair_again && file_.settings.pair_again == "yes") {
            return "no";
        }
        return is_password ? std::optional(stored_password) : std::nullopt;
    }

    // A password that is typed on another line wins, wherever that line is.
    void take_stored_password(const Key& key) {
        if (line_of_.contains(&key)) {
            return;
        }
        if (last_good_.wifi_password.empty()) {
            throw WrongValue("is not stored in this sign; type it again");
        }
        file_.settings.wifi_password = last_good_.wifi_password;
    }

    void set(const Key& key, const std::string& value) {
        const auto [first, is_first] = line_of_.emplace(&key, number_);
        if (!is_first && file_.settings.*key.member != value) {
            throw WrongValue(
                fmt::format("is also set on line {}; delete one of the two", first->second));
        }
        file_.settings.*key.member = value;
    }

    const Settings& last_good_;
    SettingsFile file_;
    std::set<const Key*> mentioned_;
    std::map<const Key*, int> line_of_;
    int number_ = 0;
};

}  // namespace

std::string with_plain_punctuation(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 8> plain{
        {{"‘", "'"},
         {"’", "'"},
         {"“", "\""},
         {"”", "\""},
         {"„", "\""},
         {"—", "--"},
         {"…", "..."},
         {no_break_space, " "}}};
    std::string result(text);
    for (const auto& [from, to] : plain) {
        result = replace_all(result, from, to);
    }
    return result;
}

SettingsFile read_settings(std::string_view bytes, const Settings& last_good) {
    if (bytes.starts_with("{\\rtf")) {
        return {last_good,
                {"settings.txt is rich text; in TextEdit, choose Format, Make Plain Text"}};
    }
    std::string text;
    try {
        text = decode_settings(bytes);
    } catch (const BadInput&) {
        return {last_good, {"settings.txt is not plain text; save it with Notepad or TextEdit"}};
    }

    // The byte-order mark and the line endings suit every version of both editors.
    SettingsReader reader(last_good);
    std::vector<std::string> lines;
    bool changed = false;
    for (const std::string_view line : split(text, '\n')) {
        lines.push_back(reader.read_line(line, static_cast<int>(lines.size()) + 1));
        changed = changed || lines.back() != line;
    }
    SettingsFile file = reader.finish();
    file.replacement = changed ? "\ufeff" + join(lines, "\r\n") : "";
    return file;
}

}  // namespace vitrine::setup
