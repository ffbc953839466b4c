#pragma once

#include "runtime/control/playlist_follower.h"
#include "runtime/control/status.h"
#include "runtime/state/state_folder.h"

namespace vitrine::runtime {

// The parts that the control API and a fleet act on. All but `mailbox` and `state` belong to the
// loop's thread.
struct ControlContext {
    Mailbox& mailbox;
    Sign& sign;
    OverrideStore& override_store;
    Deployer& deployer;
    const LoopTimes& times;
    const Time& now;
    PlaylistFollower& playlists;
    const StateFolder& state;
};

}  // namespace vitrine::runtime
