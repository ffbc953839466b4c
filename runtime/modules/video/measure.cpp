// A container's duration includes its sound, which often runs a little past the last picture. A
// loop of that length would stall at each turn, so the length is read from the last packets.

#include <gst/pbutils/pbutils.h>

#include <array>
#include <atomic>
#include <cstdio>
#include <stdexcept>

#include "runtime/modules/video/pipeline.h"

namespace vitrine::ui {
namespace {

using namespace std::chrono_literals;

// Written by the pipeline's threads.
struct Findings {
    std::atomic<GstPad*> video = nullptr;
    std::atomic<Duration> video_start = Duration::max();
    std::atomic<Duration> video_end;
    std::atomic<Duration> end;  // of any track, as the container would state it
    std::atomic<Instant> last_packet;
    OwnedCaps codec;  // to be read once the pipeline has stopped
};

struct PacketTimes {
    Duration start = Duration::max();
    Duration end{0};
    Duration stamped_end{0};  // before the segment's offset
};

PacketTimes times_of(GstBuffer* packet, GstPad* pad) {
    const MiniOwned<GstEvent> event(gst_pad_get_sticky_event(pad, GST_EVENT_SEGMENT, 0));
    const GstClockTime stamp = GST_BUFFER_PTS_IS_VALID(packet) ? packet->pts : packet->dts;
    if (!event || !GST_CLOCK_TIME_IS_VALID(stamp)) {
        return {};
    }
    const GstSegment* segment = nullptr;
    gst_event_parse_segment(event.get(), &segment);
    if (segment->format != GST_FORMAT_TIME) {
        return {};
    }
    const GstClockTime length =
        GST_BUFFER_DURATION_IS_VALID(packet) ? packet->duration : GST_SECOND / 30;
    const GstClockTime end = std::min<GstClockTime>(stamp + length, segment->stop);
    return {from_gst(gst_segment_to_stream_time(segment, GST_FORMAT_TIME, stamp)),
            from_gst(gst_segment_to_stream_time(segment, GST_FORMAT_TIME, end)), from_gst(end)};
}

GstPadProbeReturn note_packet(GstPad* pad, GstPadProbeInfo* info, void* context) {
    Findings& findings = *static_cast<Findings*>(context);
    const PacketTimes times = times_of(gst_pad_probe_info_get_buffer(info), pad);
    findings.last_packet = monotonic_now();
    findings.end = std::max({findings.end.load(), times.end, times.stamped_end});
    if (pad == findings.video) {
        findings.video_start = std::min(findings.video_start.load(), times.start);
        findings.video_end = std::max(findings.video_end.load(), times.end);
    }
    return GST_PAD_PROBE_DROP;
}

void follow_track(GstElement* parser, GstPad* pad, void* context) {
    Findings& findings = *static_cast<Findings*>(context);
    const OwnedCaps caps = caps_of(pad);
    const std::string_view type = media_type(caps.get());
    if (findings.video == nullptr && (type.starts_with("video/") || type.starts_with("image/"))) {
        findings.codec.reset(gst_caps_copy(caps.get()));
        findings.video = pad;
    }
    gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER, note_packet, context, nullptr);

    GstElement* const sink = gst_element_factory_make("fakesink", nullptr);
    g_object_set(sink, "sync", FALSE, "async", FALSE, nullptr);
    gst_bin_add(GST_BIN(GST_ELEMENT_PARENT(parser)), sink);
    gst_element_set_state(sink, GST_STATE_PLAYING);
    gst_pad_link(pad, GstOwned<GstPad>(gst_element_get_static_pad(sink, "sink")).get());
}

gboolean is_worth_parsing(GstElement* /*parser*/, GstPad* /*pad*/, GstCaps* caps,
                          void* /*context*/) {
    return leads_elsewhere(caps) || media_type(caps).starts_with("text/") ? FALSE : TRUE;
}

// A parser can convert between a codec's packagings, so only its name counts.
void require_decoder(const GstCaps* codec) {
    const OwnedCaps name(gst_caps_new_empty_simple(std::string(media_type(codec)).c_str()));
    const Owned<GList, gst_plugin_feature_list_free> all(
        gst_element_factory_list_get_elements(GST_ELEMENT_FACTORY_TYPE_DECODER, GST_RANK_MARGINAL));
    const Owned<GList, gst_plugin_feature_list_free> fitting(
        gst_element_factory_list_filter(all.get(), name.get(), GST_PAD_SINK, FALSE));
    if (!fitting && media_type(codec) != "video/x-raw") {
        throw std::runtime_error(
            lacking(Owned<char, g_free>(gst_pb_utils_get_decoder_description(codec)).get()));
    }
}

// Skips to the last seconds, where the file allows that. Returns the length that it claims.
Duration read_to_the_end(Pipeline& pipeline, const Findings& findings) {
    const Instant deadline = monotonic_now() + 30s;
    std::optional<Duration> claimed;
    const auto claim = [&] {
        gint64 length = -1;
        gst_element_query_duration(pipeline.get(), GST_FORMAT_TIME, &length);
        return from_gst(length);
    };
    while (!pipeline.saw(GST_MESSAGE_EOS, 2ms)) {
        if (monotonic_now() > deadline) {
            throw std::runtime_error("finding its end takes over 30 seconds; it may lack an index");
        }
        // A parser that is left short of its first packet passes no end on.
        if (monotonic_now() > findings.last_packet.load() + 5s) {
            throw std::runtime_error("it is truncated or damaged: no pictures can be read");
        }
        if (!claimed && findings.video_end.load() > 0s && (claimed = claim()) > 20s) {
            gst_element_seek_simple(pipeline.get(), GST_FORMAT_TIME,
                                    GstSeekFlags(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_KEY_UNIT |
                                                 GST_SEEK_FLAG_SNAP_BEFORE),
                                    to_gst(*claimed - 3s));
        }
    }
    return claimed ? *claimed : claim();
}

std::string seconds_text(Duration time) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.1f s", std::chrono::duration<double>(time).count());
    return text.data();
}

}  // namespace

MediaTimeRange measure_video(const std::string& path) {
    Findings findings;
    Pipeline pipeline(false);
    GstElement* const source = pipeline.add("filesrc");
    GstElement* const parser = pipeline.add("parsebin");
    g_object_set(source, "location", path.c_str(), nullptr);
    g_signal_connect(parser, "pad-added", G_CALLBACK(follow_track), &findings);
    g_signal_connect(parser, "autoplug-continue", G_CALLBACK(is_worth_parsing), nullptr);
    gst_element_link(source, parser);

    pipeline.set_state(GST_STATE_PLAYING);
    findings.last_packet = monotonic_now();
    const Duration claimed = read_to_the_end(pipeline, findings);
    if (findings.video == nullptr) {
        pipeline.fail_without_video();
    }
    pipeline.stop();
    if (findings.end.load() < claimed - 500ms || findings.video_end.load() == 0s) {
        throw std::runtime_error("it is truncated: it should last " + seconds_text(claimed) +
                                 ", and its end is missing");
    }
    require_decoder(findings.codec.get());
    return {findings.video_start, findings.video_end.load() - findings.video_start.load()};
}

}  // namespace vitrine::ui
