#include "runtime/loop/sign_clock.h"

#include <sys/timex.h>
#include <unistd.h>

#include <fstream>

namespace vitrine::runtime {

Time system_time() {
    return std::chrono::floor<Duration>(std::chrono::system_clock::now());
}

// A real-time clock whose battery is flat starts years ago.
bool system_clock_is_right() {
    timex discipline{};
    if ((adjtimex(&discipline) >= 0 && (discipline.status & STA_UNSYNC) == 0) ||
        access("/run/systemd/timesync/synchronized", F_OK) == 0) {
        return true;
    }
    using namespace std::chrono;
    int64_t hardware_seconds = 0;
    std::ifstream("/sys/class/rtc/rtc0/since_epoch") >> hardware_seconds;
    return sys_seconds(seconds(hardware_seconds)) >= sys_days(2026y / January / 1);
}

}  // namespace vitrine::runtime
