#include "base/timer_fd.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

#include <array>
#include <system_error>

namespace vitrine {

UniqueFd checked_fd(int fd, const char* call) {
    if (fd < 0) {
        throw std::system_error(errno, std::generic_category(), call);
    }
    return UniqueFd(fd);
}

TimerFd::TimerFd(clockid_t clock)
    : clock_(clock),
      fd_(checked_fd(timerfd_create(clock, TFD_CLOEXEC | TFD_NONBLOCK), "timerfd_create")) {}

void TimerFd::set(std::optional<std::chrono::nanoseconds> since_epoch) {
    itimerspec setting{};
    if (since_epoch) {
        // Zero would stop the timer.
        const auto due = std::max(*since_epoch, std::chrono::nanoseconds(1));
        const auto seconds = std::chrono::floor<std::chrono::seconds>(due);
        setting.it_value.tv_sec = static_cast<time_t>(seconds.count());
        setting.it_value.tv_nsec = static_cast<long>((due - seconds).count());
    }
    const int on_step = clock_ == CLOCK_REALTIME ? TFD_TIMER_CANCEL_ON_SET : 0;
    timerfd_settime(fd(), TFD_TIMER_ABSTIME | on_step, &setting, nullptr);
}

EventFd::EventFd() : fd_(checked_fd(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "eventfd")) {}

void EventFd::signal() const {
    eventfd_write(fd(), 1);
}

bool EventFd::take() {
    eventfd_t count = 0;
    return eventfd_read(fd_.get(), &count) == 0;
}

PollSet::PollSet() : fd_(checked_fd(epoll_create1(EPOLL_CLOEXEC), "epoll_create1")) {}

void PollSet::add(int member) {
    epoll_event event{.events = EPOLLIN};
    if (member >= 0 && epoll_ctl(fd_.get(), EPOLL_CTL_ADD, member, &event) != 0) {
        throw std::system_error(errno, std::generic_category(), "epoll_ctl");
    }
}

bool drain(int fd) {
    std::array<char, 4096> ignored{};
    bool held_data = false;
    while (read(fd, ignored.data(), ignored.size()) > 0) {
        held_data = true;
    }
    return held_data;
}

}  // namespace vitrine
