#pragma once

#include <string>

#include "base/timer_fd.h"

namespace vitrine::runtime {

// The code on the screen, with its life and its attempts. It reads no clock: callers give the time.
class PairingCode {
public:
    static constexpr std::chrono::minutes lifetime{10};
    static constexpr std::chrono::minutes pause{1};
    static constexpr int most_attempts = 5;
    static constexpr size_t digit_count = 8;

    enum class Verdict { accepted, wrong, closed, paused };

    // While no browser is paired, each code that ends is followed by another.
    void set_paired(bool is_paired);

    // Makes a new code, or ends the current one.
    void offer(Instant now);
    void withdraw();

    // A code is accepted once. The fifth wrong attempt ends it.
    [[nodiscard]] Verdict redeem(std::string_view digits, Instant now);

    // Ends and renews the code as that is due, and returns when to be called again.
    std::optional<Instant> step(Instant now);

    // Whether the screen shows a code, or the pause before the next one.
    [[nodiscard]] bool is_open() const { return end_.has_value(); }
    [[nodiscard]] const std::string& digits() const { return digits_; }  // empty in a pause
    [[nodiscard]] int attempts_left() const { return attempts_left_; }

private:
    bool is_paired_ = true;
    std::string digits_;
    std::optional<Instant> end_;
    int attempts_left_ = 0;
};

}  // namespace vitrine::runtime
