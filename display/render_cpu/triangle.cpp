#include "display/render_cpu/triangle.h"

#include <algorithm>
#include <cmath>

namespace vitrine::cpu {
namespace {

constexpr int64_t subpixels = 256;

struct Corner {
    int64_t x;
    int64_t y;
};

Corner snapped(const ImVec2& position) {
    constexpr float furthest = 1 << 22;  // keeps the products of two within 64 bits
    const auto snap = [&](float value) {
        return std::llrint(std::clamp(value, -furthest, furthest) * subpixels);
    };
    return {snap(position.x), snap(position.y)};
}

int64_t floor_divide(int64_t value, int64_t positive) {
    return value / positive - (value % positive < 0 ? 1 : 0);
}

// Twice the area between an edge and a pixel's centre; positive inside a clockwise triangle.
struct Edge {
    Edge(Corner from, Corner to)
        : per_column((from.y - to.y) * subpixels),
          per_row((to.x - from.x) * subpixels),
          at_origin((to.x - from.x) * (subpixels / 2 - from.y) -
                    (to.y - from.y) * (subpixels / 2 - from.x)) {}

    [[nodiscard]] int64_t at(int64_t x, int64_t y) const {
        return at_origin + per_column * x + per_row * y;
    }

    // Narrows a span of row `y` to the inside. A centre right on a top or left edge is inside.
    void trim(int y, int64_t& left, int64_t& right) const {
        const bool top_or_left = per_column > 0 || (per_column == 0 && per_row > 0);
        const int64_t start = at(0, y) - (top_or_left ? 0 : 1);
        if (per_column > 0) {
            left = std::max(left, -floor_divide(start, per_column));
        } else if (per_column < 0) {
            right = std::min(right, floor_divide(start, -per_column) + 1);
        } else if (start < 0) {
            right = left;
        }
    }

    int64_t per_column;
    int64_t per_row;
    int64_t at_origin;
};

// Blue, green, red and alpha, premultiplied, from 0 to 255.
using Channels = std::array<float, 4>;

Channels channels_of(uint32_t pixel) {
    const auto level = [&](int shift) { return static_cast<float>(pixel >> shift & 0xff); };
    return {level(0), level(8), level(16), level(24)};
}

Channels tint_of(ImU32 colour) {
    const auto [red, green, blue, alpha] = channels_of(colour);
    return {blue * alpha / 255, green * alpha / 255, red * alpha / 255, alpha};
}

Channels mix(const Channels& from, const Channels& to, float share) {
    Channels mixed{};
    for (size_t i = 0; i < mixed.size(); ++i) {
        mixed[i] = from[i] + (to[i] - from[i]) * share;
    }
    return mixed;
}

uint32_t over(const Channels& above, uint32_t pixel) {
    const Channels below = channels_of(pixel);
    uint32_t result = 0;
    for (size_t i = 0; i < below.size(); ++i) {
        const float level = above[i] + below[i] * (1 - above[3] / 255);
        result |= static_cast<uint32_t>(std::clamp(level + 0.5F, 0.F, 255.F)) << 8 * i;
    }
    return result;
}

Channels sample(const Bitmap& texture, float u, float v) {
    const auto texel = [&](float x, float y) {
        const auto within = [](float value, int size) {
            return static_cast<int>(std::clamp(value, 0.F, static_cast<float>(size - 1)));
        };
        return channels_of(
            texture.row(within(y, texture.size.height))[within(x, texture.size.width)]);
    };
    const float x = u * static_cast<float>(texture.size.width);
    const float y = v * static_cast<float>(texture.size.height);
    if (!texture.smooth) {
        return texel(x, y);
    }
    const float left = std::floor(x - 0.5F);
    const float top = std::floor(y - 0.5F);
    const auto row = [&](float at) {
        return mix(texel(left, at), texel(left + 1, at), x - 0.5F - left);
    };
    return texture.size.height == 1 ? row(0) : mix(row(top), row(top + 1), y - 0.5F - top);
}

// The colour of any pixel of a triangle.
class Shader {
public:
    Shader(const std::array<const ImDrawVert*, 3>& corners, const Bitmap* texture)
        : corners_(corners),
          tints_{tint_of(corners[0]->col), tint_of(corners[1]->col), tint_of(corners[2]->col)},
          texture_(texture) {}

    // From the weights of the second corner and the third.
    [[nodiscard]] Channels at(float second, float third) const {
        const auto between = [&](float a, float b, float c) {
            return a + (b - a) * second + (c - a) * third;
        };
        Channels colour{255, 255, 255, 255};
        if (texture_ != nullptr) {
            colour =
                sample(*texture_, between(corners_[0]->uv.x, corners_[1]->uv.x, corners_[2]->uv.x),
                       between(corners_[0]->uv.y, corners_[1]->uv.y, corners_[2]->uv.y));
        }
        for (size_t i = 0; i < colour.size(); ++i) {
            colour[i] *= between(tints_[0][i], tints_[1][i], tints_[2][i]) / 255;
        }
        return colour;
    }

private:
    std::array<const ImDrawVert*, 3> corners_;
    std::array<Channels, 3> tints_;
    const Bitmap* texture_;
};

}  // namespace

uint32_t premultiplied(ImU32 colour) {
    return over(tint_of(colour), 0);
}

void paint_triangle(const Canvas& canvas, std::array<const ImDrawVert*, 3> corners,
                    const Bitmap* texture) {
    std::array at{snapped(corners[0]->pos), snapped(corners[1]->pos), snapped(corners[2]->pos)};
    const Rect& area = canvas.area();
    const auto [highest, lowest] = std::minmax({at[0].y, at[1].y, at[2].y});
    const auto top = static_cast<int>(std::max<int64_t>(area.y, highest / subpixels));
    const auto bottom = static_cast<int>(std::min<int64_t>(area.bottom(), lowest / subpixels + 1));
    const int64_t twice_area =
        (at[1].x - at[0].x) * (at[2].y - at[0].y) - (at[1].y - at[0].y) * (at[2].x - at[0].x);
    if (top >= bottom || twice_area == 0) {
        return;
    }
    if (twice_area < 0) {
        std::swap(at[1], at[2]);
        std::swap(corners[1], corners[2]);
    }

    // Each lies opposite the corner with its index, and so gives that corner's weight.
    const std::array edges{Edge(at[1], at[2]), Edge(at[2], at[0]), Edge(at[0], at[1])};
    const float unit = 1 / static_cast<float>(std::abs(twice_area));
    const Shader shader(corners, texture);
    const bool flat = texture == nullptr && corners[0]->col == corners[1]->col &&
                      corners[0]->col == corners[2]->col;
    const uint32_t flat_colour = premultiplied(corners[0]->col);

    for (int y = top; y < bottom; ++y) {
        int64_t left = area.x;
        int64_t right = area.right();
        for (const Edge& edge : edges) {
            edge.trim(y, left, right);
        }
        if (flat && left < right) {
            canvas.clipped(from_edges(static_cast<int>(left), y, static_cast<int>(right), y + 1))
                .blend(flat_colour);
            continue;
        }
        for (int64_t x = left; x < right; ++x) {
            uint32_t& pixel = *canvas.at(static_cast<int>(x), y);
            pixel = over(shader.at(static_cast<float>(edges[1].at(x, y)) * unit,
                                   static_cast<float>(edges[2].at(x, y)) * unit),
                         pixel);
        }
    }
}

}  // namespace vitrine::cpu
