#include "ui/video/frame_sampling.h"

#include <algorithm>
#include <cmath>

namespace vitrine::ui {

Extent displayed_size(const TimedFrame& timed_frame) {
    const double width =
        timed_frame.frame->size.width * std::clamp(timed_frame.pixel_aspect, 0.1, 10.0);
    return timed_frame.orientation.apply(
        Extent{std::max(static_cast<int>(std::lround(width)), 1), timed_frame.frame->size.height});
}

Bitmap sample_frame(const TimedFrame& timed_frame, const Box& crop, Extent size) {
    const auto& frame = *timed_frame.frame;
    const Orientation& orientation = timed_frame.orientation;
    const Transform to_upright = Transform::between(to_box(whole(displayed_size(timed_frame))),
                                                    to_box(whole(orientation.apply(frame.size))));
    const Box part = orientation.stored_part(to_upright.apply(crop), frame.size);
    Bitmap thumbnail = Bitmap::transparent(orientation.apply(size));
    thumbnail.lay_over_black();

    const size_t last = frame.plane_count() - 1;
    const int step = frame.bytes_per_sample(1);
    const uint8_t* const luma = frame.map(0);
    const uint8_t* const blue = frame.map(1);
    const uint8_t* const red = frame.map(last);
    const auto to_rgb = frame.to_rgb();
    const Transform to_frame = Transform::between(to_box(whole(thumbnail.size)), part);
    for (int row = 0; luma && blue && red && row < thumbnail.size.height; ++row) {
        for (int column = 0; column < thumbnail.size.width; ++column) {
            const Box at = to_frame.apply({column + 0.5, row + 0.5});
            const ptrdiff_t x = std::clamp(static_cast<int>(at.x), 0, frame.size.width - 1);
            const ptrdiff_t y = std::clamp(static_cast<int>(at.y), 0, frame.size.height - 1);
            const float level = luma[y * frame.planes[0].stride + x];
            const ptrdiff_t chroma_x = x / 2 * step;
            const ptrdiff_t chroma_y = y / 2;
            const float cb = blue[chroma_y * frame.planes[1].stride + chroma_x];
            const float cr = red[chroma_y * frame.planes[last].stride + chroma_x + step - 1];
            uint32_t pixel = 0xff;
            for (const std::array<float, 4>& weights : to_rgb) {
                const float value =
                    weights[0] * level + weights[1] * cb + weights[2] * cr + weights[3] * 255;
                pixel = pixel << 8 | static_cast<uint32_t>(std::clamp(value + 0.5F, 0.F, 255.F));
            }
            thumbnail.row(row)[column] = pixel;
        }
    }
    return orientation.apply(std::move(thumbnail));
}

}  // namespace vitrine::ui
