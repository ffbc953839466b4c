#pragma once

#include <vulkan/vulkan_core.h>

#include <stdexcept>
#include <string>
#include <vector>

namespace vitrine {

class VulkanError : public std::runtime_error {
public:
    // `action` reads like "vkCreateImage" or "importing a buffer".
    VulkanError(VkResult result, const std::string& action);

    [[nodiscard]] VkResult result() const { return result_; }

private:
    VkResult result_;
};

// Throws for an error, and returns any other status.
inline VkResult check(VkResult result, const char* action) {
    if (result < 0) {
        throw VulkanError(result, action);
    }
    return result;
}

// The caller's side of the two-call idiom: `enumerate<VkImage>(vkGetSwapchainImagesKHR, ...)`.
template <class T, class Function, class... Args>
[[nodiscard]] std::vector<T> enumerate(Function function, Args... args) {
    std::vector<T> items;
    VkResult result = VK_INCOMPLETE;
    while (result == VK_INCOMPLETE) {
        uint32_t count = 0;
        check(function(args..., &count, nullptr), "a query");
        items.resize(count);
        result = count > 0 ? check(function(args..., &count, items.data()), "a query") : VK_SUCCESS;
        items.resize(count);
    }
    return items;
}

[[nodiscard]] bool has_extension(const std::vector<VkExtensionProperties>& extensions,
                                 std::string_view name);

}  // namespace vitrine
