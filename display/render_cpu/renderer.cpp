#include "display/render_cpu/renderer.h"

#include <algorithm>

#include "base/strings.h"
#include "display/render_cpu/painter.h"
#include "display/render_cpu/screen.h"

namespace vitrine::cpu {
namespace {

PlaneCaps caps_of(const scanout::DeviceInfo& device, uint32_t index, const Mode& mode) {
    const Extent screen = mode.size;
    const scanout::Plane& plane = device.planes[index];
    const bool scales = plane.max_upscale > 1 || plane.max_downscale > 1;
    return {
        .index = index,
        .can_position = plane.can_position,
        .can_crop = plane.can_crop,
        .pixel_alpha = plane.premultiplied_alpha && plane.formats.contains(DRM_FORMAT_ARGB8888),
        .plane_alpha = plane.plane_alpha,
        .max_upscale = plane.max_upscale,
        .max_downscale = plane.max_downscale,
        .min_size = plane.can_position || scales ? plane.min_size : screen,
        .max_src = scales || plane.can_crop ? device.max_buffer_size : screen,
        .can_fade = plane.plane_alpha,
        .area_budget = device.area_budget(mode).value_or(INT64_MAX),
        .buffer_layouts = plane.yuv_layouts(),
        .yuv_colours = plane.yuv_colours,
    };
}

bool has_alpha(const scanout::Plane& plane) {
    return plane.premultiplied_alpha || plane.coverage_alpha;
}

class CpuRenderer : public Renderer {
public:
    explicit CpuRenderer(const std::filesystem::path& profiles)
        : tracker_(scanout::Settings::from_environment(profiles), {}) {
        tracker_.probe();
    }

    [[nodiscard]] std::string_view name() const override { return "cpu"; }
    [[nodiscard]] int max_image_side() const override { return cpu::max_image_side; }

    // Probing is slow, so the first call makes do with the constructor's.
    ProbeResult probe() override {
        if (std::exchange(probed_, true)) {
            tracker_.probe();
        }
        const scanout::DeviceInfo& device = tracker_.description();
        ProbeResult found{
            .state = device.in_control ? ProbeResult::State::ready : ProbeResult::State::held,
            .problem = tracker_.problem(),
            .device = device.name,
            .gpu = "none",
            .buffers = "mapped",
        };
        if (!tracker_.has_device()) {
            found.state = ProbeResult::State::no_device;
        }
        std::vector<std::string> names;
        for (const scanout::Connector& connector : device.connectors) {
            names.push_back(connector.name);
            if (connector.usable()) {
                found.displays.push_back({connector.name, connector.modes,
                                          connector.has_preferred_mode, connector.size_mm,
                                          connector.orientation, connector.keeps_picture,
                                          connector.detected, connector.levels});
            }
        }
        found.connectors = join(names, ", ");
        return found;
    }

    std::vector<PlaneCaps> planes(const std::string& display, const Mode& mode) override {
        const scanout::DeviceInfo& device = tracker_.description();
        const uint32_t connector = find(display, mode);
        std::vector<PlaneCaps> reachable;
        for (uint32_t index = 0; index < device.planes.size(); ++index) {
            if (!device.planes[index].reaches(connector)) {
                continue;
            }
            if (!device.planes[index].is_underlay) {
                reachable.push_back(caps_of(device, index, mode));
            } else if (!reachable.empty() && has_alpha(device.planes[reachable.front().index])) {
                reachable.front().underlays.push_back(caps_of(device, index, mode));
            }
        }
        return reachable;
    }

    // There is one CPU, and it paints it all.
    std::vector<Rect> present_rectangles(const std::string& /*display*/,
                                         const Mode& mode) override {
        return {whole(mode.size)};
    }

    std::unique_ptr<Screen> open(const ScreenRequest& request) override {
        if (request.planes.empty()) {
            throw ScreenLost("the card has no CRTC or plane left for it");
        }
        return open_screen(tracker_, find(request.display, request.mode), request);
    }

    [[nodiscard]] int event_fd() const override { return tracker_.fd(); }
    bool read_events() override { return tracker_.read_events(); }
    [[nodiscard]] bool announces_free_screens() const override { return true; }
    [[nodiscard]] bool finds_new_displays() const override { return true; }

private:
    [[nodiscard]] uint32_t find(const std::string& display, const Mode& mode) const {
        const std::vector<scanout::Connector>& all = tracker_.description().connectors;
        for (uint32_t index = 0; index < all.size(); ++index) {
            if (all[index].name == display && all[index].offers(mode)) {
                return index;
            }
        }
        throw ScreenLost(display + " does not offer " + to_string(mode));
    }

    scanout::CommitTracker tracker_;
    bool probed_ = false;
};

}  // namespace

std::unique_ptr<Renderer> open_renderer(const std::filesystem::path& profiles) {
    return std::make_unique<CpuRenderer>(profiles);
}

Bitmap snapshot(Extent size, std::span<const LayerFrame> layers) {
    Bitmap bitmap = Bitmap::transparent(size);
    const Target target{reinterpret_cast<std::byte*>(bitmap.pixels.data()), size, size.width * 4};
    Painter().paint(target, whole(size), all_in_one(size, layers), layers);
    bitmap.lay_over_black();
    return bitmap;
}

}  // namespace vitrine::cpu
