#include "runtime/effects/picture_effects.h"

#include <cmath>

#include "display/geometry/shift.h"
#include "runtime/effects/pixel_shift.h"

namespace vitrine::runtime {

FrameResult PictureEffects::show(Screen& screen, std::span<const LayerFrame> layers) {
    const bool shifts = settings_.offset != Point{};
    const bool dims = settings_.brightness < 1;
    moved_planes_ =
        shifts && !settings_.dither && !settings_.movable_planes.empty() &&
        planes_can_shift(settings_.movable_planes, layers, settings_.offset, settings_.screen);
    screen.set_offset(moved_planes_ ? settings_.offset : Point{});

    const bool moves_layers = shifts && !moved_planes_;
    if (moves_layers || dims) {
        layers_.assign(layers.begin(), layers.end());
        if (moves_layers) {
            shift_layers();
        }
        if (dims) {
            add_dimming();
        }
        layers = layers_;
    }

    if (settings_.dither) {
        return show_dithered(screen, layers);
    }
    dithered_.reset();
    return screen.show(layers);
}

Plan PictureEffects::plan(const Screen& screen, std::span<const LayerFrame> layers) const {
    if (dithered_) {
        return plan_planes(shapes_of(layers), {&screen.plan().planes.front().plane, 1},
                           dithered_->screen());
    }
    Plan plan = screen.plan();
    plan.reasons.resize(layers.size());
    for (PlaneAssignment& plane : plan.planes) {
        std::erase(plane.layers, layers.size());  // the dimming layer
    }
    return plan;
}

// The planner then keeps each layer on a plane that can follow it, and composes the others.
void PictureEffects::shift_layers() {
    for (LayerFrame& layer : layers_) {
        const SourceAndDestination moved =
            shift({layer.shape.src, layer.shape.dst}, settings_.offset, settings_.screen);
        layer.shape.src = moved.src;
        layer.shape.dst = moved.dst;
    }
}

// Translucent black over everything dims the layers that have planes of their own too. Each level
// gets new content, whose new id tells the screen to repaint all of it.
void PictureEffects::add_dimming() {
    const auto alpha = static_cast<uint8_t>(std::lround((1 - settings_.brightness) * 255));
    const ui::ImageMapping mapping{.size = settings_.screen};
    if (std::exchange(dimming_alpha_, alpha) != alpha || !dimming_ ||
        dimming_->mapping() != mapping) {
        ui::DrawRecorder recorder(mapping);
        recorder.fill_all({0, 0, 0, alpha});
        std::vector<ui::Recording> slots;
        slots.push_back(std::move(recorder).finish());
        dimming_.emplace(mapping).put_all(std::move(slots));
    }
    const Rect all = whole(settings_.screen);
    layers_.push_back({
        .id = dimming_->id(),
        .name = "brightness",
        .shape = {.size = settings_.screen, .src = all, .dst = all},
        .drawings = dimming_->drawings(),
    });
}

FrameResult PictureEffects::show_dithered(Screen& screen, std::span<const LayerFrame> layers) {
    if (!dithered_ || dithered_->screen() != settings_.screen ||
        dithered_->levels() != settings_.dither) {
        dithered_ = std::make_unique<DitheredLayer>(settings_.screen, *settings_.dither);
    }
    const LayerFrame layer = dithered_->update(layers);
    const FrameResult result = screen.show({&layer, 1});
    if (result.outcome != FrameResult::Outcome::busy) {
        dithered_->mark_shown();
    }
    return result;
}

}  // namespace vitrine::runtime
