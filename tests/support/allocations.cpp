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

int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void*, size_t),
                                              void (*on_free)(const volatile void*));

[[gnu::constructor]] static void count_allocations() {
    __sanitizer_install_malloc_and_free_hooks(
        [](const volatile void*, size_t) { ++allocations_so_far; }, [](const volatile void*) {});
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
