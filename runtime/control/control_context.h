#pragma once

#include "runtime/control/override_store.h"
#include "runtime/control/status.h"

namespace vitrine::runtime {

// The parts that the control API and a fleet act on. All but the mailbox belong to the loop's
// thread.
struct ControlContext {
    Mailbox& mailbox;
    Sign& sign;
    OverrideStore& override_store;
    Deployer& deployer;
    const LoopTimes& times;
    const Time& now;
};

}  // namespace vitrine::runtime
