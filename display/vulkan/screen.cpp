#include "display/vulkan/screen.h"

#include <algorithm>

#include "display/vulkan/plane_chain.h"
#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

// A display says "not this arrangement" by refusing a present, or the memory for its images.
bool is_refusal(VkResult result) {
    return result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_OUT_OF_DEVICE_MEMORY ||
           result == VK_ERROR_FORMAT_NOT_SUPPORTED;
}

class VulkanScreen : public Screen {
public:
    VulkanScreen(const Gpu& gpu, Pipelines& pipelines, Output output, ScreenRequest request)
        : gpu_(gpu),
          pipelines_(pipelines),
          output_(std::move(output)),
          request_(std::move(request)),
          painter_(gpu, pipelines) {}

    FrameResult show(std::span<const LayerPicture> layers) override {
        return translating_errors([&] {
            while (true) {
                try {
                    return try_to_show(layers);
                } catch (const VulkanError& error) {
                    if (plan_accepted_ || !is_refusal(error.result()) || !ask_for_less()) {
                        throw;
                    }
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

    bool is_alive() override {
        return std::all_of(chains_.begin(), chains_.end(),
                           [](const auto& chain) { return chain->is_alive(); });
    }

    [[nodiscard]] const Plan& plan() const override { return plan_; }

    std::optional<Bitmap> look() override {
        Bitmap bitmap = Bitmap::transparent(output_.size);
        const bool seen =
            gpu_.layer.read_pixels != nullptr &&
            gpu_.layer.read_pixels(gpu_.device, output_.name.c_str(), to_vulkan(bitmap.size),
                                   bitmap.pixels.data()) == VK_SUCCESS;
        return seen ? std::optional(std::move(bitmap)) : std::nullopt;
    }

private:
    FrameResult try_to_show(std::span<const LayerPicture> layers) {
        replan(layers);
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
        plan_accepted_ = true;
        lost_a_plane_ = false;
        painter_.trim();
        return result;
    }

    void replan(std::span<const LayerPicture> layers) {
        std::vector<LayerShape> shapes = shapes_of(layers);
        if (plan_.planes.empty() || shapes != shapes_) {
            Plan plan = plan_planes(shapes, request_.planes, output_.size, restraint_);
            plan_accepted_ = plan_accepted_ && plan.planes == plan_.planes;
            plan_ = std::move(plan);
            shapes_ = std::move(shapes);
        }
    }

    // Gives each plane of the plan a swapchain and its content. Returns those that must present.
    std::vector<PlaneChain*> update_chains(std::span<const LayerPicture> layers) {
        std::vector<ChainSpec> specs;
        for (const PlaneUse& use : plan_.planes) {
            const Blending blending = blending_of(plan_, use, layers);
            const bool fades = blending == Blending::plane_alpha;
            specs.push_back({use.plane.index, use.size, blending,
                             fades ? layers[use.layers.front()].shape.opacity : 1});
        }
        lost_a_plane_ |=
            std::erase_if(chains_, [&](const auto& chain) {
                return std::find(specs.begin(), specs.end(), chain->spec()) == specs.end();
            }) > 0;

        std::vector<PlaneChain*> due;
        for (size_t i = 0; i < specs.size(); ++i) {
            PlaneChain& chain = chain_for(specs[i]);
            chain.update(plan_.planes[i], parts_of(plan_.planes[i], specs[i].blending, layers),
                         layers);
            if (chain.needs_present()) {
                due.push_back(&chain);
            }
        }

        // A destroyed swapchain's picture leaves the screen with the next present.
        if (due.empty() && lost_a_plane_) {
            due.push_back(chains_.front().get());
        }
        return due;
    }

    PlaneChain& chain_for(const ChainSpec& spec) {
        for (const auto& chain : chains_) {
            if (chain->spec() == spec) {
                return *chain;
            }
        }
        plan_accepted_ = false;
        return *chains_.emplace_back(
            std::make_unique<PlaneChain>(gpu_, pipelines_, output_, spec, request_.image_count));
    }

    int64_t paint(const std::vector<PlaneChain*>& due, std::span<const LayerPicture> layers) {
        std::vector<PaintJob> jobs;
        std::vector<VkSemaphore> signals;
        for (PlaneChain* chain : due) {
            jobs.push_back(chain->paint_job());
            signals.push_back(chain->painted_semaphore());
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

    bool ask_for_less() {
        const std::optional<Restraint> stricter = after_refusal(plan_, output_.size, restraint_);
        if (!stricter || painting_) {
            return false;
        }
        restraint_ = *stricter;
        chains_.clear();
        plan_ = {};
        return true;
    }

    const Gpu& gpu_;
    Pipelines& pipelines_;
    Output output_;
    ScreenRequest request_;
    Painter painter_;
    std::vector<std::unique_ptr<PlaneChain>> chains_;

    std::vector<LayerShape> shapes_;
    Restraint restraint_;
    Plan plan_;
    bool plan_accepted_ = false;
    bool lost_a_plane_ = false;
    bool painting_ = false;  // a painter that failed midway cannot go on
};

}  // namespace

std::unique_ptr<Screen> open_screen(const Gpu& gpu, Pipelines& pipelines, Output output,
                                    ScreenRequest request) {
    return std::make_unique<VulkanScreen>(gpu, pipelines, std::move(output), std::move(request));
}

}  // namespace vitrine::vulkan
