#pragma once

#include "ui/model/action.h"
#include "ui/value/session_state.h"

namespace vitrine::ui {

struct KeyBinding {
    std::string name;
    int code = 0;
    Actions actions;
};

// The layout's `kiosk`.
struct KioskSetup {
    std::vector<std::string> attract;
    Duration idle = std::chrono::seconds(60);
    Actions on_touch;
    Actions on_scan;
    std::vector<KeyBinding> keys;
    std::string keymap = "us";
    bool lock = true;
};

[[nodiscard]] yaml::Keys kiosk_keys(KioskSetup& setup);
[[nodiscard]] yaml::ValueType<Variables> variables();

}  // namespace vitrine::ui
