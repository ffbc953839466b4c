#include "display/render_vulkan/screen.h"

#include <algorithm>

#include "display/geometry/shift.h"
#include "display/render_vulkan/plane_chain.h"
#include "display/screen/plan_cache.h"
#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

// A display says "not this arrangement" by refusing a present, or the format of its images.
bool is_refusal(VkResult result) {
    return result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_FORMAT_NOT_SUPPORTED;
}

class VulkanScreen : public Screen {
public:
    VulkanScreen(const Gpu& gpu, Pipelines& pipelines, DisplayTarget output, ScreenRequest request)
        : gpu_(gpu),
          pipelines_(pipelines),
          output_(std::move(output)),
          request_(std::move(request)),
          plan_cache_(request_.planes, output_.size),
          painter_(gpu, pipelines) {}

    FrameResult show(std::span<const LayerFrame> layers) override {
        return translating_errors([&] {
            while (true) {
                try {
                    return try_to_show(layers);
                } catch (const VulkanError& error) {
                    if (error.result() == VK_ERROR_OUT_OF_DEVICE_MEMORY && !painting_) {
                        short_of_memory_ = true;
                        if (!plan_cache_.ask_for_less_memory()) {
                            throw OutOfScanoutMemory();
                        }
                    } else if (!is_refusal(error.result()) || painting_ ||
                               !plan_cache_.ask_for_less()) {
                        throw;
                    }
                    chains_.clear();
                }
            }
        });
    }

    void set_power(bool on) override {
        const VkDisplayPowerInfoEXT info{
            .sType = VK_STRUCTURE_TYPE_DISPLAY_POWER_INFO_EXT,
            .powerState = on ? VK_DISPLAY_POWER_STATE_ON_EXT : VK_DISPLAY_POWER_STATE_OFF_EXT,
        };
        if (gpu_.set_display_power != nullptr) {
            gpu_.set_display_power(gpu_.device, output_.display, &info);
        }
    }

    void set_offset(Point offset) override { offset_ = offset; }

    bool set_gamma_scale(double scale) override {
        gamma_changed_ = gpu_.layer.set_gamma_scale != nullptr &&
                         gpu_.layer.set_gamma_scale(gpu_.device, output_.name.c_str(),
                                                    static_cast<float>(scale)) == VK_SUCCESS;
        return gamma_changed_;
    }

    bool is_alive() override {
        return std::all_of(chains_.begin(), chains_.end(),
                           [](const auto& chain) { return chain->is_alive(); });
    }

    [[nodiscard]] const Plan& plan() const override { return plan_cache_.plan(); }

    std::optional<Bitmap> read_pixels() override {
        Bitmap bitmap = Bitmap::transparent(output_.size);
        const bool seen =
            gpu_.layer.read_pixels != nullptr &&
            gpu_.layer.read_pixels(gpu_.device, output_.name.c_str(), to_vulkan(bitmap.size),
                                   bitmap.pixels.data()) == VK_SUCCESS;
        return seen ? std::optional(std::move(bitmap)) : std::nullopt;
    }

private:
    FrameResult try_to_show(std::span<const LayerFrame> layers) {
        plan_cache_.follow(layers);
        const std::vector<PlaneChain*> due = update_chains(layers);
        painter_.note_changes(layers);
        if (due.empty()) {
            return {FrameResult::Outcome::unchanged};
        }

        // Acquiring all before presenting any is what tells the layer that they are one frame.
        if (!std::all_of(due.begin(), due.end(),
                         [](PlaneChain* chain) { return chain->acquire(); })) {
            return {FrameResult::Outcome::busy};
        }
        FrameResult result{FrameResult::Outcome::presented, paint(due, layers)};

        VkResult worst = VK_SUCCESS;
        for (PlaneChain* chain : due) {
            result.pixels_presented += chain->changed_pixels();
            const VkResult presented = chain->present(request_.persistent);
            worst = worst < 0 ? worst : presented;
        }
        check(worst, "presenting");
        plan_cache_.set_accepted(true);
        lost_a_plane_ = false;
        gamma_changed_ = false;
        painter_.trim();
        result.short_of_memory = short_of_memory_;
        if (gpu_.layer.peak_memory != nullptr) {
            gpu_.layer.peak_memory(gpu_.device, &result.scanout_bytes);
        }
        return result;
    }

    // Gives each plane of the plan a swapchain and its content. Returns those that must present.
    std::vector<PlaneChain*> update_chains(std::span<const LayerFrame> layers) {
        std::vector<ChainSpec> specs;
        for (const PlaneAssignment& use : plan().planes) {
            // Where each present can have its own alpha, a fade needs no new surface.
            Blending blending = blending_of(plan(), use, layers);
            if (use.plane.can_fade) {
                blending = {.pixel_alpha = blending.pixel_alpha};
            }
            specs.push_back({use.plane.index, use.size, blending, use.composed});
        }
        lost_a_plane_ |=
            std::erase_if(chains_, [&](const auto& chain) {
                return std::find(specs.begin(), specs.end(), chain->spec()) == specs.end();
            }) > 0;

        std::vector<PlaneChain*> due;
        for (size_t i = 0; i < specs.size(); ++i) {
            const PlaneAssignment& use = plan().planes[i];
            const Blending blending = blending_of(plan(), use, layers);
            list_parts(use, blending, layers, parts_);
            PlaneChain& chain = chain_for(specs[i]);
            chain.update(shift({use.src, use.dst}, offset_, output_.size),
                         use.plane.can_fade ? blending.alpha : 1, parts_, layers);
            if (chain.needs_present()) {
                due.push_back(&chain);
            }
        }

        // A destroyed swapchain's picture leaves the screen with the next present.
        if (due.empty() && (lost_a_plane_ || gamma_changed_)) {
            const auto cheapest = std::ranges::min_element(
                chains_, {}, [](const auto& chain) { return chain->cost_of_present(); });
            due.push_back(cheapest->get());
        }
        return due;
    }

    PlaneChain& chain_for(const ChainSpec& spec) {
        for (const auto& chain : chains_) {
            if (chain->spec() == spec) {
                return *chain;
            }
        }
        plan_cache_.set_accepted(false);
        return *chains_.emplace_back(
            std::make_unique<PlaneChain>(gpu_, pipelines_, output_, spec, request_.image_count));
    }

    int64_t paint(const std::vector<PlaneChain*>& due, std::span<const LayerFrame> layers) {
        std::vector<PaintJob> jobs;
        std::vector<VkSemaphore> signals;
        for (PlaneChain* chain : due) {
            if (chain->needs_paint()) {
                jobs.push_back(chain->paint_job());
                signals.push_back(chain->painted_semaphore());
            }
        }
        if (jobs.empty()) {
            return 0;
        }
        painting_ = true;
        const int64_t pixels = painter_.paint(jobs, layers, signals);
        painting_ = false;

        // A semaphore is signalled by one device of a group, and the fence by all.
        if (gpu_.group.members.size() > 1) {
            painter_.wait();
        }
        return pixels;
    }

    const Gpu& gpu_;
    Pipelines& pipelines_;
    DisplayTarget output_;
    ScreenRequest request_;
    PlanCache plan_cache_;
    Painter painter_;
    std::vector<std::unique_ptr<PlaneChain>> chains_;
    Point offset_;
    bool gamma_changed_ = false;  // which takes a present to reach the display
    std::vector<ComposedLayer> parts_;
    bool short_of_memory_ = false;
    bool lost_a_plane_ = false;
    bool painting_ = false;  // a painter that failed midway cannot go on
};

}  // namespace

std::unique_ptr<Screen> open_screen(const Gpu& gpu, Pipelines& pipelines, DisplayTarget output,
                                    ScreenRequest request) {
    return std::make_unique<VulkanScreen>(gpu, pipelines, std::move(output), std::move(request));
}

}  // namespace vitrine::vulkan
