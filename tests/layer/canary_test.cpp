#include <dlfcn.h>

#include "tests/support/check.h"
#include "tests/support/client.h"

namespace vitrine::test {
namespace {

// ctest expects the validation layer to report this one's hazard.
TEST_CASE("the validation layer is where the test run says, and watches synchronisation" *
          doctest::test_suite("canary")) {
    Client client(able_panel());
    Dl_info first_in_chain{};
    dladdr(reinterpret_cast<void*>(vkGetDeviceProcAddr(client.device, "vkQueuePresentKHR")),
           &first_in_chain);
    const bool above = getenv("VALIDATION_POSITION") == std::string("above");
    CHECK(contains(first_in_chain.dli_fname, above ? "khronos_validation" : "vitrine_display"));

    Chain& chain = client.make_chain();
    client.prepare(chain, filled(panel_size, red));
    client.run([&](VkCommandBuffer commands) {
        const VkClearColorValue colour{};
        for (int unsynchronised = 0; unsynchronised < 2; ++unsynchronised) {
            vkCmdClearColorImage(commands, chain.images[chain.acquired], VK_IMAGE_LAYOUT_GENERAL,
                                 &colour, 1, &whole_colour_image);
        }
    });
}

}  // namespace
}  // namespace vitrine::test
