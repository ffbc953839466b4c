#pragma once

#include "runtime/sign/host_addresses.h"
#include "ui/model/layout.h"

namespace vitrine::runtime {

// A layout that says what is wrong with the user's, and where to go to mend it. It needs no file.
[[nodiscard]] std::shared_ptr<const ui::Layout> make_error_screen(std::span<const Problem> problems,
                                                                  const HostAddresses& host);

}  // namespace vitrine::runtime
