#pragma once

#include "runtime/net/server_module.h"

namespace vitrine::runtime {

// See ServerModule::make_certificate.
[[nodiscard]] Certificate make_self_signed(const std::vector<std::string>& names);

}  // namespace vitrine::runtime
