#pragma once

#include "runtime/modules/video/pipeline.h"

namespace vitrine::ui {

// Memory for the pool of a libav decoder, in which a copy of a frame shares its pixels.
//
// Such a decoder keeps each reference frame mapped for writing, although it writes nothing more
// once the frame is out. GStreamer therefore copies the whole frame, into fresh pages, only to give
// it a time stamp. Memory from here is not copied, but moves to other pixels when the pool next
// hands it out to be written.
[[nodiscard]] GstOwned<GstAllocator> make_frame_allocator();

}  // namespace vitrine::ui
