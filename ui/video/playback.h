#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "ui/video/video_module.h"

namespace vitrine::ui {

[[nodiscard]] const VideoModule& video_module();

// Readable after any playback has had news for its scene, until `read_video_events`. It is -1 until
// a video has been played.
[[nodiscard]] int video_event_fd();
void read_video_events();

// One playing of a file, or a stream for as long as it is wanted. It decodes on a thread of its
// own, a few pictures ahead of the position last asked for. A stream that fails is opened again,
// and a hardware decoder that fails gives way to software.
class VideoPlayback : NonCopyable {
public:
    struct Status {
        std::optional<TimedFrame> timed_frame;
        std::optional<Duration> next;  // when that is replaced, if it is known yet
        bool ended = false;
        std::string failure;
    };

    struct Details {
        DecoderInfo decoder;
        std::string hardware_failure;  // why a hardware decoder was given up, if one was
        std::string sound_problem;
    };

    explicit VideoPlayback(VideoRequest request);
    ~VideoPlayback();

    // The last picture that is due at `position`, of those that are ready. Those before it are
    // dropped. With `wait`, it is the right one.
    [[nodiscard]] Status at(Duration position, bool wait);

    // Whether `at` would now say more than it last could: a stream has a new picture, a late one
    // has come, or the playback has failed or ended.
    [[nodiscard]] bool has_news() const { return has_news_; }

    [[nodiscard]] Details details() const;

    // Closing a decoder takes time. After `stop`, and once it is closed, destroying takes none.
    void stop();
    [[nodiscard]] bool is_closed() const { return closed_; }

private:
    void run();
    void decode_with_any();
    void decode(VideoDecoder& decoder);
    void announce();
    [[nodiscard]] bool has_room_for_more();
    void drop_overdue();

    const VideoRequest request_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<TimedFrame> frames_;
    Duration position_;
    std::string failure_;
    Details details_;
    bool is_awaited_ = false;  // `at` could not tell when the picture changes next
    bool ended_ = false;
    bool stopped_ = false;

    std::atomic<bool> has_news_ = false;
    std::atomic<bool> closed_ = false;
    std::thread thread_;
};

}  // namespace vitrine::ui
