#pragma once

#include "runtime/modules/video/pipeline.h"
#include "runtime/modules/video/tone_map.h"

namespace vitrine::ui {

// Makes frames that planes and renderers can read out of whatever a decoder gives. It converts
// other pixel formats to I420, and tone-maps HDR.
class FrameConverter {
public:
    // Returns the same sample if it is 8-bit NV12 or I420 already. Throws std::runtime_error.
    [[nodiscard]] MiniOwned<GstSample> convert(MiniOwned<GstSample> sample);

private:
    // The frames that one step writes to.
    struct Step {
        explicit Step(const GstVideoInfo& of_frames);
        ~Step() { gst_buffer_pool_set_active(pool.get(), FALSE); }

        [[nodiscard]] MiniOwned<GstBuffer> take_buffer() const;

        GstVideoInfo info{};
        OwnedCaps caps;
        GstOwned<GstBufferPool> pool;
    };

    void prepare_for(GstCaps* caps);

    OwnedCaps caps_;  // of the samples that the rest was made for
    GstVideoInfo info_{};

    Owned<GstVideoConverter, gst_video_converter_free> converter_;
    std::optional<Step> converted_;
    std::optional<ToneMap> tone_map_;
    std::optional<Step> tone_mapped_;
};

}  // namespace vitrine::ui
