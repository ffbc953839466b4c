#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/module.h"
#include "base/time.h"
#include "base/timer_fd.h"
#include "display/buffer/image_buffer.h"
#include "ui/paint/orientation.h"

// What the module "video" exports. Everything here may block, and throws std::runtime_error with a
// cause that never holds the address, where a password may be.
namespace vitrine::ui {

// One picture of a video.
struct TimedFrame {
    std::shared_ptr<const ImageBuffer> frame;
    Duration at{0};           // from the start of the video
    double pixel_aspect = 1;  // width over height, as stored
    Orientation orientation;
};

// Where a file's pictures lie on its own time line.
struct MediaTimeRange {
    Duration start{0};
    Duration length{0};
};

struct VideoRequest {
    std::string location;  // a path, or a stream's address
    bool is_stream = false;
    Duration start{0};  // of the file's footprint; all other times count from there
    Duration from{0};
    double volume = 0;  // at 0 the sound is not even decoded
    Instant zero;       // when the start of a file is heard, or would have been
    bool software_only = false;
    std::string ca_file;  // the certificates to trust in place of the system's, if not empty
};

// Which of GStreamer's elements decodes a video.
struct DecoderInfo {
    std::string name;  // "v4l2slh264dec"; empty until one has been chosen
    bool is_hardware = false;
};

struct CodecSupport {
    std::string codec;    // "H.264"
    DecoderInfo decoder;  // the one that is tried first
};

// A file gives its pictures as fast as they are taken, and a stream each at its time.
class VideoDecoder {
public:
    virtual ~VideoDecoder() = default;

    // Nothing if none came in time, or at the end.
    [[nodiscard]] virtual std::optional<TimedFrame> next(Duration patience) = 0;
    [[nodiscard]] virtual bool has_ended() const = 0;

    // These two neither block nor throw. The second is empty unless sound is wanted and not heard.
    [[nodiscard]] virtual DecoderInfo info() const = 0;
    [[nodiscard]] virtual std::string sound_problem() const = 0;
};

struct VideoModule {
    static constexpr ModuleInterface interface { "video", 2 };

    // It decodes nothing, but fails for a file that is cut short or that has no decoder.
    MediaTimeRange (*measure)(const std::string& path);

    std::unique_ptr<VideoDecoder> (*open)(const VideoRequest& request);

    std::vector<CodecSupport> (*list_codecs)();
};

}  // namespace vitrine::ui
