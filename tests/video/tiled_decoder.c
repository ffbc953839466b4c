// A GStreamer plugin that stands in for a hardware decoder with DMA_DRM caps. It negotiates and
// describes its frames as the V4L2 stateless and VA decoders of GStreamer 1.26 do. DRM_FORMATS
// lists what it can give, best first. Files in memory stand in for its dma-bufs.

#include <gst/allocators/allocators.h>
#include <gst/video/video.h>
#include <sys/mman.h>
#include <unistd.h>

#define PACKAGE "vitrine-tests"

typedef GstBin TiledDecoder;
typedef GstBinClass TiledDecoderClass;
G_DEFINE_TYPE(TiledDecoder, tiled_decoder, GST_TYPE_BIN)  // NOLINT: GObject's own casts

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS("video/x-vp9"));
static GstStaticPadTemplate source_template = GST_STATIC_PAD_TEMPLATE(
    "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS("video/x-raw(ANY)"));

// How a frame lies in memory, and what its meta says of that.
typedef struct {
    int tile_width;
    int tile_height;
    int width;  // with padding
    GstVideoFormat format;
    gint strides[GST_VIDEO_MAX_PLANES];
    gsize offsets[GST_VIDEO_MAX_PLANES];
} Layout;

static Layout layout_of(const char* name, int width, int height) {
    width = GST_ROUND_UP_128(width);
    height = GST_ROUND_UP_64(height);
    const gsize luma = (gsize)width * height;
    if (g_str_has_prefix(name, "NV12:0x07")) {
        const int column = height * 3 / 2;
        return (Layout){128,
                        column,
                        width,
                        GST_VIDEO_FORMAT_ENCODED,
                        {column, column},
                        {0, (gsize)height * 128}};
    }
    if (g_str_has_prefix(name, "NV12:0x09")) {
        return (Layout){32,
                        32,
                        width,
                        GST_VIDEO_FORMAT_NV12_32L32,
                        {GST_VIDEO_TILE_MAKE_STRIDE(width / 32, height / 32),
                         GST_VIDEO_TILE_MAKE_STRIDE(width / 32, height / 64)},
                        {0, luma}};
    }
    const int tile_width = g_str_has_prefix(name, "NV12:0x01") ? 16 : width;
    return (Layout){tile_width, 32, width, GST_VIDEO_FORMAT_NV12, {width, width}, {0, luma}};
}

static GstBuffer* in_layout(const GstVideoFrame* frame, Layout* layout) {
    const GstVideoInfo* const info = &frame->info;
    const gsize size = (gsize)layout->width * GST_ROUND_UP_64(info->height) * 3 / 2;
    const int file = memfd_create("frame", MFD_CLOEXEC);
    g_assert(ftruncate(file, (off_t)size) == 0);
    guint8* const bytes = mmap(NULL, size, PROT_WRITE, MAP_SHARED, file, 0);
    for (int plane = 0; plane < 2; ++plane) {
        for (int y = 0; y < info->height >> plane; ++y) {
            for (int x = 0; x < info->width; ++x) {
                const int tile = y / layout->tile_height * (layout->width / layout->tile_width) +
                                 x / layout->tile_width;
                const int row = tile * layout->tile_height + y % layout->tile_height;
                bytes[layout->offsets[plane] + (gsize)row * layout->tile_width +
                      x % layout->tile_width] =
                    ((guint8*)frame->data[plane])[y * info->stride[plane] + x];
            }
        }
    }
    munmap(bytes, size);

    GstAllocator* const allocator = gst_dmabuf_allocator_new();
    GstBuffer* const buffer = gst_buffer_new();
    gst_buffer_append_memory(buffer, gst_dmabuf_allocator_alloc(allocator, file, size));
    gst_object_unref(allocator);
    gst_buffer_add_video_meta_full(buffer, GST_VIDEO_FRAME_FLAG_NONE, layout->format, info->width,
                                   info->height, 2, layout->offsets, layout->strides);
    return buffer;
}

// Returns `plain` as DMA_DRM caps, in the first of our formats that the peer takes, or null.
static GstCaps* negotiate(GstPad* source, const GstCaps* plain) {
    GstCaps* const possible = gst_caps_new_empty();
    char** const names = g_strsplit(g_getenv("DRM_FORMATS"), " ", 0);
    for (char** name = names; *name != NULL; ++name) {
        GstCaps* const one = gst_caps_copy(plain);
        gst_caps_set_features(one, 0, gst_caps_features_from_string("memory:DMABuf"));
        gst_caps_set_simple(one, "format", G_TYPE_STRING, "DMA_DRM", "drm-format", G_TYPE_STRING,
                            *name, NULL);
        gst_caps_append(possible, one);
    }
    g_strfreev(names);

    GstCaps* const anything = gst_pad_peer_query_caps(source, NULL);
    GstCaps* const taken = gst_pad_peer_query_caps(source, possible);
    GstCaps* const both = gst_caps_intersect_full(possible, taken, GST_CAPS_INTERSECT_FIRST);
    GstCaps* const chosen =
        gst_caps_is_any(anything) || gst_caps_is_empty(both) ? NULL : gst_caps_copy_nth(both, 0);
    gst_caps_unref(both);
    gst_caps_unref(taken);
    gst_caps_unref(anything);
    gst_caps_unref(possible);
    return chosen;
}

// This watches the inner side of the source pad, whose current caps stay the plain ones.
static GstPadProbeReturn rewrite(GstPad* inner, GstPadProbeInfo* probe, void* source) {
    if (GST_IS_QUERY(probe->data)) {
        GstQuery* const query = probe->data;
        GstCaps* filter = NULL;
        if (query->type == GST_QUERY_ACCEPT_CAPS) {
            gst_query_set_accept_caps_result(query, TRUE);
        } else if (query->type == GST_QUERY_CAPS) {
            gst_query_parse_caps(query, &filter);
            gst_query_set_caps_result(query, filter != NULL ? filter : GST_CAPS_ANY);
        } else {
            return GST_PAD_PROBE_OK;
        }
        return GST_PAD_PROBE_HANDLED;
    }
    if (GST_IS_EVENT(probe->data)) {
        if (GST_EVENT_TYPE(probe->data) == GST_EVENT_CAPS) {
            GstCaps* plain = NULL;
            gst_event_parse_caps(probe->data, &plain);
            GstCaps* const chosen = negotiate(source, plain);
            if (chosen == NULL) {
                GST_ELEMENT_ERROR(GST_PAD_PARENT(source), CORE, NEGOTIATION,
                                  ("Unsupported pixel format"), (NULL));
                return GST_PAD_PROBE_DROP;
            }
            gst_event_unref(probe->data);
            probe->data = gst_event_new_caps(chosen);
            gst_caps_unref(chosen);
        }
        return GST_PAD_PROBE_OK;
    }

    GstCaps* const plain = gst_pad_get_current_caps(inner);
    GstCaps* const chosen = gst_pad_get_current_caps(source);
    GstVideoInfo info;
    GstVideoFrame frame;
    gst_video_info_from_caps(&info, plain);
    gst_caps_unref(plain);
    if (chosen == NULL || !gst_video_frame_map(&frame, &info, probe->data, GST_MAP_READ)) {
        return GST_PAD_PROBE_DROP;
    }
    Layout layout =
        layout_of(gst_structure_get_string(gst_caps_get_structure(chosen, 0), "drm-format"),
                  info.width, info.height);
    GstBuffer* const buffer = in_layout(&frame, &layout);
    gst_video_frame_unmap(&frame);
    gst_caps_unref(chosen);
    gst_buffer_copy_into(buffer, probe->data, GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
    gst_buffer_unref(probe->data);
    probe->data = buffer;
    return GST_PAD_PROBE_OK;
}

static void tiled_decoder_init(TiledDecoder* self) {
    GstElement* const inner = gst_parse_bin_from_description(
        "vp9dec ! videoconvert ! capsfilter caps=video/x-raw,format=NV12", TRUE, NULL);
    gst_bin_add(self, inner);
    GstPad* const source = gst_ghost_pad_new("src", inner->srcpads->data);
    gst_element_add_pad(GST_ELEMENT(self), gst_ghost_pad_new("sink", inner->sinkpads->data));
    gst_element_add_pad(GST_ELEMENT(self), source);
    gst_pad_add_probe(inner->srcpads->data,
                      GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM |
                          GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH,
                      rewrite, source, NULL);
}

static void tiled_decoder_class_init(TiledDecoderClass* type) {
    GstElementClass* const element = GST_ELEMENT_CLASS(type);
    gst_element_class_set_static_metadata(element, "tiled decoder", "Codec/Decoder/Video/Hardware",
                                          "Stands in for a hardware decoder", "Vitrine");
    gst_element_class_add_static_pad_template(element, &sink_template);
    gst_element_class_add_static_pad_template(element, &source_template);
}

static gboolean register_decoder(GstPlugin* plugin) {
    return gst_element_register(plugin, "tileddec", GST_RANK_MARGINAL, tiled_decoder_get_type());
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, tiled_decoder, "For Vitrine's tests",
                  register_decoder, "1", "MIT/X11", PACKAGE, PACKAGE)
