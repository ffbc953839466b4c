#pragma once

#include "ui/expr/eval_context.h"
#include "ui/model/layout.h"

namespace vitrine::runtime {

// Works out what the layout's schedules and the remote overrides want of one screen. It keeps its
// answer until a schedule or an input changes, so asking for each frame costs nothing.
class ScreenSchedule {
public:
    struct Wanted {
        bool on = true;
        std::optional<double> brightness;
        Time until = never;  // when a schedule may next change this
    };

    // `layout` must be the same as in the last call, unless `reset` was called in between.
    [[nodiscard]] Wanted evaluate(const ui::Layout& layout, const ui::ScreenSetup& setup, Time now,
                                  const ui::SceneInputs& inputs);
    void reset() { cached_.reset(); }

private:
    struct Cached {
        Wanted wanted;
        Time since;
        ui::SceneInputs inputs;
    };

    std::optional<Cached> cached_;
};

}  // namespace vitrine::runtime
