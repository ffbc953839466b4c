#pragma once

#include "ui/value/session_state.h"

namespace vitrine::ui {

// What an operator has asked of a sign from afar.
struct RemoteOverrides {
    Variables variables;        // in place of their first values; a visitor's own come before them
    PageChoice page;            // before all others
    std::string message;        // above everything
    std::optional<bool> power;  // in place of the schedule

    bool operator==(const RemoteOverrides&) const = default;
};

}  // namespace vitrine::ui
