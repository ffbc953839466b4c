#pragma once

#include "runtime/remote/report.h"
#include "runtime/remote/steering.h"

namespace vitrine::runtime {

// What the control API and a fleet steer. All but the mailbox belongs to the loop's thread.
struct Helm {
    Mailbox& mailbox;
    Sign& sign;
    Steering& steering;
    Deployer& deployer;
    const LoopTimes& times;
    const ui::Time& now;
};

}  // namespace vitrine::runtime
