#include "display/render_vulkan/screen.h"

#include <algorithm>

#include "display/geometry/shift.h"
#include "display/render_vulkan/image_plane.h"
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
                    image_planes_.clear();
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
        return std::ranges::all_of(chains_, &PlaneChain::is_alive) &&
               std::ranges::all_of(image_planes_,
                                   [](const auto& entry) { return entry.second.is_alive(); });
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
    // The planes that must present.
    struct Due {
        std::vector<PlaneChain*> chains;
        std::vector<ImagePlane*> image_planes;

        [[nodiscard]] bool empty() const { return chains.empty() && image_planes.empty(); }
    };

    FrameResult try_to_show(std::span<const LayerFrame> layers) {
        plan_cache_.follow(layers);
        const Due due = update_planes(layers);
        painter_.note_changes(layers);
        if (due.empty()) {
            return {FrameResult::Outcome::unchanged};
        }

        // Acquiring all before presenting any is what tells the layer that they are one frame.
        if (!std::ranges::all_of(due.chains, &PlaneChain::acquire) ||
            !std::ranges::all_of(due.image_planes, &ImagePlane::acquire)) {
            return {FrameResult::Outcome::busy};
        }
        FrameResult result{FrameResult::Outcome::presented, paint(due.chains, layers)};

        VkResult worst = VK_SUCCESS;
        const auto present = [&](auto* plane) {
            result.pixels_presented += plane->changed_pixels();
            const VkResult presented = plane->present(request_.persistent);
            worst = worst < 0 ? worst : presented;
        };
        std::ranges::for_each(due.image_planes, present);
        std::ranges::for_each(due.chains, present);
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

    // Where each present can have its own alpha, a fade needs no new surface.
    [[nodiscard]] ChainSpec spec_of(const PlaneAssignment& use,
                                    std::span<const LayerFrame> layers) const {
        const Blending blending = blending_of(plan(), use, layers);
        return {use.plane.index, use.size,
                use.plane.can_fade ? Blending{.pixel_alpha = blending.pixel_alpha} : blending,
                use.composed};
    }

    void drop_unused_planes(std::span<const LayerFrame> layers) {
        const std::vector<PlaneAssignment>& uses = plan().planes;
        lost_a_plane_ |= std::erase_if(chains_, [&](const auto& chain) {
                             return std::ranges::none_of(uses, [&](const PlaneAssignment& use) {
                                 return !use.direct && spec_of(use, layers) == chain->spec();
                             });
                         }) > 0;
        lost_a_plane_ |= std::erase_if(image_planes_, [&](const auto& entry) {
                             return std::ranges::none_of(uses, [&](const PlaneAssignment& use) {
                                 return use.direct && use.plane.index == entry.first;
                             });
                         }) > 0;
    }

    // Gives each plane of the plan a swapchain or a buffer chain, and its content.
    Due update_planes(std::span<const LayerFrame> layers) {
        drop_unused_planes(layers);
        Due due;
        for (const PlaneAssignment& use : plan().planes) {
            const Blending blending = blending_of(plan(), use, layers);
            const SourceAndDestination shown = shift({use.src, use.dst}, offset_, output_.size);
            if (use.direct) {
                ImagePlane& plane = image_plane_for(use.plane.index);
                plane.update(layers[use.layers.front()].buffer(), shown, blending.alpha);
                if (plane.needs_present()) {
                    due.image_planes.push_back(&plane);
                }
                continue;
            }
            list_parts(use, blending, layers, parts_);
            PlaneChain& chain = chain_for(spec_of(use, layers));
            chain.update(shown, use.plane.can_fade ? blending.alpha : 1, parts_, layers);
            if (chain.needs_present()) {
                due.chains.push_back(&chain);
            }
        }
        if (due.empty() && (lost_a_plane_ || gamma_changed_)) {
            add_cheapest_plane(due);
        }
        return due;
    }

    // A destroyed chain's picture leaves the screen only with the next present.
    void add_cheapest_plane(Due& due) {
        if (!image_planes_.empty()) {
            due.image_planes.push_back(&image_planes_.begin()->second);
        } else {
            due.chains.push_back(
                std::ranges::min_element(chains_, {}, &PlaneChain::cost_of_present)->get());
        }
    }

    ImagePlane& image_plane_for(uint32_t plane) {
        if (!image_planes_.contains(plane)) {
            plan_cache_.set_accepted(false);
        }
        return image_planes_.try_emplace(plane, gpu_, output_.name, request_.mode, plane)
            .first->second;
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
    std::map<uint32_t, ImagePlane> image_planes_;  // by plane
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
