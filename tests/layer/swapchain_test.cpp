#include "tests/support/check.h"
#include "tests/support/client.h"

namespace vitrine::test {
namespace {

const std::string two_screens = R"(
connectors: [{ name: A-1, modes: [96x64@1000] }, { name: A-2, modes: [96x64@500] }]
planes: [{ connectors: [A-1] }, { connectors: [A-2] }, { position: true }]
)";

TEST_CASE("the image on screen is never acquired, and an acquire times out as asked") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    for (int frame = 0; frame < 4; ++frame) {
        REQUIRE(client.show(chain, filled(panel_size, red)) == VK_SUCCESS);
    }
    const uint32_t on_screen = chain.acquired;

    client.prepare(chain, filled(panel_size, green));
    CHECK(chain.acquired != on_screen);
    Chain again = chain;
    CHECK(client.acquire(again, 0) == VK_NOT_READY);
    CHECK(client.acquire(again, 5'000'000) == VK_TIMEOUT);
    CHECK(where(client.look(), red) == panel_rect);
}

TEST_CASE("oldSwapchain is retired, but may still present the image that it holds") {
    Client client(able_panel());
    Chain& old = client.make_chain();
    client.prepare(old, filled(panel_size, red));

    VkSwapchainCreateInfoKHR info = Client::swapchain_info(old.surface, {});
    info.oldSwapchain = old.swapchain;
    VkSwapchainKHR handle = VK_NULL_HANDLE;
    REQUIRE(vkCreateSwapchainKHR(client.device, &info, nullptr, &handle) == VK_SUCCESS);
    Chain& fresh = client.adopt(handle, info);

    CHECK(client.present(old) == VK_SUCCESS);
    CHECK(where(client.look(), red) == panel_rect);
    CHECK(client.show(fresh, filled(panel_size, green), {.regions = {{{0, 0, 1, 1}}}}) ==
          VK_SUCCESS);
    client.destroy(old);
    CHECK(where(client.look(), green) == panel_rect);
}

TEST_CASE("a plane has one swapchain at a time") {
    Client client(able_panel());
    client.make_chain();
    const VkSwapchainCreateInfoKHR info = Client::swapchain_info(client.make_surface({}), {});
    VkSwapchainKHR second = VK_NULL_HANDLE;
    CHECK(vkCreateSwapchainKHR(client.device, &info, nullptr, &second) ==
          VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
}

TEST_CASE("a destroyed swapchain's picture leaves with the next present") {
    Client client(able_panel());
    Chain& base = client.make_chain();
    Chain& overlay = client.make_chain({.plane = 1});
    REQUIRE(client.show(base, filled(panel_size, red)) == VK_SUCCESS);
    REQUIRE(client.show(overlay, filled(panel_size, green)) == VK_SUCCESS);

    client.destroy(overlay);
    CHECK(where(client.look(), green) == panel_rect);
    REQUIRE(client.show(base, filled(panel_size, red), {.regions = {{Rect{}}}}) == VK_SUCCESS);
    CHECK(where(client.look(), red) == panel_rect);
}

TEST_CASE("a shared overlay can move to another screen") {
    Client client(two_screens);
    REQUIRE(client.show(client.make_chain({.plane = 0}), filled(panel_size, red)) == VK_SUCCESS);
    REQUIRE(client.show(client.make_chain({.plane = 1, .display = 1}), filled(panel_size, red)) ==
            VK_SUCCESS);
    Chain& first = client.make_chain({.plane = 2});
    REQUIRE(client.show(first, filled(panel_size, green)) == VK_SUCCESS);
    client.destroy(first);

    CHECK(client.show(client.make_chain({.plane = 2, .display = 1}), filled(panel_size, blue)) ==
          VK_SUCCESS);
    CHECK(where(client.look(0), red) == panel_rect);
    CHECK(where(client.look(1), blue) == panel_rect);
}

TEST_CASE("presenting in another mode makes the old mode's swapchains out of date") {
    Client client(able_panel());
    Chain& large = client.make_chain({.plane = 1});
    REQUIRE(client.show(large, filled(panel_size, red)) == VK_SUCCESS);

    CHECK(client.show(client.make_chain({.size = {48, 32}, .mode = 1}), filled({48, 32}, green)) ==
          VK_SUCCESS);
    CHECK(where(client.look(0, {48, 32}), green) == whole({48, 32}));
    CHECK(client.acquire(large) == VK_ERROR_OUT_OF_DATE_KHR);
}

TEST_CASE("shared swapchains show one image on two screens, and outlive each other") {
    Client client(two_screens);
    std::array infos{Client::swapchain_info(client.make_surface({.plane = 0}), {}),
                     Client::swapchain_info(client.make_surface({.plane = 1, .display = 1}), {})};
    std::array<VkSwapchainKHR, 2> handles{};

    infos[1].minImageCount = 3;
    CHECK(vkCreateSharedSwapchainsKHR(client.device, 2, infos.data(), nullptr, handles.data()) ==
          VK_ERROR_INCOMPATIBLE_DISPLAY_KHR);
    infos[1].minImageCount = 2;
    REQUIRE(vkCreateSharedSwapchainsKHR(client.device, 2, infos.data(), nullptr, handles.data()) ==
            VK_SUCCESS);
    Chain& left = client.adopt(handles[0], infos[0]);
    Chain& right = client.adopt(handles[1], infos[1]);

    client.prepare(right, filled(panel_size, red));
    client.prepare(left, filled(panel_size, green));
    REQUIRE(left.acquired == right.acquired);
    const std::array images{left.acquired, right.acquired};
    std::array results{VK_ERROR_UNKNOWN, VK_ERROR_UNKNOWN};
    const VkPresentInfoKHR both{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                nullptr,
                                0,
                                nullptr,
                                2,
                                handles.data(),
                                images.data(),
                                results.data()};
    CHECK(vkQueuePresentKHR(client.queue, &both) == VK_SUCCESS);
    CHECK(results == std::array{VK_SUCCESS, VK_SUCCESS});
    CHECK(where(client.look(0), green) == panel_rect);
    CHECK(where(client.look(1), green) == panel_rect);

    client.destroy(left);
    CHECK(client.show(right, filled(panel_size, blue)) == VK_SUCCESS);
    CHECK(where(client.look(1), blue) == panel_rect);
}

TEST_CASE("an image can be bound to a swapchain image's memory") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    client.prepare(chain, filled(panel_size, red));

    const VkImageSwapchainCreateInfoKHR like{VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR,
                                             nullptr, chain.swapchain};
    const VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                 &like,
                                 0,
                                 VK_IMAGE_TYPE_2D,
                                 chain.format,
                                 with_depth(panel_size),
                                 1,
                                 1,
                                 VK_SAMPLE_COUNT_1_BIT,
                                 VK_IMAGE_TILING_OPTIMAL,
                                 VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    VkImage alias = VK_NULL_HANDLE;
    REQUIRE(vkCreateImage(client.device, &info, nullptr, &alias) == VK_SUCCESS);
    const VkBindImageMemorySwapchainInfoKHR memory{
        VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR, nullptr, chain.swapchain,
        chain.acquired};
    const VkBindImageMemoryInfo binding{VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &memory, alias};
    REQUIRE(vkBindImageMemory2(client.device, 1, &binding) == VK_SUCCESS);

    client.write(alias, chain.format, filled(panel_size, green));
    CHECK(client.present(chain) == VK_SUCCESS);
    CHECK(where(client.look(), green) == panel_rect);
    vkDestroyImage(client.device, alias, nullptr);
}

TEST_CASE("our handles can be named for a debugger") {
    Client client(able_panel(), {"VK_EXT_debug_utils"});
    const VkDebugUtilsObjectNameInfoEXT name{
        VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, nullptr, VK_OBJECT_TYPE_SWAPCHAIN_KHR,
        std::bit_cast<uint64_t>(client.make_chain().swapchain), "ours"};
    CHECK(DEVICE_COMMAND(client, vkSetDebugUtilsObjectNameEXT)(client.device, &name) == VK_SUCCESS);
}

TEST_CASE("unplugging loses the surface") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    REQUIRE(client.show(chain, filled(panel_size, red)) == VK_SUCCESS);
    client.prepare(chain, filled(panel_size, green));

    client.edit_profile(able_panel("connected: false"));
    CHECK(client.displays().empty());
    CHECK(client.present(chain) == VK_ERROR_SURFACE_LOST_KHR);
    CHECK(client.acquire(chain) == VK_ERROR_SURFACE_LOST_KHR);
}

}  // namespace
}  // namespace vitrine::test
