#include "display/vk_layer/presentation_engine.h"

#include <poll.h>

#include <algorithm>
#include <csignal>

#include "base/log.h"
#include "base/problem.h"
#include "display/wsi/result.h"

namespace vitrine::layer {

std::thread start_thread(const char* name, std::function<void()> work) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const std::shared_ptr<void> restore(
        nullptr, [&](void*) { pthread_sigmask(SIG_SETMASK, &before, nullptr); });

    return std::thread([name, work = std::move(work)] {
        pthread_setname_np(pthread_self(), name);
        work();
    });
}

std::shared_ptr<PresentationEngine> PresentationEngine::shared(const Settings& settings) {
    static std::mutex mutex;
    static std::weak_ptr<PresentationEngine> latest;

    const std::scoped_lock lock(mutex);
    std::shared_ptr<PresentationEngine> engine = latest.lock();
    if (!engine || engine->settings_ != settings) {
        engine = std::make_shared<PresentationEngine>(settings);
        latest = engine;
    }
    return engine;
}

PresentationEngine::PresentationEngine(Settings settings) : settings_(std::move(settings)) {
    poll_set_.add(stop_.fd());
    poll_set_.add(tracker_.fd());
    refresh();
    changed_ = false;
    event_thread_ = start_thread("vitrine-events", [this] { read_events(); });
}

PresentationEngine::~PresentationEngine() {
    for (PresentQueue& present_queue : present_queues_) {
        present_queue.stop();
    }
    stopping_ = true;
    stop_.signal();
    event_thread_.join();
}

PresentQueue& PresentationEngine::present_queue_named(std::string_view name) {
    for (PresentQueue& present_queue : present_queues_) {
        if (present_queue.connector().name == name) {
            return present_queue;
        }
    }
    throw VulkanError(VK_ERROR_INITIALIZATION_FAILED, "finding a display");
}

bool PresentationEngine::wait(Lock& lock, uint64_t timeout_ns, const std::function<bool()>& done) {
    constexpr uint64_t as_good_as_never = uint64_t{1} << 60;
    if (timeout_ns >= as_good_as_never) {
        progress_.wait(lock, done);
        return true;
    }
    return timeout_ns == 0 ? done()
                           : progress_.wait_for(lock, std::chrono::nanoseconds(timeout_ns), done);
}

void PresentationEngine::refresh() {
    const scanout::DeviceInfo before = description();
    try {
        forced_path_ = settings_.forced_path();
        tracker_.probe();
    } catch (const BadInput& bad) {
        bad_settings_.clear();
        for (const Problem& problem : bad.problems()) {
            bad_settings_ += (bad_settings_.empty() ? "" : "\n") + problem.text();
        }
    }
    if (description() == before) {
        return;
    }
    hotplug_count_ += description().connectors != before.connectors ? 1 : 0;
    while (present_queues_.size() < description().connectors.size()) {
        present_queues_.emplace_back(*this, present_queues_.size());
    }
    report_change();
}

scanout::CommitTracker::Hooks PresentationEngine::tracker_hooks() {
    return {
        .on_lost = [this](uint32_t connector) { present_queues_.at(connector).on_lost(); },
        .on_vblank = [this](uint32_t connector) { present_queues_.at(connector).on_vblank(); },
    };
}

VkDisplayEngineStateVITRINE PresentationEngine::state() const {
    if (!tracker_.has_device()) {
        return bad_settings_.empty() ? VK_DISPLAY_ENGINE_STATE_NO_DEVICE_VITRINE
                                     : VK_DISPLAY_ENGINE_STATE_BAD_SETTINGS_VITRINE;
    }
    return description().in_control ? VK_DISPLAY_ENGINE_STATE_READY_VITRINE
                                    : VK_DISPLAY_ENGINE_STATE_HELD_VITRINE;
}

void PresentationEngine::report_change() {
    changed_ = true;
    wake_client();
    announce_progress();
}

bool PresentationEngine::take_change() {
    client_event_.take();
    return std::exchange(changed_, false);
}

void PresentationEngine::read_events() {
    pollfd ready{.fd = poll_set_.fd(), .events = POLLIN};
    while (!stopping_) {
        poll(&ready, 1, -1);
        const Lock guard = lock();
        try {
            if (tracker_.read_events()) {
                refresh();
            }
        } catch (const std::exception& error) {
            log("reading display events: {}", error.what());
        }
        for (PresentQueue& present_queue : present_queues_) {
            present_queue.check_flip();
        }
        tracker_.stop_idle_timer();
    }
}

}  // namespace vitrine::layer
