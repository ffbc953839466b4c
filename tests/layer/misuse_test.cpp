// These break rules on purpose, so the validation layer runs below ours only. Like all our tests,
// they run with VITRINE_STRICT=1.

#include "tests/support/check.h"
#include "tests/support/client.h"

namespace vitrine::test {
namespace {

constexpr VkResult refused = VK_ERROR_VALIDATION_FAILED_EXT;
TEST_SUITE_BEGIN("misuse");

TEST_CASE("a surface that breaks a rule is refused") {
    const Client client(
        "connectors: [{ name: A-1, modes: [96x64] }]\nplanes: [{ count: 2, plane_alpha: true }]");
    using Info = VkDisplaySurfaceCreateInfoKHR;
    const auto create = [&](void (*change)(Info&)) {
        Info info = client.surface_info({.plane = 1});
        change(info);
        VkSurfaceKHR surface = VK_NULL_HANDLE;
        const VkResult result =
            vkCreateDisplayPlaneSurfaceKHR(client.instance, &info, nullptr, &surface);
        vkDestroySurfaceKHR(client.instance, surface, nullptr);
        return result;
    };

    CHECK(create([](Info&) {}) == VK_SUCCESS);
    CHECK(create([](Info& info) { info.planeIndex = 2; }) == refused);
    CHECK(create([](Info& info) { info.planeStackIndex = 0; }) == refused);
    CHECK(create([](Info& info) { info.alphaMode = VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR; }) ==
          refused);
    CHECK(create([](Info& info) { info.transform = VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR; }) ==
          refused);
    CHECK(create([](Info& info) { info.imageExtent.width = 100'000; }) == refused);
    CHECK(create([](Info& info) {
              info.alphaMode = VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR;
              info.globalAlpha = 1.5;
          }) == refused);

    uint32_t count = 0;
    CHECK(vkGetDisplayPlaneSupportedDisplaysKHR(client.physical, 2, &count, nullptr) == refused);
}

TEST_CASE("a swapchain that breaks a rule is refused") {
    Client client("connectors: [{ name: A-1, modes: [96x64] }]\nplanes: [{ formats: [xrgb8888] }]");
    for (const ChainSetup& setup : {ChainSetup{.image_count = 1}, ChainSetup{.size = {10, 10}},
                                    ChainSetup{.format = VK_FORMAT_R5G6B5_UNORM_PACK16},
                                    ChainSetup{.pre_transform = Rotation::half}}) {
        const VkSwapchainCreateInfoKHR info =
            Client::swapchain_info(client.make_surface({}), setup);
        VkSwapchainKHR swapchain = VK_NULL_HANDLE;
        CHECK(vkCreateSwapchainKHR(client.device, &info, nullptr, &swapchain) == refused);
    }
}

TEST_CASE("a present that breaks a rule is refused, and changes nothing") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    REQUIRE(client.show(chain, filled(panel_size, red)) == VK_SUCCESS);
    CHECK(client.present(chain) == refused);
    client.prepare(chain, filled(panel_size, green));

    CHECK(client.present(chain, {Rect{1, 0, 96, 64}, panel_rect}) == refused);
    CHECK(client.present(chain, {Rect{INT32_MAX, 0, 96, 64}, panel_rect}) == refused);
    CHECK(client.present(chain, {panel_rect, Rect{-1, 0, 96, 64}}) == refused);
    CHECK(client.present(chain, {panel_rect, panel_rect, {}, true}) == refused);
    CHECK(client.present(chain, {.regions = {{{90, 0, 7, 1}}}}) == refused);
    CHECK(client.present(chain, {.regions = {{panel_rect}}, .region_layer = 1}) == refused);

    const VkPresentRegionsKHR too_many{VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR, nullptr, 2, nullptr};
    const VkPresentInfoKHR info{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                &too_many,
                                0,
                                nullptr,
                                1,
                                &chain.swapchain,
                                &chain.acquired};
    CHECK(vkQueuePresentKHR(client.queue, &info) == refused);

    CHECK(where(client.look(), red) == panel_rect);
    CHECK(client.present(chain) == VK_SUCCESS);
    CHECK(where(client.look(), green) == panel_rect);
}

// This is valid, but validation layer 1.3.239 does not think so.
TEST_CASE("a region of no rectangles means everything") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    REQUIRE(client.show(chain, filled(panel_size, red)) == VK_SUCCESS);
    REQUIRE(client.show(chain, filled(panel_size, green), {.regions = std::vector<Rect>()}) ==
            VK_SUCCESS);
    CHECK(where(client.look(), green) == panel_rect);
}

TEST_CASE("a retired swapchain gives no more images") {
    Client client(able_panel());
    Chain& old = client.make_chain();
    VkSwapchainCreateInfoKHR info = Client::swapchain_info(old.surface, {.image_count = 1});
    info.oldSwapchain = old.swapchain;
    VkSwapchainKHR never_made = VK_NULL_HANDLE;

    CHECK(vkCreateSwapchainKHR(client.device, &info, nullptr, &never_made) == refused);
    CHECK(client.acquire(old) == VK_ERROR_OUT_OF_DATE_KHR);
}

TEST_SUITE_END();

}  // namespace
}  // namespace vitrine::test
