#include "display/vk_layer/presentation_engine.h"

#include <poll.h>

#include <algorithm>
#include <csignal>

#include "base/log.h"
#include "base/problem.h"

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
    poll_set_.add(flip_timer_.fd());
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
    const bool in_use =
        std::any_of(present_queues_.begin(), present_queues_.end(),
                    [](const PresentQueue& present_queue) { return present_queue.in_use(); });
    try {
        forced_path_ = settings_.forced_path();
        adopt(selector_.probe(in_use, [&](scanout::Scanout& better) {
            for (PresentQueue& present_queue : present_queues_) {
                present_queue.lose();
            }
            poll_set_.add(better.fd());
        }));
    } catch (const BadInput& bad) {
        bad_settings_.clear();
        for (const Problem& problem : bad.problems()) {
            bad_settings_ += (bad_settings_.empty() ? "" : "\n") + problem.text();
        }
    }
}

void PresentationEngine::adopt(scanout::DeviceInfo description) {
    // A broken link is an event. Were it kept as state, a second break would look like no change.
    for (size_t index = 0; index < description.connectors.size(); ++index) {
        if (std::exchange(description.connectors[index].link_broken, false) &&
            index < present_queues_.size()) {
            present_queues_[index].on_link_broken();
        }
    }
    if (description == description_) {
        return;
    }
    hotplug_count_ += description.connectors != description_.connectors ? 1 : 0;
    description_ = std::move(description);

    while (present_queues_.size() < description_.connectors.size()) {
        present_queues_.emplace_back(*this, present_queues_.size());
    }
    for (PresentQueue& present_queue : present_queues_) {
        present_queue.check_connector();
    }
    report_change();
}

VkDisplayEngineStateVITRINE PresentationEngine::state() const {
    if (selector_.device() == nullptr) {
        return bad_settings_.empty() ? VK_DISPLAY_ENGINE_STATE_NO_DEVICE_VITRINE
                                     : VK_DISPLAY_ENGINE_STATE_BAD_SETTINGS_VITRINE;
    }
    return description_.in_control ? VK_DISPLAY_ENGINE_STATE_READY_VITRINE
                                   : VK_DISPLAY_ENGINE_STATE_HELD_VITRINE;
}

void PresentationEngine::log_commit(const scanout::Frame& frame) {
    selector_.log_commit(frame, description_.connectors[frame.connector].name);
}

void PresentationEngine::mind_flips() {
    std::optional<std::chrono::nanoseconds> first;
    for (const PresentQueue& present_queue : present_queues_) {
        if (const std::optional<Instant> deadline = present_queue.flip_deadline()) {
            const std::chrono::nanoseconds time = deadline->time_since_epoch();
            first = std::min(first.value_or(time), time);
        }
    }
    flip_timer_.set(first);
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
            for (const scanout::Event& event : selector_.device() != nullptr
                                                   ? scanout().read_events()
                                                   : std::vector<scanout::Event>()) {
                dispatch(event);
            }
        } catch (const std::exception& error) {
            log("reading display events: {}", error.what());
        }
        for (PresentQueue& present_queue : present_queues_) {
            present_queue.check_flip();
        }
    }
}

void PresentationEngine::dispatch(const scanout::Event& event) {
    switch (event.type) {
    case scanout::Event::Type::flipped:
        present_queues_.at(event.connector).on_flipped();
        break;
    case scanout::Event::Type::vblank:
        present_queues_.at(event.connector).on_vblank();
        break;
    case scanout::Event::Type::changed:
        refresh();
        break;
    }
}

}  // namespace vitrine::layer
