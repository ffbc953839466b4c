#include "runtime/remote/credentials.h"

#include <cstdlib>

#include "base/digest.h"
#include "base/file.h"
#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::runtime {

std::string find_credential(const char* variable, const char* credential) {
    if (const char* const value = secure_getenv(variable); value != nullptr && *value != '\0') {
        return std::string(trim(value));
    }
    const char* const folder = secure_getenv("CREDENTIALS_DIRECTORY");
    try {
        const auto file = std::filesystem::path(folder != nullptr ? folder : "") / credential;
        return folder != nullptr
                   ? std::string(trim(decode_text(read_file(file, 1), Place::start_of(file))))
                   : "";
    } catch (const FileError&) {
        return "";
    }
}

std::string control_token() {
    return find_credential("VITRINE_TOKEN", "token");
}

bool equals_secret(std::string_view given, std::string_view secret) {
    const std::string ours = sha256(secret);
    const std::string theirs = sha256(given);
    volatile unsigned difference = 0;
    for (size_t index = 0; index < ours.size(); ++index) {
        difference = difference | static_cast<unsigned>(ours[index] ^ theirs[index]);
    }
    return difference == 0;
}

}  // namespace vitrine::runtime
