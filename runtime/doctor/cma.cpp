#include "runtime/doctor/cma.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/strings.h"

namespace vitrine::runtime {
namespace {

// These drivers take their buffers from video memory or from ordinary pages.
constexpr std::array drivers_without_cma{
    "amdgpu", "ast",       "bochs-drm", "gud",        "i915", "mgag200", "msm", "nouveau",    "qxl",
    "radeon", "simpledrm", "udl",       "virtio_gpu", "vkms", "vmwgfx",  "xe",  "nvidia-drm",
};

bool may_use_cma(const ProbeResult& probe) {
    return probe.device.starts_with("/dev/") &&
           std::none_of(
               drivers_without_cma.begin(), drivers_without_cma.end(),
               [&](const char* name) { return probe.device.ends_with(fmt::format("({})", name)); });
}

// Reads a line such as "CmaTotal:   65536 kB". It gives 0 if there is none.
double mebibytes_in(std::string_view meminfo, std::string_view label) {
    for (const std::string_view line : split(meminfo, '\n')) {
        if (line.starts_with(label)) {
            const std::string_view value = trim(line.substr(label.size()));
            return parse_number(value.substr(0, value.find(' '))).value_or(0) / 1024;
        }
    }
    return 0;
}

// Twice the least leaves room for overlay planes and a video decoder.
std::string how_to_enlarge(const ProbeResult& probe, double needed_mib) {
    constexpr double step_mib = 64;
    const double size = std::ceil(2 * needed_mib / step_mib) * step_mib;
    return fmt::format(
        "Add `cma={:.0f}M` to the kernel's command line{} and restart, or choose a smaller `mode` "
        "in the layout. A display controller with an IOMMU needs neither.",
        size, probe.device.ends_with("(vc4)") ? " (cmdline.txt on a Raspberry Pi)" : "");
}

}  // namespace

std::optional<Finding> check_cma(std::string_view meminfo, const ProbeResult& probe) {
    const double total = mebibytes_in(meminfo, "CmaTotal:");
    const double unused = mebibytes_in(meminfo, "CmaFree:");
    if (total == 0 || probe.displays.empty() || !may_use_cma(probe)) {
        return std::nullopt;
    }

    double frame = 0;  // one buffer for each screen, in MiB
    std::vector<std::string> sizes;
    for (const DisplayInfo& display : probe.displays) {
        frame += static_cast<double>(display.modes.front().size.area()) * 4 / (1 << 20);
        sizes.push_back(to_string(display.modes.front().size));
    }

    // A sign that changes has two buffers, and the console keeps one more.
    const double for_sign = std::ceil(2 * frame);
    const double with_console = std::ceil(3 * frame);
    const std::string figures =
        fmt::format("{:.0f} MiB, with {:.0f} MiB free; a sign at {} needs {:.0f} MiB", total,
                    unused, join(sizes, " and "), for_sign);
    if (total < with_console) {
        return Finding{Finding::Verdict::warning, "cma",
                       fmt::format("CMA is too small, which costs planes or the mode: it is {}, or "
                                   "{:.0f} MiB beside the console",
                                   figures, with_console),
                       how_to_enlarge(probe, with_console)};
    }

    // A sign that is running already has its buffers, so what is left says nothing of it.
    if (unused < for_sign && probe.state != ProbeResult::State::held) {
        return Finding{Finding::Verdict::warning, "cma",
                       "CMA is nearly used up, so buffers may fail: it is " + figures,
                       "The kernel can take back what it lent to the page cache, but not what a "
                       "decoder or a camera holds. " +
                           how_to_enlarge(probe, std::max(with_console, total))};
    }
    return Finding{Finding::Verdict::ok, "cma", figures};
}

}  // namespace vitrine::runtime
