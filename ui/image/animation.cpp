#include "ui/image/animation.h"

#include <algorithm>

namespace vitrine::ui {

// As in browsers, a frame of 10 ms or less lasts 100.
Animation::Animation(std::string content)
    : content_(std::move(content)),
      decoder_(open_decoder(content_)),
      to_srgb_(rgba_converter(decoder_->profile())) {
    Duration end{0};
    for (const int milliseconds : decoder_->frame_durations()) {
        end += std::chrono::milliseconds(milliseconds > 10 ? milliseconds : 100);
        ends_.push_back(end);
    }
    ends_.resize(std::max<size_t>(ends_.size(), 1), std::chrono::hours(1));
}

Time Animation::seek(Time now) {
    const Time start = period_start(now, ends_.back());
    const size_t frame = std::upper_bound(ends_.begin(), ends_.end(), now - start) - ends_.begin();

    // Each frame is drawn over those before it, so going back means starting again.
    if (decoded_ > frame + 1 || canvas_ == nullptr) {
        decoder_ = open_decoder(content_);
        decoded_ = 0;
    }
    for (; decoded_ <= frame; ++decoded_) {
        canvas_ = nullptr;  // and so it stays, should the frame be damaged
        canvas_ = decoder_->next_frame();
    }
    return start + ends_[frame];
}

Bitmap Animation::picture(const Box& crop, Extent target) const {
    Resampler resampler(size(), crop, target);
    resampler.add_image(canvas_, size_t{4} * size().width, size().height);
    return converted(std::move(resampler).finish(), to_srgb_);
}

}  // namespace vitrine::ui
