#pragma once

#include <map>
#include <optional>
#include <string>

#include "base/time.h"

namespace vitrine::ui {

using Variables = std::map<std::string, std::string>;

// A page that was asked for. An empty name stands for whichever has its turn.
struct PageChoice {
    std::string name;
    std::optional<Time> since;
    std::string previous;
    Time previous_since;

    bool operator==(const PageChoice&) const = default;
};

// All that input adds to the picture. Without a visitor it is empty.
struct SessionState {
    // Variables by name, and the controls' own state under the keys below. A widget is redrawn only
    // when an entry that it read changes.
    Variables values;

    PageChoice page;
    std::optional<std::pair<double, double>> mouse;  // in the upright screen's pixels
    bool awake = false;                              // whatever the screen's schedule says

    bool operator==(const SessionState&) const = default;
};

// No variable's name has a colon.
namespace session_key {

inline const std::string shift = "shift:";
inline const std::string scan = "scan:";  // the code, while the actions of `on_scan` run

[[nodiscard]] inline std::string pressed(const std::string& control) {
    return "pressed:" + control;
}
[[nodiscard]] inline std::string scroll(const std::string& list) {
    return "scroll:" + list;
}
[[nodiscard]] inline std::string focus(const std::string& variable) {
    return "focus:" + variable;
}

}  // namespace session_key
}  // namespace vitrine::ui
