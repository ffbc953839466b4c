#include "display/scanout/panel/rules.h"

#include <fmt/core.h>

#include <algorithm>

namespace vitrine::scanout {
namespace {

Refusal invalid(std::string reason) {
    return {Refusal::Cause::invalid, std::move(reason)};
}

Extent turned_src(const Placement& placement) {
    return rotate(placement.src.extent(), placement.rotation);
}

bool can_scale(const Plane& plane, const Placement& placement) {
    const auto within = [&](int from, int to) {
        return to <= from * plane.max_upscale && from <= to * plane.max_downscale;
    };
    const Extent src = turned_src(placement);
    return within(src.width, placement.dst.width) && within(src.height, placement.dst.height);
}

bool can_blend(const Plane& plane, const Placement& placement) {
    return (placement.alpha == 1 || plane.plane_alpha) &&
           (placement.blend != Blend::premultiplied || plane.premultiplied_alpha) &&
           (placement.blend != Blend::coverage || plane.coverage_alpha);
}

// Null if the plane can show the state.
const char* objection(const Plane& plane, const PlaneState& state, const Frame& frame) {
    const Placement& placement = state.placement;
    const Rect buffer = whole(state.buffer->layout().size);
    const Rect screen = whole(frame.mode.size);

    const std::initializer_list<std::pair<bool, const char*>> rules{
        {plane.reaches(frame.connector), "cannot reach this connector"},
        {plane.formats.contains(state.buffer->layout().format), "cannot show this format"},
        {!is_yuv(state.buffer->layout().format) ||
             plane.reads({state.buffer->layout().format, state.buffer->layout().modifier}),
         "cannot read this modifier"},
        {!is_yuv(state.buffer->layout().format) ||
             std::ranges::count(plane.yuv_colours, placement.colours) > 0,
         "cannot convert these colours"},
        {buffer.contains(placement.src), "has a src outside its buffer"},
        {screen.contains(placement.dst), "has a dst outside the mode"},
        {(state.damage - buffer).empty(), "has damage outside its buffer"},
        {plane.min_size.fits_in(placement.src.extent()) &&
             plane.min_size.fits_in(placement.dst.extent()),
         "cannot show so small a rectangle"},
        {plane.can_turn(placement.rotation), "cannot rotate so"},
        {can_scale(plane, placement), "cannot scale so"},
        {plane.can_position || placement.dst == screen, "must cover the screen"},
        {plane.can_crop || placement.src == buffer, "cannot crop"},
        {can_blend(plane, placement), "cannot blend so"},
    };
    for (const auto& [holds, otherwise] : rules) {
        if (!holds) {
            return otherwise;
        }
    }
    return nullptr;
}

}  // namespace

std::optional<Refusal> judge_frame(const DeviceInfo& device, const HiddenLimits& limits,
                                   const Frame& frame) {
    if (!device.in_control) {
        return Refusal{Refusal::Cause::no_permission, "another program holds the display"};
    }
    if (!device.connectors.at(frame.connector).offers(frame.mode)) {
        return invalid("the connector does not offer " + to_string(frame.mode));
    }

    int scaled = 0;
    for (const PlaneState& state : frame.planes) {
        if (const char* reason = objection(device.planes.at(state.plane), state, frame)) {
            return invalid(fmt::format("plane {} {}", state.plane, reason));
        }
        if (limits.max_source_size &&
            !state.placement.src.extent().fits_in(*limits.max_source_size)) {
            return invalid(fmt::format("plane {} cannot read so large a src", state.plane));
        }
        scaled += turned_src(state.placement) != state.placement.dst.extent() ? 1 : 0;
    }
    if (std::ssize(frame.planes) > limits.max_planes.value_or(INT32_MAX) ||
        scaled > limits.max_scaled_planes.value_or(INT32_MAX)) {
        return invalid("these planes together need too much bandwidth");
    }
    return std::nullopt;
}

}  // namespace vitrine::scanout
