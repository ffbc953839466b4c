#include "ui/video/player_pool.h"

#include <fmt/core.h>

#include "base/file.h"
#include "ui/value/secrets.h"
#include "ui/expr/eval_context.h"

namespace vitrine::ui {
namespace {

// Past these, the clock has been set and seeking is quicker than decoding. The time for which
// frames are drawn may go back by a few refreshes without that.
constexpr Duration longest_stride = std::chrono::seconds(2);
constexpr Duration longest_wobble = std::chrono::milliseconds(250);

// Nothing announces a picture, so we look again: often while one is overdue.
Time next_look(const Clip& clip, const Reel::View& view, Time start, Time now) {
    using namespace std::chrono_literals;
    if (!clip.file) {
        return now + (view.still ? 8ms : 250ms);
    }
    if (view.next) {
        return start + *view.next;
    }
    return view.ended || !view.failure.empty() ? never : now + 8ms;
}

// Without motion, a file shows its first picture.
Duration position_in(const Clip& clip, Time start, const Moment& moment) {
    return clip.file && moment.may_move()
               ? std::clamp(moment.now - start, Duration(0), clip.length - Duration(1))
               : Duration(0);
}

}  // namespace

void Projector::begin(Time now) {
    now_ = now;
}

void Projector::end() {
    for (auto& [name, playing] : playing_) {
        if (!std::exchange(playing.wanted, false)) {
            retire(playing);
        }
    }
    std::erase_if(playing_, [](const auto& entry) { return !entry.second.reel; });
    std::erase_if(held_, [](const auto& entry) { return !entry.second.wanted; });
    for (auto& [viewer, held] : held_) {
        held.wanted = false;
    }

    // Decoders that close more slowly than others open must not pile up.
    constexpr size_t most_closing = 16;
    std::erase_if(closing_, [](const auto& reel) { return reel->is_closed(); });
    if (closing_.size() > most_closing) {
        closing_.clear();
    }
}

Projector::Showing Projector::show(const Clip& clip, Time start, const void* viewer,
                                   Moment& moment) {
    if (moment.rehearsing && (!moment.is_live() || moment.now > now_ + lead)) {
        return {};
    }
    try {
        Playing& playing = cue(clip, start, moment);
        if (moment.rehearsing) {
            return {};
        }
        playing.position = position_in(clip, start, moment);
        const Reel::View view = playing.reel->at(playing.position, !moment.is_live());
        if (moment.may_move() || !clip.file || !view.still) {
            moment.expect(next_look(clip, view, start, moment.now));
        }
        if (!view.failure.empty()) {
            throw FileError(view.failure);
        }
        Held& held = held_[viewer];
        held = {view.still ? view.still : held.still};
        return {held.still, !held.still && !clip.file};
    } catch (const FileError& error) {
        moment.note(clip.problem(error.what()));
        return {.unavailable = true};
    }
}

Projector::Playing& Projector::cue(const Clip& clip, Time start, Moment& moment) {
    const bool timed = clip.file && moment.may_move();
    Playing& playing = playing_[fmt::format("{} {} {}", clip.identity, clip.volume,
                                            timed ? start.time_since_epoch().count() : 0)];
    playing.wanted = true;

    const Duration position = position_in(clip, start, moment);
    const Duration stride = position - playing.position;
    if (!moment.rehearsing &&
        (stride > longest_stride || stride < (moment.is_live() ? -longest_wobble : Duration(0)))) {
        retire(playing);
    }
    if (!playing.reel) {
        playing.position = position;
        playing.reel = std::make_unique<Reel>(VideoRequest{
            .location = clip.file ? clip.file->path.string()
                                  : with_secrets(clip.url, SecretUse::in_url, clip.place),
            .is_stream = !clip.file,
            .start = clip.start,
            .from = position,
            .volume = moment.is_live() && moment.may_move() ? clip.volume : 0,
            .zero = timed ? monotonic_now() + (start - now_) : Instant(),
        });
    }
    return playing;
}

void Projector::retire(Playing& playing) {
    if (playing.reel) {
        playing.reel->stop();
        closing_.push_back(std::move(playing.reel));
    }
}

}  // namespace vitrine::ui
