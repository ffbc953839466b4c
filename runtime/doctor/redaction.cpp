#include "runtime/doctor/redaction.h"

#include <glib.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "base/environment.h"
#include "base/owned.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

using GlibText = Owned<char, g_free>;

// A path may hold spaces, so it is taken to run to a quote, a colon or the end of its line.
constexpr const char* user_path =
    R"((?<![\w/<>.~])(?!/(?:dev|sys|proc|usr|lib|boot)/)(?:~|\.\.?)?/[^\s/\d][^\n:'"`]*)"
    R"(|(?<![\w/<>.~])/\d+/[^\n:'"`]*)";
constexpr const char* url = R"(\b[a-z][a-z0-9+.-]*://[^\s'"]+)";
constexpr const char* mail_address = R"([\w.+-]+@[a-z][\w-]*(?:\.[\w-]+)+)";

// The name of a Raspberry Pi's GPU, such as "V3D 4.2.14.0", only looks like an address.
constexpr const char* ipv4_address = R"((?<![\w.])(?<!V3D )(?:\d{1,3}\.){3}\d{1,3}(?!\w|\.\d))";
constexpr const char* ipv6_or_mac_address =
    R"((?<![\w:])(?:(?:[0-9a-f]{1,4}:){5,7}[0-9a-f]{1,4})"
    R"(|(?:[0-9a-f]{1,4}:){1,6}(?::[0-9a-f]{1,4}){1,6})(?!\w))";

void replace_matches(std::string& text, const std::string& pattern, const char* placeholder) {
    const auto flags = static_cast<GRegexCompileFlags>(G_REGEX_CASELESS | G_REGEX_RAW);
    const Owned<GRegex, g_regex_unref> regex(g_regex_new(pattern.c_str(), flags, {}, nullptr));
    const GlibText replaced(
        regex ? g_regex_replace_literal(regex.get(), text.c_str(), -1, 0, placeholder, {}, nullptr)
              : nullptr);
    text = replaced ? replaced.get() : "<withheld>";
}

}  // namespace

std::vector<std::string> private_words() {
    std::vector<std::string> words{g_get_host_name(), environment_variable("SUDO_USER")};
    words.push_back(words.front().substr(0, words.front().find('.')));
    if (const passwd* const user = getpwuid(getuid()); user != nullptr && user->pw_uid != 0) {
        words.emplace_back(user->pw_name);
    }
    for (const char* file :
         {"/etc/machine-id", "/proc/device-tree/serial-number", "/sys/class/dmi/id/product_serial",
          "/sys/class/dmi/id/board_serial"}) {
        if (std::string line; std::getline(std::ifstream(file), line)) {
            words.emplace_back(trim(line.substr(0, line.find('\0'))));
        }
    }

    // Defaults identify nobody, and replacing them would garble the board's name or our own.
    std::erase_if(words, [](const std::string& word) {
        return word.size() < 2 || word == "pi" || word == "vitrine" || word == "debian";
    });
    return words;
}

std::string redact(std::string text, const std::vector<std::string>& words) {
    replace_matches(text, url, "<address>");
    replace_matches(text, user_path, "<path>");
    for (const char* address : {mail_address, ipv4_address, ipv6_or_mac_address}) {
        replace_matches(text, address, "<address>");
    }
    for (const std::string& word : words) {
        const GlibText literal(g_regex_escape_string(word.c_str(), -1));
        replace_matches(text, std::string("(?<![a-z0-9<])") + literal.get() + "(?![a-z0-9>])",
                        "<name>");
    }
    return text;
}

}  // namespace vitrine::runtime
