#include "runtime/event_loop.h"

#include <poll.h>
#include <sys/signalfd.h>

#include <csignal>
#include <vector>

namespace vitrine::runtime {
namespace {

UniqueFd take_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    return checked_fd(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "signalfd");
}

}  // namespace

ui::Time system_time() {
    return std::chrono::floor<ui::Duration>(std::chrono::system_clock::now());
}

EventLoop::EventLoop() : signals_(take_signals()) {}

void EventLoop::stop_after(ui::Duration duration) {
    stop_timer_.set((monotonic_now() + duration).time_since_epoch());
}

bool EventLoop::sleep_until(ui::Time due, std::span<const int> fds) {
    // The timer is set even with nothing due, because only then does it report a step of the clock.
    constexpr std::chrono::days longest_sleep(365);
    wall_timer_.set(std::min(due, system_time() + longest_sleep).time_since_epoch());

    std::vector<pollfd> watched{
        {signals_.get(), POLLIN}, {stop_timer_.fd(), POLLIN}, {wall_timer_.fd(), POLLIN}};
    for (const int fd : fds) {
        watched.push_back({fd, POLLIN});
    }
    poll(watched.data(), watched.size(), -1);
    return watched[0].revents == 0 && watched[1].revents == 0;
}

}  // namespace vitrine::runtime
