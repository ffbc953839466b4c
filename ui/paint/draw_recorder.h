#pragma once

#include "display/frame/layer_frame.h"
#include "display/geometry/rotation.h"
#include "ui/paint/orientation.h"
#include "ui/style/values.h"

namespace vitrine::ui {

// How a layer's own pixels map to the image that holds it.
struct ImageMapping {
    Transform to_image;  // upright
    Extent size;         // of the image, upright
    Rotation rotation = Rotation::none;

    bool operator==(const ImageMapping&) const = default;
};

// Evenly spaced colours along a line.
struct Gradient {
    std::vector<Color> colors;
    double angle = 180;  // as in CSS: 0 runs upward, 90 to the right
};

// A point in a layer's pixels.
struct PointF {
    double x = 0;
    double y = 0;
};

// One thing that was drawn, with enough to tell whether it is the same as before.
struct DrawRecord {
    Rect bounds;         // in the upright image
    uint64_t hash = 0;   // of a shape's vertices and colours
    PlacedBitmap stamp;  // of a bitmap
};

struct Recording {
    Drawing drawing;
    std::vector<DrawRecord> records;
    Rect solid;  // the largest area that is known to be opaque
};

// What a widget draws on. Boxes and lengths are in the layer's pixels, and are snapped to the
// image's, so that edges are sharp at any scale.
class DrawRecorder {
public:
    explicit DrawRecorder(const ImageMapping& mapping);

    [[nodiscard]] double scale() const { return mapping_.to_image.scale_y; }
    [[nodiscard]] Rect pixels(const Box& box) const {
        return round_edges(mapping_.to_image.apply(box));
    }
    [[nodiscard]] Rect image() const { return visible_; }

    // From here on, `image` is no more than this.
    void clip_to(const Box& box) { clip_to_pixels(pixels(box)); }
    void clip_to_pixels(const Rect& rect);

    void fill_all(Color color);
    void fill_all(const std::shared_ptr<const ImageBuffer>& frame, Orientation orientation);
    void fill(const Box& box, Color color, double radius = 0);
    void fill(const Box& box, const Gradient& gradient, double radius = 0);
    void outline(const Box& box, Color color, double width, double radius = 0);

    void line(const std::vector<PointF>& points, Color color, double width);

    // In the image's pixels.
    void stamp(PlacedBitmap stamp, bool opaque = false);

    // Adds another draw list, in the image's pixels. `atlas` is its one texture, or null.
    void copy(const ImDrawList& other, const std::shared_ptr<const Bitmap>& atlas,
              double opacity = 1);

    [[nodiscard]] Recording finish() &&;

private:
    void fill_and_mark(const Rect& rect, Color color, double radius);
    void fill_pixels(const Rect& rect, Color color, double radius);
    void use_bitmap(const std::shared_ptr<const Bitmap>& bitmap);
    void mark_shape(int first_vertex, uint64_t seed = 0);
    void note_solid(const Rect& rect);

    ImageMapping mapping_;
    Rect visible_;
    Recording result_;
    ImDrawList& list_;
};

// Returns the pixels of the upright image that differ between two recordings.
[[nodiscard]] Region differences(std::span<const DrawRecord> before,
                                 std::span<const DrawRecord> after);

}  // namespace vitrine::ui
