#include "ui/video/playback.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/module.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_stills = 4;
constexpr std::chrono::seconds longest_start(30);
constexpr std::chrono::seconds longest_stall(5);
constexpr std::chrono::seconds first_retry(1);
constexpr std::chrono::seconds longest_retry(30);

}  // namespace

const VideoModule& video_module() {
    return load_module<VideoModule>();
}

VideoPlayback::VideoPlayback(VideoRequest request)
    : request_(std::move(request)), position_(request_.from), thread_([this] { run(); }) {}

VideoPlayback::~VideoPlayback() {
    stop();
    thread_.join();
}

VideoPlayback::Status VideoPlayback::at(Duration position, bool wait) {
    std::unique_lock lock(mutex_);
    position_ = position;
    drop_overdue();
    changed_.notify_all();
    changed_.wait(lock, [&] {
        return !wait || ended_ || !failure_.empty() ||
               frames_.size() > (request_.is_stream ? 0U : 1U);
    });
    return {frames_.empty() ? std::nullopt : std::optional(frames_[0]),
            frames_.size() > 1 ? std::optional(frames_[1].at) : std::nullopt, ended_, failure_};
}

void VideoPlayback::stop() {
    const std::scoped_lock lock(mutex_);
    stopped_ = true;
    changed_.notify_all();
}

// A recording that is streamed starts again at its end, with its last picture up meanwhile.
void VideoPlayback::run() {
    for (std::chrono::seconds pause = first_retry;; pause = std::min(2 * pause, longest_retry)) {
        std::string failure;
        try {
            decode();
        } catch (const std::runtime_error& error) {
            failure = error.what();
        }

        std::unique_lock lock(mutex_);
        pause = frames_.empty() ? pause : first_retry;
        if (!failure.empty()) {
            frames_.clear();
            failure_ = failure;
            changed_.notify_all();
        }
        if (!request_.is_stream || changed_.wait_for(lock, pause, [&] { return stopped_; })) {
            frames_.clear();  // now, since a sign that goes still may not come back for it
            break;
        }
    }
    closed_ = true;
}

// After a file's last picture the decoder stays, because its sound is still playing.
void VideoPlayback::decode() {
    const std::unique_ptr<VideoDecoder> decoder = video_module().open(request_);
    std::chrono::seconds patience = longest_start;
    bool has_played = false;
    for (Instant since = monotonic_now(); has_room_for_more();) {
        std::optional<TimedFrame> timed_frame = decoder->next(std::chrono::milliseconds(100));
        if (timed_frame) {
            has_played = true;
            patience = request_.is_stream ? longest_stall : longest_start;
            since = monotonic_now();
        } else if (decoder->has_ended() && !has_played) {
            throw std::runtime_error("it ends before any picture that can be decoded");
        } else if (decoder->has_ended() && request_.is_stream) {
            return;
        } else if (monotonic_now() > since + patience) {
            throw std::runtime_error(fmt::format("no picture came for {} s", patience.count()));
        }

        const std::scoped_lock lock(mutex_);
        if (timed_frame) {
            frames_.push_back(std::move(*timed_frame));
            failure_.clear();
            drop_overdue();
        }
        ended_ = decoder->has_ended();
        changed_.notify_all();
    }
}

// Waits for that. False once the reel is stopped.
bool VideoPlayback::has_room_for_more() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return stopped_ || (!ended_ && frames_.size() < most_stills); });
    return !stopped_;
}

void VideoPlayback::drop_overdue() {
    while (frames_.size() > 1 && (request_.is_stream || frames_[1].at <= position_)) {
        frames_.pop_front();
    }
}

}  // namespace vitrine::ui
