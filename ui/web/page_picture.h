#pragma once

#include <functional>
#include <string_view>

#include "display/frame/bitmap.h"

namespace vitrine::ui {

// A web page at one time, in opaque tiles. A tile that has not changed is shared with the picture
// before, so it is neither compared for damage nor uploaded again.
struct PagePicture {
    Extent size;
    std::vector<PlacedBitmap> tiles;

    [[nodiscard]] Bitmap joined() const;
};

// Reads a picture from rows of 0xXXRRGGBB. `changed` has a byte for each tile, and where that is
// zero the tile of `before` is kept unread. If no pixel differs, the result is `before` itself.
[[nodiscard]] std::shared_ptr<const PagePicture> read_page_picture(
    Extent size, const std::function<const uint32_t*(int y)>& row,
    const std::shared_ptr<const PagePicture>& before = nullptr, std::string_view changed = "");

}  // namespace vitrine::ui
