#include "runtime/modules/video/converter.h"

#include <stdexcept>

#include "runtime/modules/video/dma_formats.h"

namespace vitrine::ui {
namespace {

class MappedFrame : NonCopyable {
public:
    MappedFrame(const GstVideoInfo& info, GstBuffer* buffer, GstMapFlags access) {
        if (buffer == nullptr || gst_video_frame_map(&frame, &info, buffer, access) == FALSE) {
            throw std::runtime_error("a decoded picture cannot be read");
        }
    }
    ~MappedFrame() { gst_video_frame_unmap(&frame); }

    GstVideoFrame frame{};
};

// The same pictures in another format. YUV keeps its colours, and anything else becomes BT.709.
GstVideoInfo in_format(const GstVideoInfo& from, GstVideoFormat format, bool keeps_colours) {
    GstVideoInfo info;
    gst_video_info_set_format(&info, format, from.width, from.height);
    info.par_n = from.par_n;
    info.par_d = from.par_d;
    if (keeps_colours) {
        info.colorimetry = from.colorimetry;
        info.chroma_site = from.chroma_site;
    } else {
        gst_video_colorimetry_from_string(&info.colorimetry, GST_VIDEO_COLORIMETRY_BT709);
    }
    return info;
}

}  // namespace

FrameConverter::Step::Step(const GstVideoInfo& of_frames)
    : info(of_frames), caps(gst_video_info_to_caps(&info)), pool(gst_video_buffer_pool_new()) {
    GstStructure* const config = gst_buffer_pool_get_config(pool.get());
    gst_buffer_pool_config_set_params(config, caps.get(), info.size, 0, 0);
    gst_buffer_pool_set_config(pool.get(), config);
    gst_buffer_pool_set_active(pool.get(), TRUE);
}

MiniOwned<GstBuffer> FrameConverter::Step::take_buffer() const {
    GstBuffer* buffer = nullptr;
    gst_buffer_pool_acquire_buffer(pool.get(), &buffer, nullptr);
    return MiniOwned<GstBuffer>(buffer);
}

void FrameConverter::prepare_for(GstCaps* caps) {
    const std::optional<GstVideoInfo> info = video_info_of(caps);
    if (!info) {
        throw std::runtime_error("its pictures are in an unknown format");
    }
    info_ = *info;
    caps_.reset(gst_caps_ref(caps));
    converter_.reset();
    converted_.reset();
    tone_map_.reset();
    tone_mapped_.reset();

    const bool is_yuv = GST_VIDEO_INFO_IS_YUV(&info_);
    const bool is_hdr = is_yuv && ToneMap::is_needed_for(info_.colorimetry);
    if (dma_layout_of(caps)) {
        if (is_hdr) {
            throw std::runtime_error("its HDR pictures cannot be read from their dma-bufs");
        }
        return;
    }
    const GstVideoFormat format = GST_VIDEO_INFO_FORMAT(&info_);
    const GstVideoFormat wanted = is_hdr ? GST_VIDEO_FORMAT_I420_10LE : GST_VIDEO_FORMAT_I420;
    if (format != wanted && (is_hdr || format != GST_VIDEO_FORMAT_NV12)) {
        GstVideoInfo from = info_;
        from.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
        GstVideoInfo to = in_format(from, wanted, is_yuv);
        to.fps_n = from.fps_n;
        to.fps_d = from.fps_d;
        converter_.reset(gst_video_converter_new(&from, &to, nullptr));
        if (!converter_) {
            throw std::runtime_error("its pixel format cannot be converted");
        }
        converted_.emplace(to);
    }
    if (is_hdr) {
        tone_map_.emplace(info_.colorimetry);
        tone_mapped_.emplace(in_format(info_, GST_VIDEO_FORMAT_I420, false));
    }
}

MiniOwned<GstSample> FrameConverter::convert(MiniOwned<GstSample> sample) {
    GstCaps* const caps = gst_sample_get_caps(sample.get());
    if (!caps_ || gst_caps_is_equal(caps, caps_.get()) == FALSE) {
        prepare_for(caps);
    }

    const GstVideoInfo* info = &info_;
    const auto run = [&](const Step& step, const auto& write) {
        GstBuffer* const source = gst_sample_get_buffer(sample.get());
        const MiniOwned<GstBuffer> target = step.take_buffer();
        write(MappedFrame(*info, source, GST_MAP_READ),
              MappedFrame(step.info, target.get(), GST_MAP_WRITE));
        target->pts = source->pts;
        sample.reset(gst_sample_new(target.get(), step.caps.get(),
                                    gst_sample_get_segment(sample.get()), nullptr));
        info = &step.info;
    };
    if (converted_) {
        run(*converted_, [&](const MappedFrame& from, MappedFrame&& to) {
            gst_video_converter_frame(converter_.get(), &from.frame, &to.frame);
        });
    }
    if (tone_mapped_) {
        run(*tone_mapped_, [&](const MappedFrame& from, const MappedFrame& to) {
            tone_map_->apply(from.frame, to.frame);
        });
    }
    return sample;
}

}  // namespace vitrine::ui
