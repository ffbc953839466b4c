#pragma once

#include "runtime/output/health.h"
#include "runtime/sign/sign.h"
#include "runtime/systemd/systemd_module.h"

namespace vitrine::runtime {

// Tells systemd how a sign is doing, and pings its watchdog while the sign is healthy. Without
// $NOTIFY_SOCKET it does nothing.
class SystemdNotifier {
public:
    SystemdNotifier();

    // Has the loop report on the sign after each turn.
    void attach(EventLoop& loop, const Sign& sign);

    // The loop's next turn reports that the reload has ended.
    void report_reloading();
    void report_stopping() const { notify("STOPPING=1"); }

private:
    [[nodiscard]] bool is_just_another_frame(const Stats& stats);
    void report(const Sign& sign, Time now);
    void notify(const std::string& state) const;
    void ping_watchdog(const Health& health);

    const SystemdModule* systemd_ = nullptr;
    HealthCheck health_check_;
    std::string status_;
    Stats stats_;  // as of the last turn
    Instant reported_at_;
    bool ready_ = false;
    bool reloading_ = false;

    std::optional<std::chrono::microseconds> ping_interval_;
    TimerFd ping_timer_;
    Instant next_ping_;
};

}  // namespace vitrine::runtime
