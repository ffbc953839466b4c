// usage: writeback PID FILE
//
// Saves what the first CRTC of vkms shows as a binary PPM, through the kernel's writeback
// connector. Only the DRM master may do that, so this borrows the card from the process PID, which
// must be stopped meanwhile.

#include <drm_fourcc.h>
#include <err.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/pidfd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

static void require(int holds, const char* action) {
    if (!holds) {
        err(1, "cannot %s", action);  // NOLINT(concurrency-mt-unsafe): there is one thread
    }
}

static int borrow_card(int process) {
    const int handle = pidfd_open(process, 0);
    for (int number = 3; number < 256; ++number) {
        const int card = pidfd_getfd(handle, number, 0);
        if (card >= 0 && drmGetNodeTypeFromFd(card) == DRM_NODE_PRIMARY && drmIsMaster(card)) {
            return card;
        }
    }
    return -1;
}

static uint32_t find_writeback(int card, const drmModeRes* resources) {
    for (int index = 0; index < resources->count_connectors; ++index) {
        if (drmModeGetConnectorCurrent(card, resources->connectors[index])->connector_type ==
            DRM_MODE_CONNECTOR_WRITEBACK) {
            return resources->connectors[index];
        }
    }
    return 0;
}

static void set(int card, drmModeAtomicReq* request, uint32_t connector, const char* name,
                uint64_t value) {
    const drmModeObjectProperties* const all =
        drmModeObjectGetProperties(card, connector, DRM_MODE_OBJECT_CONNECTOR);
    for (uint32_t index = 0; index < all->count_props; ++index) {
        if (strcmp(drmModeGetProperty(card, all->props[index])->name, name) == 0) {
            drmModeAtomicAddProperty(request, connector, all->props[index], value);
        }
    }
}

static void save(const char* path, const unsigned char* pixels,
                 const struct drm_mode_create_dumb* buffer) {
    FILE* const file = fopen(path, "wb");
    require(file != NULL, "open the file");
    fprintf(file, "P6\n%u %u\n255\n", buffer->width, buffer->height);
    for (size_t y = 0; y < buffer->height; ++y) {
        for (size_t x = 0; x < buffer->width; ++x) {
            const unsigned char* const pixel = pixels + y * buffer->pitch + x * 4;
            const unsigned char rgb[] = {pixel[2], pixel[1], pixel[0]};
            fwrite(rgb, 1, sizeof rgb, file);
        }
    }
    require(fclose(file) == 0, "write the file");
}

int main(int count, char** arguments) {
    const int card = count == 3 ? borrow_card((int)strtol(arguments[1], NULL, 10)) : -1;
    require(drmSetClientCap(card, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1) == 0, "borrow the card");
    const drmModeRes* const resources = drmModeGetResources(card);
    const uint32_t connector = find_writeback(card, resources);
    const drmModeCrtc* const crtc = drmModeGetCrtc(card, resources->crtcs[0]);

    struct drm_mode_create_dumb buffer = {crtc->mode.vdisplay, crtc->mode.hdisplay, 32};
    require(drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) == 0, "make a buffer");
    uint32_t framebuffer = 0;
    drmModeAddFB2(card, buffer.width, buffer.height, DRM_FORMAT_XRGB8888,
                  (uint32_t[4]){buffer.handle}, (uint32_t[4]){buffer.pitch}, (uint32_t[4]){0},
                  &framebuffer, 0);

    struct pollfd written = {.fd = -1, .events = POLLIN};
    drmModeAtomicReq* const request = drmModeAtomicAlloc();
    set(card, request, connector, "CRTC_ID", crtc->crtc_id);
    set(card, request, connector, "WRITEBACK_FB_ID", framebuffer);
    set(card, request, connector, "WRITEBACK_OUT_FENCE_PTR", (uintptr_t)&written.fd);
    require(drmModeAtomicCommit(card, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL) == 0, "commit");
    require(poll(&written, 1, 60000) == 1, "wait for the picture");

    // The card is left as it was found.
    drmModeAtomicSetCursor(request, 0);
    set(card, request, connector, "CRTC_ID", 0);
    require(drmModeAtomicCommit(card, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL) == 0, "detach");
    drmSetClientCap(card, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 0);

    struct drm_mode_map_dumb map = {.handle = buffer.handle};
    require(drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map) == 0, "map the buffer");
    save(arguments[2], mmap(NULL, buffer.size, PROT_READ, MAP_SHARED, card, (off_t)map.offset),
         &buffer);
    return 0;
}
