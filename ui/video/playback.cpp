#include "ui/video/playback.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/log.h"
#include "base/module.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_frames = 4;
constexpr std::chrono::seconds longest_start(30);
constexpr std::chrono::seconds longest_stall(5);
constexpr std::chrono::seconds first_retry(1);
constexpr std::chrono::seconds longest_retry(30);

std::atomic<bool> has_played_video = false;

// Each turn of a loop has a playback of its own, and would say the same again.
void log_once(const std::string& line) {
    static std::mutex mutex;
    static std::string last;
    if (const std::scoped_lock lock(mutex); std::exchange(last, line) != line) {
        log("{}", line);
    }
}

EventFd& video_events() {
    static EventFd events;
    return events;
}

}  // namespace

int video_event_fd() {
    return has_played_video ? video_events().fd() : -1;
}

void read_video_events() {
    video_events().take();
}

const VideoModule& video_module() {
    return load_module<VideoModule>();
}

VideoPlayback::VideoPlayback(VideoRequest request)
    : request_(std::move(request)), position_(request_.from) {
    video_events();  // it may throw, which it must not do on the thread
    has_played_video = true;
    thread_ = std::thread([this] { run(); });
}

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
    is_awaited_ = frames_.size() < 2;
    has_news_ = false;
    return {frames_.empty() ? std::nullopt : std::optional(frames_[0]),
            frames_.size() > 1 ? std::optional(frames_[1].at) : std::nullopt, ended_, failure_};
}

VideoPlayback::Details VideoPlayback::details() const {
    const std::scoped_lock lock(mutex_);
    return details_;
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
            decode_with_any();
        } catch (const std::runtime_error& error) {
            failure = error.what();
        }

        std::unique_lock lock(mutex_);
        pause = frames_.empty() ? pause : first_retry;
        if (!failure.empty()) {
            frames_.clear();
            failure_ = failure;
            is_awaited_ = true;
            announce();
        }
        if (!request_.is_stream || changed_.wait_for(lock, pause, [&] { return stopped_; })) {
            frames_.clear();  // now, since a sign that goes still may not come back for it
            break;
        }
    }
    closed_ = true;
}

// A hardware decoder claims every stream of its codec, and finds out only later that it cannot take
// the profile or the size, or that it is busy. A stream that has played is more likely to have lost
// its server, so it keeps its decoder.
void VideoPlayback::decode_with_any() {
    std::unique_ptr<VideoDecoder> decoder = video_module().open(request_);
    VideoRequest second = request_;
    try {
        decode(*decoder);
        return;
    } catch (const std::runtime_error& error) {
        const DecoderInfo failed = decoder->info();
        const std::scoped_lock lock(mutex_);
        if (!failed.is_hardware || (request_.is_stream && !frames_.empty())) {
            throw;
        }
        details_.hardware_failure = fmt::format("{} failed: {}", failed.name, error.what());
        log_once(details_.hardware_failure + "; decoding in software");
        second.from = position_;
        second.software_only = true;
        frames_.clear();
    }
    decoder.reset();
    decode(*video_module().open(second));
}

// After a file's last picture the decoder stays, because its sound is still playing.
void VideoPlayback::decode(VideoDecoder& decoder) {
    std::chrono::seconds patience = longest_start;
    bool has_played = false;
    for (Instant since = monotonic_now(); has_room_for_more();) {
        std::optional<TimedFrame> timed_frame = decoder.next(std::chrono::milliseconds(100));
        if (timed_frame) {
            has_played = true;
            patience = request_.is_stream ? longest_stall : longest_start;
            since = monotonic_now();
        } else if (decoder.has_ended() && !has_played) {
            throw std::runtime_error("it ends before any picture that can be decoded");
        } else if (decoder.has_ended() && request_.is_stream) {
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
        details_.decoder = decoder.info();
        details_.sound_problem = decoder.sound_problem();
        ended_ = decoder.has_ended() && !request_.is_stream;
        if (timed_frame || ended_) {
            announce();
        }
    }
}

// Call this with the lock held. A picture that is merely ahead of its time wakes nobody.
void VideoPlayback::announce() {
    changed_.notify_all();
    if (std::exchange(is_awaited_, false)) {
        has_news_ = true;
        video_events().signal();
    }
}

// Waits for that. False once the playback is stopped.
bool VideoPlayback::has_room_for_more() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return stopped_ || (!ended_ && frames_.size() < most_frames); });
    return !stopped_;
}

void VideoPlayback::drop_overdue() {
    while (frames_.size() > 1 && (request_.is_stream || frames_[1].at <= position_)) {
        frames_.pop_front();
    }
}

}  // namespace vitrine::ui
