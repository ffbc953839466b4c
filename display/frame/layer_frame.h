#pragma once

#include <imgui.h>

#include <optional>
#include <span>
#include <string_view>

#include "display/buffer/image_buffer.h"
#include "display/frame/bitmap.h"
#include "display/geometry/layer_shape.h"

// What the scene hands to a screen. All is in the orientation in which the screen is scanned.
namespace vitrine {

// A texture's id is a pointer up to Dear ImGui 1.91.3, and an integer from then on.
[[nodiscard]] inline const void* texture_of(const ImDrawCmd& command) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return reinterpret_cast<const void*>(command.GetTexID());
}

// What one widget drew, in the pixels of its layer's image.
struct Drawing {
    // A command's texture points to one of `bitmaps` or to `frame`, or is null for plain colour.
    std::unique_ptr<ImDrawList> list;
    std::vector<std::shared_ptr<const Bitmap>> bitmaps;
    std::shared_ptr<const ImageBuffer> frame;
    Rect bounds;
    std::optional<ImU32> flat;  // the opaque colour, if all that it does is fill `bounds` with one

    [[nodiscard]] bool shows_frame(const ImDrawCmd& command) const {
        return frame && texture_of(command) == frame.get();
    }
};

[[nodiscard]] Rect clip_of(const ImDrawCmd& command);

// The frame that a drawing shows upright and pixel for pixel in an image of this size, or null.
[[nodiscard]] const ImageBuffer* plain_frame_of(const Drawing& drawing, Extent image);

struct LayerFrame {
    uint64_t id = 0;  // stays the same for as long as `dirty` tells all that changed
    std::string_view name;
    LayerShape shape;
    std::span<const Drawing> drawings;  // bottom first
    Region dirty;                       // in the layer's image, since it was last shown

    // Call this only if the shape has a `buffer`.
    [[nodiscard]] const std::shared_ptr<const ImageBuffer>& buffer() const {
        return drawings.back().frame;
    }
};

}  // namespace vitrine
