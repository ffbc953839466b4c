#include "runtime/effects/brightness_control.h"

#include <array>

#include "base/log.h"

namespace vitrine::runtime {

void BrightnessControl::use_backlight(const std::optional<std::filesystem::path>& folder) {
    if (std::exchange(backlight_folder_, folder) != folder) {
        backlight_.reset();
        restart();
    }
}

void BrightnessControl::set(Screen& screen, std::optional<double> level) {
    const std::optional<double> current = state_ ? std::optional(state_->level) : std::nullopt;
    const bool restarted = std::exchange(restarted_, false);
    if (!restarted && level == current) {
        return;
    }

    const bool used_gamma = state_ && state_->method == Method::gamma;
    if (!level) {
        backlight_.reset();
        state_.reset();
    } else if (set_backlight(*level)) {
        state_ = {*level, Method::backlight};
    } else {
        state_ = {*level, screen.set_gamma_scale(*level) ? Method::gamma : Method::painting};
        return;
    }
    // The connector keeps its scale, which an earlier screen may have set.
    if (used_gamma || restarted) {
        std::ignore = screen.set_gamma_scale(1);
    }
}

bool BrightnessControl::set_backlight(double level) {
    if (!backlight_folder_) {
        return false;
    }
    try {
        if (!backlight_) {
            backlight_ = std::make_unique<Backlight>(*backlight_folder_);
        }
        backlight_->set(level);
        return true;
    } catch (const std::runtime_error& error) {
        log("{}; dimming the picture instead", error.what());
        backlight_.reset();
        return false;
    }
}

std::string_view name_of(BrightnessControl::Method method) {
    constexpr std::array<std::string_view, 3> names{"backlight", "gamma", "painting"};
    return names.at(static_cast<size_t>(method));
}

}  // namespace vitrine::runtime
