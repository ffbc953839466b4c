#pragma once

#include <cstddef>

namespace vitrine::test {

// How often this thread has called malloc, calloc or realloc. `new` and C libraries count too.
[[nodiscard]] size_t allocation_count();

}  // namespace vitrine::test
