#include "display/render_cpu/screen.h"

#include <algorithm>
#include <system_error>

#include "base/log.h"
#include "display/geometry/shift.h"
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
    return plane.opaque_format();
}

scanout::Placement placement_of(const PlaneAssignment& use, const SourceAndDestination& shown,
                                Blending blending, std::span<const LayerFrame> layers) {
    return {
        .src = shown.src,
        .dst = shown.dst,
        .blend = blending == Blending::pixel_alpha ? scanout::Blend::premultiplied
                                                   : scanout::Blend::opaque,
        .alpha = plane_alpha_of(use, blending, layers),
    };
}

class CpuScreen : public Screen {
public:
    CpuScreen(scanout::CommitTracker& tracker, uint32_t connector, ScreenRequest request)
        : tracker_(tracker),
          claim_(tracker, connector),
          request_(std::move(request)),
          plan_cache_(request_.planes, request_.mode.size) {}

    ~CpuScreen() override { tracker_.wait_for_flip(claim_.connector()); }

    FrameResult show(std::span<const LayerFrame> layers) override {
        while (!claim_.is_lost()) {
            try {
                return try_to_show(layers);
            } catch (const Refused&) {
                if (!plan_cache_.ask_for_less()) {
                    throw ScreenLost("it takes no arrangement of planes");
                }
                planes_.clear();
            }
        }
        throw ScreenLost("the picture was lost");
    }

    // It goes with the next frame.
    void set_power(bool on) override { outdated_ = std::exchange(powered_, on) != on || outdated_; }

    void set_offset(Point offset) override { offset_ = offset; }

    bool set_gamma_scale(double scale) override {
        const bool has_table = tracker_.device().set_gamma_scale(claim_.connector(), scale);
        outdated_ = outdated_ || has_table;
        return has_table;
    }

    bool is_alive() override { return !claim_.is_lost(); }

    [[nodiscard]] const Plan& plan() const override { return plan_cache_.plan(); }

    std::optional<Bitmap> read_pixels() override {
        tracker_.wait_for_flip(claim_.connector());
        std::optional<scanout::Screenshot> shot = tracker_.device().read_pixels(claim_.connector());
        if (!shot || shot->size != request_.mode.size) {
            return std::nullopt;
        }
        return Bitmap{shot->size, std::move(shot->pixels)};
    }

private:
    FrameResult try_to_show(std::span<const LayerFrame> layers) {
        plan_cache_.follow(layers);
        update_planes(layers);
        painter_.note_changes(layers);
        if (!outdated_ && std::none_of(planes_.begin(), planes_.end(),
                                       std::mem_fn(&PlaneBuffers::needs_commit))) {
            tracker_.stop_idle_timer();
            return {FrameResult::Outcome::unchanged};
        }
        if (tracker_.is_flipping(claim_.connector())) {
            return {FrameResult::Outcome::busy};
        }

        FrameResult result{.outcome = FrameResult::Outcome::presented, .full = true};
        scanout::Frame frame{claim_.connector(), request_.mode, powered_};
        frame.planes.reserve(planes_.size());
        for (PlaneBuffers& plane : planes_) {
            result.pixels_painted += paint(plane, layers);
            frame.planes.push_back(plane.state(request_.persistent));
            result.pixels_presented += frame.planes.back().damage.area();
        }
        return commit(frame) ? result : FrameResult{FrameResult::Outcome::busy};
    }

    // Gives each plane of the plan its buffers and its content, bottom first.
    void update_planes(std::span<const LayerFrame> layers) {
        const scanout::DeviceInfo& device = tracker_.description();
        const std::vector<PlaneAssignment>& uses = plan().planes;
        for (size_t index = 0; index < uses.size(); ++index) {
            const PlaneAssignment& use = uses[index];
            const Blending blending = blending_of(plan(), use, layers);
            const PlaneBuffers::Spec spec{use.plane.index, use.size,
                                          format_for(device.planes.at(use.plane.index), blending)};
            const auto location = planes_.begin() + static_cast<ptrdiff_t>(index);
            const auto kept = std::find_if(location, planes_.end(), [&](const PlaneBuffers& one) {
                return one.spec() == spec;
            });
            if (kept != planes_.end()) {
                std::rotate(location, kept, kept + 1);
            } else {
                // A device that keeps a copy of the screen never shows the buffer itself, and takes
                // just the damage only while that stays the same.
                planes_.emplace(location, spec, request_.persistent && device.uploads_on_flip);
                plan_cache_.set_accepted(false);
            }
            const SourceAndDestination shown =
                shift({use.src, use.dst}, offset_, request_.mode.size);
            planes_[index].update(parts_of(use, blending, layers),
                                  placement_of(use, shown, blending, layers), layers);
        }
        outdated_ = outdated_ || planes_.size() > uses.size();
        planes_.erase(planes_.begin() + std::ssize(uses), planes_.end());
    }

    int64_t paint(PlaneBuffers& plane, std::span<const LayerFrame> layers) {
        try {
            return plane.paint(tracker_, painter_, layers);
        } catch (const std::system_error& error) {
            log("{}: {}", request_.display, error.what());
            throw Refused(error.what());
        }
    }

    // Returns false if the frame must wait.
    bool commit(const scanout::Frame& frame) {
        using Cause = scanout::Refusal::Cause;
        if (const std::optional<scanout::Refusal> refusal = tracker_.commit(frame)) {
            if (refusal->cause == Cause::busy) {
                return false;
            }
            if (refusal->cause == Cause::invalid) {
                throw Refused(refusal->reason);
            }
            throw ScreenLost("the picture was lost");
        }
        std::for_each(planes_.begin(), planes_.end(), std::mem_fn(&PlaneBuffers::mark_committed));
        plan_cache_.set_accepted(true);
        outdated_ = false;
        return true;
    }

    scanout::CommitTracker& tracker_;
    scanout::CommitTracker::Claim claim_;
    ScreenRequest request_;
    PlanCache plan_cache_;
    Painter painter_;
    std::vector<PlaneBuffers> planes_;
    Point offset_;
    bool powered_ = true;
    bool outdated_ = false;  // by more than its planes know
};

}  // namespace

std::unique_ptr<Screen> open_screen(scanout::CommitTracker& tracker, uint32_t connector,
                                    ScreenRequest request) {
    return std::make_unique<CpuScreen>(tracker, connector, std::move(request));
}

}  // namespace vitrine::cpu
