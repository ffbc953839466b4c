#include "runtime/output/memory_shortage.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/log.h"

namespace vitrine::runtime {

void MemoryShortage::note_fewer_planes(const ScreenRequest& request) {
    if (display_.empty()) {
        display_ = request.display;
        log("{}: {}", display_, problem());
    }
}

void MemoryShortage::note_mode_too_large(const ScreenRequest& request) {
    display_ = request.display;
    if (std::exchange(too_large_, request.mode.size) != request.mode.size) {
        log("{}: {}", display_, problem());
    }
}

// The best mode has the screen's shape, then a rate that looks smooth, and then the most pixels.
void MemoryShortage::limit_modes(ProbeResult& probe) const {
    const auto display = std::ranges::find(probe.displays, display_, &DisplayInfo::name);
    if (!too_large_ || display == probe.displays.end()) {
        return;
    }
    std::vector<Mode>& modes = display->modes;
    const auto shape_of = [](Extent size) { return static_cast<double>(size.width) / size.height; };
    const auto merit = [&, shape = shape_of(modes.front().size)](const Mode& mode) {
        return std::tuple(std::abs(shape_of(mode.size) - shape) < 0.02, mode.refresh_mhz >= 49'000,
                          mode.size.area());
    };
    const auto area_of = [](const Mode& mode) { return mode.size.area(); };
    const int64_t smallest = area_of(*std::ranges::min_element(modes, {}, area_of));
    const int64_t most = std::max(too_large_->area() - 1, smallest);

    std::erase_if(modes, [&](const Mode& mode) { return area_of(mode) > most; });
    std::stable_sort(modes.begin(), modes.end(),
                     [&](const Mode& a, const Mode& b) { return merit(a) > merit(b); });
}

std::string MemoryShortage::problem() const {
    if (display_.empty()) {
        return {};
    }
    return fmt::format(
        "scanout memory (CMA) ran out, so {}. Raise cma= on the kernel's command line",
        too_large_ ? to_string(*too_large_) + " cannot be shown"
                   : "the sign uses fewer planes or buffers");
}

}  // namespace vitrine::runtime
