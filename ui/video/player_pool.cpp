#include "ui/video/player_pool.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ca_file.h"
#include "base/file.h"
#include "ui/expr/eval_context.h"
#include "ui/value/secrets.h"

namespace vitrine::ui {
namespace {

// Past these, the clock has been set and seeking is quicker than decoding. The time for which
// frames are drawn may go back by a few refreshes without that.
constexpr Duration longest_stride = std::chrono::seconds(2);
constexpr Duration longest_wobble = std::chrono::milliseconds(250);

// Without motion, a file shows its first picture.
Duration position_in(const Clip& clip, Time start, const EvalContext& context) {
    return clip.file && context.may_move()
               ? std::clamp(context.now - start, Duration(0), clip.length - Duration(1))
               : Duration(0);
}

void note_sound_problem(const Clip& clip, const VideoPlayback& playback, EvalContext& context) {
    if (const std::string problem = playback.details().sound_problem; !problem.empty()) {
        context.note({clip.location, "the video plays without sound: " + problem});
    }
}

}  // namespace

bool VideoPlayerPool::has_news() const {
    return std::ranges::any_of(playing_, [](const auto& entry) {
        const Playing& playing = entry.second;
        return !playing.name.empty() && playing.playback && playing.playback->has_news();
    });
}

std::vector<VideoPlayerPool::VideoStatus> VideoPlayerPool::status() const {
    std::vector<VideoStatus> all;
    for (const auto& [key, playing] : playing_) {
        if (!playing.name.empty() && playing.playback) {
            all.push_back({playing.name, playing.playback->details()});
        }
    }
    return all;
}

void VideoPlayerPool::begin(Time now) {
    now_ = now;
}

void VideoPlayerPool::end() {
    for (auto& [name, playing] : playing_) {
        if (!std::exchange(playing.wanted, false)) {
            retire(playing);
        }
    }
    std::erase_if(playing_, [](const auto& entry) { return !entry.second.playback; });
    std::erase_if(held_, [](const auto& entry) { return !entry.second.wanted; });
    for (auto& [viewer, held] : held_) {
        held.wanted = false;
    }

    // Decoders that close more slowly than others open must not pile up.
    constexpr size_t most_closing = 16;
    std::erase_if(closing_, [](const auto& playback) { return playback->is_closed(); });
    if (closing_.size() > most_closing) {
        closing_.clear();
    }
}

VideoPlayerPool::Lookup VideoPlayerPool::show(const Clip& clip, Time start, uint64_t viewer,
                                              bool is_prefetch, EvalContext& context) {
    if (is_prefetch && (!context.is_live() || context.now > now_ + lead)) {
        return {};
    }
    try {
        Playing& playing = preroll(clip, start, is_prefetch, context);
        if (is_prefetch) {
            return {};
        }
        playing.position = position_in(clip, start, context);
        const VideoPlayback::Status view =
            playing.playback->at(playing.position, !context.is_live());
        playing.name = clip.file ? clip.file->typed : "stream";
        if (clip.file && context.may_move() && view.next) {
            context.expect(start + *view.next);
        }
        if (clip.volume > 0) {
            note_sound_problem(clip, *playing.playback, context);
        }
        if (!view.failure.empty()) {
            throw FileError(view.failure);
        }
        Held& held = held_[viewer];
        held = {view.timed_frame ? view.timed_frame : held.timed_frame};
        return {held.timed_frame, !held.timed_frame && !clip.file};
    } catch (const FileError& error) {
        context.note(clip.problem(error.what()));
        return {.unavailable = true};
    }
}

VideoPlayerPool::Playing& VideoPlayerPool::preroll(const Clip& clip, Time start, bool is_prefetch,
                                                   EvalContext& context) {
    const bool timed = clip.file && context.may_move();
    Playing& playing = playing_[fmt::format("{} {} {}", clip.identity, clip.volume,
                                            timed ? start.time_since_epoch().count() : 0)];
    playing.wanted = true;

    const Duration position = position_in(clip, start, context);
    const Duration stride = position - playing.position;
    if (!is_prefetch &&
        (stride > longest_stride || stride < (context.is_live() ? -longest_wobble : Duration(0)))) {
        retire(playing);
    }
    if (!playing.playback) {
        playing.position = position;
        playing.playback = std::make_unique<VideoPlayback>(VideoRequest{
            .location = clip.file ? clip.file->path.string()
                                  : with_secrets(clip.url, SecretUse::in_url, clip.location),
            .is_stream = !clip.file,
            .start = clip.start,
            .from = position,
            .volume = context.is_live() && context.may_move() ? clip.volume : 0,
            .zero = timed ? monotonic_now() + (start - now_) : Instant(),
            .ca_file = ca_file(),
        });
    }
    return playing;
}

void VideoPlayerPool::retire(Playing& playing) {
    if (playing.playback) {
        playing.playback->stop();
        closing_.push_back(std::move(playing.playback));
    }
}

}  // namespace vitrine::ui
