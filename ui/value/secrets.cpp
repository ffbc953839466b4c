#include "ui/value/secrets.h"

#include <fmt/core.h>
#include <glib.h>

#include "base/access_policy.h"
#include "base/file.h"
#include "base/strings.h"

namespace vitrine::ui {
namespace {

std::string read_secret(std::string_view reference, const FileLocation& location) {
    const std::string name(reference.substr(reference.find(':') + 1));
    if (const auto& bundle = location.access_policy;
        bundle && !bundle->secrets.contains(std::string(reference))) {
        throw FileError(
            fmt::format("this screen does not offer the secret {} to layouts that are sent to it; "
                        "name it with --secret",
                        quote(reference)));
    }
    if (reference.starts_with("env:")) {
        const char* const value = g_getenv(name.c_str());
        if (value == nullptr) {
            throw FileError(fmt::format("the variable {} is not set", quote(name)));
        }
        return value;
    }
    if (!reference.starts_with("file:")) {
        throw FileError(
            fmt::format("expected ${{env:NAME}} or ${{file:PATH}}, found {}", quote(reference)));
    }
    try {
        return read_file(std::filesystem::path(*location.file).parent_path() / name, 1);
    } catch (const FileError& error) {
        throw FileError(fmt::format("cannot read the secret {}: {}", quote(name), error.what()));
    }
}

}  // namespace

std::string with_secrets(std::string_view text, SecretUse use, const FileLocation& location) {
    std::string result;
    for (size_t open = text.find("${"); text.find('}', open) != std::string_view::npos;
         open = text.find("${")) {
        const size_t close = text.find('}', open);
        const std::string secret(
            trim(read_secret(text.substr(open + 2, close - open - 2), location)));
        const bool encoded = use == SecretUse::in_url && (open > 0 || !result.empty());
        result += text.substr(0, open);
        result +=
            encoded ? Owned<char, g_free>(g_uri_escape_string(secret.c_str(), nullptr, FALSE)).get()
                    : secret;
        text.remove_prefix(close + 1);
    }
    result += text;
    if (result.find_first_of("\r\n") != std::string::npos) {
        throw FileError("an address or a header must not contain a line break");
    }
    return result;
}

std::vector<std::string> header_lines(const Headers& headers, const FileLocation& location) {
    std::vector<std::string> lines;
    for (const auto& [name, value] : headers) {
        lines.push_back(
            with_secrets(fmt::format("{}: {}", name, value), SecretUse::in_header, location));
    }
    return lines;
}

}  // namespace vitrine::ui
