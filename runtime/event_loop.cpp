#include "runtime/event_loop.h"

#include <poll.h>
#include <sys/signalfd.h>
#include <sys/timex.h>

#include <csignal>
#include <fstream>
#include <vector>

namespace vitrine::runtime {
namespace {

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

ui::Time system_time() {
    return std::chrono::floor<ui::Duration>(std::chrono::system_clock::now());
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

void EventLoop::stop_after(ui::Duration duration) {
    stop_timer_.set((monotonic_now() + duration).time_since_epoch());
}

Wake EventLoop::sleep_until(ui::Time due, std::span<const int> fds) {
    // The timer is set even with nothing due, because only then does it report a step of the clock.
    constexpr std::chrono::days longest_sleep(365);
    wall_timer_.set(std::min(due, system_time() + longest_sleep).time_since_epoch());

    std::vector<pollfd> watched{
        {signals_.get(), POLLIN}, {stop_timer_.fd(), POLLIN}, {wall_timer_.fd(), POLLIN}};
    for (const int fd : fds) {
        watched.push_back({fd, POLLIN});
    }
    poll(watched.data(), watched.size(), -1);
    signalfd_siginfo signal{};
    if (watched[0].revents != 0 && read(signals_.get(), &signal, sizeof signal) > 0) {
        return signal.ssi_signo == SIGHUP ? Wake::reload : Wake::stop;
    }
    return watched[1].revents != 0 ? Wake::stop : Wake::work;
}

}  // namespace vitrine::runtime
