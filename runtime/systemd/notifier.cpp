#include "runtime/systemd/notifier.h"

#include <cstdlib>

#include "base/file.h"
#include "base/log.h"
#include "base/module.h"
#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::runtime {
namespace {

// Makes one line of UTF-8 that fits a notification. systemd drops anything else, and a line break
// in a user's text would start another assignment.
std::string status_of(const Sign& sign, const Health& health) {
    std::string status = health.screens.empty()
                             ? "Nothing is on screen"
                             : fmt::format("Showing {} on {}", sign.describe(), health.screens);
    for (const std::string& remark : {health.trouble, summary_of(sign.problems())}) {
        status += status.find(remark) != std::string::npos ? "" : "; " + remark;
    }
    constexpr size_t longest = 2000;
    status = escape_controls(status).substr(0, longest);
    return status.substr(0, valid_utf8_length(status));
}

}  // namespace

SystemdNotifier::SystemdNotifier() {
    if (secure_getenv("NOTIFY_SOCKET") == nullptr) {
        return;
    }
    try {
        systemd_ = &load_module<SystemdModule>();
    } catch (const FileError& error) {
        log("cannot report to the service manager: {}", error.what());
        return;
    }

    // Pinging after a third of the timeout leaves two thirds for slow work, such as reading a new
    // layout's images.
    if (uint64_t timeout_us = 0; systemd_->watchdog_enabled(0, &timeout_us) > 0) {
        ping_interval_ = std::chrono::microseconds(timeout_us / 3);
    }
}

void SystemdNotifier::attach(EventLoop& loop, const Sign& sign) {
    if (systemd_ == nullptr) {
        return;
    }
    loop.watch([this] { return ping_timer_.fd(); });
    loop.add_step(EventLoop::Phase::after_frame, [this, &loop, &sign](Time) {
        if (!is_just_another_frame(sign.output_manager().stats())) {
            report(sign, loop.clock().now());  // The frame may have taken long.
        }
        return never;
    });
}

// While a ticker or a video runs, one report a second is enough, and the other steps stay cheap.
bool SystemdNotifier::is_just_another_frame(const Stats& stats) {
    const Stats before = std::exchange(stats_, stats);
    const Instant now = monotonic_now();
    const bool owes_a_message = !ready_ || reloading_ || (ping_interval_ && now >= next_ping_);
    return !owes_a_message && now < reported_at_ + std::chrono::seconds(1) &&
           stats.frames != before.frames && stats.layouts_shown == before.layouts_shown &&
           stats.recoveries == before.recoveries;
}

void SystemdNotifier::report(const Sign& sign, Time now) {
    reported_at_ = monotonic_now();
    const Health health = health_check_.examine(sign.output_manager(), now);
    if (std::string status = status_of(sign, health); status != status_) {
        status_ = std::move(status);
        notify("STATUS=" + status_);
    }

    // With no screen plugged in there is no flip to wait for, and the boot must go on.
    if (std::exchange(reloading_, false) || (!ready_ && health.state != Health::State::stuck)) {
        ready_ = true;
        notify("READY=1");
    }
    ping_watchdog(health);
}

void SystemdNotifier::report_reloading() {
    using namespace std::chrono;
    if (ready_) {
        reloading_ = true;
        notify(fmt::format("RELOADING=1\nMONOTONIC_USEC={}",
                           floor<microseconds>(monotonic_now().time_since_epoch()).count()));
    }
}

void SystemdNotifier::notify(const std::string& state) const {
    if (systemd_ != nullptr) {
        systemd_->notify(0, state.c_str());
    }
}

// If a ping is withheld, it is sent at the first turn that finds the sign healthy again.
void SystemdNotifier::ping_watchdog(const Health& health) {
    const Instant now = monotonic_now();
    if (!ping_interval_ || now < next_ping_) {
        return;
    }
    if (health.state == Health::State::showing || health.state == Health::State::waiting) {
        notify("WATCHDOG=1");
        next_ping_ = now + *ping_interval_;
    }
    ping_timer_.set((now + *ping_interval_).time_since_epoch());
}

}  // namespace vitrine::runtime
