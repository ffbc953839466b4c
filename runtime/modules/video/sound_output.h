#pragma once

#include <deque>
#include <span>

#include "runtime/modules/video/pipeline.h"

namespace vitrine::ui {

// One video's sound. All that exist are mixed into a single output, which is opened with the first
// and closed with the last, because some devices, such as a Raspberry Pi's HDMI, can be opened only
// once. Any thread may use one.
class SoundTrack : NonCopyable {
public:
    // The samples that `add` takes.
    static constexpr const char* caps =
        "audio/x-raw, format=F32LE, layout=interleaved, rate=48000, channels=2";

    // How long before their time samples must be added, as the device has a buffer of its own.
    static constexpr std::chrono::milliseconds lead{300};

    explicit SoundTrack(double volume);
    ~SoundTrack();

    // `time` is when the first of them is to be heard.
    void add(std::span<const float> samples, Instant time);

    // Empty unless the output has failed.
    [[nodiscard]] static std::string problem();

private:
    friend class SoundOutput;

    const float volume_;

    // The output's mutex guards these two.
    std::deque<float> waiting_;
    int64_t position_ = 0;  // of the first of those, in samples on the monotonic clock
};

}  // namespace vitrine::ui
