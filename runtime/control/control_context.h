#pragma once

#include "runtime/control/status.h"
#include "runtime/control/override_store.h"

namespace vitrine::runtime {

// What the control API and a fleet steer. All but the mailbox belongs to the loop's thread.
struct Helm {
    Mailbox& mailbox;
    Sign& sign;
    Steering& steering;
    Deployer& deployer;
    const LoopTimes& times;
    const Time& now;
};

}  // namespace vitrine::runtime
