#pragma once

#include <gst/video/video.h>

#include <span>

#include "runtime/modules/video/pipeline.h"

// Frames whose caps say DMA_DRM, with a DRM format and modifier, as decoders can from
// GStreamer 1.24 on. Such caps are only strings, so none of this needs that version to build or to
// run.
namespace vitrine::ui {

// The caps of the layouts that are taken. Each can also be read by the CPU, so a frame that no
// plane takes can still be painted.
[[nodiscard]] OwnedCaps linear_dma_caps();
[[nodiscard]] OwnedCaps tiled_dma_caps();

// Nothing unless `caps` are among those.
[[nodiscard]] std::optional<PixelLayout> dma_layout_of(const GstCaps* caps);

// Reads raw caps of either kind. Those of a tiled layout come out as linear NV12.
[[nodiscard]] std::optional<GstVideoInfo> video_info_of(const GstCaps* caps);

// Restates a tiled frame's strides and modifier from GStreamer's terms in those of DRM. Throws
// std::runtime_error if the frame is not laid out as its modifier says.
void describe_tiles(ImageBuffer& frame, const GstVideoMeta& meta);

// Returns a plane of a tiled frame as rows that lie its stride apart, or nothing if `tiles` ends
// too early.
[[nodiscard]] std::vector<uint8_t> untile(const ImageBuffer& frame, size_t plane,
                                          std::span<const uint8_t> tiles);

}  // namespace vitrine::ui
