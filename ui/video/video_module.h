#pragma once

#include <memory>
#include <optional>
#include <string>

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
};

// A file gives its pictures as fast as they are taken, and a stream each at its time.
class VideoDecoder {
public:
    virtual ~VideoDecoder() = default;

    // Nothing if none came in time, or at the end.
    [[nodiscard]] virtual std::optional<TimedFrame> next(Duration patience) = 0;
    [[nodiscard]] virtual bool has_ended() const = 0;
};

struct VideoModule {
    static constexpr ModuleInterface interface { "video", 1 };

    // It decodes nothing, but fails for a file that is cut short or that has no decoder.
    MediaTimeRange (*measure)(const std::string& path);

    std::unique_ptr<VideoDecoder> (*open)(const VideoRequest& request);
};

}  // namespace vitrine::ui
