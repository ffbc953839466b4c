#include "runtime/modules/video/sound_output.h"

#include <gst/app/gstappsrc.h>

#include <algorithm>
#include <mutex>
#include <set>

namespace vitrine::ui {
namespace {

using namespace std::chrono_literals;

constexpr int64_t sample_rate = 48'000;
constexpr int64_t channels = 2;

// Counts the samples of both channels.
constexpr int64_t samples_in(std::chrono::nanoseconds time) {
    return (time / 1s * sample_rate + time % 1s * sample_rate / 1s) * channels;
}

constexpr std::chrono::milliseconds block_time{20};
constexpr int64_t block_size = samples_in(block_time);

}  // namespace

// Mixes the tracks block by block, as the sink asks for more. The pipeline runs on the monotonic
// clock, as the pictures do, and not on the sound card's.
class SoundOutput : NonCopyable {
public:
    // It is never destroyed, because a track may be alive while the process exits.
    static SoundOutput& get() {
        static auto* const output = new SoundOutput();
        return *output;
    }

    // An output that has failed is tried again for each new track.
    void attach(SoundTrack& track) {
        const std::scoped_lock opening(opening_mutex_);
        if (!pipeline_ || !problem().empty()) {
            open();
        }
        const std::scoped_lock lock(mutex_);
        tracks_.insert(&track);
    }

    void detach(SoundTrack& track) {
        const std::scoped_lock opening(opening_mutex_);
        std::unique_lock lock(mutex_);
        tracks_.erase(&track);
        const bool is_unused = tracks_.empty();
        lock.unlock();
        if (is_unused) {
            pipeline_.reset();
        }
    }

    // Time stamps are rounded, so samples that nearly follow the last ones are taken to follow
    // them.
    void add(SoundTrack& track, std::span<const float> samples, Instant time) {
        const std::scoped_lock lock(mutex_);
        if (!problem_.empty()) {
            return;
        }
        const int64_t position = samples_in(time.time_since_epoch());
        const int64_t gap = position - track.position_ - std::ssize(track.waiting_);
        if (std::abs(gap) > samples_in(1s) || std::ssize(track.waiting_) > samples_in(5s)) {
            track.waiting_.clear();
            track.position_ = position;
        } else if (std::abs(gap) > samples_in(40ms)) {
            const int64_t size = std::max<int64_t>(position - track.position_, 0);
            track.waiting_.resize(size);
            track.position_ = position - size;
        }
        track.waiting_.insert(track.waiting_.end(), samples.begin(), samples.end());
    }

    [[nodiscard]] std::string problem() {
        const std::scoped_lock lock(mutex_);
        return problem_;
    }

private:
    void set_problem(std::string problem) {
        const std::scoped_lock lock(mutex_);
        problem_ = std::move(problem);
    }

    // autoaudiosink would play into nothing where there is no device, and not say so.
    void open() {
        pipeline_.emplace(false);
        set_problem("");
        const char* const chosen = g_getenv("VITRINE_AUDIO_SINK");
        const std::string description =
            std::string("appsrc name=mix format=time max-bytes=1 caps=\"") + SoundTrack::caps +
            "\" ! audioconvert ! audioresample ! " + (chosen != nullptr ? chosen : "alsasink");
        GstElement* const bin = gst_parse_bin_from_description_full(
            description.c_str(), FALSE, nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr);
        if (bin == nullptr) {
            set_problem(chosen != nullptr ? "VITRINE_AUDIO_SINK names no output that GStreamer has"
                                          : lacking("element alsasink"));
            return;
        }
        gst_bin_add(GST_BIN(pipeline_->get()), bin);

        GstAppSrcCallbacks callbacks{.need_data = on_need_data};
        const GstOwned<GstElement> source(gst_bin_get_by_name(GST_BIN(bin), "mix"));
        gst_app_src_set_callbacks(GST_APP_SRC(source.get()), &callbacks, this, nullptr);
        gst_bus_set_sync_handler(GstOwned<GstBus>(gst_element_get_bus(pipeline_->get())).get(),
                                 on_message, this, nullptr);

        start_ = monotonic_now();
        next_block_ = 0;
        pipeline_->follow_monotonic_clock(start_);
        gst_element_set_state(pipeline_->get(), GST_STATE_PLAYING);
    }

    static GstBusSyncReply on_message(GstBus* /*bus*/, GstMessage* message, void* context) {
        auto& self = *static_cast<SoundOutput*>(context);
        if (message->type == GST_MESSAGE_ERROR && self.problem().empty()) {
            GError* parsed = nullptr;
            gst_message_parse_error(message, &parsed, nullptr);
            const Owned<GError, g_error_free> error(parsed);
            self.set_problem(std::string("there is no sound card, or it cannot be used (") +
                             error->message + ')');
        }
        return GST_BUS_DROP;
    }

    static void on_need_data(GstAppSrc* source, guint /*bytes*/, void* context) {
        gst_app_src_push_buffer(source, static_cast<SoundOutput*>(context)->mix_next_block());
    }

    GstBuffer* mix_next_block() {
        const std::chrono::nanoseconds since_start = next_block_++ * block_time;
        const int64_t position = samples_in((start_ + since_start).time_since_epoch());
        std::array<float, block_size> block{};

        const std::scoped_lock lock(mutex_);
        for (SoundTrack* track : tracks_) {
            const int64_t offset = track->position_ - position;
            const int64_t due =
                std::clamp<int64_t>(block_size - offset, 0, std::ssize(track->waiting_));
            for (int64_t index = std::max<int64_t>(-offset, 0); index < due; ++index) {
                block[offset + index] += track->volume_ * track->waiting_[index];
            }
            track->waiting_.erase(track->waiting_.begin(), track->waiting_.begin() + due);
            track->position_ += due;
        }

        GstBuffer* const buffer = gst_buffer_new_memdup(block.data(), sizeof block);
        buffer->pts = to_gst(since_start);
        buffer->duration = to_gst(block_time);
        return buffer;
    }

    // Closing the pipeline waits for its thread, which takes `mutex_`. So this one guards it.
    std::mutex opening_mutex_;
    std::optional<Pipeline> pipeline_;

    // Only the pipeline's thread uses these while it runs.
    Instant start_;
    int64_t next_block_ = 0;

    std::mutex mutex_;
    std::set<SoundTrack*> tracks_;
    std::string problem_;
};

SoundTrack::SoundTrack(double volume) : volume_(static_cast<float>(volume)) {
    SoundOutput::get().attach(*this);
}

SoundTrack::~SoundTrack() {
    SoundOutput::get().detach(*this);
}

void SoundTrack::add(std::span<const float> samples, Instant time) {
    SoundOutput::get().add(*this, samples, time);
}

std::string SoundTrack::problem() {
    return SoundOutput::get().problem();
}

}  // namespace vitrine::ui
