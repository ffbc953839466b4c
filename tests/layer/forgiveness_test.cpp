// Without VITRINE_STRICT, a broken rule whose meaning is plain does not stop the picture.

#include <random>

#include "tests/support/check.h"
#include "tests/support/client.h"

namespace vitrine::test {
namespace {

TEST_SUITE_BEGIN("misuse");

using SurfaceInfo = VkDisplaySurfaceCreateInfoKHR;
using SwapchainInfo = VkSwapchainCreateInfoKHR;

const std::string plain_panel =
    "connectors: [{ name: A-1, modes: [96x64@1000] }]\nplanes: [{ count: 2 }]";

// The layer reads the variable when the instance is made.
std::unique_ptr<Client> lenient_client(const std::string& profile) {
    unsetenv("VITRINE_STRICT");
    auto client = std::make_unique<Client>(profile);
    setenv("VITRINE_STRICT", "1", 1);
    return client;
}

// Shows a red image through a surface and a swapchain that are each changed from a valid one.
// Returns the first error.
VkResult show_red(Client& client, uint32_t plane, void (*change_surface)(SurfaceInfo&),
                  void (*change_swapchain)(SwapchainInfo&)) {
    SurfaceInfo surface_info = client.surface_info({.plane = plane});
    change_surface(surface_info);
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    VkResult result =
        vkCreateDisplayPlaneSurfaceKHR(client.instance, &surface_info, nullptr, &surface);
    if (result != VK_SUCCESS) {
        return result;
    }

    SwapchainInfo info = Client::swapchain_info(surface, {});
    change_swapchain(info);
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    result = vkCreateSwapchainKHR(client.device, &info, nullptr, &swapchain);
    if (result == VK_SUCCESS) {
        const Extent size = info.imageExtent.width > 0 ? from_vulkan(info.imageExtent) : panel_size;
        Chain& chain = client.adopt(swapchain, info);
        CHECK(client.show(chain, filled(size, blue)) == VK_SUCCESS);
        result = client.show(chain, filled(size, red));
        CHECK(where(client.look(), red) == panel_rect);
        client.destroy(chain);
    }
    vkDestroySurfaceKHR(client.instance, surface, nullptr);
    return result;
}

TEST_CASE("a surface whose meaning is plain is shown, and only strict mode refuses it") {
    const std::initializer_list<void (*)(SurfaceInfo&)> mistakes{
        [](SurfaceInfo& info) { info.transform = {}; },
        [](SurfaceInfo& info) { info.transform = VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR; },
        [](SurfaceInfo& info) { info.planeStackIndex = 7; },
        [](SurfaceInfo& info) { info.alphaMode = {}; },
        [](SurfaceInfo& info) { info.imageExtent = {}; },
        [](SurfaceInfo& info) {
            info.alphaMode = VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR;
        },
        [](SurfaceInfo& info) {
            info.alphaMode = VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR;
            info.globalAlpha = 255;
        },
    };
    const auto lenient = lenient_client(plain_panel);
    Client strict(plain_panel);
    for (const auto mistake : mistakes) {
        CHECK(show_red(*lenient, 0, mistake, [](SwapchainInfo&) {}) == VK_SUCCESS);
        CHECK(show_red(strict, 0, mistake, [](SwapchainInfo&) {}) ==
              VK_ERROR_VALIDATION_FAILED_EXT);
    }
}

TEST_CASE("a swapchain whose meaning is plain is shown, and only strict mode refuses it") {
    const std::initializer_list<void (*)(SwapchainInfo&)> mistakes{
        [](SwapchainInfo& info) { info.minImageCount = 0; },
        [](SwapchainInfo& info) { info.minImageCount = 100; },
        [](SwapchainInfo& info) { info.imageExtent = {}; },
        [](SwapchainInfo& info) {
            info.imageExtent = {48, 32};
        },
        [](SwapchainInfo& info) { info.imageArrayLayers = 0; },
        [](SwapchainInfo& info) { info.preTransform = {}; },
        [](SwapchainInfo& info) { info.compositeAlpha = {}; },
        [](SwapchainInfo& info) { info.presentMode = VK_PRESENT_MODE_IMMEDIATE_KHR; },
        [](SwapchainInfo& info) { info.presentMode = VK_PRESENT_MODE_FIFO_RELAXED_KHR; },
    };
    const auto lenient = lenient_client(able_panel());
    Client strict(able_panel());
    for (const auto mistake : mistakes) {
        CHECK(show_red(
                  *lenient, 0, [](SurfaceInfo&) {}, mistake) == VK_SUCCESS);
        CHECK(show_red(
                  strict, 0, [](SurfaceInfo&) {}, mistake) == VK_ERROR_VALIDATION_FAILED_EXT);
    }
}

TEST_CASE("what cannot be shown is refused even without strict mode") {
    const auto client = lenient_client(plain_panel);
    const std::initializer_list<void (*)(SurfaceInfo&)> surfaces{
        [](SurfaceInfo& info) { info.planeIndex = 2; },
        [](SurfaceInfo& info) { info.transform = VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_BIT_KHR; },
        [](SurfaceInfo& info) { info.imageExtent.width = 100'000; },
        [](SurfaceInfo& info) {
            info.alphaMode = VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR;
        },
    };
    for (const auto mistake : surfaces) {
        CHECK(show_red(*client, 1, mistake, [](SwapchainInfo&) {}) ==
              VK_ERROR_VALIDATION_FAILED_EXT);
    }
    const std::initializer_list<void (*)(SwapchainInfo&)> swapchains{
        [](SwapchainInfo& info) { info.imageFormat = VK_FORMAT_R16G16B16A16_SFLOAT; },
        [](SwapchainInfo& info) {
            info.imageExtent = {48, 32};
        },
        [](SwapchainInfo& info) { info.imageArrayLayers = 2; },
        [](SwapchainInfo& info) { info.preTransform = VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR; },
        [](SwapchainInfo& info) { info.presentMode = VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR; },
    };
    for (const auto mistake : swapchains) {
        CHECK(show_red(
                  *client, 1, [](SurfaceInfo&) {}, mistake) == VK_ERROR_VALIDATION_FAILED_EXT);
    }
}

TEST_CASE("a present's empty rectangles, stray regions and persistence are forgiven") {
    const auto client = lenient_client(able_panel());
    Chain& chain = client->make_chain();
    CHECK(client->show(chain, filled(panel_size, red), {Rect{}, Rect{}, {}, true}) == VK_SUCCESS);
    CHECK(where(client->look(), red) == panel_rect);

    const std::vector<Rect> stray{{90, -5, 70, 10}, {INT32_MAX, 0, INT32_MAX, 1}};
    CHECK(client->show(chain, filled(panel_size, green), {.regions = stray, .region_layer = 3}) ==
          VK_SUCCESS);
    CHECK(where(client->look(), green) == Rect{90, 0, 6, 5});

    CHECK(client->show(chain, filled(panel_size, blue), {panel_rect, Rect{96, 0, 96, 64}}) ==
          VK_ERROR_VALIDATION_FAILED_EXT);
}

TEST_CASE("rectangles that reach past the edges are cut, and each pixel stays where it was put") {
    const auto client = lenient_client(able_panel());
    std::mt19937 random(12);  // NOLINT(cert-*): the cases are the same on every run
    const auto shift = [&] { return static_cast<int>(random() % 21) - 10; };

    for (const Rotation transform : all_rotations) {
        const Extent size = rotate(panel_size, transform);
        const Rect mark{25, 22, 6, 9};
        Chain& chain = client->make_chain({.size = size, .transform = transform});
        for (int round = 0; round < 5; ++round) {
            const Rect src = translate(whole(size), shift(), shift());
            const Rect dst = translate(panel_rect, shift(), shift());
            REQUIRE(client->show(chain, with(filled(size, red), mark, green), {src, dst}) ==
                    VK_SUCCESS);
            const Rect in_dst = rotate(translate(mark, -src.x, -src.y), size, transform);
            CHECK(where(client->look(), green) == translate(in_dst, dst.x, dst.y));
        }
        client->destroy(chain);
    }
}

TEST_CASE("a mode with no refresh rate cannot be created, even on a very slow panel") {
    const Client client("connectors: [{ name: A-1, modes: [96x64@0.05] }]\nplanes: [{}]");
    const VkDisplayModeCreateInfoKHR info{
        VK_STRUCTURE_TYPE_DISPLAY_MODE_CREATE_INFO_KHR, nullptr, 0, {{96, 64}, 0}};
    VkDisplayModeKHR mode = VK_NULL_HANDLE;
    CHECK(vkCreateDisplayModeKHR(client.physical, client.displays().at(0).display, &info, nullptr,
                                 &mode) == VK_ERROR_INITIALIZATION_FAILED);
}

TEST_SUITE_END();

}  // namespace
}  // namespace vitrine::test
