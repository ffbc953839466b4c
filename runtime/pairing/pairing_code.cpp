#include "runtime/pairing/pairing_code.h"

#include "runtime/net/credentials.h"

namespace vitrine::runtime {
namespace {

// Leaving out the letters of random hexadecimal digits keeps the rest evenly spread.
std::string random_digits(size_t count) {
    std::string digits;
    while (digits.size() < count) {
        digits += random_hex(count);
        std::erase_if(digits, [](char digit) { return digit > '9'; });
    }
    return digits.substr(0, count);
}

}  // namespace

void PairingCode::set_paired(bool is_paired) {
    if (!std::exchange(is_paired_, is_paired) && is_paired) {
        withdraw();
    }
}

void PairingCode::offer(Instant now) {
    digits_ = random_digits(digit_count);
    end_ = now + lifetime;
    attempts_left_ = most_attempts;
}

void PairingCode::withdraw() {
    digits_.clear();
    end_.reset();
}

PairingCode::Verdict PairingCode::redeem(std::string_view digits, Instant now) {
    step(now);
    if (digits_.empty()) {
        return is_open() ? Verdict::paused : Verdict::closed;
    }
    if (equals_secret(digits, digits_)) {
        withdraw();
        is_paired_ = true;
        return Verdict::accepted;
    }
    if (--attempts_left_ == 0) {
        withdraw();
        end_ = is_paired_ ? std::nullopt : std::optional(now + pause);
    }
    return Verdict::wrong;
}

std::optional<Instant> PairingCode::step(Instant now) {
    if (end_ && now >= *end_) {
        withdraw();
    }
    if (!end_ && !is_paired_) {
        offer(now);
    }
    return end_;
}

}  // namespace vitrine::runtime
