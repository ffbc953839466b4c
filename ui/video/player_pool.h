#pragma once

#include <map>

#include "ui/video/clip.h"
#include "ui/video/playback.h"

namespace vitrine::ui {

class EvalContext;

// A scene's decoders. Each playing of a file has its own, which is opened ahead of its time, so a
// loop, the next clip and the next page all start alike: with their first picture waiting.
class VideoPlayerPool {
public:
    static constexpr Duration lead = std::chrono::milliseconds(1500);

    struct Lookup {
        std::optional<TimedFrame> timed_frame;
        bool unavailable = false;  // and not just late
    };

    struct VideoStatus {
        std::string name;  // a file's as it was written, or "stream"
        VideoPlayback::Details details;
    };

    // Whether a picture has come that the last `show` could not name a time for.
    [[nodiscard]] bool has_news() const;

    // The videos that are on screen.
    [[nodiscard]] std::vector<VideoStatus> status() const;

    // What is not asked for between these two is closed.
    void begin(Time now);
    void end();

    // The picture of a clip that started at `start`. Until the first is ready, `viewer` keeps the
    // one that it had. A prefetch gets none, but opens the clip if its time is near.
    [[nodiscard]] Lookup show(const Clip& clip, Time start, uint64_t viewer, bool is_prefetch,
                              EvalContext& context);

private:
    struct Playing {
        std::unique_ptr<VideoPlayback> playback;
        std::string name;  // empty until it is shown
        Duration position{0};
        bool wanted = true;
    };

    struct Held {
        std::optional<TimedFrame> timed_frame;
        bool wanted = true;
    };

    [[nodiscard]] Playing& preroll(const Clip& clip, Time start, bool is_prefetch,
                                   EvalContext& context);
    void retire(Playing& playing);

    Time now_;
    std::map<std::string, Playing> playing_;
    std::map<uint64_t, Held> held_;
    std::vector<std::unique_ptr<VideoPlayback>> closing_;
};

}  // namespace vitrine::ui
