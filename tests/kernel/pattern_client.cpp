// pattern_client rgb565|xrgb8888 DEGREES COMMAND
// Shows a blue screen with a red and then a green rectangle, turned by the plane, waits for a
// vblank event, switches the screen off and on, and runs COMMAND while the picture is up.

#include <fmt/core.h>

#include "tests/support/client.h"

int main(int argc, char** argv) try {
    using namespace vitrine;
    using namespace vitrine::test;
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    const Rotation turn = all_rotations.at(std::stoi(arguments.at(1)) / 90);

    Client client("");
    VkDisplayKHR display = client.displays().at(0).display;
    const Extent size = rotate(from_vulkan(client.modes().at(0).parameters).size, turn);
    Chain& chain = client.make_chain({
        .size = size,
        .format =
            arguments.at(0) == "rgb565" ? VK_FORMAT_R5G6B5_UNORM_PACK16 : VK_FORMAT_B8G8R8A8_UNORM,
        .transform = turn,
    });
    const Bitmap first = with(filled(size, blue), {11, 7, 90, 40}, red);
    check(client.show(chain, first), "presenting");
    check(
        client.show(chain, with(first, {51, 90, 21, 60}, green), {.regions = {{{51, 90, 21, 60}}}}),
        "presenting");

    for (const VkDisplayPowerStateEXT state :
         {VK_DISPLAY_POWER_STATE_OFF_EXT, VK_DISPLAY_POWER_STATE_ON_EXT}) {
        const VkDisplayPowerInfoEXT power{VK_STRUCTURE_TYPE_DISPLAY_POWER_INFO_EXT, nullptr, state};
        check(DEVICE_COMMAND(client, vkDisplayPowerControlEXT)(client.device, display, &power),
              "switching");
        fmt::print("power {}: {}", static_cast<int>(state), "");
        std::fflush(stdout);
        std::ignore =
            std::system("cat /sys/class/drm/card0-*/dpms | head -1");  // NOLINT(cert-env33-c)
    }

    const VkDisplayEventInfoEXT event{VK_STRUCTURE_TYPE_DISPLAY_EVENT_INFO_EXT};
    VkFence vblank = VK_NULL_HANDLE;
    check(DEVICE_COMMAND(client, vkRegisterDisplayEventEXT)(client.device, display, &event, nullptr,
                                                            &vblank),
          "registering");
    const VkResult waited = vkWaitForFences(client.device, 1, &vblank, VK_TRUE, patience_ns);
    vkDestroyFence(client.device, vblank, nullptr);

    return waited == VK_SUCCESS && std::system(arguments.at(2).c_str()) == 0
               ? 0
               : 1;  // NOLINT(cert-env33-c)
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
