#include "display/render_cpu/screen.h"

#include <algorithm>
#include <system_error>

#include "base/log.h"
#include "display/geometry/shift.h"
#include "display/render_cpu/image_plane.h"
#include "display/render_cpu/plane_buffers.h"
#include "display/screen/plan_cache.h"

namespace vitrine::cpu {
namespace {

// The display cannot show this arrangement, but may show another.
class Refused : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// Only the plane above an underlay is asked to blend although it cannot take premultiplied pixels.
scanout::Blend blend_of(const PlaneCaps& plane) {
    return plane.pixel_alpha ? scanout::Blend::premultiplied : scanout::Blend::coverage;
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
                ask_for_less();
            } catch (const std::system_error& error) {
                log("{}: {}", request_.display, error.what());
                scanout::is_out_of_memory(error) ? ask_for_less_memory() : ask_for_less();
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
        if (!outdated_ && std::ranges::none_of(planes_, &PlaneBuffers::needs_commit) &&
            std::ranges::none_of(image_planes_,
                                 [](const auto& entry) { return entry.second.needs_commit(); })) {
            tracker_.stop_idle_timer();
            return {FrameResult::Outcome::unchanged};
        }
        if (tracker_.is_flipping(claim_.connector())) {
            return {FrameResult::Outcome::busy};
        }

        FrameResult result{.outcome = FrameResult::Outcome::presented, .full = true};
        frame_.powered = powered_;
        frame_.planes.clear();
        auto painted = planes_.begin();
        for (const PlaneAssignment& use : plan().planes) {
            if (use.direct) {
                ImagePlane& plane = image_planes_.at(layers[use.layers.front()].id);
                frame_.planes.push_back(plane.prepare(tracker_, request_.persistent));
            } else {
                result.pixels_painted += painted->paint(tracker_, painter_, layers);
                frame_.planes.push_back(painted++->state(request_.persistent));
            }
            result.pixels_presented += frame_.planes.back().damage.area();
        }
        result.short_of_memory = short_of_memory_;
        result.scanout_bytes = tracker_.peak_bytes();
        return commit(frame_) ? result : FrameResult{FrameResult::Outcome::busy};
    }

    // Gives each plane of the plan its buffers and its content, bottom first.
    void update_planes(std::span<const LayerFrame> layers) {
        const std::vector<PlaneAssignment>& uses = plan().planes;
        size_t painted = 0;
        for (size_t index = 0; index < uses.size(); ++index) {
            const PlaneAssignment& use = uses[index];
            const Blending blending = blending_of(plan(), use, layers);
            const SourceAndDestination shown =
                shift({use.src, use.dst}, offset_, request_.mode.size);
            scanout::Placement placement{
                .src = shown.src,
                .dst = shown.dst,
                .blend = blending.pixel_alpha ? blend_of(use.plane) : scanout::Blend::opaque,
                .alpha = blending.alpha,
            };
            if (use.direct) {
                const LayerFrame& layer = layers[use.layers.front()];
                placement.colours = layer.buffer()->format.colours;
                image_planes_[layer.id].update(use.plane.index, layer.buffer(), placement);
            } else {
                list_parts(use, blending, layers, parts_);
                buffers_for(index, painted++, blending, layers)
                    .update(use.plane.index, parts_, placement, layers);
            }
        }

        const size_t ended = std::erase_if(image_planes_, [&](const auto& entry) {
            return std::ranges::none_of(uses, [&](const PlaneAssignment& use) {
                return use.direct && layers[use.layers.front()].id == entry.first;
            });
        });
        outdated_ = outdated_ || ended > 0 || planes_.size() > painted;
        planes_.erase(planes_.begin() + static_cast<ptrdiff_t>(painted), planes_.end());
    }

    // Moves the buffers that suit entry `index` of the plan, whose parts are `parts_`, to
    // `position` in `planes_`. The best are those that already hold its layers. Next come those of
    // its plane, unless their layer is about to take them to another.
    PlaneBuffers& buffers_for(size_t index, size_t position, const Blending& blending,
                              std::span<const LayerFrame> layers) {
        const scanout::DeviceInfo& device = tracker_.description();
        const PlaneAssignment& use = plan().planes[index];
        const PlaneBuffers::Spec spec{
            use.size, blending.pixel_alpha ? DRM_FORMAT_ARGB8888
                                           : device.planes.at(use.plane.index).opaque_format()};
        const auto place = planes_.begin() + static_cast<ptrdiff_t>(position);
        auto kept = std::find_if(place, planes_.end(), [&](const PlaneBuffers& one) {
            return one.spec() == spec && one.holds(parts_);
        });
        if (kept == planes_.end()) {
            kept = std::find_if(place, planes_.end(), [&](const PlaneBuffers& one) {
                return one.spec() == spec && one.plane() == use.plane.index &&
                       !is_wanted_above(index, one, layers);
            });
        }
        if (kept != planes_.end()) {
            std::rotate(place, kept, kept + 1);
        } else {
            // A device that keeps a copy of the screen never shows the buffer itself, and takes
            // just the damage only while that stays the same.
            planes_.emplace(place, spec,
                            in_place_ || (request_.persistent && device.uploads_on_flip));
            plan_cache_.set_accepted(false);
        }
        return planes_[position];
    }

    [[nodiscard]] bool is_wanted_above(size_t index, const PlaneBuffers& buffers,
                                       std::span<const LayerFrame> layers) const {
        const auto above = std::span(plan().planes).subspan(index + 1);
        return std::any_of(above.begin(), above.end(), [&](const PlaneAssignment& use) {
            const ComposedLayer only{.id = use.composed ? 0 : layers[use.layers.front()].id};
            return !use.composed && buffers.holds({&only, 1});
        });
    }

    void ask_for_less() {
        if (!plan_cache_.ask_for_less()) {
            throw ScreenLost("it takes no arrangement of planes");
        }
        drop_buffers();
    }

    // The picture on screen holds memory too, so the screen goes dark until the next frame. With no
    // smaller mode to go to, painting the buffer that is on screen may tear, but is all that is
    // left.
    void ask_for_less_memory() {
        short_of_memory_ = true;
        drop_buffers();
        tracker_.release(claim_.connector());
        if (plan_cache_.ask_for_less_memory()) {
            return;
        }
        const std::vector<Mode>& modes =
            tracker_.description().connectors[claim_.connector()].modes;
        const bool has_smaller_mode = std::any_of(
            modes.begin(), modes.end(),
            [&](const Mode& mode) { return mode.size.area() < request_.mode.size.area(); });
        if (has_smaller_mode || std::exchange(in_place_, true)) {
            throw OutOfScanoutMemory();
        }
    }

    void drop_buffers() {
        planes_.clear();
        image_planes_.clear();
        frame_.planes.clear();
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
        for (auto& [layer, plane] : image_planes_) {
            plane.mark_committed();
        }
        plan_cache_.set_accepted(true);
        outdated_ = false;
        return true;
    }

    scanout::CommitTracker& tracker_;
    scanout::CommitTracker::Claim claim_;
    ScreenRequest request_;
    PlanCache plan_cache_;
    Painter painter_;
    std::vector<PlaneBuffers> planes_;             // those that are painted, bottom first
    std::map<uint64_t, ImagePlane> image_planes_;  // the others, by the id of their layer
    Point offset_;

    // These two are members only so that a frame allocates nothing.
    std::vector<ComposedLayer> parts_;
    scanout::Frame frame_{claim_.connector(), request_.mode};

    bool short_of_memory_ = false;
    bool in_place_ = false;  // there is memory for only one buffer
    bool powered_ = true;
    bool outdated_ = false;  // by more than its planes know
};

}  // namespace

std::unique_ptr<Screen> open_screen(scanout::CommitTracker& tracker, uint32_t connector,
                                    ScreenRequest request) {
    return std::make_unique<CpuScreen>(tracker, connector, std::move(request));
}

}  // namespace vitrine::cpu
