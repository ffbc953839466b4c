#pragma once

#include <memory>

struct udev_monitor;

namespace vitrine {

// The kernel's notices of change in one subsystem, such as "drm". They need no udev daemon.
class UeventMonitor {
public:
    explicit UeventMonitor(const char* subsystem);

    // It is -1 where netlink is not allowed.
    [[nodiscard]] int fd() const;

    // Reads all waiting notices, and says whether there were any.
    bool drain();

private:
    std::shared_ptr<udev_monitor> monitor_;
};

}  // namespace vitrine
