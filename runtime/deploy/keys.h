#pragma once

#include <filesystem>
#include <vector>

#include "runtime/deploy/bundle_module.h"

// Ed25519 keys in PEM files, as RFC 8410 defines them and OpenSSL writes them.
namespace vitrine::runtime {

[[nodiscard]] const BundleModule& bundle_module();

// These two throw BadInput. A file may hold several public keys.
[[nodiscard]] std::string read_private_key(const std::filesystem::path& file);
[[nodiscard]] std::vector<std::string> read_public_keys(const std::filesystem::path& file);

[[nodiscard]] std::string private_key_pem(const std::string& seed);
[[nodiscard]] std::string public_key_pem(const std::string& seed);

}  // namespace vitrine::runtime
