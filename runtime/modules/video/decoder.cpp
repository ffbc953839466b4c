#include <gst/app/gstappsink.h>
#include <gst/video/video.h>

#include <atomic>

#include "base/module.h"
#include "runtime/modules/video/pipeline.h"

namespace vitrine::ui {
namespace {

// This is how many frames a VideoPlayback, a scene and a painter may hold between them.
constexpr guint frames_held = 7;

// A decoder that is not told that we read padded rows copies each frame to take the padding out.
GstPadProbeReturn answer_allocation(GstPad* /*pad*/, GstPadProbeInfo* info, void* /*context*/) {
    GstQuery* const query = gst_pad_probe_info_get_query(info);
    if (query->type != GST_QUERY_ALLOCATION) {
        return GST_PAD_PROBE_OK;
    }
    GstCaps* caps = nullptr;
    GstVideoInfo video;
    gst_query_parse_allocation(query, &caps, nullptr);
    if (caps != nullptr && gst_video_info_from_caps(&video, caps) != FALSE) {
        gst_query_add_allocation_pool(query, nullptr, video.size, frames_held, 0);
    }
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
    return GST_PAD_PROBE_HANDLED;
}

// Over UDP a lost packet smears the picture, and a firewall leaves it black.
void set_up_source(GstElement* /*decoder*/, GstElement* source, void* /*context*/) {
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(source), "tcp-timeout") != nullptr) {
        gst_util_set_object_arg(G_OBJECT(source), "protocols", "tcp");
        gst_util_set_object_arg(G_OBJECT(source), "tcp-timeout", "5000000");
        gst_util_set_object_arg(G_OBJECT(source), "latency", "400");
    }
}

GstPadProbeReturn drop_colorimetry(GstPad* /*pad*/, GstPadProbeInfo* info, void* /*context*/) {
    GstEvent* const event = gst_pad_probe_info_get_event(info);
    GstCaps* caps = nullptr;
    if (event->type == GST_EVENT_CAPS) {
        gst_event_parse_caps(event, &caps);
    }
    if (media_type(caps).starts_with("video/x-h26")) {
        const OwnedCaps plain(gst_caps_copy(caps));
        gst_structure_remove_field(gst_caps_get_structure(plain.get(), 0), "colorimetry");
        info->data = gst_event_new_caps(plain.get());
        gst_event_unref(event);
    }
    return GST_PAD_PROBE_OK;
}

// GStreamer 1.22's MP4 demuxer reports full range as limited, and its word would stand. Without it,
// the parser reads the colours from the H.264 or HEVC stream itself.
void distrust_mp4_colours(GstBin* /*pipeline*/, GstBin* /*parent*/, GstElement* element,
                          void* /*context*/) {
    void (*const watch)(GstElement*, GstPad*, void*) = [](GstElement*, GstPad* pad, void*) {
        gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, drop_colorimetry, nullptr,
                          nullptr);
    };
    if (std::string_view(G_OBJECT_TYPE_NAME(element)) == "GstQTDemux") {
        g_signal_connect(element, "pad-added", G_CALLBACK(watch), nullptr);
    }
}

// Returns null if there is no sound device, or another program has it.
GstElement* open_speaker(double volume) {
    const char* const chosen = g_getenv("VITRINE_AUDIO_SINK");
    const std::string description =
        std::string("queue ! audioconvert ! audioresample ! volume name=volume ! ") +
        (chosen != nullptr ? chosen : "autoaudiosink");
    GstOwned<GstElement> speaker(gst_parse_bin_from_description_full(
        description.c_str(), TRUE, nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr));
    if (speaker) {
        gst_object_ref_sink(speaker.get());
        g_object_set(
            GstOwned<GstElement>(gst_bin_get_by_name(GST_BIN(speaker.get()), "volume")).get(),
            "volume", volume, nullptr);
        if (gst_element_set_state(speaker.get(), GST_STATE_READY) != GST_STATE_CHANGE_FAILURE) {
            return speaker.release();
        }
        gst_element_set_state(speaker.get(), GST_STATE_NULL);
    }
    if (static std::atomic<bool> said = false; !said.exchange(true)) {
        g_printerr("vitrine: the sound output cannot be opened; playing without sound\n");
    }
    return nullptr;
}

class GstDecoder : public VideoDecoder {
public:
    explicit GstDecoder(VideoRequest request)
        : request_(std::move(request)), pipeline_(request_.is_stream) {
        add_sink();
        add_source();
        pipeline_.set_state(request_.is_stream ? GST_STATE_PLAYING : GST_STATE_PAUSED);
        phase_ = request_.is_stream ? Phase::playing : Phase::opening;
    }

    ~GstDecoder() override { pipeline_.stop(); }

    std::optional<TimedFrame> next(Duration timeout) override {
        if (all_tracks_known_ && !has_video_) {
            pipeline_.fail_without_video();
        }
        if (phase_ != Phase::playing) {
            if (pipeline_.saw(GST_MESSAGE_ASYNC_DONE, timeout)) {
                advance_phase();
            }
            return std::nullopt;
        }
        const MiniOwned<GstSample> sample(gst_app_sink_try_pull_sample(sink_, to_gst(timeout)));
        pipeline_.saw(GST_MESSAGE_UNKNOWN, Duration(0));
        ended_ = !sample && gst_app_sink_is_eos(sink_) != FALSE;
        std::optional<TimedFrame> timed_frame =
            sample ? to_timed_frame(sample.get(), sink_pad_.get()) : std::nullopt;
        if (timed_frame) {
            timed_frame->at -= request_.start;
        }
        return timed_frame;
    }

    [[nodiscard]] bool has_ended() const override { return ended_; }

private:
    enum class Phase { opening, seeking, playing };

    // The converter passes our two formats through untouched.
    void add_sink() {
        converter_ = pipeline_.add("videoconvert");
        GstElement* const sink = pipeline_.add("appsink");
        const OwnedCaps formats(gst_caps_from_string("video/x-raw, format={NV12, I420}"));
        const gboolean paced = request_.is_stream ? TRUE : FALSE;
        g_object_set(sink, "caps", formats.get(), "sync", paced, "drop", paced, "max-buffers", 1U,
                     "enable-last-sample", FALSE, nullptr);
        gst_element_link(converter_, sink);

        sink_ = GST_APP_SINK(sink);
        sink_pad_.reset(gst_element_get_static_pad(sink, "sink"));
        gst_pad_add_probe(sink_pad_.get(), GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, answer_allocation,
                          nullptr, nullptr);
    }

    void add_source() {
        GstElement* const decoder = pipeline_.add("uridecodebin");
        const Owned<char, g_free> uri(
            request_.is_stream ? g_strdup(request_.location.c_str())
                               : gst_filename_to_uri(request_.location.c_str(), nullptr));
        g_object_set(decoder, "uri", uri.get(), nullptr);
        g_signal_connect(decoder, "deep-element-added", G_CALLBACK(distrust_mp4_colours), nullptr);
        g_signal_connect(decoder, "source-setup", G_CALLBACK(set_up_source), nullptr);
        g_signal_connect(decoder, "autoplug-continue", G_CALLBACK(is_worth_decoding), this);
        g_signal_connect(decoder, "pad-added", G_CALLBACK(take_track), this);
        g_signal_connect(decoder, "no-more-pads", G_CALLBACK(note_last_track), this);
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
        const auto link_to = [&](GstElement* element) {
            gst_pad_link(pad, GstOwned<GstPad>(gst_element_get_static_pad(element, "sink")).get());
        };
        if (media_type(caps.get()) == "video/x-raw" && !self->has_video_.exchange(true)) {
            link_to(self->converter_);
        } else if (media_type(caps.get()) == "audio/x-raw" && self->request_.volume > 0 &&
                   !self->has_sound_.exchange(true)) {
            if (const GstOwned<GstElement> speaker{open_speaker(self->request_.volume)}) {
                gst_bin_add(GST_BIN(self->pipeline_.get()), speaker.get());
                gst_element_sync_state_with_parent(speaker.get());
                link_to(speaker.get());
            }
        }
    }

    static void note_last_track(GstElement* /*decoder*/, GstDecoder* self) {
        self->all_tracks_known_ = true;
    }

    void advance_phase() {
        const auto flags = GstSeekFlags(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE);
        if (phase_ == Phase::opening && request_.from > Duration(0) &&
            gst_element_seek_simple(pipeline_.get(), GST_FORMAT_TIME, flags,
                                    to_gst(request_.start + request_.from)) != FALSE) {
            phase_ = Phase::seeking;
            return;
        }
        follow_the_system_clock(phase_ == Phase::seeking ? request_.from : -request_.start);
        pipeline_.set_state(GST_STATE_PLAYING);
        phase_ = Phase::playing;
    }

    // The pictures follow the sign's clock, so the sound must too, and not the sound card's.
    void follow_the_system_clock(Duration position) {
        const GstOwned<GstClock> clock(gst_system_clock_obtain());
        gst_pipeline_use_clock(GST_PIPELINE(pipeline_.get()), clock.get());
        gst_element_set_start_time(pipeline_.get(), GST_CLOCK_TIME_NONE);
        const gint64 base = to_gst((request_.zero + position).time_since_epoch());
        gst_element_set_base_time(pipeline_.get(), std::max<gint64>(base, 0));
    }

    const VideoRequest request_;
    Pipeline pipeline_;
    GstElement* converter_ = nullptr;
    GstAppSink* sink_ = nullptr;
    GstOwned<GstPad> sink_pad_;
    Phase phase_ = Phase::opening;
    bool ended_ = false;

    // Set by the pipeline's threads.
    std::atomic<bool> has_video_ = false;
    std::atomic<bool> has_sound_ = false;
    std::atomic<bool> all_tracks_known_ = false;
};

std::unique_ptr<VideoDecoder> open_video(const VideoRequest& request) {
    return std::make_unique<GstDecoder>(request);
}

}  // namespace

VITRINE_EXPORT_MODULE(VideoModule, measure_video, open_video);

}  // namespace vitrine::ui
