#include "ui/widgets/video_fill.h"

#include <algorithm>
#include <cmath>

#include "ui/paint/blur.h"
#include "ui/video/frame_sampling.h"

namespace vitrine::ui {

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
                            blurred_fill(sample_frame(timed_frame, covering_crop(displayed, size),
                                                      fill_thumbnail_size(size)),
                                         frame, frame)),
                        frame.origin()},
                       true);
    };
    return fill;
}

}  // namespace vitrine::ui
