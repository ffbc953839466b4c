#include "ui/model/playlist.h"

#include <algorithm>
#include <random>

namespace vitrine::ui {
namespace {

// std::shuffle may differ between standard libraries, and then so would two screens.
std::vector<Contender> shuffled(std::vector<Contender> items, int64_t round) {
    std::mt19937_64 random(round);
    for (size_t i = items.size(); i > 1; --i) {
        std::swap(items[i - 1], items[random() % i]);
    }
    return items;
}

}  // namespace

double Turn::progress_at(Time now, Duration overtime) const {
    return std::clamp(std::chrono::duration<double>(now - start) / (end - start + overtime), 0.0,
                      1.0);
}

Time period_start(Time now, Duration period) {
    return now - (now.time_since_epoch() % period + period) % period;
}

std::optional<Turn> turn_at(std::vector<Contender> contenders, bool shuffle, Time now) {
    int highest = INT32_MIN;
    for (const Contender& contender : contenders) {
        highest = std::max(highest, contender.priority);
    }
    std::erase_if(contenders,
                  [&](const Contender& contender) { return contender.priority < highest; });
    if (contenders.empty()) {
        return std::nullopt;
    }

    Duration length{0};
    for (const Contender& contender : contenders) {
        length += contender.duration;
    }
    Time start = period_start(now, length);
    if (shuffle && contenders.size() > 2) {
        const int64_t round = start.time_since_epoch() / length;
        const size_t last_played = shuffled(contenders, round - 1).back().index;
        contenders = shuffled(contenders, round);
        if (contenders[0].index == last_played) {
            std::swap(contenders[0], contenders[1]);
        }
    }

    auto current = contenders.begin();
    for (; start + current->duration <= now; ++current) {
        start += current->duration;
    }
    return Turn{current->index, start, start + current->duration};
}

}  // namespace vitrine::ui
