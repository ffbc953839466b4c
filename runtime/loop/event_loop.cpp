#include "runtime/loop/event_loop.h"

#include <sys/signalfd.h>

#include <algorithm>
#include <csignal>

namespace vitrine::runtime {
namespace {

// The loop's own descriptors come first.
enum Slot : size_t { signal_slot, stop_slot, wall_slot, own_slots };

UniqueFd take_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    return checked_fd(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "signalfd");
}

}  // namespace

EventLoop::EventLoop() : signals_(take_signals()) {
    polled_ = {{signals_.get(), POLLIN}, {stop_timer_.fd(), POLLIN}, {wall_timer_.fd(), POLLIN}};
}

void EventLoop::add_step(Phase phase, Step step) {
    steps_.at(static_cast<size_t>(phase)).push_back(std::move(step));
}

void EventLoop::watch(std::function<int()> fd, Handler on_readable) {
    watches_.push_back({std::move(fd), std::move(on_readable)});
    polled_.push_back({-1, POLLIN});
}

void EventLoop::run(Time start) {
    sleep_until(run_steps(start));
    while (handle_events()) {
        sleep_until(run_steps(clock_.now()));
    }
}

void EventLoop::stop_after(Duration duration) {
    stop_timer_.set((monotonic_now() + duration).time_since_epoch());
}

Time EventLoop::run_steps(Time now) {
    Time due = never;
    for (const std::vector<Step>& phase : steps_) {
        for (const Step& step : phase) {
            due = std::min(due, step(now));
        }
    }
    return due;
}

void EventLoop::sleep_until(Time due) {
    // The timer is set even with nothing due, because only then does it report a change of the
    // clock.
    constexpr std::chrono::days longest_sleep(365);
    const Time system_due = clock_.to_system(due);
    if (std::exchange(wall_timer_due_, system_due) != system_due) {
        wall_timer_.set(std::min(system_due, system_time() + longest_sleep).time_since_epoch());
    }
    for (size_t index = 0; index < watches_.size(); ++index) {
        polled_[own_slots + index].fd = watches_[index].fd();
    }

    const Instant fell_asleep = monotonic_now();
    while (poll(polled_.data(), polled_.size(), -1) < 0 && errno == EINTR) {
    }
    const Instant woke = monotonic_now();
    times_ = {woke - started_, times_.asleep + (woke - fell_asleep)};

    if (polled_[wall_slot].revents != 0) {
        wall_timer_due_.reset();
    }
}

bool EventLoop::handle_events() {
    signalfd_siginfo signal{};
    if (polled_[signal_slot].revents != 0 && read(signals_.get(), &signal, sizeof signal) > 0) {
        if (signal.ssi_signo != SIGHUP) {
            return false;
        }
        if (on_reload_) {
            on_reload_(clock_.now());
        }
    }
    if (polled_[stop_slot].revents != 0) {
        return false;
    }
    for (size_t index = 0; index < watches_.size(); ++index) {
        if (polled_[own_slots + index].revents != 0 && watches_[index].on_readable) {
            watches_[index].on_readable(clock_.now());
        }
    }
    return true;
}

}  // namespace vitrine::runtime
