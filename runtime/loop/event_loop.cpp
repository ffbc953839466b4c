#include "runtime/loop/event_loop.h"

#include <sys/signalfd.h>
#include <sys/timex.h>

#include <algorithm>
#include <csignal>
#include <fstream>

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

Time system_time() {
    return std::chrono::floor<Duration>(std::chrono::system_clock::now());
}

// A real-time clock whose battery is flat starts years ago.
bool system_clock_is_right() {
    timex discipline{};
    if ((adjtimex(&discipline) >= 0 && (discipline.status & STA_UNSYNC) == 0) ||
        access("/run/systemd/timesync/synchronized", F_OK) == 0) {
        return true;
    }
    using namespace std::chrono;
    int64_t hardware_seconds = 0;
    std::ifstream("/sys/class/rtc/rtc0/since_epoch") >> hardware_seconds;
    return sys_seconds(seconds(hardware_seconds)) >= sys_days(2026y / January / 1);
}

// TLS libraries write to sockets without MSG_NOSIGNAL, and a peer that hangs up must not end a
// sign.
EventLoop::EventLoop() : signals_(take_signals()) {
    std::signal(SIGPIPE, SIG_IGN);
}

void EventLoop::stop_after(Duration duration) {
    stop_timer_.set((monotonic_now() + duration).time_since_epoch());
}

Wake EventLoop::sleep_until(Time due, std::span<const int> fds) {
    // The timer is set even with nothing due, because only then does it report a step of the clock.
    constexpr std::chrono::days longest_sleep(365);
    if (std::exchange(wall_timer_due_, due) != due) {
        wall_timer_.set(std::min(due, system_time() + longest_sleep).time_since_epoch());
    }

    watched_ = {{signals_.get(), POLLIN}, {stop_timer_.fd(), POLLIN}, {wall_timer_.fd(), POLLIN}};
    for (const int fd : fds) {
        watched_.push_back({fd, POLLIN});
    }
    poll(watched_.data(), watched_.size(), -1);
    if (watched_[wall_slot].revents != 0) {
        wall_timer_due_.reset();
    }
    signalfd_siginfo signal{};
    if (watched_[signal_slot].revents != 0 && read(signals_.get(), &signal, sizeof signal) > 0) {
        return signal.ssi_signo == SIGHUP ? Wake::reload : Wake::stop;
    }
    return watched_[stop_slot].revents != 0 ? Wake::stop : Wake::work;
}

bool EventLoop::heard_more_than(int fd) const {
    return std::any_of(watched_.begin() + own_slots, watched_.end(),
                       [&](const pollfd& one) { return one.revents != 0 && one.fd != fd; });
}

}  // namespace vitrine::runtime
