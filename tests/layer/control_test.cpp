#include "tests/support/check.h"
#include "tests/support/client.h"

namespace vitrine::test {
namespace {

// The thread checks of validation layer 1.3.239 never learn of the fences that events make, and
// report each use of one. All its other checks stay on.
struct WithoutThreadChecks {
    WithoutThreadChecks() {
        if (getenv("VALIDATION_POSITION") == std::string("above")) {
            setenv("VK_LAYER_DISABLES", "VK_VALIDATION_FEATURE_DISABLE_THREAD_SAFETY_EXT", 1);
        }
    }
    ~WithoutThreadChecks() { unsetenv("VK_LAYER_DISABLES"); }
};

VkFence hotplug_fence(const Client& client) {
    const VkDeviceEventInfoEXT info{VK_STRUCTURE_TYPE_DEVICE_EVENT_INFO_EXT, nullptr,
                                    VK_DEVICE_EVENT_TYPE_DISPLAY_HOTPLUG_EXT};
    VkFence fence = VK_NULL_HANDLE;
    check(DEVICE_COMMAND(client, vkRegisterDeviceEventEXT)(client.device, &info, nullptr, &fence),
          "registering");
    return fence;
}

VkFence vblank_fence(const Client& client) {
    const VkDisplayEventInfoEXT info{VK_STRUCTURE_TYPE_DISPLAY_EVENT_INFO_EXT, nullptr,
                                     VK_DISPLAY_EVENT_TYPE_FIRST_PIXEL_OUT_EXT};
    VkFence fence = VK_NULL_HANDLE;
    check(DEVICE_COMMAND(client, vkRegisterDisplayEventEXT)(
              client.device, client.displays()[0].display, &info, nullptr, &fence),
          "registering");
    return fence;
}

TEST_CASE("a display that is switched off and on shows its picture again") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    const auto switch_to = [&](VkDisplayPowerStateEXT state) {
        const VkDisplayPowerInfoEXT info{VK_STRUCTURE_TYPE_DISPLAY_POWER_INFO_EXT, nullptr, state};
        return DEVICE_COMMAND(client, vkDisplayPowerControlEXT)(
            client.device, client.displays()[0].display, &info);
    };
    REQUIRE(client.show(chain, filled(panel_size, red)) == VK_SUCCESS);

    CHECK(switch_to(VK_DISPLAY_POWER_STATE_OFF_EXT) == VK_SUCCESS);
    CHECK(client.show(chain, filled(panel_size, green)) == VK_SUCCESS);
    CHECK(where(client.look(), black) == whole(panel_size));
    CHECK(switch_to(VK_DISPLAY_POWER_STATE_ON_EXT) == VK_SUCCESS);
    CHECK(where(client.look(), green) == whole(panel_size));
}

TEST_CASE("an acquire's fence behaves as any other, though the GPU had nothing to do") {
    Client client(able_panel());
    Chain& chain = client.make_chain();
    const VkFenceCreateInfo unsignalled{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    std::array<VkFence, 2> fences{};
    for (VkFence& fence : fences) {
        vkCreateFence(client.device, &unsignalled, nullptr, &fence);
    }
    auto& [acquired, other] = fences;
    const auto wait_for_both = [&](VkBool32 all, uint64_t timeout_ns) {
        return vkWaitForFences(client.device, 2, fences.data(), all, timeout_ns);
    };

    REQUIRE(vkAcquireNextImageKHR(client.device, chain.swapchain, patience_ns, VK_NULL_HANDLE,
                                  acquired, &chain.acquired) == VK_SUCCESS);
    CHECK(vkGetFenceStatus(client.device, acquired) == VK_SUCCESS);
    CHECK(wait_for_both(VK_FALSE, 0) == VK_SUCCESS);
    CHECK(wait_for_both(VK_TRUE, 2'000'000) == VK_TIMEOUT);
    vkQueueSubmit(client.queue, 0, nullptr, other);
    CHECK(wait_for_both(VK_TRUE, patience_ns) == VK_SUCCESS);

    REQUIRE(vkResetFences(client.device, 2, fences.data()) == VK_SUCCESS);
    CHECK(wait_for_both(VK_FALSE, 2'000'000) == VK_TIMEOUT);
    vkQueueSubmit(client.queue, 0, nullptr, acquired);
    CHECK(vkWaitForFences(client.device, 1, &acquired, VK_TRUE, patience_ns) == VK_SUCCESS);
    for (VkFence fence : fences) {
        vkDestroyFence(client.device, fence, nullptr);
    }
}

TEST_CASE_FIXTURE(WithoutThreadChecks, "a hotplug fence signals at a hotplug and not before") {
    const Client client(able_panel());
    VkFence fence = hotplug_fence(client);
    CHECK(vkGetFenceStatus(client.device, fence) == VK_NOT_READY);
    CHECK(vkWaitForFences(client.device, 1, &fence, VK_TRUE, 2'000'000) == VK_TIMEOUT);

    client.temp_dir.write("panel.yaml", able_panel("connected: false"));
    CHECK(vkWaitForFences(client.device, 1, &fence, VK_TRUE, patience_ns) == VK_SUCCESS);
    CHECK(vkGetFenceStatus(client.device, fence) == VK_SUCCESS);
    CHECK(vkResetFences(client.device, 1, &fence) == VK_SUCCESS);
    CHECK(vkGetFenceStatus(client.device, fence) == VK_NOT_READY);
    vkDestroyFence(client.device, fence, nullptr);
}

TEST_CASE_FIXTURE(WithoutThreadChecks, "a vblank fence signals, also among other fences") {
    Client client(able_panel());
    REQUIRE(client.show(client.make_chain(), filled(panel_size, red)) == VK_SUCCESS);
    const VkFenceCreateInfo unsignalled{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    std::array fences{hotplug_fence(client), VkFence{}, vblank_fence(client)};
    vkCreateFence(client.device, &unsignalled, nullptr, &fences[1]);

    CHECK(vkWaitForFences(client.device, 3, fences.data(), VK_FALSE, patience_ns) == VK_SUCCESS);
    CHECK(vkGetFenceStatus(client.device, fences[2]) == VK_SUCCESS);
    CHECK(vkWaitForFences(client.device, 2, fences.data(), VK_FALSE, 5'000'000) == VK_TIMEOUT);
    vkQueueSubmit(client.queue, 0, nullptr, fences[1]);
    CHECK(vkWaitForFences(client.device, 2, fences.data(), VK_FALSE, patience_ns) == VK_SUCCESS);
    CHECK(vkWaitForFences(client.device, 3, fences.data(), VK_TRUE, 5'000'000) == VK_TIMEOUT);

    vkQueueWaitIdle(client.queue);
    for (VkFence fence : fences) {
        vkDestroyFence(client.device, fence, nullptr);
    }
}

}  // namespace
}  // namespace vitrine::test
