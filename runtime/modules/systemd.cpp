// libsystemd brings four compression and cipher libraries with it, which only a service should map.

#include <systemd/sd-daemon.h>

#include "base/module.h"
#include "runtime/systemd/systemd_module.h"

VITRINE_EXPORT_MODULE(vitrine::runtime::SystemdModule, sd_notify, sd_watchdog_enabled);
