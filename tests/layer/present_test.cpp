#include <future>
#include <thread>

#include "tests/layer/held_clear.h"
#include "tests/support/check.h"
#include "tests/support/client.h"

namespace vitrine::test {
namespace {

// Runs a test on each buffer path that the virtual panel has.
void on_each_path(const std::function<void()>& test) {
    for (const char* path : {"host-pointer", "copy"}) {
        CAPTURE(path);
        setenv("VITRINE_BUFFERS", path, 1);
        test();
    }
    unsetenv("VITRINE_BUFFERS");
}

TEST_CASE("only the present region reaches the panel, and no region means everything") {
    on_each_path([] {
        Client client(able_panel());
        Chain& chain = client.make_chain({.image_count = 3});
        const std::vector<Rect> declared{{5, 7, 20, 11}, {61, 40, 9, 3}};

        REQUIRE(client.show(chain, filled(panel_size, red), {.regions = declared}) == VK_SUCCESS);
        CHECK(where(client.look(), red) == panel_rect);
        REQUIRE(client.show(chain, filled(panel_size, green), {.regions = declared}) == VK_SUCCESS);
        CHECK(where(client.look(), green) == Region(declared));
        REQUIRE(client.show(chain, filled(panel_size, blue)) == VK_SUCCESS);
        CHECK(where(client.look(), blue) == panel_rect);
    });
}

TEST_CASE("a present that changes nothing commits nothing, and frees its image") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    for (int i = 0; i < 5; ++i) {
        REQUIRE(client.show(chain, filled(panel_size, red), {.regions = {{Rect{}}}}) == VK_SUCCESS);
    }
    CHECK(client.commits().size() == 1);
}

TEST_CASE("a present with no damage moves the picture that the plane has") {
    on_each_path([] {
        Client client(able_panel());
        Chain& chain = client.make_chain({.size = {40, 30}});
        const Bitmap picture = with(filled({40, 30}, red), {20, 10, 4, 4}, green);
        REQUIRE(client.show(chain, picture, {Rect{0, 0, 30, 30}, Rect{0, 0, 30, 30}}) ==
                VK_SUCCESS);

        // More moves than the swapchain has images. The spare one is blue, and never shows.
        for (int step = 1; step <= 6; ++step) {
            REQUIRE(client.acquire(chain) == VK_SUCCESS);
            if (step == 1) {
                client.write(chain.images.at(chain.acquired), chain.format, filled({40, 30}, blue));
            }
            REQUIRE(
                client.present(chain, {Rect{step, 0, 30, 30}, Rect{0, step, 30, 30}, {{Rect{}}}}) ==
                VK_SUCCESS);
            CHECK(where(client.look(), green) == Rect{20 - step, 10 + step, 4, 4});
        }
        CHECK(client.commits().size() == 7);

        const Bitmap next = with(picture, {8, 2, 5, 5}, blue);
        REQUIRE(
            client.show(chain, next, {Rect{0, 0, 40, 30}, Rect{0, 0, 40, 30}, {{{8, 2, 5, 5}}}}) ==
            VK_SUCCESS);
        CHECK(where(client.look(), blue) == Rect{8, 2, 5, 5});
        CHECK(where(client.look(), green) == Rect{20, 10, 4, 4});
    });
}

TEST_CASE("srcRect is shown in dstRect, over black") {
    Client client(able_panel("self_refresh: true"));
    Chain& chain = client.make_chain({.size = {40, 30}});
    const Rect src{10, 5, 12, 8};
    const Rect dst{30, 20, 36, 16};

    REQUIRE(client.show(chain, with(filled({40, 30}, red), src, green), {src, dst, {}, true}) ==
            VK_SUCCESS);
    CHECK(largest_difference(client.look(), with(filled(panel_size, black), dst, green)) == 0);
    CHECK(contains(client.commits().at(0), R"("src": [10, 5, 12, 8], "dst": [30, 20, 36, 16])"));
    CHECK(contains(client.commits().at(0), R"("persistent": true)"));
}

TEST_CASE("each alpha mode blends as Vulkan defines it") {
    const std::initializer_list<std::pair<VkDisplayPlaneAlphaFlagBitsKHR, uint32_t>> cases{
        {VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR, 0xff400000},
        {VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR, 0xff1000bf},
        {VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR, 0xff20007f},
        {VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR, 0xff40007f},
    };
    Client client(able_panel());
    REQUIRE(client.show(client.make_chain(), filled(panel_size, blue)) == VK_SUCCESS);
    for (const auto& [mode, expected] : cases) {
        Chain& overlay = client.make_chain({.plane = 1, .alpha_mode = mode, .alpha = 0.25});
        REQUIRE(client.show(overlay, filled(panel_size, 0x80400000)) == VK_SUCCESS);
        CHECK(client.look().pixels[0] == expected);
        client.destroy(overlay);
    }
}

TEST_CASE("padded rows and RGB565 arrive intact") {
    on_each_path([] {
        for (const VkFormat format : {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R5G6B5_UNORM_PACK16}) {
            Client client("connectors: [{ name: A-1, modes: [376x37@1000] }]\nplanes: [{}]");
            Chain& chain = client.make_chain({.size = {376, 37}, .format = format});
            const Bitmap first = with(filled({376, 37}, blue), {370, 30, 6, 7}, red);
            const Bitmap second = with(first, {3, 1, 5, 30}, green);

            REQUIRE(client.show(chain, first) == VK_SUCCESS);
            REQUIRE(client.show(chain, second, {.regions = {{{3, 1, 5, 30}}}}) == VK_SUCCESS);
            CHECK(largest_difference(client.look(0, {376, 37}), second) == 0);
        }
    });
}

TEST_CASE("present regions are turned by preTransform, and the plane turns the rest") {
    Client client(able_panel());
    for (const Rotation transform : all_rotations) {
        for (const Rotation pre : all_rotations) {
            CAPTURE(degrees(transform));
            CAPTURE(degrees(pre));
            const Extent upright = rotate(panel_size, transform);
            const Extent image = rotate(upright, pre);
            const Rect declared{3, 5, 20, 9};
            Chain& chain =
                client.make_chain({.size = image, .transform = transform, .pre_transform = pre});

            REQUIRE(client.show(chain, filled(image, red)) == VK_SUCCESS);
            REQUIRE(client.show(chain, filled(image, green), {.regions = {{declared}}}) ==
                    VK_SUCCESS);
            CHECK(largest_difference(
                      client.look(),
                      turned(with(filled(upright, red), declared, green), transform)) == 0);
            client.destroy(chain);
        }
    }
}

TEST_CASE("presents to planes that were acquired together land in one commit") {
    Client client(able_panel());
    const std::vector chains{&client.make_chain({.plane = 0}), &client.make_chain({.plane = 1}),
                             &client.make_chain({.plane = 2})};
    constexpr int frames = 20;
    for (int frame = 0; frame < frames; ++frame) {
        for (Chain* chain : chains) {
            client.prepare(*chain, filled(panel_size, red));
        }
        for (Chain* chain : chains) {
            REQUIRE(client.present(*chain, {panel_rect, Rect{frame, 0, 48, 32}}) == VK_SUCCESS);
            std::this_thread::sleep_for(std::chrono::milliseconds(2));  // longer than a refresh
        }
    }
    const std::vector<std::string> commits = client.commits();
    CHECK(commits.size() == frames);
    CHECK(contains(commits.front(), R"("index": 2)"));
}

// The GPU's work is held at an event until after the present has begun. A plane that did not wait
// for the semaphores would then show the blue that its image had before.
TEST_CASE("one present to several swapchains shows none before its semaphores are signalled") {
    on_each_path([] {
        Client client(able_panel());
        const std::array chains{
            &client.make_chain({.plane = 0}),
            &client.make_chain(
                {.plane = 1, .alpha_mode = VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR, .alpha = 0.25})};
        for (Chain* chain : chains) {
            client.prepare(*chain, filled(panel_size, blue));
        }
        HeldClear lower(client, *chains[0], {{1, 0, 0, 1}});
        HeldClear upper(client, *chains[1], {{0, 1, 0, 1}});

        const std::array waits{lower.done(), upper.done()};
        const std::array swapchains{chains[0]->swapchain, chains[1]->swapchain};
        const std::array images{chains[0]->acquired, chains[1]->acquired};
        std::array results{VK_ERROR_UNKNOWN, VK_ERROR_UNKNOWN};
        const VkPresentInfoKHR info{
            .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
            .waitSemaphoreCount = waits.size(),
            .pWaitSemaphores = waits.data(),
            .swapchainCount = swapchains.size(),
            .pSwapchains = swapchains.data(),
            .pImageIndices = images.data(),
            .pResults = results.data(),
        };

        // lavapipe's own vkQueueSubmit may wait for the semaphores, so the present has a thread.
        auto presented = std::async(std::launch::async, vkQueuePresentKHR, client.queue, &info);
        lower.release();
        presented.wait_for(std::chrono::milliseconds(50));
        CHECK(client.temp_dir.lines_of("capture/commits.jsonl").empty());
        upper.release();
        CHECK(presented.get() == VK_SUCCESS);
        CHECK(results == std::array{VK_SUCCESS, VK_SUCCESS});

        CHECK(largest_difference(client.look(), filled(panel_size, 0xffbf4000)) <= 1);
        CHECK(client.commits().size() == 1);
    });
}

TEST_CASE("an image that is acquired but never presented holds other planes up only once") {
    Client client(able_panel());
    Chain& busy = client.make_chain({.plane = 0});
    Chain& idle = client.make_chain({.plane = 1});
    client.prepare(idle, filled(panel_size, blue));

    for (const uint32_t colour : {red, green, red}) {
        REQUIRE(client.show(busy, filled(panel_size, colour)) == VK_SUCCESS);
    }
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::nanoseconds(patience_ns);
    while (client.commits().size() < 3) {
        REQUIRE(std::chrono::steady_clock::now() < deadline);
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    REQUIRE(client.show(busy, filled(panel_size, green)) == VK_SUCCESS);
    CHECK(where(client.look(), green) == panel_rect);
}

TEST_CASE("a mailbox present replaces the one that waits, and inherits its damage") {
    on_each_path([] {
        Client client("connectors: [{ name: A-1, modes: [96x64@4] }]\nplanes: [{}]");
        VkSwapchainCreateInfoKHR info = Client::swapchain_info(client.make_surface({}), {});
        info.presentMode = VK_PRESENT_MODE_MAILBOX_KHR;
        VkSwapchainKHR swapchain = VK_NULL_HANDLE;
        REQUIRE(vkCreateSwapchainKHR(client.device, &info, nullptr, &swapchain) == VK_SUCCESS);
        Chain& chain = client.adopt(swapchain, info);

        // An acquire that may not wait would fail in FIFO mode once the queue was full.
        constexpr int presents = 24;
        Bitmap picture = filled(panel_size, red);
        for (int step = 0; step < presents; ++step) {
            const Rect changed{step * 4, step * 2, 3, 3};
            picture = with(picture, changed, green);
            REQUIRE(client.acquire(chain, 0) == VK_SUCCESS);
            client.write(chain.images.at(chain.acquired), chain.format, picture);
            REQUIRE(client.present(chain, {.regions = {{changed}}}) == VK_SUCCESS);
        }
        CHECK(largest_difference(client.look(), picture) == 0);
        CHECK(client.commits().size() < presents);
    });
}

TEST_CASE("an overlay that the hardware refuses alone is shown on the lowest plane") {
    Client client(
        "connectors: [{ name: A-1, modes: [96x64@1000] }]\nplanes: [{}, { min_size: 200x200 }]");
    Chain& chain = client.make_chain({.plane = 1});
    for (const uint32_t colour : {red, green}) {
        REQUIRE(client.show(chain, filled(panel_size, colour)) == VK_SUCCESS);
        CHECK(where(client.look(), colour) == panel_rect);
    }
    CHECK(contains(client.commits().back(), R"("index": 0)"));
}

TEST_CASE("an arrangement that the hardware refuses is out of date, and the picture stays") {
    Client client(able_panel("", "max_scaled_planes: 0"));
    REQUIRE(client.show(client.make_chain(), filled(panel_size, red)) == VK_SUCCESS);
    Chain& overlay = client.make_chain({.plane = 1});

    CHECK(client.show(overlay, filled(panel_size, green), {panel_rect, Rect{0, 0, 48, 32}}) ==
          VK_ERROR_OUT_OF_DATE_KHR);
    CHECK(client.acquire(overlay) == VK_ERROR_OUT_OF_DATE_KHR);
    CHECK(where(client.look(), red) == panel_rect);
}

TEST_CASE(
    "a display that uploads on flips keeps one buffer current while presents are persistent") {
    Client client(able_panel("self_refresh: true", "uploads_on_flip: true"));
    Chain& chain = client.make_chain({.image_count = 3});
    Bitmap picture = filled(panel_size, red);
    for (int step = 0; step < 9; ++step) {
        const Rect changed{step * 10, step * 5, 8, 8};
        picture = with(picture, changed, green);
        REQUIRE(client.show(chain, picture, {panel_rect, panel_rect, {{changed}}, step % 4 != 3}) ==
                VK_SUCCESS);
        CHECK(largest_difference(client.look(), picture) == 0);
    }
}

TEST_CASE("threads may acquire while others submit and present") {
    Client client(able_panel());
    const auto animate = [&](Chain* chain, Rect dst, uint32_t last, int* failures) {
        for (int frame = 40; frame >= 0; --frame) {
            *failures += client.show(*chain, filled(panel_size, frame == 0 ? last : red),
                                     {panel_rect, dst}) != VK_SUCCESS;
        }
    };
    std::array<int, 2> failures{};
    std::thread left(animate, &client.make_chain({.plane = 0}), Rect{0, 0, 48, 64}, green,
                     failures.data());
    std::thread right(animate, &client.make_chain({.plane = 1}), Rect{48, 0, 48, 64}, blue,
                      &failures[1]);
    left.join();
    right.join();

    CHECK(failures == std::array{0, 0});
    CHECK(largest_difference(client.look(),
                             with(filled(panel_size, green), {48, 0, 48, 64}, blue)) == 0);
}

}  // namespace
}  // namespace vitrine::test
