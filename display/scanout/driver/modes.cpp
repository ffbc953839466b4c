#include "display/scanout/driver/modes.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vitrine::scanout {
namespace {

constexpr int usual_refresh_mhz = 60'000;

// An EDID gives sizes in whole centimetres, and the tolerance for those still tells 17:9 from 16:9.
// A projector gives none. Its largest mode then stands in, which may be either of those shapes.
bool has_shape_of(const ConnectorFacts& connector, Extent mode) {
    const bool is_measured = connector.size_mm.area() > 0;
    const auto area_of = [](const ModeFacts& facts) { return facts.size.area(); };
    const Extent shape =
        is_measured ? connector.size_mm : std::ranges::max(connector.modes, {}, area_of).size;
    const double ratio = 1.0 * mode.width * shape.height / mode.height / shape.width;
    return std::abs(ratio - 1) < (is_measured ? 0.04 : 0.08);
}

// A driver drops the preferred mode if the board cannot drive it, and lists the rest by size. A 4K
// television would then get 4096x2160 at 24 Hz, so smooth motion and its shape come before size.
auto merit_as_default(const ModeFacts& facts, const ConnectorFacts& connector) {
    constexpr int smooth_mhz = 49'500;
    const Mode mode = to_mode(facts);
    return std::tuple(!facts.interlaced, mode.refresh_mhz >= smooth_mhz,
                      has_shape_of(connector, mode.size), mode.size.area(),
                      -std::abs(mode.refresh_mhz - usual_refresh_mhz));
}

}  // namespace

// Panels that hold their own picture have no pixel clock. Their drivers state 1 kHz, only to pass
// validation (DRM_SIMPLE_MODE in include/drm/drm_modes.h).
Mode to_mode(const ModeFacts& mode) {
    const int64_t pixels = std::max<int64_t>(mode.total.area() * mode.scans, 1);
    const int64_t fields = mode.interlaced ? 2 : 1;
    const int64_t millihertz = (int64_t{mode.clock_khz} * 1'000'000 * fields + pixels / 2) / pixels;
    const bool is_placeholder = mode.clock_khz <= 1 || millihertz < 1000 || millihertz > INT32_MAX;
    return {mode.size, is_placeholder ? usual_refresh_mhz : static_cast<int>(millihertz)};
}

std::vector<size_t> offered_modes(const ConnectorFacts& connector) {
    const std::vector<ModeFacts>& modes = connector.modes;
    std::vector<size_t> order(modes.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return std::pair(!modes[a].preferred, modes[a].interlaced) <
               std::pair(!modes[b].preferred, modes[b].interlaced);
    });
    if (!order.empty() && !modes[order.front()].preferred) {
        const auto best = std::max_element(order.begin(), order.end(), [&](size_t a, size_t b) {
            return merit_as_default(modes[a], connector) < merit_as_default(modes[b], connector);
        });
        std::rotate(order.begin(), best, best + 1);
    }

    std::vector<size_t> offered;
    for (const size_t index : order) {
        const auto same = std::find_if(offered.begin(), offered.end(), [&](size_t other) {
            return to_mode(modes[other]) == to_mode(modes[index]);
        });
        if (same == offered.end()) {
            offered.push_back(index);
        } else if (modes[*same].interlaced && !modes[index].interlaced) {
            *same = index;
        }
    }
    return offered;
}

}  // namespace vitrine::scanout
