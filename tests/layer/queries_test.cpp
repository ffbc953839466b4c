#include <algorithm>

#include "tests/support/check.h"
#include "tests/support/client.h"

namespace vitrine::test {
namespace {

const std::string three_sockets = R"(
connectors:
  - { name: HDMI-A-1, modes: [96x64@60, 48x32@50], size_mm: 300x200, self_refresh: true }
  - { name: HDMI-A-2, modes: [], connected: false }
  - { name: DSI-1, modes: [96x64@30, 48x32@30], present_rectangles: [[0, 0, 10, 10], [20, 0, 10, 10]] }
planes:
  - { connectors: [HDMI-A-1], formats: [xrgb8888] }
  - { connectors: [DSI-1] }
  - { position: true, crop: true, upscale: 2, min_size: 4x4, premultiplied_alpha: true, rotations: [0, 180] }
)";

// Asks for the count, for all, for too few and for too many. `blank` has the item's sType set.
template <class T, class Query, class... Args>
void check_two_call_idiom(uint32_t expected, T blank, Query query, Args... args) {
    uint32_t count = 0;
    CHECK(query(args..., &count, nullptr) == VK_SUCCESS);
    REQUIRE(count == expected);

    std::vector<T> items(expected + 1, blank);
    count = expected - 1;
    CHECK(query(args..., &count, items.data()) == VK_INCOMPLETE);
    CHECK(count == expected - 1);
    const auto last = std::as_bytes(std::span(&items[expected - 1], 1));
    CHECK(std::equal(last.begin(), last.end(), std::as_bytes(std::span(&items.back(), 1)).begin()));

    count = expected + 1;
    CHECK(query(args..., &count, items.data()) == VK_SUCCESS);
    CHECK(count == expected);
}

TEST_CASE("displays report their name, size and persistence, and empty sockets are left out") {
    const Client client(three_sockets);
    const auto displays = client.displays();

    REQUIRE(displays.size() == 2);
    CHECK(displays[0].displayName == std::string("HDMI-A-1"));
    CHECK(from_vulkan(displays[0].physicalDimensions) == Extent{300, 200});
    CHECK(from_vulkan(displays[0].physicalResolution) == Extent{96, 64});
    CHECK(displays[0].persistentContent == VK_TRUE);
    CHECK(displays[1].persistentContent == VK_FALSE);
    CHECK(from_vulkan(client.modes()[1].parameters) == Mode{{48, 32}, 50'000});
}

TEST_CASE("every list obeys the two-call idiom") {
    Client client(three_sockets);
    VkPhysicalDevice gpu = client.physical;
    VkDisplayKHR display = client.displays()[1].display;
    const Chain& chain = client.make_chain({.plane = 1, .image_count = 3, .display = 1});
    const VkPhysicalDeviceSurfaceInfo2KHR surface{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, nullptr, chain.surface};

    check_two_call_idiom(2, VkDisplayPropertiesKHR{}, vkGetPhysicalDeviceDisplayPropertiesKHR, gpu);
    check_two_call_idiom(3, VkDisplayPlanePropertiesKHR{},
                         vkGetPhysicalDeviceDisplayPlanePropertiesKHR, gpu);
    check_two_call_idiom(2, VkDisplayModePropertiesKHR{}, vkGetDisplayModePropertiesKHR, gpu,
                         display);
    check_two_call_idiom(2, VkDisplayKHR{}, vkGetDisplayPlaneSupportedDisplaysKHR, gpu, 2U);
    check_two_call_idiom(2, VkDisplayProperties2KHR{VK_STRUCTURE_TYPE_DISPLAY_PROPERTIES_2_KHR},
                         vkGetPhysicalDeviceDisplayProperties2KHR, gpu);
    check_two_call_idiom(
        3, VkDisplayPlaneProperties2KHR{VK_STRUCTURE_TYPE_DISPLAY_PLANE_PROPERTIES_2_KHR},
        vkGetPhysicalDeviceDisplayPlaneProperties2KHR, gpu);
    check_two_call_idiom(
        2, VkDisplayModeProperties2KHR{VK_STRUCTURE_TYPE_DISPLAY_MODE_PROPERTIES_2_KHR},
        vkGetDisplayModeProperties2KHR, gpu, display);
    check_two_call_idiom(3, VkSurfaceFormatKHR{}, vkGetPhysicalDeviceSurfaceFormatsKHR, gpu,
                         chain.surface);
    check_two_call_idiom(3, VkSurfaceFormat2KHR{VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR},
                         vkGetPhysicalDeviceSurfaceFormats2KHR, gpu, &surface);
    check_two_call_idiom(2, VK_PRESENT_MODE_IMMEDIATE_KHR,
                         vkGetPhysicalDeviceSurfacePresentModesKHR, gpu, chain.surface);
    check_two_call_idiom(2, VkRect2D{}, vkGetPhysicalDevicePresentRectanglesKHR, gpu,
                         chain.surface);
    check_two_call_idiom(3, VkImage{}, vkGetSwapchainImagesKHR, client.device, chain.swapchain);
}

TEST_CASE("planes report their stacking and their limits") {
    const Client client(three_sockets);
    const auto planes = enumerate<VkDisplayPlanePropertiesKHR>(
        vkGetPhysicalDeviceDisplayPlanePropertiesKHR, client.physical);
    CHECK(planes[0].currentStackIndex == 0);
    CHECK(planes[1].currentStackIndex == 0);
    CHECK(planes[2].currentStackIndex == 1);

    VkDisplayModeKHR mode = client.modes()[0].displayMode;
    VkDisplayPlaneCapabilitiesKHR fixed{};
    REQUIRE(vkGetDisplayPlaneCapabilitiesKHR(client.physical, mode, 0, &fixed) == VK_SUCCESS);
    CHECK(fixed.supportedAlpha == VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR);
    for (const VkExtent2D extent :
         {fixed.minSrcExtent, fixed.maxSrcExtent, fixed.minDstExtent, fixed.maxDstExtent}) {
        CHECK(from_vulkan(extent) == panel_size);
    }

    const VkDisplayPlaneInfo2KHR question{VK_STRUCTURE_TYPE_DISPLAY_PLANE_INFO_2_KHR, nullptr, mode,
                                          2};
    VkDisplayPlaneCapabilities2KHR able{VK_STRUCTURE_TYPE_DISPLAY_PLANE_CAPABILITIES_2_KHR};
    REQUIRE(vkGetDisplayPlaneCapabilities2KHR(client.physical, &question, &able) == VK_SUCCESS);
    CHECK(from_vulkan(able.capabilities.minDstExtent) == Extent{4, 4});
    CHECK(able.capabilities.maxDstPosition.x == 92);
    CHECK((able.capabilities.supportedAlpha &
           VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR) != 0);
}

TEST_CASE("a plane has a currentDisplay only while a swapchain uses it") {
    Client client(three_sockets);
    const auto is_attached = [&](uint32_t plane) {
        return enumerate<VkDisplayPlanePropertiesKHR>(vkGetPhysicalDeviceDisplayPlanePropertiesKHR,
                                                      client.physical)
                   .at(plane)
                   .currentDisplay != VK_NULL_HANDLE;
    };
    CHECK_FALSE(is_attached(0));
    Chain& chain = client.make_chain();
    CHECK(is_attached(0));
    CHECK_FALSE(is_attached(1));
    client.destroy(chain);
    CHECK_FALSE(is_attached(0));
}

TEST_CASE("a surface answers every kind of capability query alike") {
    Client client(able_panel());
    VkSurfaceKHR surface = client.make_surface({.size = {40, 30}, .transform = Rotation::quarter});
    VkBool32 supported = VK_FALSE;
    vkGetPhysicalDeviceSurfaceSupportKHR(client.physical, 0, surface, &supported);
    CHECK(supported == VK_TRUE);

    const VkPhysicalDeviceSurfaceInfo2KHR info{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR,
                                               nullptr, surface};
    VkSurfaceCapabilities2KHR second{VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR};
    REQUIRE(vkGetPhysicalDeviceSurfaceCapabilities2KHR(client.physical, &info, &second) ==
            VK_SUCCESS);
    CHECK(from_vulkan(second.surfaceCapabilities.currentExtent) == Extent{40, 30});
    CHECK(second.surfaceCapabilities.currentTransform == VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR);

    VkSurfaceCapabilities2EXT counters{.sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_EXT,
                                       .supportedSurfaceCounters = 1};
    const auto query = reinterpret_cast<PFN_vkGetPhysicalDeviceSurfaceCapabilities2EXT>(
        vkGetInstanceProcAddr(client.instance, "vkGetPhysicalDeviceSurfaceCapabilities2EXT"));
    REQUIRE(query(client.physical, surface, &counters) == VK_SUCCESS);
    CHECK(from_vulkan(counters.currentExtent) == Extent{40, 30});
    CHECK(counters.supportedSurfaceCounters == 0);
}

TEST_CASE("only a mode that the screen has can be created") {
    const Client client(three_sockets);
    VkDisplayKHR display = client.displays()[0].display;
    VkDisplayModeCreateInfoKHR info{
        VK_STRUCTURE_TYPE_DISPLAY_MODE_CREATE_INFO_KHR, nullptr, 0, {{48, 32}, 50'000}};
    VkDisplayModeKHR mode = VK_NULL_HANDLE;

    CHECK(vkCreateDisplayModeKHR(client.physical, display, &info, nullptr, &mode) == VK_SUCCESS);
    CHECK(mode != VK_NULL_HANDLE);
    info.parameters.refreshRate = 75'000;
    CHECK(vkCreateDisplayModeKHR(client.physical, display, &info, nullptr, &mode) ==
          VK_ERROR_INITIALIZATION_FAILED);
}

TEST_CASE("device-group queries offer LOCAL_MULTI_DEVICE only where the profile has rectangles") {
    Client client(three_sockets);
    constexpr VkFlags local = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
    constexpr VkFlags both = local | VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR;
    VkSurfaceKHR plain = client.make_surface({});
    VkSurfaceKHR shared = client.make_surface({.plane = 1, .display = 1});

    VkDeviceGroupPresentCapabilitiesKHR group{
        VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_CAPABILITIES_KHR};
    REQUIRE(vkGetDeviceGroupPresentCapabilitiesKHR(client.device, &group) == VK_SUCCESS);
    CHECK(group.modes == both);
    CHECK(group.presentMask[0] == 1);

    VkDeviceGroupPresentModeFlagsKHR modes = 0;
    vkGetDeviceGroupSurfacePresentModesKHR(client.device, plain, &modes);
    CHECK(modes == local);
    vkGetDeviceGroupSurfacePresentModesKHR(client.device, shared, &modes);
    CHECK(modes == both);

    const auto rectangles = [&](VkSurfaceKHR surface) {
        return enumerate<VkRect2D>(vkGetPhysicalDevicePresentRectanglesKHR, client.physical,
                                   surface);
    };
    CHECK(from_vulkan(rectangles(plain).at(0)) == whole(panel_size));
    CHECK(from_vulkan(rectangles(shared).at(1)) == Rect{20, 0, 10, 10});
}

}  // namespace
}  // namespace vitrine::test
