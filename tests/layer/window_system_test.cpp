#include <xcb/xcb.h>

#include "tests/support/check.h"
#include "tests/support/client.h"

// After the Vulkan core header.
#include <vulkan/vulkan_xcb.h>

namespace vitrine::test {
namespace {

struct Window {
    Window() {
        const xcb_screen_t* const screen =
            xcb_setup_roots_iterator(xcb_get_setup(connection.get())).data;
        xcb_create_window(connection.get(), XCB_COPY_FROM_PARENT, id, screen->root, 0, 0,
                          panel_size.width, panel_size.height, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT,
                          screen->root_visual, 0, nullptr);
        xcb_map_window(connection.get(), id);
        xcb_flush(connection.get());
    }

    [[nodiscard]] uint32_t first_pixel() const {
        const auto asked =
            xcb_get_image(connection.get(), XCB_IMAGE_FORMAT_Z_PIXMAP, id, 0, 0, 1, 1, UINT32_MAX);
        const Owned<xcb_get_image_reply_t, free> image(
            xcb_get_image_reply(connection.get(), asked, nullptr));
        return black | *reinterpret_cast<const uint32_t*>(xcb_get_image_data(image.get()));
    }

    // Newer drivers present from a thread of their own.
    [[nodiscard]] bool turns(uint32_t colour) const {
        for (int tries = 0; tries < 2000 && first_pixel() != colour; ++tries) {
            usleep(10'000);
        }
        return first_pixel() == colour;
    }

    Owned<xcb_connection_t, xcb_disconnect> connection{xcb_connect(nullptr, nullptr)};
    xcb_window_t id = xcb_generate_id(connection.get());
};

TEST_CASE("an X11 surface passes through, alone or in one present with a display's" *
          doctest::test_suite("window-system")) {
    const Window window;
    Client client(able_panel(), {VK_KHR_XCB_SURFACE_EXTENSION_NAME});
    const VkXcbSurfaceCreateInfoKHR xcb{VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR, nullptr, 0,
                                        window.connection.get(), window.id};
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    REQUIRE(vkCreateXcbSurfaceKHR(client.instance, &xcb, nullptr, &surface) == VK_SUCCESS);
    CHECK(enumerate<VkPresentModeKHR>(vkGetPhysicalDeviceSurfacePresentModesKHR, client.physical,
                                      surface)
              .size() > 1);

    const VkSwapchainCreateInfoKHR info = Client::swapchain_info(surface, {.image_count = 3});
    VkSwapchainKHR handle = VK_NULL_HANDLE;
    REQUIRE(vkCreateSwapchainKHR(client.device, &info, nullptr, &handle) == VK_SUCCESS);
    Chain& x11 = client.adopt(handle, info);
    CHECK(client.show(x11, filled(panel_size, red)) == VK_SUCCESS);
    CHECK(window.turns(red));

    Chain& display = client.make_chain();
    client.prepare(x11, filled(panel_size, green));
    client.prepare(display, filled(panel_size, blue));
    const std::array swapchains{x11.swapchain, display.swapchain};
    const std::array images{x11.acquired, display.acquired};
    const VkPresentInfoKHR both{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                nullptr,
                                0,
                                nullptr,
                                2,
                                swapchains.data(),
                                images.data()};
    CHECK(vkQueuePresentKHR(client.queue, &both) == VK_SUCCESS);
    CHECK(window.turns(green));
    CHECK(client.look().pixels[0] == blue);

    vkDeviceWaitIdle(client.device);
    client.destroy(x11);
    vkDestroySurfaceKHR(client.instance, surface, nullptr);
}

}  // namespace
}  // namespace vitrine::test
