#include "tests/support/allocations.h"

namespace {

thread_local size_t allocations_so_far = 0;

}  // namespace

size_t vitrine::test::allocation_count() {
    return allocations_so_far;
}

// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name):
// these are the names that glibc and the sanitizers provide for the purpose
extern "C" {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)

void __sanitizer_malloc_hook(const volatile void* /*block*/, size_t /*size*/) {
    ++allocations_so_far;
}

#else

void* __libc_malloc(size_t size);
void* __libc_calloc(size_t count, size_t size);
void* __libc_realloc(void* block, size_t size);

void* malloc(size_t size) noexcept {
    ++allocations_so_far;
    return __libc_malloc(size);
}

void* calloc(size_t count, size_t size) noexcept {
    ++allocations_so_far;
    return __libc_calloc(count, size);
}

void* realloc(void* block, size_t size) noexcept {
    ++allocations_so_far;
    return __libc_realloc(block, size);
}

#endif
}
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
