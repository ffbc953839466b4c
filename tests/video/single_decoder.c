// A GStreamer plugin that stands in for a hardware decoder with room for one stream. As a V4L2 one
// does, it accepts a second, and fails only once data flows.

#include <gst/gst.h>

#define PACKAGE "vitrine-tests"

typedef GstBin SingleDecoder;
typedef GstBinClass SingleDecoderClass;
G_DEFINE_TYPE(SingleDecoder, single_decoder, GST_TYPE_BIN)  // NOLINT: GObject's own casts

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS("video/x-vp9"));
static GstStaticPadTemplate source_template =
    GST_STATIC_PAD_TEMPLATE("src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS("video/x-raw"));

static gpointer user;  // the decoder that has the hardware

static GstPadProbeReturn take_hardware(GstPad* pad, GstPadProbeInfo* probe, void* self) {
    (void)pad;
    (void)probe;
    if (g_atomic_pointer_compare_and_exchange(&user, NULL, self)) {
        return GST_PAD_PROBE_REMOVE;
    }
    GST_ELEMENT_ERROR(self, RESOURCE, BUSY, ("The decoder is busy"), (NULL));
    return GST_PAD_PROBE_DROP;
}

static void give_hardware_back(void* unused, GObject* self) {
    (void)unused;
    g_atomic_pointer_compare_and_exchange(&user, self, NULL);
}

static void single_decoder_init(SingleDecoder* self) {
    GstElement* const inner = gst_element_factory_make("vp9dec", NULL);
    gst_bin_add(self, inner);
    gst_element_add_pad(GST_ELEMENT(self), gst_ghost_pad_new("sink", inner->sinkpads->data));
    gst_element_add_pad(GST_ELEMENT(self), gst_ghost_pad_new("src", inner->srcpads->data));
    gst_pad_add_probe(inner->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, take_hardware, self, NULL);
    g_object_weak_ref(G_OBJECT(self), give_hardware_back, NULL);
}

static void single_decoder_class_init(SingleDecoderClass* type) {
    GstElementClass* const element = GST_ELEMENT_CLASS(type);
    gst_element_class_set_static_metadata(element, "single decoder", "Codec/Decoder/Video/Hardware",
                                          "Stands in for a hardware decoder", "Vitrine");
    gst_element_class_add_static_pad_template(element, &sink_template);
    gst_element_class_add_static_pad_template(element, &source_template);
}

static gboolean register_decoder(GstPlugin* plugin) {
    return gst_element_register(plugin, "singledec", GST_RANK_MARGINAL, single_decoder_get_type());
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, single_decoder, "For Vitrine's tests",
                  register_decoder, "1", "MIT/X11", PACKAGE, PACKAGE)
