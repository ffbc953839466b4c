#pragma once

#include <chrono>
#include <functional>

#include "base/owned.h"

namespace vitrine::browser {

// Calls a function once from GLib's main loop.
class Timer : NonCopyable {
public:
    explicit Timer(std::function<void()> on_due) : on_due_(std::move(on_due)) {}
    ~Timer() { stop(); }

    void start(std::chrono::milliseconds delay);  // in place of any earlier start
    void stop();
    [[nodiscard]] bool is_running() const { return source_ != 0; }

private:
    std::function<void()> on_due_;
    unsigned source_ = 0;
};

}  // namespace vitrine::browser
