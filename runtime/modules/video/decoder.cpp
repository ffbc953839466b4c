#include <gst/app/gstappsink.h>

#include <atomic>
#include <mutex>

#include "base/module.h"
#include "runtime/modules/video/converter.h"
#include "runtime/modules/video/elements.h"
#include "runtime/modules/video/sound_output.h"

namespace vitrine::ui {
namespace {

GstOwned<GstPad> sink_pad_of(GstElement* element) {
    return GstOwned<GstPad>(gst_element_get_static_pad(element, "sink"));
}

// An adaptive stream removes its pads at each change of bitrate, and then adds new ones. So a track
// is taken whenever the element for its kind is free.
void link_if_free(GstPad* pad, GstElement* element) {
    if (const GstOwned<GstPad> sink = sink_pad_of(element);
        gst_pad_is_linked(sink.get()) == FALSE) {
        gst_pad_link(pad, sink.get());
    }
}

class GstDecoder : public VideoDecoder {
public:
    explicit GstDecoder(VideoRequest request)
        : request_(std::move(request)), pipeline_(request_.is_stream) {
        if (request_.location.starts_with("https:") || request_.location.starts_with("rtsps:")) {
            pipeline_.expect_tls();
        }
        add_sink();
        add_source();
    }

    ~GstDecoder() override { pipeline_.stop(); }

    std::optional<TimedFrame> next(Duration timeout) override {
        if (lacks_video_) {
            pipeline_.fail_without_video();
        }
        if (phase_ != Phase::playing) {
            if (phase_ == Phase::unopened || pipeline_.saw(GST_MESSAGE_ASYNC_DONE, timeout)) {
                advance_phase();
            }
            return std::nullopt;
        }
        MiniOwned<GstSample> sample = next_due_sample(timeout);
        if (!sample) {
            return std::nullopt;
        }
        TimedFrame timed_frame =
            to_timed_frame(converter_.convert(std::move(sample)).get(), sink_pad_.get());
        timed_frame.at -= request_.start;
        return timed_frame;
    }

    [[nodiscard]] bool has_ended() const override { return ended_ && !held_; }

    [[nodiscard]] DecoderInfo info() const override {
        const std::scoped_lock lock(mutex_);
        return decoder_;
    }

    [[nodiscard]] std::string sound_problem() const override {
        return has_sound_ ? SoundTrack::problem() : "";
    }

private:
    enum class Phase { unopened, opening, seeking, playing };

    void add_sink() {
        GstElement* const sink = pipeline_.add("appsink");
        const gboolean paced = request_.is_stream ? TRUE : FALSE;
        g_object_set(sink, "caps", wanted_video_caps().get(), "sync", paced, "drop", paced,
                     "max-buffers", 1U, "enable-last-sample", FALSE, nullptr);
        video_end_ = sink;
        sink_ = GST_APP_SINK(sink);
        sink_pad_ = sink_pad_of(sink);
        answer_allocation_queries(sink_pad_.get());
    }

    void add_source() {
        GstElement* const decoder = pipeline_.add("uridecodebin");
        const Owned<char, g_free> uri(
            request_.is_stream ? g_strdup(request_.location.c_str())
                               : gst_filename_to_uri(request_.location.c_str(), nullptr));
        g_object_set(decoder, "uri", uri.get(), "force-sw-decoders",
                     request_.software_only ? TRUE : FALSE, nullptr);
        g_signal_connect(decoder, "deep-element-added", G_CALLBACK(on_element), this);
        g_signal_connect(decoder, "source-setup", G_CALLBACK(on_source), nullptr);
        g_signal_connect(decoder, "autoplug-continue", G_CALLBACK(is_worth_decoding), this);
        g_signal_connect(decoder, "pad-added", G_CALLBACK(take_track), this);
        g_signal_connect(decoder, "no-more-pads", G_CALLBACK(note_last_track), this);
    }

    // Adds a chain of elements, which leads to `next` if that is given. Returns null if a plugin is
    // missing.
    GstElement* add_chain(const std::string& description, GstElement* next) {
        GstElement* const chain = gst_parse_bin_from_description_full(
            description.c_str(), TRUE, nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr);
        if (chain != nullptr) {
            gst_bin_add(GST_BIN(pipeline_.get()), chain);
            if (next != nullptr) {
                gst_element_link(chain, next);
            }
        }
        return chain;
    }

    void take_video(GstPad* pad, const GstCaps* caps) {
        if (!has_video_ && is_interlaced(caps)) {
            if (GstElement* const chain =
                    add_chain("videoconvert ! deinterlace method=linear fields=top", video_end_)) {
                gst_element_sync_state_with_parent(chain);
                video_end_ = chain;
            }
        }
        link_if_free(pad, video_end_);
        has_video_ = true;
    }

    // A stream's sound comes no earlier than its pictures, so those wait for the sound card.
    void take_sound(GstPad* pad) {
        if (sound_end_ == nullptr) {
            const std::string lead = std::to_string(to_gst(SoundTrack::lead));
            sound_end_ = add_chain(
                std::string("queue ! audioconvert ! audioresample ! appsink name=sound caps=\"") +
                    SoundTrack::caps + "\" ts-offset=" + (request_.is_stream ? "0" : '-' + lead),
                nullptr);
            if (sound_end_ == nullptr) {
                return;
            }
            sound_track_.emplace(request_.volume);
            has_sound_ = true;
            GstAppSinkCallbacks callbacks{.new_sample = on_sound};
            const GstOwned<GstElement> sink(gst_bin_get_by_name(GST_BIN(sound_end_), "sound"));
            gst_app_sink_set_callbacks(GST_APP_SINK(sink.get()), &callbacks, this, nullptr);
            gst_element_sync_state_with_parent(sound_end_);
            if (request_.is_stream) {
                gst_util_set_object_arg(G_OBJECT(sink_), "ts-offset", lead.c_str());
            }
        }
        link_if_free(pad, sound_end_);
    }

    // The sink hands each sample over one `lead` before it is to be heard.
    static GstFlowReturn on_sound(GstAppSink* sink, void* context) {
        auto& self = *static_cast<GstDecoder*>(context);
        const MiniOwned<GstSample> sample(gst_app_sink_pull_sample(sink));
        GstBuffer* const buffer = sample ? gst_sample_get_buffer(sample.get()) : nullptr;
        GstMapInfo map;
        if (buffer == nullptr || gst_buffer_map(buffer, &map, GST_MAP_READ) == FALSE) {
            return GST_FLOW_OK;
        }
        const GstClockTime running = gst_segment_to_running_time(
            gst_sample_get_segment(sample.get()), GST_FORMAT_TIME, buffer->pts);
        const Instant time =
            self.request_.is_stream
                ? monotonic_now() + SoundTrack::lead
                : Instant(from_gst(gst_element_get_base_time(GST_ELEMENT(sink)) + running));
        self.sound_track_->add({reinterpret_cast<float*>(map.data), map.size / sizeof(float)},
                               time);
        gst_buffer_unmap(buffer, &map);
        return GST_FLOW_OK;
    }

    static void on_source(GstElement* /*decoder*/, GstElement* source, void* /*context*/) {
        set_up_source(source);
    }

    // Of the decoders that are tried, the last is the one in use. Those inside one do not count.
    static void on_element(GstBin* /*top*/, GstBin* parent, GstElement* element, GstDecoder* self) {
        set_up_demuxer(element);
        trust_only(element, self->request_.ca_file);
        GstElementFactory* const factory = gst_element_get_factory(element);
        if (is_video_decoder(factory) &&
            std::string_view(G_OBJECT_TYPE_NAME(parent)) == "GstDecodeBin") {
            set_up_video_decoder(element);
            const std::scoped_lock lock(self->mutex_);
            self->decoder_ = describe_decoder(factory);
        }
    }

    static gboolean is_worth_decoding(GstElement* /*decoder*/, GstPad* /*pad*/, GstCaps* caps,
                                      GstDecoder* self) {
        const bool unwanted =
            (media_type(caps).starts_with("audio/") && self->request_.volume == 0) ||
            (!self->request_.is_stream && leads_elsewhere(caps));
        return unwanted ? FALSE : TRUE;
    }

    static void take_track(GstElement* /*decoder*/, GstPad* pad, GstDecoder* self) {
        const OwnedCaps caps = caps_of(pad);
        const std::string_view type = media_type(caps.get());
        const std::scoped_lock lock(self->tracks_mutex_);
        if (type == "video/x-raw") {
            self->take_video(pad, caps.get());
        } else if (type == "audio/x-raw" && self->request_.volume > 0) {
            self->take_sound(pad);
        }
    }

    static void note_last_track(GstElement* /*decoder*/, GstDecoder* self) {
        const std::scoped_lock lock(self->tracks_mutex_);
        self->lacks_video_ = !self->has_video_;
    }

    // An accurate seek would drop the picture that is due if its stated duration has run out, as in
    // a gap of a variable frame rate. So decoding starts from the key frame before.
    void advance_phase() {
        constexpr auto flags =
            GstSeekFlags(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_BEFORE);
        if (phase_ == Phase::unopened) {
            phase_ = request_.is_stream ? Phase::playing : Phase::opening;
            pipeline_.set_state(request_.is_stream ? GST_STATE_PLAYING : GST_STATE_PAUSED);
        } else if (phase_ == Phase::opening && request_.from > Duration(0) &&
                   gst_element_seek_simple(pipeline_.get(), GST_FORMAT_TIME, flags,
                                           to_gst(request_.start + request_.from)) != FALSE) {
            phase_ = Phase::seeking;
        } else {
            pipeline_.follow_monotonic_clock(request_.zero + segment_start() - request_.start);
            pipeline_.set_state(GST_STATE_PLAYING);
            phase_ = Phase::playing;
        }
    }

    // The place in the file at which the running time is 0.
    [[nodiscard]] Duration segment_start() const {
        const MiniOwned<GstEvent> event(
            gst_pad_get_sticky_event(sink_pad_.get(), GST_EVENT_SEGMENT, 0));
        const GstSegment* segment = nullptr;
        if (event) {
            gst_event_parse_segment(event.get(), &segment);
        }
        return segment != nullptr ? from_gst(segment->time) : Duration(0);
    }

    MiniOwned<GstSample> pull_sample(Duration timeout) {
        MiniOwned<GstSample> sample(gst_app_sink_try_pull_sample(sink_, to_gst(timeout)));
        pipeline_.saw(GST_MESSAGE_UNKNOWN, Duration(0));
        ended_ = !sample && gst_app_sink_is_eos(sink_) != FALSE;
        return sample;
    }

    // Of the pictures up to the position asked for, only the last is given out. That is known once
    // a later one has come, which then waits in `held_`.
    MiniOwned<GstSample> next_due_sample(Duration timeout) {
        while (is_catching_up_) {
            MiniOwned<GstSample> sample = pull_sample(timeout);
            if (!sample && !ended_) {
                return nullptr;
            }
            is_catching_up_ = sample && time_of(sample.get()) <= request_.start + request_.from;
            std::swap(sample, held_);
            if (!is_catching_up_ && sample) {
                return sample;
            }
        }
        return held_ ? std::move(held_) : pull_sample(timeout);
    }

    const VideoRequest request_;
    Pipeline pipeline_;
    GstAppSink* sink_ = nullptr;
    GstOwned<GstPad> sink_pad_;
    FrameConverter converter_;
    Phase phase_ = Phase::unopened;
    bool is_catching_up_ = request_.from > Duration(0);
    MiniOwned<GstSample> held_;
    bool ended_ = false;

    // The pipeline's threads set all that follows.
    std::mutex tracks_mutex_;
    GstElement* video_end_ = nullptr;  // the elements that tracks are linked to
    GstElement* sound_end_ = nullptr;
    bool has_video_ = false;
    std::optional<SoundTrack> sound_track_;
    std::atomic<bool> has_sound_ = false;
    std::atomic<bool> lacks_video_ = false;

    mutable std::mutex mutex_;
    DecoderInfo decoder_;
};

std::unique_ptr<VideoDecoder> open_video(const VideoRequest& request) {
    return std::make_unique<GstDecoder>(request);
}

}  // namespace

VITRINE_EXPORT_MODULE(VideoModule, measure_video, open_video, list_codecs);

}  // namespace vitrine::ui
