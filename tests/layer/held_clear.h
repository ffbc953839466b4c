#pragma once

#include "tests/support/client.h"

namespace vitrine::test {

// Submits work that clears a chain's acquired image and then signals a semaphore. The GPU does not
// start on it until `release` is called.
class HeldClear : NonCopyable {
public:
    HeldClear(const Client& client, const Chain& chain, VkClearColorValue colour);
    ~HeldClear();

    [[nodiscard]] VkSemaphore done() const { return done_; }
    void release() const { vkSetEvent(device_, gate_); }

private:
    void record(VkCommandBuffer commands, VkImage image, VkClearColorValue colour) const;

    VkDevice device_;
    VkEvent gate_ = VK_NULL_HANDLE;
    VkSemaphore done_ = VK_NULL_HANDLE;
    VkCommandPool pool_ = VK_NULL_HANDLE;
};

}  // namespace vitrine::test
