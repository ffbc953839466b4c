#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "base/owned.h"

namespace vitrine::runtime {

// The folder, under `sysfs`, of the backlight that lights a connector's panel. `card` is such as
// "card1". Backlights that can only be switched on and off do not count.
[[nodiscard]] std::optional<std::filesystem::path> find_backlight(
    const std::filesystem::path& sysfs, const std::string& card, const std::string& connector);

// A device of /sys/class/backlight. It gets its old brightness back when this is destroyed.
class Backlight : NonCopyable {
public:
    // Throws std::runtime_error, as `set` does.
    explicit Backlight(std::filesystem::path folder);
    ~Backlight();

    // `level` is a share of the most that it can give. Only 0 itself turns the light off.
    void set(double level);

private:
    [[nodiscard]] bool write_steps(int steps) const;

    std::filesystem::path folder_;
    int most_steps_;
    int original_steps_;
};

}  // namespace vitrine::runtime
