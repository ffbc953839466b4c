#pragma once

#include <memory>

#include "display/screen/screen.h"
#include "runtime/effects/backlight.h"

namespace vitrine::runtime {

// Dims one screen by the best means that works. A backlight saves power and keeps all shades. The
// display controller's gamma table costs nothing for each frame. Painting works everywhere.
class BrightnessControl {
public:
    enum class Method { backlight, gamma, painting };

    struct State {
        double level = 1;
        Method method = Method::painting;
    };

    // Names the folder of the screen's backlight, if it has one.
    void use_backlight(const std::optional<std::filesystem::path>& folder);

    // A screen that has just been opened needs the level again.
    void restart() { restarted_ = true; }

    // Without a level, the screen is left as it was found. Only a change makes any call.
    void set(Screen& screen, std::optional<double> level);

    // How much darker the picture must be painted: 1 unless nothing else can dim the screen.
    [[nodiscard]] double painted_level() const {
        return state_ && state_->method == Method::painting ? state_->level : 1;
    }

    [[nodiscard]] const std::optional<State>& state() const { return state_; }

private:
    [[nodiscard]] bool set_backlight(double level);

    std::optional<std::filesystem::path> backlight_folder_;
    std::unique_ptr<Backlight> backlight_;
    std::optional<State> state_;
    bool restarted_ = false;
};

[[nodiscard]] std::string_view name_of(BrightnessControl::Method method);

}  // namespace vitrine::runtime
