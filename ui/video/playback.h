#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "ui/video/video_module.h"

namespace vitrine::ui {

[[nodiscard]] const VideoModule& video_module();

// One playing of a file, or a stream for as long as it is wanted. It decodes on a thread of its
// own, a few pictures ahead of the position last asked for. A stream that fails is opened again.
class VideoPlayback : NonCopyable {
public:
    struct Status {
        std::optional<TimedFrame> timed_frame;
        std::optional<Duration> next;  // when that is replaced, if it is known yet
        bool ended = false;
        std::string failure;
    };

    explicit VideoPlayback(VideoRequest request);
    ~VideoPlayback();

    // The last picture that is due at `position`, of those that are ready. Those before it are
    // dropped. With `wait`, it is the right one.
    [[nodiscard]] Status at(Duration position, bool wait);

    // Closing a decoder takes time. After `stop`, and once it is closed, destroying takes none.
    void stop();
    [[nodiscard]] bool is_closed() const { return closed_; }

private:
    void run();
    void decode();
    [[nodiscard]] bool has_room_for_more();
    void drop_overdue();

    const VideoRequest request_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<TimedFrame> frames_;
    Duration position_;
    std::string failure_;
    bool ended_ = false;
    bool stopped_ = false;

    std::atomic<bool> closed_ = false;
    std::thread thread_;
};

}  // namespace vitrine::ui
