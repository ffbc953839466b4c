#include "base/repeat_limiter.h"

#include <fmt/core.h>

#include <algorithm>

namespace vitrine {

std::optional<std::string> RepeatLimiter::admit(const std::string& line, Instant now) {
    constexpr size_t most_lines = 256;
    if (tallies_.size() == most_lines && !tallies_.contains(line)) {
        tallies_.erase(std::min_element(
            tallies_.begin(), tallies_.end(),
            [](const auto& a, const auto& b) { return a.second.since < b.second.since; }));
    }

    Tally& tally = tallies_.try_emplace(line, Tally{now}).first->second;
    if (now - tally.since >= window) {
        const int64_t left_out = std::exchange(tally, {now, 1}).count - burst;
        return left_out > 0 ? fmt::format("{} ({} repeats were left out)", line, left_out) : line;
    }
    return ++tally.count <= burst ? std::optional(line) : std::nullopt;
}

}  // namespace vitrine
