#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "display/scanout/commit/commit_tracker.h"
#include "display/vk_layer/present_queue.h"
#include "display/vk_layer/settings.h"
#include "display/wsi/vitrine_display.h"

namespace vitrine::layer {

// The presentation engine: a CommitTracker, a PresentQueue for each of its connectors, and a thread
// that reads its events. One mutex guards all of it, and the states of swapchain images. Hold
// `lock()` to call anything here or in a PresentQueue. Nothing waits for a GPU or copies a
// swapchain image under it.
class PresentationEngine : NonCopyable {
public:
    // Instances with the same settings share one engine, as only one file can be DRM master.
    [[nodiscard]] static std::shared_ptr<PresentationEngine> shared(const Settings& settings);

    explicit PresentationEngine(Settings settings);
    ~PresentationEngine();

    [[nodiscard]] Lock lock() { return Lock(mutex_); }

    // Waits for `done`, which is checked whenever an image, a queue or a display has moved on.
    // `timeout_ns` is as in Vulkan. False if it ran out.
    bool wait(Lock& lock, uint64_t timeout_ns, const std::function<bool()>& done);
    void announce_progress() { progress_.notify_all(); }

    // Probes the displays. While the device has none to offer us, it looks for a better device.
    void refresh();

    [[nodiscard]] std::optional<BufferPath> forced_path() const { return forced_path_; }
    [[nodiscard]] const scanout::DeviceInfo& description() const { return tracker_.description(); }
    [[nodiscard]] VkDisplayEngineStateVITRINE state() const;
    [[nodiscard]] const std::string& problem() const {
        return bad_settings_.empty() ? tracker_.problem() : bad_settings_;
    }
    [[nodiscard]] uint64_t hotplug_count() const { return hotplug_count_; }

    // There is one whenever the description has connectors.
    [[nodiscard]] scanout::Scanout& scanout() { return tracker_.device(); }
    [[nodiscard]] scanout::CommitTracker& tracker() { return tracker_; }
    [[nodiscard]] std::deque<PresentQueue>& present_queues() { return present_queues_; }
    [[nodiscard]] PresentQueue& present_queue_named(std::string_view name);  // throws VulkanError

    // See VkDisplayEngineDetailsVITRINE::eventFd.
    [[nodiscard]] int client_fd() const { return client_event_.fd(); }
    void wake_client() const { client_event_.signal(); }
    void report_change();
    [[nodiscard]] bool take_change();

private:
    [[nodiscard]] scanout::CommitTracker::Hooks tracker_hooks();
    void read_events();

    const Settings settings_;
    std::mutex mutex_;
    std::condition_variable progress_;

    scanout::CommitTracker tracker_{settings_.scanout, tracker_hooks()};
    std::optional<BufferPath> forced_path_;
    std::string bad_settings_;  // what is wrong with them

    // There is one for each connector. None is ever removed, since they are VkDisplayKHR handles.
    std::deque<PresentQueue> present_queues_;

    uint64_t hotplug_count_ = 0;
    bool changed_ = false;
    EventFd client_event_;
    std::atomic<bool> stopping_ = false;
    EventFd stop_;
    PollSet poll_set_;
    std::thread event_thread_;
};

// Starts a thread that takes none of the application's signals.
[[nodiscard]] std::thread start_thread(const char* name, std::function<void()> work);

}  // namespace vitrine::layer
