#include "ui/model/playlist.h"

#include <algorithm>
#include <random>

namespace vitrine::ui {
namespace {

// std::shuffle may differ between standard libraries, and then so would two screens.
std::vector<PlaylistItem> shuffled(std::vector<PlaylistItem> items, int64_t round) {
    std::mt19937_64 random(round);
    for (size_t i = items.size(); i > 1; --i) {
        std::swap(items[i - 1], items[random() % i]);
    }
    return items;
}

}  // namespace

double PlaylistSlot::progress_at(Time now, Duration overtime) const {
    return std::clamp(std::chrono::duration<double>(now - start) / (end - start + overtime), 0.0,
                      1.0);
}

std::optional<PlaylistSlot> turn_at(std::vector<PlaylistItem> candidates, bool shuffle, Time now) {
    int highest = INT32_MIN;
    for (const PlaylistItem& candidate : candidates) {
        highest = std::max(highest, candidate.priority);
    }
    std::erase_if(candidates,
                  [&](const PlaylistItem& candidate) { return candidate.priority < highest; });
    if (candidates.empty()) {
        return std::nullopt;
    }

    Duration length{0};
    for (const PlaylistItem& candidate : candidates) {
        length += candidate.duration;
    }
    Time start = period_start(now, length);
    if (shuffle && candidates.size() > 2) {
        const int64_t round = start.time_since_epoch() / length;
        const size_t last_played = shuffled(candidates, round - 1).back().index;
        candidates = shuffled(candidates, round);
        if (candidates[0].index == last_played) {
            std::swap(candidates[0], candidates[1]);
        }
    }

    auto current = candidates.begin();
    for (; start + current->duration <= now; ++current) {
        start += current->duration;
    }
    return PlaylistSlot{current->index, start, start + current->duration};
}

}  // namespace vitrine::ui
