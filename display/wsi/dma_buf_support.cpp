#include "display/wsi/dma_buf_support.h"

#include <algorithm>

#include "display/wsi/result.h"

namespace vitrine {

DmaBufSupport dma_buf_support(uint32_t api_version,
                              const std::vector<VkExtensionProperties>& offered) {
    std::vector<const char*> needed{
        VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME,
        VK_EXT_EXTERNAL_MEMORY_DMA_BUF_EXTENSION_NAME,
        VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME,
        VK_EXT_IMAGE_DRM_FORMAT_MODIFIER_EXTENSION_NAME,
    };

    // Those build on parts of Vulkan 1.1, which a 1.0 device such as Mali-G52 offers as extensions.
    if (api_version < VK_API_VERSION_1_1) {
        needed.insert(needed.end(), {
                                        VK_KHR_EXTERNAL_MEMORY_EXTENSION_NAME,
                                        VK_KHR_DEDICATED_ALLOCATION_EXTENSION_NAME,
                                        VK_KHR_GET_MEMORY_REQUIREMENTS_2_EXTENSION_NAME,
                                        VK_KHR_BIND_MEMORY_2_EXTENSION_NAME,
                                        VK_KHR_MAINTENANCE_1_EXTENSION_NAME,
                                        VK_KHR_SAMPLER_YCBCR_CONVERSION_EXTENSION_NAME,
                                    });
    }
    if (!std::all_of(needed.begin(), needed.end(),
                     [&](const char* name) { return has_extension(offered, name); })) {
        return {};
    }

    // v3dv lacks the foreign family before Mesa 23.3. The external family is the nearest that it
    // has, and an image with an explicit modifier has the same layout for both.
    if (!has_extension(offered, VK_EXT_QUEUE_FAMILY_FOREIGN_EXTENSION_NAME)) {
        return {needed, VK_QUEUE_FAMILY_EXTERNAL};
    }
    needed.push_back(VK_EXT_QUEUE_FAMILY_FOREIGN_EXTENSION_NAME);
    return {needed, VK_QUEUE_FAMILY_FOREIGN_EXT};
}

}  // namespace vitrine
