#pragma once

#include <filesystem>

#include "runtime/net/server_module.h"

namespace vitrine::runtime {

// The sign's own certificate, which is made at the first call and kept in `folder` as tls.crt and
// tls.key. It names this machine, and the address that it listens on. Throws std::runtime_error.
[[nodiscard]] Certificate own_certificate(const std::filesystem::path& folder,
                                          const std::string& address);

// The SHA-256 of the first certificate in PEM text, as browsers show it: "3F 2A 9C ...".
[[nodiscard]] std::string fingerprint_of(const std::string& pem);

}  // namespace vitrine::runtime
