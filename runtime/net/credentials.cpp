#include "runtime/net/credentials.h"

#include <fmt/core.h>
#include <sys/random.h>

#include <system_error>
#include <vector>

#include "base/digest.h"
#include "base/environment.h"
#include "base/file.h"
#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::runtime {

std::string find_credential(const char* variable, const char* credential) {
    const std::string value = environment_variable(variable);
    const std::filesystem::path folder = environment_variable("CREDENTIALS_DIRECTORY");
    if (!value.empty() || folder.empty()) {
        return std::string(trim(value));
    }
    try {
        const std::filesystem::path file = folder / credential;
        return std::string(trim(decode_text(read_file(file, 1), FileLocation::start_of(file))));
    } catch (const FileError&) {
        return "";
    }
}

std::string control_token() {
    return find_credential("VITRINE_TOKEN", "token");
}

std::string random_hex(size_t byte_count) {
    std::vector<uint8_t> bytes(byte_count);
    if (getrandom(bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
        throw std::system_error(errno, std::generic_category(), "getrandom");
    }
    std::string digits;
    for (const uint8_t byte : bytes) {
        digits += fmt::format("{:02x}", byte);
    }
    return digits;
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
