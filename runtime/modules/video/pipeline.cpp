#include "runtime/modules/video/pipeline.h"

#include <gst/pbutils/pbutils.h>
#include <malloc.h>

#include <mutex>
#include <stdexcept>

#include "runtime/modules/video/elements.h"

namespace vitrine::ui {
namespace {

// A rank of none is left alone: that is how a user or GStreamer rules a decoder out.
void prefer_hardware_decoders() {
    GList* const decoders = gst_element_factory_list_get_elements(
        GST_ELEMENT_FACTORY_TYPE_DECODER | GST_ELEMENT_FACTORY_TYPE_MEDIA_VIDEO, GST_RANK_MARGINAL);
    for (const GList* item = decoders; item != nullptr; item = item->next) {
        if (gst_element_factory_list_is_type(static_cast<GstElementFactory*>(item->data),
                                             GST_ELEMENT_FACTORY_TYPE_HARDWARE) != FALSE) {
            auto* const decoder = static_cast<GstPluginFeature*>(item->data);
            gst_plugin_feature_set_rank(decoder,
                                        gst_plugin_feature_get_rank(decoder) + GST_RANK_PRIMARY);
        }
    }
    gst_plugin_feature_list_free(decoders);
}

// Each loop brings new threads and frame pools. Left alone, glibc spreads them over ever more
// arenas, and keeps what they free.
void keep_the_heap_compact() {
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, 2);
    mallopt(M_MMAP_THRESHOLD, 64 << 10);
#endif
}

GstElement* make_pipeline() {
    start_gstreamer();
    return static_cast<GstElement*>(gst_object_ref_sink(gst_pipeline_new(nullptr)));
}

GstElementFactory* factory_of(GstObject* object) {
    return GST_IS_ELEMENT(object) ? gst_element_get_factory(GST_ELEMENT(object)) : nullptr;
}

std::string cause_for_stream(const GError& error, bool uses_tls) {
    const std::string or_tls = uses_tls ? ", or its certificate is not trusted (see --ca)" : "";
    if (error.domain != GST_RESOURCE_ERROR) {
        return "the server sends nothing that can be played" + or_tls;
    }
    switch (error.code) {
    case GST_RESOURCE_ERROR_NOT_FOUND:
        return "the server, or the stream on it, was not found";
    case GST_RESOURCE_ERROR_NOT_AUTHORIZED:
        return "the server refused the user name or password";
    default:
        return "the server cannot be reached, or broke off" + or_tls;
    }
}

}  // namespace

void start_gstreamer() {
    static std::once_flag initialised;
    std::call_once(initialised, [] {
        keep_the_heap_compact();
        gst_init(nullptr, nullptr);
        gst_pb_utils_init();
        prefer_hardware_decoders();
    });
}

Pipeline::Pipeline(bool is_stream)
    : is_stream_(is_stream), pipeline_(make_pipeline()), bus_(gst_element_get_bus(get())) {}

GstElement* Pipeline::add(const char* factory) {
    GstElement* const element = gst_element_factory_make(factory, nullptr);
    if (element == nullptr) {
        throw std::runtime_error(lacking(std::string("element ") + factory));
    }
    gst_bin_add(GST_BIN(get()), element);
    return element;
}

void Pipeline::set_state(GstState state) {
    if (gst_element_set_state(get(), state) == GST_STATE_CHANGE_FAILURE) {
        saw(GST_MESSAGE_UNKNOWN, Duration(0));
        throw std::runtime_error("GStreamer could not start it");
    }
}

void Pipeline::follow_monotonic_clock(Instant zero) {
    const GstOwned<GstClock> clock(gst_system_clock_obtain());
    gst_pipeline_use_clock(GST_PIPELINE(get()), clock.get());
    gst_element_set_start_time(get(), GST_CLOCK_TIME_NONE);
    gst_element_set_base_time(get(), std::max<gint64>(to_gst(zero.time_since_epoch()), 0));
}

bool Pipeline::saw(GstMessageType wanted, Duration timeout) {
    while (const MiniOwned<GstMessage> message{
        gst_bus_timed_pop(bus_.get(), to_gst(std::exchange(timeout, {})))}) {
        if (gst_is_missing_plugin_message(message.get()) != FALSE) {
            missing_ =
                Owned<char, g_free>(gst_missing_plugin_message_get_description(message.get()))
                    .get();
        } else if (message->type == GST_MESSAGE_ERROR) {
            throw std::runtime_error(cause_of(message.get()));
        } else if (message->type == wanted) {
            return true;
        }
    }
    return false;
}

void Pipeline::fail_without_video() {
    saw(GST_MESSAGE_UNKNOWN, Duration(0));
    throw std::runtime_error(missing_.empty() ? "it holds no video" : lacking(missing_));
}

// A stream's errors are put in our own words, because GStreamer's may quote the address.
std::string Pipeline::cause_of(GstMessage* message) const {
    GError* parsed = nullptr;
    gst_message_parse_error(message, &parsed, nullptr);
    const Owned<GError, g_error_free> error(parsed);
    if (!missing_.empty()) {
        return lacking(missing_);
    }
    // A decoder knows no address, and a hardware one may refuse a file that is perfectly good.
    if (GstElementFactory* const factory = factory_of(message->src);
        is_video_decoder(factory) && describe_decoder(factory).is_hardware) {
        return error->message;
    }
    if (is_stream_) {
        return cause_for_stream(*error, uses_tls_);
    }
    if (error->domain != GST_STREAM_ERROR) {
        return error->message;
    }
    const bool unknown = error->code == GST_STREAM_ERROR_TYPE_NOT_FOUND ||
                         error->code == GST_STREAM_ERROR_WRONG_TYPE;
    return unknown ? "it is not a video"
                   : std::string("it is truncated or damaged (") + error->message + ')';
}

// GStreamer takes a page of text for a format that it has no decoder for.
std::string lacking(const std::string& what) {
    if (what.starts_with("text/")) {
        return "it is a web page or other text, and not a video";
    }
    return "GStreamer has no " + what + "; install the plugin that has it";
}

std::string_view media_type(const GstCaps* caps) {
    return caps != nullptr && gst_caps_get_size(caps) > 0
               ? gst_structure_get_name(gst_caps_get_structure(caps, 0))
               : "";
}

OwnedCaps caps_of(GstPad* pad) {
    GstCaps* const current = gst_pad_get_current_caps(pad);
    return OwnedCaps(current != nullptr ? current : gst_pad_query_caps(pad, nullptr));
}

bool is_interlaced(const GstCaps* caps) {
    const char* const mode =
        gst_structure_get_string(gst_caps_get_structure(caps, 0), "interlace-mode");
    return mode != nullptr && std::string_view(mode) != "progressive";
}

bool leads_elsewhere(const GstCaps* caps) {
    const std::string_view type = media_type(caps);
    return type.starts_with("application/") && type != "application/ogg" &&
           type != "application/x-3gp" && type != "application/mxf";
}

Duration from_gst(GstClockTime time) {
    return Duration(GST_CLOCK_TIME_IS_VALID(time) ? time / GST_USECOND : 0);
}

gint64 to_gst(std::chrono::nanoseconds time) {
    return time.count();
}

}  // namespace vitrine::ui
