#include "display/scanout/panel/compose.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "display/scanout/panel/yuv_reader.h"

namespace vitrine::scanout {
namespace {

uint32_t from_rgb565(const std::byte* bytes) {
    uint16_t pixel = 0;
    std::memcpy(&pixel, bytes, sizeof pixel);
    const auto widen = [](uint32_t value, uint32_t most) {
        return (value * 255 + most / 2) / most;
    };
    return 0xff000000 | widen(pixel >> 11, 31) << 16 | widen((pixel >> 5) & 63, 63) << 8 |
           widen(pixel & 31, 31);
}

// The point of src that lands at (u, v) of dst, each measured from 0 to 1.
std::pair<double, double> unturn(double u, double v, Rotation rotation) {
    switch (rotation) {
    case Rotation::quarter:
        return {v, 1 - u};
    case Rotation::half:
        return {1 - u, 1 - v};
    case Rotation::three_quarters:
        return {1 - v, u};
    case Rotation::none:
        break;
    }
    return {u, v};
}

}  // namespace

// Premultiplied, from 0 to 255.
struct PlaneCopy::Colour {
    float blue;
    float green;
    float red;
    float alpha;

    static Colour of(uint32_t pixel) {
        return {static_cast<float>(pixel & 0xff), static_cast<float>((pixel >> 8) & 0xff),
                static_cast<float>((pixel >> 16) & 0xff), static_cast<float>(pixel >> 24)};
    }

    [[nodiscard]] uint32_t pixel() const {
        const auto level = [](float value) {
            return static_cast<uint32_t>(std::min(value + 0.5F, 255.F));
        };
        return 0xff000000 | level(red) << 16 | level(green) << 8 | level(blue);
    }

    Colour operator*(float by) const { return {blue * by, green * by, red * by, alpha * by}; }
    Colour operator+(const Colour& other) const {
        return {blue + other.blue, green + other.green, red + other.red, alpha + other.alpha};
    }
};

void PlaneCopy::take(const PlaneState& state) {
    const BufferLayout& layout = state.buffer->layout();
    placement_ = state.placement;
    if (is_yuv(layout.format)) {
        yuv_ = yuv_ && state.damage.empty() ? yuv_ : state.buffer;
        size_ = {};
        rows_.clear();
        return;
    }
    yuv_.reset();
    if (size_ != layout.size) {
        size_ = layout.size;
        rows_.assign(size_.height, std::make_shared<Row>(size_.width));
    }
    for (const Rect& rect : state.damage.rects()) {
        for (int y = rect.y; y < rect.bottom(); ++y) {
            take_row(*state.buffer, y, rect.x, rect.width);
        }
    }
}

void PlaneCopy::take_row(const Buffer& buffer, int y, int left, int width) {
    const BufferLayout& layout = buffer.layout();
    const size_t pixel_size = bytes_per_pixel(layout.format);
    const std::byte* const from = &buffer.bytes()[size_t{layout.pitch()} * y + left * pixel_size];
    const bool deep = layout.format != DRM_FORMAT_RGB565;
    std::shared_ptr<Row>& row = rows_[y];
    if (row.use_count() > 1) {
        if (deep && y > 0 && width == size_.width &&
            std::memcmp(rows_[y - 1]->data(), from, width * pixel_size) == 0) {
            row = rows_[y - 1];
            return;
        }
        row = std::make_shared<Row>(*row);
    }
    if (deep) {
        std::memcpy(&(*row)[left], from, width * pixel_size);
        return;
    }
    for (int x = 0; x < width; ++x) {
        (*row)[left + x] = from_rgb565(from + x * pixel_size);
    }
}

PlaneCopy::Colour PlaneCopy::texel(int x, int y) const {
    const Rect& src = placement_.src;
    const size_t column = src.x + std::clamp(x, 0, src.width - 1);
    const size_t row = src.y + std::clamp(y, 0, src.height - 1);
    const Colour stored = Colour::of((*rows_[row])[column]);

    Colour colour = placement_.blend == Blend::coverage ? stored * (stored.alpha / 255) : stored;
    colour.alpha = placement_.blend == Blend::opaque ? 255 : stored.alpha;
    return colour;
}

PlaneCopy::Colour PlaneCopy::sample(double u, double v) const {
    const double x = u * placement_.src.width - 0.5;
    const double y = v * placement_.src.height - 0.5;
    const auto left = static_cast<int>(std::floor(x));
    const auto top = static_cast<int>(std::floor(y));
    const auto across = static_cast<float>(x - left);
    const auto down = static_cast<float>(y - top);

    const auto row = [&](int at) {
        return texel(left, at) * (1 - across) + texel(left + 1, at) * across;
    };
    return row(top) * (1 - down) + row(top + 1) * down;
}

void PlaneCopy::compose_onto(Screenshot& screen) const {
    if (!yuv_) {
        blend_rows_onto(screen);
        return;
    }
    PlaneCopy converted;
    converted.placement_ = placement_;
    for (Row& row : read_yuv(*yuv_, placement_.colours)) {
        converted.rows_.push_back(std::make_shared<Row>(std::move(row)));
    }
    converted.blend_rows_onto(screen);
}

void PlaneCopy::blend_rows_onto(Screenshot& screen) const {
    const Rect& dst = placement_.dst;
    const bool one_to_one =
        placement_.rotation == Rotation::none && placement_.src.extent() == dst.extent();

    for (int y = 0; y < dst.height; ++y) {
        uint32_t* row = &screen.pixels[static_cast<size_t>(dst.y + y) * screen.size.width + dst.x];
        for (int x = 0; x < dst.width; ++x) {
            const auto [u, v] =
                unturn((x + 0.5) / dst.width, (y + 0.5) / dst.height, placement_.rotation);
            const Colour above =
                (one_to_one ? texel(x, y) : sample(u, v)) * static_cast<float>(placement_.alpha);
            row[x] = (above + Colour::of(row[x]) * (1 - above.alpha / 255)).pixel();
        }
    }
}

void reduce_to_levels(Screenshot& screen, const ColourLevels& levels) {
    if (levels == ColourLevels()) {
        return;
    }
    const auto reduce = [](uint32_t value, uint32_t count) {
        const uint32_t most = count - 1;
        return (value * count / 256 * 255 + most / 2) / most;
    };
    for (uint32_t& pixel : screen.pixels) {
        uint32_t red = (pixel >> 16) & 0xff;
        uint32_t green = (pixel >> 8) & 0xff;
        uint32_t blue = pixel & 0xff;
        if (levels.grey) {
            red = green = blue = (3 * red + 6 * green + blue) / 10;  // as in drm_format_helper.c
        }
        pixel = 0xff000000 | reduce(red, levels.red) << 16 | reduce(green, levels.green) << 8 |
                reduce(blue, levels.blue);
    }
}

}  // namespace vitrine::scanout
