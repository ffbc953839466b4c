// Preloaded into a sign, this makes the kernel seem to have only $SCANOUT_LIMIT bytes for dumb
// buffers, as a board with a small CMA area has. x86 kernels have no such limit of their own.
#include <dlfcn.h>
#include <drm.h>
#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

// The kernel gives out the lowest free handle, so a short table is enough.
enum { HANDLES = 1024 };

static uint64_t bytes_by_handle[HANDLES];
static pthread_mutex_t table_lock = PTHREAD_MUTEX_INITIALIZER;

static int real_ioctl(int descriptor, unsigned long request, void* argument) {
    int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    return next(descriptor, request, argument);
}

static void record(uint32_t handle, uint64_t bytes) {
    if (handle >= HANDLES)
        abort();
    pthread_mutex_lock(&table_lock);
    bytes_by_handle[handle] = bytes;
    pthread_mutex_unlock(&table_lock);
}

static uint64_t bytes_in_use(void) {
    uint64_t sum = 0;
    pthread_mutex_lock(&table_lock);
    for (int handle = 0; handle < HANDLES; handle++)
        sum += bytes_by_handle[handle];
    pthread_mutex_unlock(&table_lock);
    return sum;
}

static int create_buffer(int card, struct drm_mode_create_dumb* buffer) {
    const char* limit = getenv("SCANOUT_LIMIT");
    const uint64_t wanted = (uint64_t)buffer->width * buffer->height * buffer->bpp / 8;
    if (limit && bytes_in_use() + wanted > strtoull(limit, NULL, 10)) {
        (void)fprintf(stderr, "scanout_limit: refused %ux%u\n", buffer->width, buffer->height);
        errno = ENOMEM;
        return -1;
    }

    const int result = real_ioctl(card, DRM_IOCTL_MODE_CREATE_DUMB, buffer);
    if (result == 0)
        record(buffer->handle, buffer->size);
    return result;
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved
__attribute__((visibility("default"))) int ioctl(int descriptor, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void* argument = va_arg(rest, void*);
    va_end(rest);

    if (request == DRM_IOCTL_MODE_CREATE_DUMB)
        return create_buffer(descriptor, argument);
    if (request == DRM_IOCTL_MODE_DESTROY_DUMB)
        record(((struct drm_mode_destroy_dumb*)argument)->handle, 0);
    if (request == DRM_IOCTL_GEM_CLOSE)
        record(((struct drm_gem_close*)argument)->handle, 0);
    return real_ioctl(descriptor, request, argument);
}
