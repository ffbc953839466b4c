#include "runtime/modules/video/elements.h"

#include <gio/gio.h>

#include "runtime/modules/video/dma_formats.h"
#include "runtime/modules/video/frame_allocator.h"
#include "runtime/modules/video/tone_map.h"

namespace vitrine::ui {
namespace {

// This is how many frames a VideoPlayback, a scene and a display may hold between them.
constexpr guint frames_held = 7;

std::string_view name_of_element(GstPad* pad) {
    return GST_OBJECT_NAME(GST_OBJECT_PARENT(pad));
}

// GStreamer 1.22's stateless decoders put no pool into a query that is repeated while they stream,
// and their base class then fails for lack of one. This one holds no buffers and is not used.
GstOwned<GstBufferPool> spare_pool_for(GstPad* pad, GstCaps* caps, gsize size) {
    if (!name_of_element(pad).starts_with("v4l2sl") || dma_layout_of(caps)) {
        return nullptr;
    }
    GstOwned<GstBufferPool> pool(gst_video_buffer_pool_new());
    GstStructure* const config = gst_buffer_pool_get_config(pool.get());
    gst_buffer_pool_config_set_params(config, caps, size, 0, 0);
    gst_buffer_pool_set_config(pool.get(), config);
    return pool;
}

// A decoder that is not told that we read padded rows copies each frame to take the padding out.
GstPadProbeReturn answer_allocation(GstPad* pad, GstPadProbeInfo* info, void* /*context*/) {
    GstQuery* const query = gst_pad_probe_info_get_query(info);
    if (query->type != GST_QUERY_ALLOCATION) {
        return GST_PAD_PROBE_OK;
    }
    GstCaps* caps = nullptr;
    gst_query_parse_allocation(query, &caps, nullptr);
    if (const auto video = caps != nullptr ? video_info_of(caps) : std::nullopt) {
        gst_query_add_allocation_pool(query, spare_pool_for(pad, caps, video->size).get(),
                                      video->size, frames_held, 0);
    }
    if (name_of_element(pad).starts_with("avdec_")) {
        gst_query_add_allocation_param(query, make_frame_allocator().get(), nullptr);
    }
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
    return GST_PAD_PROBE_HANDLED;
}

OwnedCaps plain_video_caps() {
    return OwnedCaps(gst_caps_from_string("video/x-raw, format={NV12, I420}; video/x-raw"));
}

// Whether the CPU will deinterlace or tone-map what leaves a decoder through `pad`.
bool needs_the_cpu(GstPad* pad) {
    const GstOwned<GstPad> input(gst_element_get_static_pad(GST_PAD_PARENT(pad), "sink"));
    const OwnedCaps caps(input ? gst_pad_get_current_caps(input.get()) : nullptr);
    if (!caps) {
        return false;
    }
    const char* const name =
        gst_structure_get_string(gst_caps_get_structure(caps.get(), 0), "colorimetry");
    GstVideoColorimetry colours{};
    return is_interlaced(caps.get()) ||
           (name != nullptr && gst_video_colorimetry_from_string(&colours, name) != FALSE &&
            ToneMap::is_needed_for(colours));
}

// A V4L2 stateless decoder picks by an order of its own, with tiles first, and fewer planes read
// those. So one that can give rows is offered none. Its plain frames are in dma-bufs too.
OwnedCaps caps_to_offer(GstPad* pad, const GstCaps* possible) {
    const bool gives_rows = possible != nullptr && name_of_element(pad).starts_with("v4l2") &&
                            gst_caps_can_intersect(possible, linear_dma_caps().get()) != FALSE;
    return gives_rows || needs_the_cpu(pad) ? plain_video_caps() : wanted_video_caps();
}

GstPadProbeReturn answer_caps(GstPad* pad, GstPadProbeInfo* info, void* /*context*/) {
    GstQuery* const query = gst_pad_probe_info_get_query(info);
    if (query->type != GST_QUERY_CAPS) {
        return GST_PAD_PROBE_OK;
    }
    GstCaps* filter = nullptr;
    gst_query_parse_caps(query, &filter);
    OwnedCaps caps = caps_to_offer(pad, filter);
    if (filter != nullptr) {
        caps.reset(gst_caps_intersect_full(caps.get(), filter, GST_CAPS_INTERSECT_FIRST));
    }
    gst_query_set_caps_result(query, caps.get());
    return GST_PAD_PROBE_HANDLED;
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

void on_mp4_track(GstElement* /*demuxer*/, GstPad* pad, void* /*context*/) {
    gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, drop_colorimetry, nullptr, nullptr);
}

// A probe sees a query twice: on its way, which GStreamer calls pushing, and with its answer.
constexpr auto outgoing_queries =
    GstPadProbeType(GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH);

}  // namespace

OwnedCaps wanted_video_caps() {
    OwnedCaps caps = linear_dma_caps();
    gst_caps_append(caps.get(), tiled_dma_caps().release());
    gst_caps_append(caps.get(), plain_video_caps().release());
    return caps;
}

void answer_allocation_queries(GstPad* pad) {
    gst_pad_add_probe(pad, outgoing_queries, answer_allocation, nullptr, nullptr);
}

// Over UDP a lost packet smears the picture, and a firewall leaves it black.
void set_up_source(GstElement* source) {
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(source), "tcp-timeout") != nullptr) {
        gst_util_set_object_arg(G_OBJECT(source), "protocols", "tcp");
        gst_util_set_object_arg(G_OBJECT(source), "tcp-timeout", "5000000");
        gst_util_set_object_arg(G_OBJECT(source), "latency", "400");
    }
}

void trust_only(GstElement* element, const std::string& ca_file) {
    if (ca_file.empty() ||
        g_object_class_find_property(G_OBJECT_GET_CLASS(element), "tls-database") == nullptr) {
        return;
    }
    const Owned<char, g_free> path(g_canonicalize_filename(ca_file.c_str(), nullptr));
    const Owned<GTlsDatabase, g_object_unref> database(
        g_tls_file_database_new(path.get(), nullptr));
    g_object_set(element, "tls-database", database.get(), nullptr);
}

void set_up_demuxer(GstElement* element) {
    const std::string_view type = G_OBJECT_TYPE_NAME(element);

    // GStreamer 1.22's MP4 demuxer reports full range as limited, and its word would stand. Without
    // it, the parser reads the colours from the H.264 or HEVC stream itself.
    if (type == "GstQTDemux") {
        g_signal_connect(element, "pad-added", G_CALLBACK(on_mp4_track), nullptr);
    }

    // An MJPEG camera never says that it has no more tracks, and decoding would wait for that.
    if (type == "GstMultipartDemux") {
        g_object_set(element, "single-stream", TRUE, nullptr);
    }
}

// A decoder chooses its format and its pool before uridecodebin has linked it to anything. Without
// answers, a V4L2 stateless one takes its driver's tiled format, and then fails or copies.
void set_up_video_decoder(GstElement* decoder) {
    if (const GstOwned<GstPad> pad{gst_element_get_static_pad(decoder, "src")}) {
        gst_pad_add_probe(pad.get(), outgoing_queries, answer_caps, nullptr, nullptr);
        answer_allocation_queries(pad.get());
    }
}

bool is_video_decoder(GstElementFactory* factory) {
    constexpr GstElementFactoryListType type = GST_ELEMENT_FACTORY_TYPE_DECODER |
                                               GST_ELEMENT_FACTORY_TYPE_MEDIA_VIDEO |
                                               GST_ELEMENT_FACTORY_TYPE_MEDIA_IMAGE;
    return factory != nullptr && gst_element_factory_list_is_type(factory, type) != FALSE;
}

DecoderInfo describe_decoder(GstElementFactory* factory) {
    return {GST_OBJECT_NAME(factory),
            gst_element_factory_list_is_type(factory, GST_ELEMENT_FACTORY_TYPE_HARDWARE) != FALSE};
}

}  // namespace vitrine::ui
