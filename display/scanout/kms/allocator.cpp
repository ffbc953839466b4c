#include "display/scanout/kms/allocator.h"

#include <fcntl.h>
#include <gbm.h>

#include <algorithm>
#include <array>
#include <set>
#include <system_error>

namespace vitrine::scanout::kms {
namespace {

void check(int result, const char* action) {
    if (result != 0) {
        throw std::system_error(errno, std::generic_category(), action);
    }
}

Mapping map_handle(const Card& card, uint32_t handle, size_t size) {
    drm_mode_map_dumb request{.handle = handle};
    check(drmIoctl(card.fd(), DRM_IOCTL_MODE_MAP_DUMB, &request), "cannot map a buffer");
    return {card.fd(), request.offset, size};
}

bool allows_linear(const BufferRequest& request) {
    return request.modifiers.empty() ||
           std::count(request.modifiers.begin(), request.modifiers.end(), DRM_FORMAT_MOD_LINEAR) >
               0;
}

// The modifier of what this makes is linear, unless `negotiated` comes back set.
gbm_bo* create_object(gbm_device* device, const BufferRequest& request, bool& negotiated) {
    const std::vector<uint64_t>& modifiers = request.modifiers;
    const bool has_choice = std::any_of(modifiers.begin(), modifiers.end(), [](uint64_t modifier) {
        return modifier != DRM_FORMAT_MOD_LINEAR;
    });
    gbm_bo* object = has_choice ? gbm_bo_create_with_modifiers(device, request.size.width,
                                                               request.size.height, request.format,
                                                               modifiers.data(), modifiers.size())
                                : nullptr;
    negotiated = object != nullptr;
    if (object == nullptr && allows_linear(request)) {
        const Extent size = request.padded_size();
        const uint32_t writer = modifiers.empty() ? GBM_BO_USE_WRITE : GBM_BO_USE_RENDERING;
        object = gbm_bo_create(device, size.width, size.height, request.format,
                               GBM_BO_USE_SCANOUT | GBM_BO_USE_LINEAR | writer);
    }
    return object;
}

// The kernel gives one dma-buf the same handle each time, and does not count its users.
class ImportedHandles : NonCopyable {
public:
    explicit ImportedHandles(const Card& card) : card_(card) {}

    ~ImportedHandles() {
        for (const uint32_t handle : handles_) {
            drmCloseBufferHandle(card_.fd(), handle);
        }
    }

    [[nodiscard]] uint32_t add(int dma_buf) {
        uint32_t handle = 0;
        check(drmPrimeFDToHandle(card_.fd(), dma_buf, &handle), "cannot import a decoder's buffer");
        handles_.insert(handle);
        return handle;
    }

private:
    const Card& card_;
    std::set<uint32_t> handles_;
};

}  // namespace

Framebuffer::Framebuffer(std::shared_ptr<const Card> card, Storage storage)
    : Buffer(storage.layout), card_(std::move(card)), storage_(std::move(storage)) {
    std::array<uint32_t, 4> handles{};
    std::array<uint32_t, 4> pitches{};
    std::array<uint32_t, 4> offsets{};
    std::array<uint64_t, 4> modifiers{};
    const bool explicit_modifier = card_->has_capability(DRM_CAP_ADDFB2_MODIFIERS);
    for (size_t i = 0; i < layout().planes.size(); ++i) {
        handles.at(i) =
            storage_.plane_handles.empty() ? storage_.handle : storage_.plane_handles[i];
        pitches.at(i) = layout().planes[i].pitch;
        offsets.at(i) = layout().planes[i].offset;
        modifiers.at(i) = layout().modifier;
    }
    check(drmModeAddFB2WithModifiers(card_->fd(), layout().size.width, layout().size.height,
                                     layout().format, handles.data(), pitches.data(),
                                     offsets.data(), explicit_modifier ? modifiers.data() : nullptr,
                                     &id_, explicit_modifier ? DRM_MODE_FB_MODIFIERS : 0),
          "cannot make a framebuffer");
}

Framebuffer::~Framebuffer() {
    drmModeRmFB(card_->fd(), id_);
}

UniqueFd Framebuffer::export_dma_buf() const {
    int fd = -1;
    drmPrimeHandleToFD(card_->fd(), storage_.handle, DRM_CLOEXEC | DRM_RDWR, &fd);
    return UniqueFd(fd);
}

// Buffers die on any thread, and GBM promises no thread safety.
struct Allocator::Gbm {
    std::shared_ptr<const Card> card;
    Owned<gbm_device, gbm_device_destroy> device;
    std::mutex mutex;
};

std::shared_ptr<Buffer> Allocator::allocate(const BufferRequest& request) {
    if (request.cpu_only) {
        return allocate_dumb(request);
    }
    try {
        return allocate_with_gbm(request);
    } catch (const std::system_error&) {
        if (!allows_linear(request)) {
            throw;
        }
    }
    return allocate_dumb(request);
}

std::shared_ptr<Buffer> Allocator::allocate_with_gbm(const BufferRequest& request) {
    if (!gbm_) {
        gbm_ = std::make_shared<Gbm>();
        gbm_->card = card_;
        gbm_->device.reset(gbm_create_device(card_->fd()));
    }

    bool negotiated = false;
    gbm_bo* object = nullptr;
    if (const std::scoped_lock lock(gbm_->mutex); gbm_->device) {
        object = create_object(gbm_->device.get(), request, negotiated);
    }
    check(object == nullptr ? -1 : 0, "GBM cannot allocate a buffer");

    Storage storage{
        .layout = {request.size, request.format,
                   negotiated ? gbm_bo_get_modifier(object) : DRM_FORMAT_MOD_LINEAR},
        .handle = gbm_bo_get_handle(object).u32,
        .owner = std::shared_ptr<gbm_bo>(object,
                                         [gbm = gbm_](gbm_bo* unused) {
                                             const std::scoped_lock lock(gbm->mutex);
                                             gbm_bo_destroy(unused);
                                         }),
    };
    if (negotiated) {
        for (int i = 0; i < gbm_bo_get_plane_count(object); ++i) {
            storage.layout.planes.push_back(
                {gbm_bo_get_offset(object, i), gbm_bo_get_stride_for_plane(object, i)});
        }
    } else {
        storage.layout.planes.push_back({0, gbm_bo_get_stride(object)});
    }
    if (request.modifiers.empty()) {
        storage.mapping = map_handle(*card_, storage.handle,
                                     size_t{storage.layout.pitch()} * gbm_bo_get_height(object));
    }
    return std::make_shared<Framebuffer>(card_, std::move(storage));
}

std::shared_ptr<Buffer> Allocator::allocate_dumb(const BufferRequest& request) const {
    const Extent size = request.padded_size();
    drm_mode_create_dumb dumb{
        .height = static_cast<uint32_t>(size.height),
        .width = static_cast<uint32_t>(size.width),
        .bpp = 8 * bytes_per_pixel(request.format),
    };
    check(drmIoctl(card_->fd(), DRM_IOCTL_MODE_CREATE_DUMB, &dumb), "cannot allocate a buffer");

    Storage storage{
        .layout = BufferLayout::linear(request, dumb.pitch),
        .handle = dumb.handle,
        .owner = std::shared_ptr<void>(nullptr,
                                       [card = card_, handle = dumb.handle](void*) {
                                           drm_mode_destroy_dumb destroy{.handle = handle};
                                           drmIoctl(card->fd(), DRM_IOCTL_MODE_DESTROY_DUMB,
                                                    &destroy);
                                       }),
    };
    storage.mapping = map_handle(*card_, dumb.handle, dumb.size);
    return std::make_shared<Framebuffer>(card_, std::move(storage));
}

// The framebuffer keeps the memory, so the handles are closed at once.
std::shared_ptr<Buffer> Allocator::import(std::shared_ptr<const ImageBuffer> image) const {
    ImportedHandles handles(*card_);
    Storage storage{.layout = BufferLayout::of(*image)};
    for (size_t plane = 0; plane < image->plane_count(); ++plane) {
        storage.plane_handles.push_back(handles.add(image->planes[plane].dma_buf));
    }
    storage.owner = std::const_pointer_cast<ImageBuffer>(std::move(image));
    return std::make_shared<Framebuffer>(card_, std::move(storage));
}

}  // namespace vitrine::scanout::kms
