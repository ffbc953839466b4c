#pragma once

#include <cstdint>

#include "base/module.h"

namespace vitrine::runtime {

// What lib/vitrine/systemd.so exports: sd_notify(3) and sd_watchdog_enabled(3).
struct SystemdModule {
    static constexpr ModuleInterface interface { "systemd", 1 };

    int (*notify)(int unset_environment, const char* state);
    int (*watchdog_enabled)(int unset_environment, uint64_t* timeout_us);
};

}  // namespace vitrine::runtime
