#include "ui/widgets/video_fill.h"

#include <algorithm>
#include <cmath>

#include "ui/paint/blur.h"

namespace vitrine::ui {
namespace {

// It reads one sample of the frame for each of its own pixels, which the blur then averages. A
// frame that the CPU cannot read gives black.
Bitmap thumbnail_of(const TimedFrame& timed_frame, Extent displayed, Extent box) {
    const auto& frame = *timed_frame.frame;
    const Orientation& orientation = timed_frame.orientation;
    const Transform to_upright =
        Transform::between(to_box(whole(displayed)), to_box(whole(orientation.apply(frame.size))));
    const Box part =
        orientation.stored_part(to_upright.apply(covering_crop(displayed, box)), frame.size);
    Bitmap thumbnail = Bitmap::transparent(orientation.apply(fill_thumbnail_size(box)));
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

}  // namespace

// Its image is an eighth of the size at which it is shown, which most planes can still enlarge.
Sprite video_fill_sprite(const Sprite& video, const TimedFrame& timed_frame, Extent displayed,
                         const SpriteSink& sink) {
    constexpr int enlargement = 8;
    const Extent shown = round_outward(sink.to_screen.apply(video.dst)).extent();
    const auto reduced = [&](int side) {
        return std::clamp((side + enlargement - 1) / enlargement, 1, sink.max_side);
    };
    const Extent size{reduced(shown.width), reduced(shown.height)};

    Sprite fill = video;
    fill.suffix += "/fill";
    fill.all = fill.src = to_box(whole(size));
    fill.density = 1;
    fill.version = reinterpret_cast<uintptr_t>(timed_frame.frame.get());
    fill.draw = [timed_frame, displayed, size](DrawRecorder& recorder, DrawContext&) {
        const Rect frame = recorder.pixels(to_box(whole(size)));
        recorder.stamp({std::make_shared<const Bitmap>(
                            blurred_fill(thumbnail_of(timed_frame, displayed, size), frame, frame)),
                        frame.origin()},
                       true);
    };
    return fill;
}

}  // namespace vitrine::ui
