// A plan keeps some layers at the bottom and some at the top on planes of their own, and composes
// the run between them into one more plane. Because that run is contiguous, stacking order holds
// without any test for overlap. With P planes there are fewer than P * P such splits: each is
// seated on the planes from the bottom up, and the one that spares the most painting wins.

#include "display/plan/plan.h"

#include <algorithm>
#include <array>

namespace vitrine {
namespace {

struct ReasonText {
    std::string_view name;
    std::string_view explanation;
};

constexpr std::array<ReasonText, 15> reason_texts{{
    {"fits", "the plane can show it as it is"},
    {"not_shown", "it is off the screen or fully transparent"},
    {"cannot_scale", "no plane at its depth can scale it"},
    {"cannot_blend", "no plane at its depth can blend it"},
    {"cannot_position", "the plane at its depth must cover the whole screen"},
    {"cannot_crop", "no plane at its depth can show a part of an image"},
    {"size_limit", "it is too small or too large for the planes at its depth"},
    {"out_of_planes", "there are not enough planes"},
    {"refused", "the display refused a plan that gave it a plane"},
    {"keeps_order", "it lies between or beneath composed layers"},
    {"bandwidth", "the display controller could not read so many pixels in time"},
    {"out_of_memory", "there was not enough scanout memory for more planes"},
    {"pixel_format", "no plane at its depth can read the video's pixel format"},
    {"colour_encoding", "no plane at its depth has the video's colour encoding and range"},
    {"cannot_turn", "the video must be rotated or mirrored"},
}};

bool within_scale(int src, int dst, const PlaneCaps& plane) {
    return dst <= src * plane.max_upscale && src <= dst * plane.max_downscale;
}

// Why a plane cannot read a video's frames as they are.
Reason judge_buffer(const std::optional<BufferFormat>& format, const PlaneCaps& plane) {
    const auto reads = [&](const PixelLayout& layout) {
        return std::ranges::count(plane.buffer_layouts, layout) > 0;
    };
    if (!format) {
        return plane.buffer_layouts.empty() ? Reason::pixel_format : Reason::cannot_turn;
    }
    const bool is_tiled = format->layout.modifier != modifier_linear;
    if (!reads(PixelLayout()) && !(is_tiled && reads(format->layout.kind()))) {
        return Reason::pixel_format;
    }
    return std::ranges::count(plane.yuv_colours, format->colours) > 0 ? Reason::fits
                                                                      : Reason::colour_encoding;
}

// A plane reads a video's pixels in 12 bits, and painted ones in 32.
int64_t area_read_by(std::span<const PlaneAssignment> uses) {
    int64_t area = 0;
    for (const PlaneAssignment& use : uses) {
        area += use.src.extent().area() * (use.direct ? 3 : 8) / 8;
    }
    return area;
}

class PlanSearch {
public:
    PlanSearch(std::span<const LayerShape> layers, std::span<const PlaneCaps> planes, Extent screen,
               PlanLimits limits, std::span<const Rect> drawn)
        : layers_(layers), drawn_(drawn), planes_(planes), screen_(whole(screen)), limits_(limits) {
        for (size_t i = 0; i < layers.size(); ++i) {
            if (!drawn_shape(i).dst.empty() && layers[i].opacity > 0) {
                shown_.push_back(i);
            }
        }
    }

    [[nodiscard]] Plan best_plan() const {
        const size_t most_planes = std::min(planes_.size(), limits_.max_planes);
        const size_t budget = std::min(most_planes, shown_.size());
        Plan best{.planes = {composition(shown_, 0)}};
        int best_with_any_area = 0;
        const auto consider = [&](std::vector<PlaneAssignment> uses, size_t most) {
            if (uses.empty() || uses.size() > most) {
                return;
            }
            best_with_any_area = std::max(best_with_any_area, worth(uses));
            if (worth(uses) > worth(best.planes) &&
                area_read_by(uses) <= planes_.front().area_budget) {
                best.planes = std::move(uses);
            }
        };
        for (size_t below = 0; below <= budget; ++below) {
            for (size_t above = 0; below + above <= budget; ++above) {
                consider(seat(below, above, Seating::lowest), budget);
                if (has_buffers()) {
                    consider(seat(below, above, Seating::buffers_direct), most_planes);
                }
            }
        }
        // The bottom plane cannot be trusted to fade, so a fade may be cheaper over black.
        if (!shown_.empty() && shown_.size() < most_planes && is_fading(layers_[shown_.front()])) {
            consider(seat(shown_.size(), 0, Seating::over_black), shown_.size() + 1);
        }
        for (const PlaneCaps& underlay : planes_.front().underlays) {
            for (const size_t layer : shown_) {
                consider(seat_on_underlay(layer, underlay), limits_.max_planes);
            }
        }
        best.reasons = reasons_for(best, best_with_any_area > worth(best.planes));
        return best;
    }

private:
    enum class Seating {
        lowest,          // each layer takes the lowest plane that can show it
        over_black,      // the same, but above an empty bottom plane
        buffers_direct,  // a video passes by the planes that cannot read its frames
    };

    [[nodiscard]] bool has_buffers() const {
        return std::ranges::any_of(shown_,
                                   [&](size_t layer) { return layers_[layer].buffer.has_value(); });
    }

    [[nodiscard]] Rect drawn_part(size_t layer) const {
        const LayerShape& shape = layers_[layer];
        return drawn_.empty() || shape.scaled() ? whole(shape.size) : drawn_[layer];
    }

    [[nodiscard]] LayerShape drawn_shape(size_t layer) const {
        return cut_to(layers_[layer], drawn_part(layer));
    }

    // Gives a layer plane number `slot`, if that can show it. Above the bottom plane, which should
    // cover the screen, only the drawn part of the layer needs memory.
    [[nodiscard]] std::optional<PlaneAssignment> own_plane(size_t layer, size_t slot,
                                                           Seating seating) const {
        const LayerShape& own = layers_[layer];
        if (own.buffer && judge_direct(own, planes_[slot], slot == 0) == Reason::fits) {
            return PlaneAssignment{planes_[slot], {layer}, false, own.size,
                                   own.src,       own.dst, {},    true};
        }
        if (own.buffer && seating == Seating::buffers_direct) {
            return std::nullopt;
        }
        const Rect all = whole(own.size);
        for (const Rect& part : {slot > 0 ? drawn_part(layer) : all, all}) {
            if (const LayerShape shape = cut_to(own, part); judge(shape, slot) == Reason::fits) {
                return PlaneAssignment{planes_[slot], {layer},   false,        shape.size,
                                       shape.src,     shape.dst, part.origin()};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Reason judge_geometry(const LayerShape& layer, const PlaneCaps& plane) const {
        if (!within_scale(layer.src.width, layer.dst.width, plane) ||
            !within_scale(layer.src.height, layer.dst.height, plane)) {
            return Reason::cannot_scale;
        }
        if (!plane.can_position && layer.dst != screen_) {
            return Reason::cannot_position;
        }
        if (!plane.can_crop && layer.src != whole(layer.size)) {
            return Reason::cannot_crop;
        }
        if (!plane.min_size.fits_in(layer.src.extent()) ||
            !plane.min_size.fits_in(layer.dst.extent()) || !layer.size.fits_in(plane.max_src)) {
            return Reason::size_limit;
        }
        return Reason::fits;
    }

    // Why a plane cannot read the frames of a video. They cannot be painted translucent, so only
    // the plane's alpha can make them so.
    [[nodiscard]] Reason judge_direct(const LayerShape& layer, const PlaneCaps& plane,
                                      bool is_bottom) const {
        for (const Reason reason :
             {judge_buffer(layer.buffer, plane), judge_geometry(layer, plane)}) {
            if (reason != Reason::fits) {
                return reason;
            }
        }
        if (layer.opacity < 1 && (is_bottom || !plane.can_fade)) {
            return Reason::cannot_blend;
        }
        return limits_.no_buffers ? Reason::refused : Reason::fits;
    }

    // Why plane number `slot` cannot show a painted image of `layer`. Nothing lies under slot 0
    // but black, over which premultiplied pixels need no blending.
    [[nodiscard]] Reason judge(const LayerShape& layer, size_t slot) const {
        const PlaneCaps& plane = planes_[slot];
        if (const Reason reason = judge_geometry(layer, plane); reason != Reason::fits) {
            return reason;
        }
        if (layer.scaled() && limits_.no_scaling) {
            return Reason::refused;
        }
        const bool has_alpha = is_fading(layer) ? plane.can_fade : plane.plane_alpha;
        const bool blends =
            slot == 0 || plane.pixel_alpha || (layer.opaque && (layer.opacity == 1 || has_alpha));
        return blends ? Reason::fits : Reason::cannot_blend;
    }

    // A composition is no larger than its layers need, where the plane allows that. One
    // with a moving layer takes the screen, so that its image need not be made anew for each frame.
    [[nodiscard]] PlaneAssignment composition(std::span<const size_t> run, size_t slot) const {
        Rect dst;
        for (const size_t layer : run) {
            dst = enclose(dst, layers_[layer].moves ? screen_ : drawn_shape(layer).dst);
        }
        const PlaneCaps& plane = planes_[slot];
        if (slot == 0 || !plane.can_position || !plane.min_size.fits_in(dst.extent())) {
            dst = screen_;
        }
        return {plane, {run.begin(), run.end()}, true, dst.extent(), whole(dst.extent()), dst};
    }

    // Empty if the planes cannot hold this split.
    [[nodiscard]] std::vector<PlaneAssignment> seat(size_t below, size_t above,
                                                    Seating seating) const {
        const std::span run = std::span(shown_).subspan(below, shown_.size() - below - above);
        std::vector<PlaneAssignment> uses;
        size_t next = 0;
        for (size_t slot = 0; slot < planes_.size() && next < shown_.size(); ++slot) {
            const bool composing = next == below && !run.empty();
            if (slot == 0 && seating == Seating::over_black) {
                uses.push_back(composition({}, slot));
            } else if (composing && (slot == 0 || planes_[slot].pixel_alpha)) {
                uses.push_back(composition(run, slot));
                next += run.size();
            } else if (auto use =
                           composing ? std::nullopt : own_plane(shown_[next], slot, seating)) {
                uses.push_back(std::move(*use));
                ++next;
            } else if (slot == 0) {
                // Most controllers need their primary plane on. It shows black.
                if (!run.empty() && seating != Seating::buffers_direct) {
                    return {};
                }
                uses.push_back(composition({}, slot));
            }
        }
        return next == shown_.size() ? uses : std::vector<PlaneAssignment>();
    }

    // All other layers are composed around and over a hole. Empty if the underlay cannot show it.
    [[nodiscard]] std::vector<PlaneAssignment> seat_on_underlay(size_t layer,
                                                                const PlaneCaps& underlay) const {
        const LayerShape& own = layers_[layer];
        if (!own.buffer || judge_direct(own, underlay, true) != Reason::fits) {
            return {};
        }
        PlaneAssignment rest = composition(shown_, 0);
        rest.hole = layer;
        return {{underlay, {layer}, false, own.size, own.src, own.dst, {}, true}, rest};
    }

    // A plane spares most for a video, above all if it reads the frames as they are. Next comes a
    // layer that it fades, then one that changes, then one that is scaled.
    [[nodiscard]] int worth(std::span<const PlaneAssignment> uses) const {
        int total = 0;
        for (const PlaneAssignment& use : uses) {
            if (!use.composed) {
                const LayerShape& layer = layers_[use.layers.front()];
                total +=
                    2 + (layer.video ? 24 : 0) + (layer.changes ? 4 : 0) + (layer.scaled() ? 1 : 0);
                total += use.direct ? 24 : 0;
                total += is_fading(layer) && use.plane.can_fade && &use != &uses.front() ? 5 : 0;
            } else if (use.layers.empty()) {
                total -= 3;
            }
        }
        return total;
    }

    // The bottom layer is judged by the bottom plane, and the others by the planes above it.
    [[nodiscard]] Reason obstacle_for(size_t layer) const {
        const bool lowest = layer == shown_.front() || planes_.size() == 1;
        Reason reason = Reason::fits;
        for (size_t slot = lowest ? 0 : 1; slot < (lowest ? 1 : planes_.size()); ++slot) {
            reason = judge(layers_[layer], slot);
            if (reason == Reason::fits) {
                break;
            }
        }
        return reason == Reason::cannot_position && layer != shown_.front() && lowest
                   ? Reason::out_of_planes
                   : reason;
    }

    // Why a video's frames are converted, or `fits` if some plane could have read them. The answer
    // is that of the plane that came nearest.
    [[nodiscard]] Reason obstacle_for_frames(size_t layer) const {
        const auto distance = [](Reason reason) {
            return reason == Reason::pixel_format ? 2 : static_cast<int>(reason != Reason::fits);
        };
        Reason nearest = Reason::pixel_format;
        const size_t lowest = layer == shown_.front() || planes_.size() == 1 ? 0 : 1;
        const auto weigh = [&](const PlaneCaps& plane, bool is_bottom) {
            const Reason reason = judge_direct(layers_[layer], plane, is_bottom);
            nearest = distance(reason) < distance(nearest) ? reason : nearest;
        };
        for (size_t slot = lowest; slot < planes_.size(); ++slot) {
            weigh(planes_[slot], slot == 0);
        }
        for (const PlaneCaps& underlay : planes_.front().underlays) {
            weigh(underlay, true);
        }
        return nearest;
    }

    [[nodiscard]] std::vector<Reason> reasons_for(const Plan& plan, bool over_budget) const {
        std::vector<Reason> reasons(layers_.size(), Reason::not_shown);
        const bool limited =
            limits_.max_planes < planes_.size() && plan.planes.size() >= limits_.max_planes;
        const Reason why_limited = limits_.for_memory ? Reason::out_of_memory : Reason::refused;
        for (const PlaneAssignment& use : plan.planes) {
            for (const size_t layer : use.layers) {
                if (layer == use.hole) {
                    continue;
                }
                reasons[layer] = use.composed ? obstacle_for(layer) : Reason::fits;
                const bool converted = layers_[layer].video && !use.direct;
                if (converted && reasons[layer] == Reason::fits) {
                    reasons[layer] = obstacle_for_frames(layer);
                }
                if ((use.composed || converted) && reasons[layer] == Reason::fits) {
                    reasons[layer] = limited       ? why_limited
                                     : over_budget ? Reason::bandwidth
                                                   : reason_by_company(use, layer);
                }
            }
        }
        return reasons;
    }

    // For a composed layer that a plane could have shown.
    [[nodiscard]] Reason reason_by_company(const PlaneAssignment& use, size_t layer) const {
        if (shown_.size() <= planes_.size()) {
            if (layer != use.layers.front() && layer != use.layers.back()) {
                return Reason::keeps_order;
            }
            const auto overlays = planes_.subspan(1);
            if (std::none_of(overlays.begin(), overlays.end(),
                             [](const PlaneCaps& plane) { return plane.pixel_alpha; })) {
                return layer == shown_.front() ? Reason::keeps_order : Reason::cannot_blend;
            }
        }
        return Reason::out_of_planes;
    }

    std::span<const LayerShape> layers_;
    std::span<const Rect> drawn_;
    std::span<const PlaneCaps> planes_;
    Rect screen_;
    PlanLimits limits_;
    std::vector<size_t> shown_;
};

}  // namespace

std::string_view name_of(Reason reason) {
    return reason_texts.at(static_cast<size_t>(reason)).name;
}

std::string_view explain(Reason reason) {
    return reason_texts.at(static_cast<size_t>(reason)).explanation;
}

const PlaneAssignment* Plan::plane_of(size_t layer) const {
    for (const PlaneAssignment& use : planes) {
        if (std::find(use.layers.begin(), use.layers.end(), layer) != use.layers.end()) {
            return &use;
        }
    }
    return nullptr;
}

LayerShape cut_to(const LayerShape& layer, const Rect& part) {
    if (part == whole(layer.size)) {
        return layer;
    }
    const Rect src = intersect(layer.src, part);
    LayerShape cut = layer;
    cut.size = part.extent();
    cut.src = translate(src, -part.x, -part.y);
    cut.dst =
        src.empty() ? Rect{} : translate(src, layer.dst.x - layer.src.x, layer.dst.y - layer.src.y);
    return cut;
}

Plan plan_planes(std::span<const LayerShape> layers, std::span<const PlaneCaps> planes,
                 Extent screen, PlanLimits limits, std::span<const Rect> drawn) {
    return PlanSearch(layers, planes, screen, limits, drawn).best_plan();
}

std::optional<PlanLimits> after_refusal(const Plan& plan, Extent screen, PlanLimits limits) {
    const auto scales = [](const PlaneAssignment& use) {
        return !use.direct && use.src.extent() != use.dst.extent();
    };
    const PlaneAssignment& bottom = plan.planes.front();
    if (std::any_of(plan.planes.begin(), plan.planes.end(), scales)) {
        limits.no_scaling = true;
    } else if (std::ranges::any_of(plan.planes, &PlaneAssignment::direct)) {
        limits.no_buffers = true;
    } else if (plan.planes.size() > 1 || bottom.size != screen || bottom.dst != whole(screen)) {
        limits.max_planes = plan.planes.size() - 1;  // at 0, all is composed
        limits.no_buffers = false;                   // they may not have been to blame
    } else {
        return std::nullopt;
    }
    return limits;
}

}  // namespace vitrine
