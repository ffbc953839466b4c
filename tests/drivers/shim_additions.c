// Preloaded ahead of Mesa's drm-shim, this answers the ioctls that the shim lacks. It stands in
// for the kernel alone, so every check that the Vulkan driver makes still runs.

#include <dlfcn.h>
#include <glob.h>
#include <msm_drm.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Debian's libdrm has no headers for v3d, panfrost and panthor. These are from the kernel's uapi.
struct v3d_param {
    uint32_t param, pad;
    uint64_t value;
};
struct v3d_buffer {
    uint32_t size, flags, handle, offset;
};
struct panfrost_buffer {
    uint32_t size, flags, handle, pad;
    uint64_t offset;
};
struct panthor_buffer {
    uint64_t size;
    uint32_t flags, exclusive_vm, handle, pad;
};
#define V3D_CREATE_BO DRM_IOWR(DRM_COMMAND_BASE + 2, struct v3d_buffer)
#define V3D_GET_PARAM DRM_IOWR(DRM_COMMAND_BASE + 4, struct v3d_param)
#define V3D_SUPPORTS_MULTISYNC 11
#define PANFROST_CREATE_BO DRM_IOWR(DRM_COMMAND_BASE + 2, struct panfrost_buffer)
#define PANTHOR_BO_CREATE DRM_IOWR(DRM_COMMAND_BASE + 5, struct panthor_buffer)

static int shim_ioctl(int fd, unsigned long request, void* argument) {
    int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    return next(fd, request, argument);
}

static int kernel_driver_is(int fd, const char* wanted) {
    char name[32] = "";
    struct drm_version version = {.name_len = sizeof name - 1, .name = name};
    return shim_ioctl(fd, DRM_IOCTL_VERSION, &version) == 0 && strcmp(name, wanted) == 0;
}

// A shim runs nothing, so a fresh buffer of the dma-buf's size is as good as the dma-buf itself.
static int import_buffer(int fd, struct drm_prime_handle* prime) {
    const off_t size = lseek(prime->fd, 0, SEEK_END);
    int result = -1;
    if (kernel_driver_is(fd, "v3d")) {
        struct v3d_buffer buffer = {.size = size};
        result = shim_ioctl(fd, V3D_CREATE_BO, &buffer);
        prime->handle = buffer.handle;
    } else if (kernel_driver_is(fd, "panfrost")) {
        struct panfrost_buffer buffer = {.size = size};
        result = shim_ioctl(fd, PANFROST_CREATE_BO, &buffer);
        prime->handle = buffer.handle;
    } else if (kernel_driver_is(fd, "panthor")) {
        struct panthor_buffer buffer = {.size = size};
        result = shim_ioctl(fd, PANTHOR_BO_CREATE, &buffer);
        prime->handle = buffer.handle;
    } else if (kernel_driver_is(fd, "msm")) {
        struct drm_msm_gem_new buffer = {.size = size};
        result = shim_ioctl(fd, DRM_IOCTL_MSM_GEM_NEW, &buffer);
        prime->handle = buffer.handle;
    }
    return result;
}

static int running_threads(void) {
    glob_t threads;
    int count = 0;
    if (glob("/proc/self/task/*/stat", 0, NULL, &threads) == 0) {
        for (size_t index = 0; index < threads.gl_pathc; ++index) {
            FILE* const file = fopen(threads.gl_pathv[index], "re");
            char state = 'S';
            if (file != NULL) {
                count += fscanf(file, "%*d (%*[^)]) %c", &state) == 1 && state != 'S';
                fclose(file);
            }
        }
        globfree(&threads);
    }
    return count;
}

// v3dv submits work from a thread of its own. The kernel ends a wait only after that thread has
// submitted, but the shim ends it at once, and the fence is then freed while the thread needs it.
static void wait_for_other_threads(void) {
    for (int tries = 0; tries < 500 && running_threads() > 1; ++tries) {
        usleep(10000);
    }
}

__attribute__((visibility("default"))) int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void* const argument = va_arg(rest, void*);
    va_end(rest);

    if (request == DRM_IOCTL_PRIME_FD_TO_HANDLE) {
        return import_buffer(fd, argument);
    }

    // The size of this request differs between versions of the kernel's headers.
    const int is_wait =
        _IOC_TYPE(request) == DRM_IOCTL_BASE && _IOC_NR(request) == _IOC_NR(DRM_IOCTL_SYNCOBJ_WAIT);
    if (is_wait && gettid() == getpid() && kernel_driver_is(fd, "v3d")) {
        wait_for_other_threads();
    }
    if (request == V3D_GET_PARAM && kernel_driver_is(fd, "v3d")) {
        struct v3d_param* const asked = argument;
        if (asked->param == V3D_SUPPORTS_MULTISYNC) {
            asked->value = 1;
            return 0;
        }
    }
    return shim_ioctl(fd, request, argument);
}
