#include "base/uevents.h"

#include <libudev.h>

#include "base/owned.h"

namespace vitrine {

UeventMonitor::UeventMonitor(const char* subsystem) {
    const std::shared_ptr<udev> context(udev_new(), udev_unref);
    udev_monitor* const monitor = udev_monitor_new_from_netlink(context.get(), "kernel");
    if (monitor == nullptr) {
        return;
    }
    monitor_.reset(monitor, [context](udev_monitor* unused) { udev_monitor_unref(unused); });
    if (udev_monitor_filter_add_match_subsystem_devtype(monitor, subsystem, nullptr) < 0 ||
        udev_monitor_enable_receiving(monitor) < 0) {
        monitor_.reset();
    }
}

int UeventMonitor::fd() const {
    return monitor_ ? udev_monitor_get_fd(monitor_.get()) : -1;
}

bool UeventMonitor::drain() {
    using Device = Owned<udev_device, udev_device_unref>;
    bool noticed = false;
    while (monitor_ && Device(udev_monitor_receive_device(monitor_.get()))) {
        noticed = true;
    }
    return noticed;
}

}  // namespace vitrine
