#include "display/frame/video_frame.h"

namespace vitrine {

Extent VideoFrame::size_of(size_t plane) const {
    return plane == 0 ? size : Extent{(size.width + 1) / 2, (size.height + 1) / 2};
}

std::array<std::array<float, 4>, 3> VideoFrame::to_rgb() const {
    const double luma_gain = full_range ? 1 : 255.0 / 219;
    const double chroma_gain = full_range ? 1 : 255.0 / 224;
    const double black = full_range ? 0 : 16.0 / 255;
    const auto row = [&](double cb, double cr) {
        const double offset = -luma_gain * black - chroma_gain * (cb + cr) * 128 / 255;
        return std::array{static_cast<float>(luma_gain), static_cast<float>(chroma_gain * cb),
                          static_cast<float>(chroma_gain * cr), static_cast<float>(offset)};
    };

    const double red = 2 * (1 - red_weight);
    const double blue = 2 * (1 - blue_weight);
    const double green_weight = 1 - red_weight - blue_weight;
    return {row(0, red), row(-blue * blue_weight / green_weight, -red * red_weight / green_weight),
            row(blue, 0)};
}

}  // namespace vitrine
