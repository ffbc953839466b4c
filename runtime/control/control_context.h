#pragma once

#include "runtime/control/override_store.h"
#include "runtime/control/status.h"

namespace vitrine::runtime {

// What the control API and a fleet steer. All but the mailbox belongs to the loop's thread.
struct ControlContext {
    Mailbox& mailbox;
    Sign& sign;
    OverrideStore& override_store;
    Deployer& deployer;
    const LoopTimes& times;
    const Time& now;
};

}  // namespace vitrine::runtime
