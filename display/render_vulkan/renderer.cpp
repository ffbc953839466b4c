#include "display/render_vulkan/renderer.h"

#include <cstdlib>

#include "base/environment.h"
#include "base/problem.h"
#include "base/strings.h"
#include "base/uevents.h"
#include "display/render_vulkan/image_plane.h"
#include "display/render_vulkan/screen.h"
#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

// NOLINTBEGIN(concurrency-mt-unsafe): export_options runs before any thread
void set_if_given(const char* name, const std::string& value) {
    if (!value.empty()) {
        setenv(name, value.c_str(), 1);
    }
}

void append_to_list(const char* name, const std::string& item) {
    const char* const list = getenv(name);
    if (list == nullptr || *list == '\0') {
        setenv(name, item.c_str(), 1);
    } else if (std::string_view(list).find(item) == std::string_view::npos) {
        setenv(name, (std::string(list) + ':' + item).c_str(), 1);
    }
}

class VulkanRenderer : public Renderer {
public:
    explicit VulkanRenderer(DisplayAccess access) : gpu_(access) {
        if (!gpu_.layer) {
            uevents_.emplace("drm");
            return;
        }
        const VkDisplayEngineDetailsVITRINE engine = engine_details();
        if (engine.state == VK_DISPLAY_ENGINE_STATE_BAD_SETTINGS_VITRINE) {
            std::vector<Problem> problems;
            for (const std::string_view line : split(engine.problem, '\n')) {
                problems.push_back({{}, std::string(line)});
            }
            throw BadInput(std::move(problems));
        }
        layer_fd_ = engine.eventFd;
        if (gpu_.layer.defer_image_memory != nullptr) {
            gpu_.layer.defer_image_memory(gpu_.device);
        }
    }

    [[nodiscard]] std::string_view name() const override { return "vulkan"; }

    [[nodiscard]] int max_image_side() const override {
        return static_cast<int>(gpu_.properties.limits.maxImageDimension2D);
    }

    ProbeResult probe() override {
        ProbeResult found{
            .device = "the driver's own VK_KHR_display",
            .gpu = gpu_.properties.deviceName,
            .buffers = "driver",
        };
        try {
            found.displays = display_list_.refresh();
        } catch (const VulkanError& error) {
            throw RendererLost(error.what());
        }
        if (gpu_.layer) {
            add_engine_details(found);
        } else if (found.displays.empty() && !has_planes()) {
            found.state = ProbeResult::State::no_device;
            found.problem = "VK_KHR_display of " + found.gpu + ": it has no displays or planes";
        }
        return found;
    }

    std::vector<PlaneCaps> planes(const std::string& display, const Mode& mode) override {
        std::vector<PlaneCaps> usable = translating_errors(
            [&] { return display_list_.planes_for(display_list_.find(display, mode)); });
        const VkDisplayModeParametersKHR parameters{to_vulkan(mode.size),
                                                    static_cast<uint32_t>(mode.refresh_mhz)};
        for (PlaneCaps& plane : usable) {
            plane.can_fade = plane.plane_alpha && gpu_.layer.set_plane_alpha != nullptr;
            translating_errors([&] { add_buffer_formats(gpu_, plane); });
            if (gpu_.layer.area_budget != nullptr) {
                gpu_.layer.area_budget(gpu_.device, &parameters, &plane.area_budget);
            }
        }
        return usable;
    }

    std::vector<Rect> present_rectangles(const std::string& display, const Mode& mode) override {
        const std::vector<PlaneCaps> usable = planes(display, mode);
        if (usable.empty() || !gpu_.has_device_groups) {
            return {whole(mode.size)};
        }
        return translating_errors([&] {
            const Surface surface =
                make_surface(gpu_, display_list_.find(display, mode), usable.front().index,
                             mode.size, VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR, 1);
            return present_rectangles_of(gpu_.physical(), surface.get(), mode.size);
        });
    }

    std::unique_ptr<Screen> open(const ScreenRequest& request) override {
        if (request.planes.empty()) {
            throw ScreenLost("the card has no CRTC or plane left for it");
        }
        return translating_errors([&] {
            return open_screen(gpu_, pipelines_, display_list_.find(request.display, request.mode),
                               request);
        });
    }

    [[nodiscard]] int event_fd() const override { return uevents_ ? uevents_->fd() : layer_fd_; }

    bool read_events() override {
        return uevents_ ? uevents_->drain() : gpu_.layer.read_events(gpu_.device) == VK_EVENT_SET;
    }

    [[nodiscard]] bool announces_free_screens() const override { return !uevents_; }

    // v3dv, for one, chooses its display device when the instance is made.
    [[nodiscard]] bool finds_new_displays() const override { return !uevents_; }

private:
    [[nodiscard]] VkDisplayEngineDetailsVITRINE engine_details() const {
        VkDisplayEngineDetailsVITRINE details{};
        gpu_.layer.engine_details(gpu_.device, &details);
        return details;
    }

    void add_engine_details(ProbeResult& found) const {
        const VkDisplayEngineDetailsVITRINE engine = engine_details();
        if (engine.state == VK_DISPLAY_ENGINE_STATE_HELD_VITRINE) {
            found.state = ProbeResult::State::held;
        } else if (engine.state != VK_DISPLAY_ENGINE_STATE_READY_VITRINE) {
            found.state = ProbeResult::State::no_device;
        }
        found.problem = engine.problem;
        found.device = engine.device;
        found.buffers = engine.buffers;
        found.connectors = engine.connectors;
    }

    [[nodiscard]] bool has_planes() const {
        uint32_t count = 0;
        vkGetPhysicalDeviceDisplayPlanePropertiesKHR(gpu_.physical(), &count, nullptr);
        return count > 0;
    }

    Gpu gpu_;
    Pipelines pipelines_{gpu_};
    DisplayList display_list_{gpu_};
    std::optional<UeventMonitor> uevents_;  // without the layer to tell us of hotplugs
    int layer_fd_ = -1;
};

}  // namespace

void export_options(const Options& options) {
    // The loader ignores VK_ADD_LAYER_PATH while VK_LAYER_PATH is set.
    append_to_list(getenv("VK_LAYER_PATH") != nullptr ? "VK_LAYER_PATH" : "VK_ADD_LAYER_PATH",
                   options.layer_folder);

    if (!options.device.empty() || !options.panel.empty()) {
        unsetenv("VITRINE_DEVICE");
        unsetenv("VITRINE_PANEL");
    }
    set_if_given("VITRINE_DEVICE", options.device);
    set_if_given("VITRINE_PANEL", options.panel);
    set_if_given("VITRINE_CAPTURE", options.capture);
    set_if_given("VITRINE_CONNECTOR", options.connector);
    set_if_given("VITRINE_SELF_REFRESH", options.self_refresh);

    // A virtual panel exists only in the layer, which then stands in for the driver.
    if (!options.use_layer && !environment_variable("VITRINE_PANEL").empty()) {
        append_to_list("VK_INSTANCE_LAYERS", VK_VITRINE_DISPLAY_LAYER_NAME);
    }
}
// NOLINTEND(concurrency-mt-unsafe)

bool has_hardware_driver() {
    try {
        const Instance instance = make_instance(DisplayAccess::none);
        VkPhysicalDeviceProperties best{};
        vkGetPhysicalDeviceProperties(
            choose_group(instance.get(), DisplayAccess::none).members.front(), &best);
        return best.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU;
    } catch (const std::runtime_error&) {
        return false;
    }
}

std::unique_ptr<Renderer> open_renderer(const Options& options) {
    try {
        return std::make_unique<VulkanRenderer>(options.use_layer ? DisplayAccess::through_layer
                                                                  : DisplayAccess::through_driver);
    } catch (const VulkanError& error) {
        throw RendererLost(error.what());
    }
}

}  // namespace vitrine::vulkan
