#include "ui/web/page_picture.h"

#include <algorithm>

#include "ui/web/protocol/shared_picture.h"

namespace vitrine::ui {

Bitmap PagePicture::joined() const {
    Bitmap all = Bitmap::transparent(size);
    for (const PlacedBitmap& tile : tiles) {
        const Rect rect = tile.rect();
        for (int y = 0; y < rect.height; ++y) {
            std::copy_n(tile.bitmap->row(y), rect.width, all.row(rect.y + y) + rect.x);
        }
    }
    return all;
}

std::shared_ptr<const PagePicture> read_page_picture(
    Extent size, const std::function<const uint32_t*(int y)>& row,
    const std::shared_ptr<const PagePicture>& before, std::string_view changed) {
    PagePicture picture{size};
    bool differs = false;
    for (const Rect& rect : web::tiles_of(size)) {
        const size_t index = picture.tiles.size();
        if (before && index < changed.size() && changed[index] == 0) {
            picture.tiles.push_back(before->tiles[index]);
            continue;
        }
        Bitmap tile{rect.extent()};
        tile.pixels.reserve(rect.extent().area());
        for (int y = rect.y; y < rect.bottom(); ++y) {
            const uint32_t* const start = row(y) + rect.x;
            tile.pixels.insert(tile.pixels.end(), start, start + rect.width);
        }
        tile.lay_over_black();
        if (before && before->tiles[index].bitmap->pixels == tile.pixels) {
            picture.tiles.push_back(before->tiles[index]);
        } else {
            picture.tiles.push_back({std::make_shared<Bitmap>(std::move(tile)), rect.origin()});
            differs = true;
        }
    }
    return differs ? std::make_shared<PagePicture>(std::move(picture)) : before;
}

}  // namespace vitrine::ui
