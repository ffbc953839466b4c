#include "display/render_cpu/screen.h"

#include <algorithm>
#include <system_error>

#include "base/log.h"
#include "display/render_cpu/plane_buffers.h"
#include "display/screen/plan_cache.h"

namespace vitrine::cpu {
namespace {

// The display cannot show this arrangement, but may show another.
class Refused : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

uint32_t format_for(const scanout::Plane& plane, Blending blending) {
    if (blending == Blending::pixel_alpha) {
        return DRM_FORMAT_ARGB8888;
    }
    return plane.formats.contains(DRM_FORMAT_XRGB8888) ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_RGB565;
}

scanout::Placement placement_of(const PlaneUse& use, Blending blending,
                                std::span<const LayerPicture> layers) {
    return {
        .src = use.src,
        .dst = use.dst,
        .blend = blending == Blending::pixel_alpha ? scanout::Blend::premultiplied
                                                   : scanout::Blend::opaque,
        .alpha = plane_alpha_of(use, blending, layers),
    };
}

class CpuScreen : public Screen {
public:
    CpuScreen(Controller& controller, uint32_t connector, ScreenRequest request)
        : controller_(controller),
          lease_(controller.lease(connector)),
          request_(std::move(request)),
          planner_(request_.planes, request_.mode.size) {}

    ~CpuScreen() override { controller_.await_flip(lease_->connector); }

    FrameResult show(std::span<const LayerPicture> layers) override {
        while (!lease_->lost) {
            try {
                return try_to_show(layers);
            } catch (const Refused& refusal) {
                log("{} refused an arrangement of {} plane(s): {}", request_.display,
                    planes_.size(), refusal.what());
                if (!planner_.ask_for_less()) {
                    throw ScreenLost("it takes no arrangement of planes");
                }
                planes_.clear();
            }
        }
        throw ScreenLost("the picture was lost");
    }

    // It goes with the next frame.
    void set_power(bool on) override { outdated_ = std::exchange(powered_, on) != on || outdated_; }

    bool is_alive() override { return !lease_->lost; }

    [[nodiscard]] const Plan& plan() const override { return planner_.plan(); }

    std::optional<Bitmap> look() override {
        controller_.await_flip(lease_->connector);
        std::optional<scanout::Screenshot> shot = controller_.device().look(lease_->connector);
        if (!shot || shot->size != request_.mode.size) {
            return std::nullopt;
        }
        return Bitmap{shot->size, std::move(shot->pixels)};
    }

private:
    FrameResult try_to_show(std::span<const LayerPicture> layers) {
        planner_.follow(layers);
        update_planes(layers);
        painter_.note_changes(layers);
        if (!outdated_ && std::none_of(planes_.begin(), planes_.end(),
                                       std::mem_fn(&PlaneBuffers::needs_commit))) {
            controller_.rest();
            return {FrameResult::Outcome::unchanged};
        }
        if (controller_.is_flipping(lease_->connector)) {
            return {FrameResult::Outcome::busy};
        }

        FrameResult result{.outcome = FrameResult::Outcome::presented, .full = true};
        scanout::Frame frame{lease_->connector, request_.mode, powered_};
        frame.planes.reserve(planes_.size());
        for (PlaneBuffers& plane : planes_) {
            result.pixels_painted += paint(plane, layers);
            frame.planes.push_back(plane.state(request_.persistent));
            result.pixels_presented += frame.planes.back().damage.area();
        }
        return commit(std::move(frame)) ? result : FrameResult{FrameResult::Outcome::busy};
    }

    // Gives each plane of the plan its buffers and its content, bottom first.
    void update_planes(std::span<const LayerPicture> layers) {
        const scanout::Description& device = controller_.description();
        const std::vector<PlaneUse>& uses = plan().planes;
        for (size_t index = 0; index < uses.size(); ++index) {
            const PlaneUse& use = uses[index];
            const Blending blending = blending_of(plan(), use, layers);
            const PlaneBuffers::Spec spec{use.plane.index, use.size,
                                          format_for(device.planes.at(use.plane.index), blending)};
            const auto place = planes_.begin() + static_cast<ptrdiff_t>(index);
            const auto kept = std::find_if(
                place, planes_.end(), [&](const PlaneBuffers& one) { return one.spec() == spec; });
            if (kept != planes_.end()) {
                std::rotate(place, kept, kept + 1);
            } else {
                // A device that keeps a copy of the screen never shows the buffer itself, and takes
                // just the damage only while that stays the same.
                planes_.emplace(place, spec, request_.persistent && device.uploads_on_flip);
                planner_.set_accepted(false);
            }
            planes_[index].update(parts_of(use, blending, layers),
                                  placement_of(use, blending, layers), layers);
        }
        outdated_ = outdated_ || planes_.size() > uses.size();
        planes_.erase(planes_.begin() + std::ssize(uses), planes_.end());
    }

    int64_t paint(PlaneBuffers& plane, std::span<const LayerPicture> layers) {
        try {
            return plane.paint(controller_.device(), painter_, layers);
        } catch (const std::system_error& error) {
            throw Refused(error.what());
        }
    }

    // A commit that is refused changes nothing, so it is its own test. False if it must wait.
    bool commit(scanout::Frame frame) {
        using Cause = scanout::Refusal::Cause;
        if (const scanout::Verdict refusal = controller_.commit(std::move(frame))) {
            if (refusal->cause == Cause::busy) {
                return false;
            }
            if (refusal->cause == Cause::invalid) {
                throw Refused(refusal->reason);
            }
            controller_.lose(lease_->connector);
            throw ScreenLost("a commit failed: " + refusal->reason);
        }
        std::for_each(planes_.begin(), planes_.end(), std::mem_fn(&PlaneBuffers::mark_committed));
        planner_.set_accepted(true);
        outdated_ = false;
        return true;
    }

    Controller& controller_;
    std::shared_ptr<const Controller::Lease> lease_;
    ScreenRequest request_;
    Planner planner_;
    Painter painter_;
    std::vector<PlaneBuffers> planes_;
    bool powered_ = true;
    bool outdated_ = false;  // by more than its planes know
};

}  // namespace

std::unique_ptr<Screen> open_screen(Controller& controller, uint32_t connector,
                                    ScreenRequest request) {
    return std::make_unique<CpuScreen>(controller, connector, std::move(request));
}

}  // namespace vitrine::cpu
