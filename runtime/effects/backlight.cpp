#include "runtime/effects/backlight.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>
#include <system_error>
#include <vector>

namespace vitrine::runtime {
namespace {

template <class T>
T read_attribute(const std::filesystem::path& file) {
    T value{};
    std::ifstream(file) >> value;
    return value;
}

// Drivers that cannot tell a panel's kind call its connector "Unknown".
bool is_built_in(std::string_view connector) {
    constexpr std::array kinds{"eDP-", "LVDS-", "DSI-", "DPI-", "SPI-", "Unknown-"};
    return std::any_of(kinds.begin(), kinds.end(),
                       [&](const char* kind) { return connector.starts_with(kind); });
}

}  // namespace

// PC drivers make a backlight the child of its connector. On other boards nothing ties the two
// together, so a built-in panel gets the only backlight of the best type, in the kernel's order.
std::optional<std::filesystem::path> find_backlight(const std::filesystem::path& sysfs,
                                                    const std::string& card,
                                                    const std::string& connector) {
    std::map<std::string, std::vector<std::filesystem::path>> unattached;  // by type
    std::error_code error;
    for (const auto& entry :
         std::filesystem::directory_iterator(sysfs / "class/backlight", error)) {
        if (read_attribute<int>(entry.path() / "max_brightness") < 2) {
            continue;
        }
        const std::string parent =
            std::filesystem::canonical(entry.path() / "device", error).filename();
        if (parent == fmt::format("{}-{}", card, connector)) {
            return entry.path();
        }
        if (!parent.starts_with("card")) {
            unattached[read_attribute<std::string>(entry.path() / "type")].push_back(entry.path());
        }
    }
    for (const char* const type : {"firmware", "platform", "raw"}) {
        if (const auto& found = unattached[type]; !found.empty() && is_built_in(connector)) {
            return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
        }
    }
    return std::nullopt;
}

Backlight::Backlight(std::filesystem::path folder)
    : folder_(std::move(folder)),
      most_steps_(read_attribute<int>(folder_ / "max_brightness")),
      original_steps_(read_attribute<int>(folder_ / "brightness")) {
    if (most_steps_ < 2) {
        throw std::runtime_error(
            fmt::format("{} is not a backlight that can be dimmed", folder_.string()));
    }
}

Backlight::~Backlight() {
    std::ignore = write_steps(original_steps_);
}

void Backlight::set(double level) {
    const auto steps = static_cast<int>(std::lround(level * most_steps_));
    if (!write_steps(std::max(steps, level > 0 ? 1 : 0))) {
        const int error = errno;
        throw std::system_error(error, std::generic_category(),
                                fmt::format("cannot write {}/brightness", folder_.string()));
    }
}

bool Backlight::write_steps(int steps) const {
    const std::string text = std::to_string(steps);
    const UniqueFd file(open((folder_ / "brightness").c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC));
    return file && write(file.get(), text.data(), text.size()) == std::ssize(text);
}

}  // namespace vitrine::runtime
