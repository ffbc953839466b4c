#pragma once

#include <gst/gst.h>

#include <optional>
#include <string>

#include "base/owned.h"
#include "ui/video/video_module.h"

namespace vitrine::ui {

template <class T>
using GstOwned = Owned<T, gst_object_unref>;
inline void release_mini_object(void* object) {
    gst_mini_object_unref(static_cast<GstMiniObject*>(object));
}

// Owns caps, buffers, events, messages and samples.
template <class T>
using MiniOwned = Owned<T, release_mini_object>;
using OwnedCaps = MiniOwned<GstCaps>;

void start_gstreamer();

// A GStreamer pipeline, whose errors become exceptions with a cause that a user can act on.
class Pipeline : NonCopyable {
public:
    explicit Pipeline(bool is_stream);
    ~Pipeline() { stop(); }

    [[nodiscard]] GstElement* get() const { return pipeline_.get(); }

    // Adds an element, which the pipeline owns. Throws if its plugin is missing.
    GstElement* add(const char* factory);

    // GStreamer reports a certificate that it does not trust as it does other faults.
    void expect_tls() { uses_tls_ = true; }

    void set_state(GstState state);

    // Makes its running time count from `zero`, whatever clock its sinks offer.
    void follow_monotonic_clock(Instant zero);

    // Returns once no thread of the pipeline runs.
    void stop() { gst_element_set_state(get(), GST_STATE_NULL); }

    // Reads messages, waiting for the first as long as `timeout`. Says whether `wanted` came.
    bool saw(GstMessageType wanted, Duration timeout);

    // Throws the error for a pipeline that turned out to have no picture.
    [[noreturn]] void fail_without_video();

private:
    [[nodiscard]] std::string cause_of(GstMessage* message) const;

    bool is_stream_;
    bool uses_tls_ = false;
    GstOwned<GstElement> pipeline_;
    GstOwned<GstBus> bus_;
    std::string missing_;  // such as "H.265 decoder"
};

[[nodiscard]] std::string lacking(const std::string& what);

// Returns the media type of `caps`, such as "video/x-raw".
[[nodiscard]] std::string_view media_type(const GstCaps* caps);
[[nodiscard]] OwnedCaps caps_of(GstPad* pad);
[[nodiscard]] bool is_interlaced(const GstCaps* caps);

// A file may not be a playlist or a session description, which lead to other files and to servers.
[[nodiscard]] bool leads_elsewhere(const GstCaps* caps);

[[nodiscard]] Duration from_gst(GstClockTime time);
[[nodiscard]] gint64 to_gst(std::chrono::nanoseconds time);

[[nodiscard]] MediaTimeRange measure_video(const std::string& path);
[[nodiscard]] std::vector<CodecSupport> list_codecs();

// When a sample is due, on its file's own time line.
[[nodiscard]] Duration time_of(GstSample* sample);

// The sample must have been through a FrameConverter. `pad` is the one through which it came.
[[nodiscard]] TimedFrame to_timed_frame(GstSample* sample, GstPad* pad);

}  // namespace vitrine::ui
