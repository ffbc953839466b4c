#pragma once

#include <vector>

#include "base/owned.h"
#include "display/geometry/rect.h"

namespace vitrine::web {

inline constexpr int max_page_side = 8192;

// Cuts a picture into the tiles whose changes are reported, in rows from the top.
[[nodiscard]] std::vector<Rect> tiles_of(Extent size);

// Memory that the browser paints and the sign reads: rows of 0xXXRRGGBB without padding. Both
// constructors throw std::system_error.
class SharedPicture : NonCopyable {
public:
    // For the sign. The size is sealed, so the browser cannot make a read of it fault.
    explicit SharedPicture(Extent size);

    // For the browser, with the descriptor that the sign has sent.
    SharedPicture(Extent size, UniqueFd memory);

    ~SharedPicture();

    [[nodiscard]] int fd() const { return memory_.get(); }
    [[nodiscard]] Extent size() const { return size_; }
    [[nodiscard]] uint32_t* row(int y) const {
        return pixels_ + static_cast<size_t>(y) * size_.width;
    }

private:
    Extent size_;
    UniqueFd memory_;
    uint32_t* pixels_;
};

}  // namespace vitrine::web
