// A GStreamer plugin that stands in for a hardware decoder. As a V4L2 one does, it hands out NV12
// with padded rows in dma-bufs. They cannot be mapped, so a picture from them proves an import.

#include <fcntl.h>
#include <gst/allocators/allocators.h>
#include <gst/video/video.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define PACKAGE "vitrine-tests"

typedef GstBin UdmabufDecoder;
typedef GstBinClass UdmabufDecoderClass;
G_DEFINE_TYPE(UdmabufDecoder, udmabuf_decoder, GST_TYPE_BIN)  // NOLINT: GObject's own casts

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS("video/x-vp9"));
static GstStaticPadTemplate source_template =
    GST_STATIC_PAD_TEMPLATE("src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS("video/x-raw"));

static int to_dma_buf(int memory, size_t size) {
    const struct udmabuf_create request = {.memfd = memory, .size = size};
    const int device = open("/dev/udmabuf", O_RDWR);
    fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK);
    const int dma_buf = ioctl(device, UDMABUF_CREATE, &request);
    g_assert(dma_buf >= 0);
    close(device);
    close(memory);
    return dma_buf;
}

static GstPadProbeReturn move_to_dma_buf(GstPad* pad, GstPadProbeInfo* probe, void* allocator) {
    GstCaps* const caps = gst_pad_get_current_caps(pad);
    GstVideoInfo info;
    GstVideoFrame frame;
    gst_video_info_from_caps(&info, caps);
    gst_caps_unref(caps);
    gst_video_frame_map(&frame, &info, probe->data, GST_MAP_READ);

    const int stride = GST_ROUND_UP_128(info.width + 1);
    gint strides[GST_VIDEO_MAX_PLANES] = {stride, stride};
    gsize offsets[GST_VIDEO_MAX_PLANES] = {0, (gsize)stride * GST_ROUND_UP_32(info.height + 1)};
    const size_t size = GST_ROUND_UP_N(2 * offsets[1], 4096);
    const int memory = memfd_create("frame", MFD_ALLOW_SEALING);
    g_assert(ftruncate(memory, (off_t)size) == 0);
    for (int plane = 0; plane < 2; ++plane) {
        for (ptrdiff_t y = 0; y < info.height >> plane; ++y) {
            const char* const row = (char*)frame.data[plane] + y * frame.info.stride[plane];
            g_assert(pwrite(memory, row, info.width, (off_t)offsets[plane] + y * stride) > 0);
        }
    }
    gst_video_frame_unmap(&frame);

    GstMemory* const imported =
        gst_dmabuf_allocator_alloc(allocator, to_dma_buf(memory, size), size);
    GST_MINI_OBJECT_FLAG_SET(imported, GST_MEMORY_FLAG_NOT_MAPPABLE);
    GstBuffer* const buffer = gst_buffer_new();
    gst_buffer_append_memory(buffer, imported);
    gst_buffer_add_video_meta_full(buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_NV12,
                                   info.width, info.height, 2, offsets, strides);
    gst_buffer_copy_into(buffer, probe->data, GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
    gst_buffer_unref(probe->data);
    probe->data = buffer;
    return GST_PAD_PROBE_OK;
}

static void* refuse_mapping(GstMemory* memory, gsize size, GstMapFlags flags) {
    g_error("a frame was mapped (%p, %zu bytes, flags %d)", (void*)memory, size, flags);
    return NULL;
}

static void udmabuf_decoder_init(UdmabufDecoder* self) {
    GstElement* const inner = gst_parse_bin_from_description(
        "vp9dec ! videoconvert ! capsfilter caps=video/x-raw,format=NV12", TRUE, NULL);
    gst_bin_add(self, inner);
    gst_element_add_pad(GST_ELEMENT(self), gst_ghost_pad_new("sink", inner->sinkpads->data));
    gst_element_add_pad(GST_ELEMENT(self), gst_ghost_pad_new("src", inner->srcpads->data));

    GstAllocator* const allocator = gst_dmabuf_allocator_new();
    allocator->mem_map = refuse_mapping;
    gst_pad_add_probe(inner->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, move_to_dma_buf, allocator,
                      gst_object_unref);
    g_printerr("the stand-in decoder was chosen\n");
}

static void udmabuf_decoder_class_init(UdmabufDecoderClass* type) {
    GstElementClass* const element = GST_ELEMENT_CLASS(type);
    gst_element_class_set_static_metadata(element, "udmabuf decoder",
                                          "Codec/Decoder/Video/Hardware",
                                          "Stands in for a hardware decoder", "Vitrine");
    gst_element_class_add_static_pad_template(element, &sink_template);
    gst_element_class_add_static_pad_template(element, &source_template);
}

// Its rank is below that of the software decoders.
static gboolean register_decoder(GstPlugin* plugin) {
    return gst_element_register(plugin, "udmabufdec", GST_RANK_MARGINAL,
                                udmabuf_decoder_get_type());
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, udmabuf_decoder, "For Vitrine's tests",
                  register_decoder, "1", "MIT/X11", PACKAGE, PACKAGE)
