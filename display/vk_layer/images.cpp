#include "display/vk_layer/images.h"

#include <algorithm>

#include "base/log.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

// v3dv in Mesa 25 adds 64 bytes to every allocation, rounds up to a page, and refuses a dma-buf
// that is shorter. No query tells of that, so every linear dma-buf gets a spare page.
constexpr uint64_t import_padding = 4096;

VkExternalMemoryHandleTypeFlagBits handle_type(BufferPath path) {
    return path == BufferPath::dma_buf ? VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT
                                       : VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT;
}

void expect(bool holds, const char* action) {
    if (!holds) {
        throw VulkanError(VK_ERROR_FORMAT_NOT_SUPPORTED, action);
    }
}

// Puts `link` at the head of the pNext chain of `owner`.
template <class Owner, class Link>
void chain(Owner& owner, Link& link) {
    link.pNext = owner.pNext;
    owner.pNext = &link;
}

VkImageFormatListCreateInfo format_list(const std::vector<VkFormat>& formats) {
    return {
        .sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
        .viewFormatCount = static_cast<uint32_t>(formats.size()),
        .pViewFormats = formats.data(),
    };
}

VkDeviceSize pitch_of(const Device& device, VkImage image, VkImageAspectFlags aspect) {
    const VkImageSubresource subresource{.aspectMask = aspect};
    VkSubresourceLayout layout{};
    device.next.GetImageSubresourceLayout(device.handle, image, &subresource, &layout);
    return layout.rowPitch;
}

VkMemoryRequirements needs_of(const Device& device, VkImage image) {
    VkMemoryRequirements needs{};
    device.next.GetImageMemoryRequirements(device.handle, image, &needs);
    return needs;
}

}  // namespace

ImageSet::ImageSet(Device& device, const Surface& surface, const VkSwapchainCreateInfoKHR& info,
                   BufferPath best)
    : device_(device),
      extent_(from_vulkan(info.imageExtent)),
      format_(info.imageFormat),
      usage_(info.imageUsage),
      path_(best) {
    bool defers = false;
    {
        const Lock lock = device.engine().lock();
        surface.require_alive();
        defers = device.defers_image_memory;
        drm_format_ = surface.drm_format(format_);
        plane_modifiers_ = surface.hardware().formats.at(drm_format_);
    }
    if (info.imageSharingMode == VK_SHARING_MODE_CONCURRENT) {
        families_.assign(info.pQueueFamilyIndices,
                         info.pQueueFamilyIndices + info.queueFamilyIndexCount);
    }
    const auto* views = find_in_chain<const VkImageFormatListCreateInfo>(
        info.pNext, VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO);
    if ((info.flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR) != 0 && views != nullptr) {
        flags_ = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
        view_formats_.assign(views->pViewFormats, views->pViewFormats + views->viewFormatCount);
    }

    while (images_.size() < info.minImageCount) {
        try {
            const bool later = defers && !images_.empty() && path_ != BufferPath::copy;
            images_.push_back(later ? make_image_without_memory() : make_image());
        } catch (const std::runtime_error& error) {
            // A client that defers memory has its own answer to a shortage, and no path needs less.
            const auto* failure = dynamic_cast<const std::system_error*>(&error);
            if (path_ == BufferPath::copy ||
                (defers && failure != nullptr && scanout::is_out_of_memory(*failure))) {
                throw;
            }
            images_.clear();
            fall_back(error.what());
        }
    }
}

// A driver may list a tiled or compressed modifier and still fail to import it. A linear dma-buf is
// then better than any copy.
void ImageSet::fall_back(const char* cause) {
    const std::vector<uint64_t> linear{DRM_FORMAT_MOD_LINEAR};
    if (path_ == BufferPath::dma_buf) {
        const std::vector<uint64_t> tried = common_modifiers();
        if (tried != linear && std::count(tried.begin(), tried.end(), linear.front()) > 0) {
            plane_modifiers_ = linear;
            log("{}; trying linear dma-bufs", cause);
            return;
        }
    }
    const bool try_host = path_ == BufferPath::dma_buf && device_.sharing.host_pointer;
    path_ = try_host ? BufferPath::host_pointer : BufferPath::copy;
    log("{}; trying the {} path", cause, name_of(path_));
}

VkResult ImageSet::create_alias(const VkAllocationCallbacks* allocator, VkImage* image) const {
    const std::shared_ptr<scanout::Buffer>& buffer = images_.front().buffer;
    return create(path_ == BufferPath::dma_buf ? &buffer->layout() : nullptr, allocator, image);
}

PresentableImage ImageSet::make_image() {
    PresentableImage made{nullptr, ChildMemory(device_), ChildImage(device_)};
    const bool dma_buf = path_ == BufferPath::dma_buf;

    if (path_ != BufferPath::copy) {
        std::vector<uint64_t> modifiers = dma_buf ? common_modifiers() : std::vector<uint64_t>();
        expect(dma_buf ? !modifiers.empty() : can_import(std::nullopt),
               "finding a layout that suits both GPU and display");
        request_ = linear_request();
        request_.modifiers = std::move(modifiers);

        const Lock lock = device_.engine().lock();
        made.buffer = device_.engine().tracker().allocate(request_);
    }
    check(create(dma_buf ? &made.buffer->layout() : nullptr, nullptr, made.image.receive()),
          "vkCreateImage");
    bind_memory(made);
    return made;
}

// Its buffer will be laid out as that of the first image is.
PresentableImage ImageSet::make_image_without_memory() {
    PresentableImage made{nullptr, ChildMemory(device_), ChildImage(device_)};
    check(create_alias(nullptr, made.image.receive()), "vkCreateImage");
    return made;
}

void ImageSet::give_memory(uint32_t index) {
    PresentableImage& image = images_.at(index);
    if (!image.memory) {
        if (path_ == BufferPath::dma_buf) {
            request_.modifiers = {images_.front().buffer->layout().modifier};
        }
        image.buffer = device_.engine().tracker().allocate(request_);
        bind_memory(image);
    }
}

void ImageSet::bind_memory(PresentableImage& made) const {
    const VkMemoryRequirements needs = needs_of(device_, made.image.get());
    if (path_ == BufferPath::dma_buf) {
        import_dma_buf(made, needs);
    } else if (path_ == BufferPath::host_pointer) {
        import_host_pointer(made, needs);
    } else {
        allocate(made, needs.size, needs.memoryTypeBits, nullptr);
    }
}

// With a `layout`, the image takes its modifier and pitches.
VkResult ImageSet::create(const scanout::BufferLayout* layout,
                          const VkAllocationCallbacks* allocator, VkImage* image) const {
    const bool copied = path_ == BufferPath::copy;
    VkImageCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = flags_,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format_,
        .extent = with_depth(extent_),
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = copied ? VK_IMAGE_TILING_OPTIMAL : VK_IMAGE_TILING_LINEAR,
        .usage = usage_ | (copied ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0),
        .sharingMode = concurrent() ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = static_cast<uint32_t>(families_.size()),
        .pQueueFamilyIndices = families_.data(),
    };
    VkImageFormatListCreateInfo views = format_list(view_formats_);
    if (!view_formats_.empty()) {
        chain(info, views);
    }
    VkExternalMemoryImageCreateInfo external{
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
        .handleTypes = static_cast<VkExternalMemoryHandleTypeFlags>(handle_type(path_)),
    };
    if (!copied && (layout != nullptr || path_ == BufferPath::host_pointer)) {
        chain(info, external);
    }

    std::vector<VkSubresourceLayout> planes;
    VkImageDrmFormatModifierExplicitCreateInfoEXT modifier{
        .sType = VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT};
    if (layout != nullptr) {
        for (const scanout::BufferLayout::MemoryPlane& plane : layout->planes) {
            planes.push_back({.offset = plane.offset, .rowPitch = plane.pitch});
        }
        modifier.drmFormatModifier = layout->modifier;
        modifier.drmFormatModifierPlaneCount = planes.size();
        modifier.pPlaneLayouts = planes.data();
        info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
        chain(info, modifier);
    }
    return device_.next.CreateImage(device_.handle, &info, allocator, image);
}

// Without a modifier, the question is about a plain linear image.
bool ImageSet::can_import(std::optional<uint64_t> modifier) const {
    VkPhysicalDeviceExternalImageFormatInfo external{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
        .handleType = handle_type(path_),
    };
    VkPhysicalDeviceImageFormatInfo2 question{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        .pNext = &external,
        .format = format_,
        .type = VK_IMAGE_TYPE_2D,
        .tiling = modifier ? VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT : VK_IMAGE_TILING_LINEAR,
        .usage = usage_,
        .flags = flags_,
    };
    VkImageFormatListCreateInfo views = format_list(view_formats_);
    if (!view_formats_.empty()) {
        chain(question, views);
    }
    VkPhysicalDeviceImageDrmFormatModifierInfoEXT with_modifier{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT,
        .drmFormatModifier = modifier.value_or(0),
        .sharingMode = concurrent() ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = static_cast<uint32_t>(families_.size()),
        .pQueueFamilyIndices = families_.data(),
    };
    if (modifier) {
        chain(question, with_modifier);
    }

    VkExternalImageFormatProperties memory{VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 answer{VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2, &memory};
    const VkResult result = device_.instance.next.GetPhysicalDeviceImageFormatProperties2KHR(
        device_.physical, &question, &answer);
    const VkExtent3D& largest = answer.imageFormatProperties.maxExtent;
    return result == VK_SUCCESS &&
           extent_.fits_in(from_vulkan(VkExtent2D{largest.width, largest.height})) &&
           (memory.externalMemoryProperties.externalMemoryFeatures &
            VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT) != 0;
}

// Returns the plane's modifiers that the GPU can import and render to.
std::vector<uint64_t> ImageSet::common_modifiers() const {
    VkDrmFormatModifierPropertiesListEXT list{
        VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT};
    VkFormatProperties2 properties{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &list};
    const auto query = device_.instance.next.GetPhysicalDeviceFormatProperties2KHR;
    query(device_.physical, format_, &properties);
    std::vector<VkDrmFormatModifierPropertiesEXT> offered(list.drmFormatModifierCount);
    list.pDrmFormatModifierProperties = offered.data();
    query(device_.physical, format_, &properties);

    const bool rendered_to = (usage_ & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT) != 0;
    const VkFormatFeatureFlags needed =
        rendered_to ? VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT : 0;
    std::vector<uint64_t> common;
    for (const VkDrmFormatModifierPropertiesEXT& candidate : offered) {
        const uint64_t modifier = candidate.drmFormatModifier;
        if (std::count(plane_modifiers_.begin(), plane_modifiers_.end(), modifier) > 0 &&
            (candidate.drmFormatModifierTilingFeatures & needed) == needed &&
            can_import(modifier)) {
            common.push_back(modifier);
        }
    }
    return common;
}

// A driver may pad a linear image more than the display would. A trial image tells how much.
scanout::BufferRequest ImageSet::linear_request() const {
    scanout::BufferRequest request{.size = extent_, .format = drm_format_};
    VkFormatProperties features{};
    device_.instance.next.GetPhysicalDeviceFormatProperties(device_.physical, format_, &features);

    ChildImage trial(device_);
    if ((features.linearTilingFeatures & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT) != 0 &&
        create(nullptr, nullptr, trial.receive()) == VK_SUCCESS) {
        request.min_pitch = pitch_of(device_, trial.get(), VK_IMAGE_ASPECT_COLOR_BIT);
        request.min_bytes = needs_of(device_, trial.get()).size;
    }
    if (path_ == BufferPath::dma_buf) {
        const Extent padded = request.padded_size();
        request.min_bytes = padded.area() * scanout::bytes_per_pixel(drm_format_) + import_padding;
    }
    return request;
}

void ImageSet::import_dma_buf(PresentableImage& made, const VkMemoryRequirements& needs) const {
    UniqueFd fd = made.buffer->export_dma_buf();
    expect(fd && lseek(fd.get(), 0, SEEK_END) >= static_cast<off_t>(needs.size),
           "exporting a large enough dma-buf");
    expect(pitch_of(device_, made.image.get(), VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT) ==
               made.buffer->layout().pitch(),
           "matching the display's pitch");

    VkMemoryFdPropertiesKHR properties{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
    check(device_.next.GetMemoryFdPropertiesKHR(device_.handle, handle_type(path_), fd.get(),
                                                &properties),
          "importing a dma-buf");
    const VkMemoryDedicatedAllocateInfo dedicated{
        .sType = VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
        .image = made.image.get(),
    };
    const VkImportMemoryFdInfoKHR import{
        .sType = VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR,
        .pNext = &dedicated,
        .handleType = handle_type(path_),
        .fd = fd.get(),
    };

    // The driver owns the descriptor from the moment that the allocation succeeds.
    const std::shared_ptr<void> hand_over(nullptr, [&](void*) {
        if (made.memory) {
            fd.release();
        }
    });
    allocate(made, needs.size, needs.memoryTypeBits & properties.memoryTypeBits, &import);
}

void ImageSet::import_host_pointer(PresentableImage& made,
                                   const VkMemoryRequirements& needs) const {
    const std::span<std::byte> bytes = made.buffer->bytes();
    expect(bytes.size() >= needs.size &&
               made.buffer->layout().pitch() ==
                   pitch_of(device_, made.image.get(), VK_IMAGE_ASPECT_COLOR_BIT),
           "matching the display's pitch");

    VkMemoryHostPointerPropertiesEXT properties{
        VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    check(device_.next.GetMemoryHostPointerPropertiesEXT(device_.handle, handle_type(path_),
                                                         bytes.data(), &properties),
          "importing a host pointer");
    const VkImportMemoryHostPointerInfoEXT import{
        .sType = VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
        .handleType = handle_type(path_),
        .pHostPointer = bytes.data(),
    };
    allocate(made, bytes.size(), needs.memoryTypeBits & properties.memoryTypeBits, &import);
}

void ImageSet::allocate(PresentableImage& made, VkDeviceSize size, uint32_t types,
                        const void* next) const {
    const VkMemoryPropertyFlags required =
        path_ == BufferPath::host_pointer ? VK_MEMORY_PROPERTY_HOST_COHERENT_BIT : 0;
    const VkMemoryAllocateInfo info{
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .pNext = next,
        .allocationSize = size,
        .memoryTypeIndex = choose_memory_type(device_.memory, types, required,
                                              VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT),
    };
    check(device_.next.AllocateMemory(device_.handle, &info, nullptr, made.memory.receive()),
          "vkAllocateMemory");
    check(device_.next.BindImageMemory(device_.handle, made.image.get(), made.memory.get(), 0),
          "vkBindImageMemory");
}

}  // namespace vitrine::layer
