#pragma once

#include <optional>
#include <vector>

#include "base/time.h"

namespace vitrine::ui {

// One item of a playlist that may play now.
struct PlaylistItem {
    size_t index;
    Duration duration;
    int priority = 0;
};

// An item's time on screen.
struct PlaylistSlot {
    size_t index = 0;
    Time start;
    Time end;

    [[nodiscard]] double progress_at(Time now, Duration overtime) const;
};

// The items of the highest priority take turns, in rounds counted from 1970, so that screens whose
// clocks agree show the same item. Shuffled, each round has its own order, and no item plays twice
// running. The result is empty if there are no candidates.
[[nodiscard]] std::optional<PlaylistSlot> turn_at(std::vector<PlaylistItem> candidates,
                                                  bool shuffle, Time now);

}  // namespace vitrine::ui
