#pragma once

#include <cstdint>

namespace vitrine::runtime {

// Any user of a computer can connect to its loopback address. This says whether all TCP connections
// that were made to `port` there belong to our own user or to root. Throws FileError if the kernel
// does not tell.
[[nodiscard]] bool all_clients_are_ours(uint16_t port);

}  // namespace vitrine::runtime
