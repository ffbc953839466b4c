// Describes a decoder's buffer as a TimedFrame, without touching its pixels.

#include <gst/allocators/allocators.h>
#include <gst/video/video.h>

#include <mutex>
#include <stdexcept>

#include "runtime/modules/video/dma_formats.h"

namespace vitrine::ui {
namespace {

// Keeps a buffer from its decoder, and maps it when it is first read.
class HeldBuffer : NonCopyable {
public:
    HeldBuffer(GstBuffer* buffer, const GstVideoInfo& info)
        : buffer_(gst_buffer_ref(buffer)), info_(info) {}

    ~HeldBuffer() {
        if (mapped_) {
            gst_video_frame_unmap(&frame_);
        }
    }

    const uint8_t* plane(size_t index) {
        const std::scoped_lock lock(mutex_);
        mapped_ =
            mapped_ || gst_video_frame_map(&frame_, &info_, buffer_.get(), GST_MAP_READ) != FALSE;
        return mapped_ ? static_cast<const uint8_t*>(frame_.data[index]) : nullptr;
    }

private:
    MiniOwned<GstBuffer> buffer_;
    GstVideoInfo info_;
    GstVideoFrame frame_{};
    bool mapped_ = false;
    std::mutex mutex_;  // a screenshot reads it on another thread
};

// The same for DMA_DRM caps, whose buffers GStreamer cannot map as frames. Tiles are put in rows.
class HeldDmaBuffer : NonCopyable {
public:
    HeldDmaBuffer(GstBuffer* buffer, ImageBuffer frame)
        : buffer_(gst_buffer_ref(buffer)), frame_(std::move(frame)) {}

    ~HeldDmaBuffer() {
        for (GstMapInfo& map : maps_) {
            if (map.memory != nullptr) {
                gst_buffer_unmap(buffer_.get(), &map);
            }
        }
    }

    const uint8_t* plane(size_t index) {
        const std::scoped_lock lock(mutex_);
        if (maps_[index].memory == nullptr) {
            rows_[index] = read(index);
        }
        return rows_[index];
    }

private:
    const uint8_t* read(size_t index) {
        const gsize offset = gst_buffer_get_video_meta(buffer_.get())->offset[index];
        GstMapInfo& map = maps_[index];
        guint memory = 0;
        guint count = 0;
        gsize skip = 0;
        if (gst_buffer_find_memory(buffer_.get(), offset, 1, &memory, &count, &skip) == FALSE ||
            gst_buffer_map_range(buffer_.get(), memory, 1, &map, GST_MAP_READ) == FALSE) {
            return nullptr;
        }
        if (frame_.format.layout.modifier == modifier_linear) {
            return map.data + skip;
        }
        untiled_[index] = untile(frame_, index, {map.data + skip, map.size - skip});
        return untiled_[index].empty() ? nullptr : untiled_[index].data();
    }

    MiniOwned<GstBuffer> buffer_;
    ImageBuffer frame_;
    std::array<GstMapInfo, 3> maps_{};
    std::array<std::vector<uint8_t>, 3> untiled_;
    std::array<const uint8_t*, 3> rows_{};
    std::mutex mutex_;
};

// `offset` counts through all of the buffer's memories.
ImageBuffer::Plane locate_plane(GstBuffer* buffer, gsize offset, int stride) {
    guint index = 0;
    guint count = 0;
    gsize skip = 0;
    if (gst_buffer_find_memory(buffer, offset, 1, &index, &count, &skip) != FALSE) {
        if (GstMemory* const memory = gst_buffer_peek_memory(buffer, index);
            gst_is_dmabuf_memory(memory) != FALSE) {
            return {stride, gst_dmabuf_memory_get_fd(memory), memory->offset + skip};
        }
    }
    return {stride};
}

ColourEncoding encoding_of(GstVideoColorMatrix matrix) {
    if (matrix == GST_VIDEO_COLOR_MATRIX_BT601 || matrix == GST_VIDEO_COLOR_MATRIX_FCC) {
        return ColourEncoding::bt601;
    }
    return matrix == GST_VIDEO_COLOR_MATRIX_BT2020 ? ColourEncoding::bt2020 : ColourEncoding::bt709;
}

ImageBuffer describe_frame(GstBuffer* buffer, const GstVideoInfo& info,
                           const std::optional<PixelLayout>& dma_layout) {
    ImageBuffer frame{
        .size = {info.width, info.height},
        .format = {{info.finfo->format == GST_VIDEO_FORMAT_NV12 ? fourcc_nv12 : fourcc_yuv420},
                   {encoding_of(info.colorimetry.matrix),
                    info.colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255}},
        .chroma_at_left = (info.chroma_site & GST_VIDEO_CHROMA_SITE_NONE) == 0,
    };

    const GstVideoMeta* const meta = gst_buffer_get_video_meta(buffer);
    for (size_t plane = 0; plane < frame.plane_count(); ++plane) {
        frame.planes[plane] = meta != nullptr
                                  ? locate_plane(buffer, meta->offset[plane], meta->stride[plane])
                                  : locate_plane(buffer, info.offset[plane], info.stride[plane]);
    }
    const auto reader = [](const auto& held) {
        return [held](size_t plane) { return held->plane(plane); };
    };
    if (!dma_layout) {
        frame.map = reader(std::make_shared<HeldBuffer>(buffer, info));
        return frame;
    }

    if (meta == nullptr || frame.planes[0].dma_buf < 0 || frame.planes[1].dma_buf < 0) {
        throw std::runtime_error("it does not say where its pictures lie in their dma-bufs");
    }
    frame.format.layout = *dma_layout;
    if (dma_layout->modifier != modifier_linear) {
        describe_tiles(frame, *meta);
    }
    frame.map = reader(std::make_shared<HeldDmaBuffer>(buffer, frame));
    return frame;
}

// The tag reads "rotate-90" or "flip-rotate-90": mirror left to right, then turn clockwise.
Orientation orientation_at(GstPad* pad) {
    for (guint index = 0;
         const MiniOwned<GstEvent> event{gst_pad_get_sticky_event(pad, GST_EVENT_TAG, index)};
         ++index) {
        GstTagList* tags = nullptr;
        const char* value = nullptr;
        gst_event_parse_tag(event.get(), &tags);
        if (gst_tag_list_peek_string_index(tags, GST_TAG_IMAGE_ORIENTATION, 0, &value) != FALSE) {
            const std::string_view tag = value;
            const bool half = tag.ends_with("-180");
            return {tag.starts_with("flip") != (half || tag.ends_with("-270")),
                    half || tag.ends_with("-90"), tag.ends_with("-90") || tag.ends_with("-270")};
        }
    }
    return {};
}

}  // namespace

Duration time_of(GstSample* sample) {
    return from_gst(gst_segment_to_stream_time(gst_sample_get_segment(sample), GST_FORMAT_TIME,
                                               gst_sample_get_buffer(sample)->pts));
}

TimedFrame to_timed_frame(GstSample* sample, GstPad* pad) {
    const GstCaps* const caps = gst_sample_get_caps(sample);
    const GstVideoInfo info = video_info_of(caps).value();
    return {
        std::make_shared<const ImageBuffer>(
            describe_frame(gst_sample_get_buffer(sample), info, dma_layout_of(caps))),
        time_of(sample),
        info.par_n > 0 && info.par_d > 0 ? static_cast<double>(info.par_n) / info.par_d : 1,
        orientation_at(pad),
    };
}

}  // namespace vitrine::ui
