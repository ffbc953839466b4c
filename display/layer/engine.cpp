#include "display/layer/engine.h"

#include <poll.h>

#include <algorithm>
#include <csignal>

#include "base/log.h"
#include "base/problem.h"

namespace vitrine::layer {
namespace {

bool has_screen(const scanout::Description& device, const std::string& wanted) {
    return std::any_of(device.connectors.begin(), device.connectors.end(),
                       [&](const scanout::Connector& connector) {
                           return connector.usable() && connector.answers_to(wanted);
                       });
}

}  // namespace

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

std::shared_ptr<Engine> Engine::shared(const Settings& settings) {
    static std::mutex mutex;
    static std::weak_ptr<Engine> latest;

    const std::scoped_lock lock(mutex);
    std::shared_ptr<Engine> engine = latest.lock();
    if (!engine || engine->settings() != settings) {
        engine = std::make_shared<Engine>(settings);
        latest = engine;
    }
    return engine;
}

Engine::Engine(Settings settings) : settings_(std::move(settings)) {
    poll_set_.add(stop_.fd());
    refresh();
    changed_ = false;
    event_thread_ = start_thread("vitrine-events", [this] { read_events(); });
}

Engine::~Engine() {
    for (Pipe& pipe : pipes_) {
        pipe.stop();
    }
    stop_.signal();
    event_thread_.join();
}

bool Engine::wait(Lock& lock, uint64_t timeout_ns, const std::function<bool()>& done) {
    constexpr uint64_t as_good_as_never = uint64_t{1} << 60;
    if (timeout_ns >= as_good_as_never) {
        progress_.wait(lock, done);
        return true;
    }
    return timeout_ns == 0 ? done()
                           : progress_.wait_for(lock, std::chrono::nanoseconds(timeout_ns), done);
}

void Engine::refresh() {
    if (scanout_) {
        adopt(scanout_->probe());
    }
    const bool of_use = description_.in_control && has_screen(description_, settings_.connector);
    const bool in_use =
        std::any_of(pipes_.begin(), pipes_.end(), [](const Pipe& pipe) { return pipe.in_use(); });
    if (!scanout_ || (settings_.panel.empty() && !of_use && !in_use)) {
        look_for_device();
    }
}

// Opening the same card anew is also how a process without privileges becomes its master.
void Engine::look_for_device() {
    try {
        if (!settings_.capture.empty() && !commit_log_) {
            commit_log_.emplace(settings_.capture);
        }
        std::unique_ptr<scanout::Scanout> candidate = settings_.open_scanout();
        scanout::Description offer = candidate->probe();
        const bool better = offer.in_control &&
                            (!description_.in_control || has_screen(offer, settings_.connector));
        if (scanout_ && !better) {
            return;
        }

        for (Pipe& pipe : pipes_) {
            pipe.lose();
        }
        poll_set_.add(candidate->fd());
        scanout_ = std::move(candidate);
        problem_.clear();
        adopt(std::move(offer));
    } catch (const scanout::NoDevice& failure) {
        problem_ = failure.what();
    } catch (const BadInput& bad) {
        settings_are_bad_ = true;
        problem_.clear();
        for (const Problem& problem : bad.problems()) {
            problem_ += (problem_.empty() ? "" : "\n") + problem.text();
        }
    }
}

void Engine::adopt(scanout::Description description) {
    for (scanout::Connector& connector : description.connectors) {
        connector.keeps_picture |= settings_.forces_self_refresh(connector.name);
    }
    // A broken link is an event. Were it kept as state, a second break would look like no change.
    for (size_t index = 0; index < description.connectors.size(); ++index) {
        if (std::exchange(description.connectors[index].link_broken, false) &&
            index < pipes_.size()) {
            pipes_[index].on_link_broken();
        }
    }
    if (description == description_) {
        return;
    }
    hotplug_count_ += description.connectors != description_.connectors ? 1 : 0;
    description_ = std::move(description);

    while (pipes_.size() < description_.connectors.size()) {
        pipes_.emplace_back(*this, pipes_.size());
    }
    for (Pipe& pipe : pipes_) {
        pipe.check_connector();
    }
    report_change();
}

VkDisplayEngineStateVITRINE Engine::state() const {
    if (!scanout_) {
        return settings_are_bad_ ? VK_DISPLAY_ENGINE_STATE_BAD_SETTINGS_VITRINE
                                 : VK_DISPLAY_ENGINE_STATE_NO_DEVICE_VITRINE;
    }
    return description_.in_control ? VK_DISPLAY_ENGINE_STATE_READY_VITRINE
                                   : VK_DISPLAY_ENGINE_STATE_HELD_VITRINE;
}

void Engine::log_commit(const scanout::Frame& frame) {
    if (commit_log_) {
        commit_log_->record(frame, description_.connectors[frame.connector].name);
    }
}

void Engine::report_change() {
    changed_ = true;
    wake_client();
    announce_progress();
}

bool Engine::take_change() {
    drain(client_event_.fd());
    return std::exchange(changed_, false);
}

void Engine::read_events() {
    pollfd ready{.fd = poll_set_.fd(), .events = POLLIN};
    while (!drain(stop_.fd())) {
        poll(&ready, 1, -1);
        const Lock guard = lock();
        try {
            for (const scanout::Event& event :
                 scanout_ ? scanout_->read_events() : std::vector<scanout::Event>()) {
                dispatch(event);
            }
        } catch (const std::exception& error) {
            log("reading display events: {}", error.what());
        }
    }
}

void Engine::dispatch(const scanout::Event& event) {
    switch (event.type) {
    case scanout::Event::Type::flipped:
        pipes_.at(event.connector).on_flipped();
        break;
    case scanout::Event::Type::vblank:
        pipes_.at(event.connector).on_vblank();
        break;
    case scanout::Event::Type::changed:
        refresh();
        break;
    }
}

}  // namespace vitrine::layer
