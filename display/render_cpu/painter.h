#pragma once

#include <map>

#include "display/render_cpu/canvas.h"
#include "display/screen/composition.h"

namespace vitrine::cpu {

// Paints layers in strips that stay in the cache, and writes each finished strip out once. A layer
// that is scaled, translucent or scrolled has an image of its own, kept up to date by damage alone.
class Painter {
public:
    // Tells of each frame's layers, whether or not they are painted.
    void note_changes(std::span<const LayerFrame> layers);

    // Returns how many pixels that took, those of layers' own images included.
    int64_t paint(const Target& target, const Region& region, std::span<const ComposedLayer> parts,
                  std::span<const LayerFrame> layers);

private:
    // What is kept of a layer. Either bitmap may be empty.
    struct LayerCache {
        Bitmap image;
        Region stale;
        Bitmap video;
        std::weak_ptr<const ImageBuffer> frame;  // that `video` holds
    };

    // A part's image or one of its drawings, which shows in the rectangle being painted.
    struct PaintItem {
        const ComposedLayer* part;
        Bitmap* image;  // the layer's own; if null, `drawing` is set
        const Drawing* drawing;
    };

    void paint_rect(const Target& target, const Rect& rect, std::span<const ComposedLayer> parts,
                    std::span<const LayerFrame> layers);
    [[nodiscard]] bool convert_in_place(const Target& target, const Rect& rect,
                                        std::span<const LayerFrame> layers) const;
    void apply(const Canvas& strip, const PaintItem& item);
    int64_t update_image(const LayerFrame& layer);
    void draw(const Canvas& canvas, uint64_t layer, const Drawing& drawing);

    std::map<uint64_t, LayerCache> caches_;  // by layer id
    std::vector<PaintItem> items_;  // top first; a member, so that its memory is used again
    std::vector<uint32_t> strip_;
};

}  // namespace vitrine::cpu
