#pragma once

#include "runtime/cec/tv_link.h"
#include "runtime/effects/brightness_control.h"
#include "ui/model/screens.h"

namespace vitrine::runtime {

// The devices that belong to one screen, apart from its display controller: the TV's CEC adapter
// and the panel's backlight. Each is opened only if the layout asks for it. A virtual panel has
// neither, so that trying a layout at a desk leaves that computer's screens alone.
class ScreenDevices {
public:
    // Call after each probe and each change of layout. `display` is empty while none is plugged in.
    void configure(const ui::ScreenSetup& setup, const ProbeResult& probe,
                   const std::string& display);

    // Returns when to be called again. It works with no display too, because a TV in standby may
    // look unplugged.
    [[nodiscard]] Time switch_tv(bool on, Time now) { return tv_ ? tv_->step(on, now) : never; }

    // Null without `cec`.
    [[nodiscard]] cec::TvLink* tv() const { return tv_.get(); }

    [[nodiscard]] BrightnessControl& brightness() { return brightness_; }
    [[nodiscard]] const BrightnessControl& brightness() const { return brightness_; }

private:
    std::string connector_;  // the last one that was known
    std::unique_ptr<cec::TvLink> tv_;
    BrightnessControl brightness_;
};

}  // namespace vitrine::runtime
