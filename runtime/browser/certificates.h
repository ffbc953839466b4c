#pragma once

#include <string>

namespace vitrine::browser {

// Makes this process and its children trust these certificates in place of the system's. Call it
// before any thread starts. Throws std::system_error.
void replace_trusted_certificates(const std::string& pem);

}  // namespace vitrine::browser
