#pragma once

#include "runtime/event_loop.h"

namespace vitrine::runtime {

// A sign's time: the system's, or one that runs on from where it was set.
class SignClock {
public:
    void set(std::optional<ui::Time> time) {
        offset_ = time ? *time - system_time() : ui::Duration(0);
    }

    [[nodiscard]] ui::Time now() const { return system_time() + offset_; }
    [[nodiscard]] ui::Time to_system(ui::Time time) const {
        return time == ui::never ? time : time - offset_;
    }

private:
    ui::Duration offset_{0};
};

}  // namespace vitrine::runtime
