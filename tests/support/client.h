#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <functional>
#include <mutex>

#include "display/wsi/convert.h"
#include "display/wsi/result.h"
#include "tests/support/files.h"
#include "tests/support/pixels.h"

// A plain Vulkan client of the layer, through the real loader. It shares no code with the runtime.
#define DEVICE_COMMAND(client, name) \
    reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr((client).device, #name))

namespace vitrine::test {

inline constexpr Extent panel_size{96, 64};
inline constexpr Rect panel_rect{0, 0, 96, 64};
inline constexpr uint64_t patience_ns = 20'000'000'000;

// One connector at 1000 Hz, and three planes that can do everything.
[[nodiscard]] std::string able_panel(const std::string& connector_keys = "",
                                     const std::string& more = "");

// Changes an image's layout, between two transfers that write it.
void move_image(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to);

struct ChainSetup {
    uint32_t plane = 0;
    Extent size = panel_size;
    uint32_t image_count = 2;
    VkFormat format = VK_FORMAT_B8G8R8A8_UNORM;
    VkDisplayPlaneAlphaFlagBitsKHR alpha_mode = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR;
    float alpha = 1;
    Rotation transform = Rotation::none;
    Rotation pre_transform = Rotation::none;
    size_t display = 0;
    size_t mode = 0;
};

struct Chain {
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    std::vector<VkImage> images;
    VkFormat format = VK_FORMAT_B8G8R8A8_UNORM;
    uint32_t acquired = 0;
};

struct Presentation {
    std::optional<Rect> src;  // both or neither
    std::optional<Rect> dst;
    std::optional<std::vector<Rect>> regions;
    bool persistent = false;
    uint32_t region_layer = 0;
};

class Client : NonCopyable {
public:
    // An empty profile means the machine's own display.
    explicit Client(const std::string& profile,
                    const std::vector<const char*>& more_extensions = {});
    ~Client();

    [[nodiscard]] std::vector<VkDisplayPropertiesKHR> displays() const;
    [[nodiscard]] std::vector<VkDisplayModePropertiesKHR> modes(size_t display = 0) const;

    [[nodiscard]] VkDisplaySurfaceCreateInfoKHR surface_info(const ChainSetup& setup) const;
    [[nodiscard]] VkSurfaceKHR make_surface(const ChainSetup& setup);
    [[nodiscard]] static VkSwapchainCreateInfoKHR swapchain_info(VkSurfaceKHR surface,
                                                                 const ChainSetup& setup);

    // The client destroys the swapchains that it is given.
    Chain& adopt(VkSwapchainKHR swapchain, const VkSwapchainCreateInfoKHR& info);
    Chain& make_chain(const ChainSetup& setup = {});
    void destroy(Chain& chain) const;

    [[nodiscard]] VkResult acquire(Chain& chain, uint64_t timeout_ns = patience_ns) const;
    void write(VkImage image, VkFormat format, const Bitmap& content);
    [[nodiscard]] VkResult present(const Chain& chain, const Presentation& how = {});

    // Acquires and writes; `show` also presents.
    void prepare(Chain& chain, const Bitmap& content);
    [[nodiscard]] VkResult show(Chain& chain, const Bitmap& content, const Presentation& how = {});

    // Records, submits and waits.
    void run(const std::function<void(VkCommandBuffer)>& record);

    // Waits for queued presents, then reads the virtual panel.
    [[nodiscard]] Bitmap look(size_t display = 0, Extent size = panel_size) const;
    [[nodiscard]] std::vector<std::string> commits() const;

    // Saves the profile, and waits until the layer has noticed.
    void edit_profile(const std::string& profile) const;

    TempDir temp_dir;
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physical = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;
    VkQueue queue = VK_NULL_HANDLE;

private:
    std::mutex queue_mutex_;
    std::vector<VkSurfaceKHR> surfaces_;
    std::deque<Chain> chains_;
};

}  // namespace vitrine::test
