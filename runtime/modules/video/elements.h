#pragma once

#include "runtime/modules/video/pipeline.h"

// Adjustments to the elements that GStreamer chooses for a video.
namespace vitrine::ui {

// Raw video in any format, and the layouts of dma_formats.h. Those that need no work come first.
[[nodiscard]] OwnedCaps wanted_video_caps();

// Tells whoever asks through `pad` what we need of a pool of frames.
void answer_allocation_queries(GstPad* pad);

void set_up_source(GstElement* source);
void trust_only(GstElement* element, const std::string& ca_file);  // If it speaks TLS.
void set_up_demuxer(GstElement* element);  // It leaves other elements alone.
void set_up_video_decoder(GstElement* decoder);

[[nodiscard]] bool is_video_decoder(GstElementFactory* factory);
[[nodiscard]] DecoderInfo describe_decoder(GstElementFactory* factory);

}  // namespace vitrine::ui
