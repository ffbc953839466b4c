#pragma once

#include <string>

#include "base/owned.h"
#include "base/time.h"
#include "ui/image/decoder.h"

namespace vitrine::ui {

// An animated GIF or WebP, which loops for ever and holds one frame at a time. Throws FileError.
class Animation : NonCopyable {
public:
    explicit Animation(std::string content);

    [[nodiscard]] Extent size() const { return decoder_->size(); }

    // Goes to the frame for `now`, and returns when that ends.
    [[nodiscard]] Time seek(Time now);
    [[nodiscard]] Bitmap picture(const Box& crop, Extent target) const;

private:
    std::string content_;
    std::unique_ptr<Decoder> decoder_;
    ColorConverter to_srgb_;
    std::vector<Duration> ends_;  // of each frame, from the start of a loop
    size_t decoded_ = 0;          // frames, in this loop
    const uint8_t* canvas_ = nullptr;
};

}  // namespace vitrine::ui
