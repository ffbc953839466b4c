#include "runtime/deploy/keys.h"

#include <fmt/core.h>
#include <glib.h>

#include "base/file.h"
#include "base/module.h"
#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::runtime {
namespace {

constexpr size_t key_bytes = 32;

// The DER of such a key is always these bytes, and then the key.
struct KeyForm {
    std::string_view label;
    std::string_view start;
};

constexpr KeyForm private_form{
    "PRIVATE KEY", {"\x30\x2e\x02\x01\x00\x30\x05\x06\x03\x2b\x65\x70\x04\x22\x04\x20", 16}};
constexpr KeyForm public_form{"PUBLIC KEY",
                              {"\x30\x2a\x30\x05\x06\x03\x2b\x65\x70\x03\x21\x00", 12}};

std::vector<std::string> read_keys_of(const std::filesystem::path& file, const KeyForm& form) {
    const FileLocation start = FileLocation::start_of(file);
    std::string text;
    try {
        text = decode_text(read_file(file, 1), start);
    } catch (const FileError& error) {
        throw BadInput(start, fmt::format("cannot read the key: {}", error.what()));
    }

    std::vector<std::string> keys;
    const std::string opening = fmt::format("-----BEGIN {}-----", form.label);
    for (size_t at = text.find(opening); at != std::string::npos; at = text.find(opening, at + 1)) {
        const size_t first = at + opening.size();
        const std::string coded = text.substr(first, text.find('-', first) - first);
        gsize size = 0;
        const Owned<guchar, g_free> bytes(g_base64_decode(coded.c_str(), &size));
        const std::string der(bytes.get(), bytes.get() + size);
        if (der.size() != form.start.size() + key_bytes || !der.starts_with(form.start)) {
            throw BadInput(location_in(text, at, start),
                           "this key is damaged, or is not an Ed25519 key");
        }
        keys.push_back(der.substr(form.start.size()));
    }
    if (keys.empty()) {
        throw BadInput(start,
                       fmt::format("there is no {} in this file; `vitrine keygen` makes a pair",
                                   lowercase(form.label)));
    }
    return keys;
}

std::string to_pem(const std::string& key, const KeyForm& form) {
    const std::string der = std::string(form.start) + key;
    const Owned<char, g_free> coded(
        g_base64_encode(reinterpret_cast<const guchar*>(der.data()), der.size()));
    return fmt::format("-----BEGIN {0}-----\n{1}\n-----END {0}-----\n", form.label, coded.get());
}

}  // namespace

const BundleModule& bundle_module() {
    return load_module<BundleModule>();
}

std::string read_private_key(const std::filesystem::path& file) {
    return read_keys_of(file, private_form).front();
}

std::vector<std::string> read_public_keys(const std::filesystem::path& file) {
    return read_keys_of(file, public_form);
}

std::string private_key_pem(const std::string& seed) {
    return to_pem(seed, private_form);
}

std::string public_key_pem(const std::string& seed) {
    return to_pem(bundle_module().public_key(seed), public_form);
}

}  // namespace vitrine::runtime
