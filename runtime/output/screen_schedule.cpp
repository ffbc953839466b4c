#include "runtime/output/screen_schedule.h"

namespace vitrine::runtime {
namespace {

// A screen stays on while the time is not known.
ScreenSchedule::Wanted follow_schedules(const ui::Layout& layout, const ui::ScreenSetup& setup,
                                        Time now, const ui::SceneInputs& inputs) {
    ui::SceneEnvironment environment = layout.environment();
    environment.inputs = inputs;
    ui::EvalContext context(now, environment);
    ScreenSchedule::Wanted wanted{.on = !context.time_is_valid() || setup.power.holds(context)};
    if (!setup.brightness.empty()) {
        wanted.brightness = ui::brightness_at(setup.brightness, context);
    }
    wanted.until = context.next_change();
    return wanted;
}

}  // namespace

ScreenSchedule::Wanted ScreenSchedule::evaluate(const ui::Layout& layout,
                                                const ui::ScreenSetup& setup, Time now,
                                                const ui::SceneInputs& inputs) {
    Wanted wanted;
    if (!setup.power.conditions.empty() || !setup.brightness.empty()) {
        if (!cached_ || now < cached_->since || now >= cached_->wanted.until ||
            inputs != cached_->inputs) {
            cached_ = {follow_schedules(layout, setup, now, inputs), now, inputs};
        }
        wanted = cached_->wanted;
    }

    // A visitor's touch wakes the screen, a remote override beats that, and an urgent message
    // or a pairing code beats everything.
    const ui::RemoteOverrides& overrides = *inputs.overrides;
    wanted.on = overrides.power.value_or(wanted.on || inputs.session->awake) ||
                !overrides.message.empty() ||
                (overrides.pairing && !overrides.pairing->address.empty());
    return wanted;
}

}  // namespace vitrine::runtime
