// lavapipe offers DRM modifiers only if it can open /dev/udmabuf, although it needs that device
// only to export. Preloading this lets it import on a machine that has none.

#include <dlfcn.h>
#include <stdarg.h>
#include <string.h>

__attribute__((visibility("default"))) int open64(const char* path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const unsigned mode = va_arg(rest, unsigned);
    va_end(rest);

    int (*next)(const char*, int, ...) = dlsym(RTLD_NEXT, "open64");
    return next(strcmp(path, "/dev/udmabuf") == 0 ? "/dev/null" : path, flags, mode);
}
