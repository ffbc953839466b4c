#include "display/render_cpu/yuv.h"

#include <algorithm>
#include <cmath>

namespace vitrine::cpu {
namespace {

// Filtered chroma keeps four bits below the point, and the matrix twelve.
constexpr int chroma_bits = 4;
constexpr int matrix_bits = 12;

// Cb or Cr, brought to the luma's size one row at a time.
class ChromaRows {
public:
    ChromaRows(const ImageBuffer& frame, const uint8_t* samples, size_t plane)
        : samples_(samples),
          stride_(frame.planes[plane].stride),
          step_(frame.bytes_per_sample(plane)),
          size_(frame.size_of(plane)),
          at_left_(frame.chroma_at_left),
          half_(size_.width + 2),
          full_(size_t{2} * size_.width) {}

    const int16_t* row(int y) {
        const int other = std::clamp(y / 2 + (y % 2 == 0 ? -1 : 1), 0, size_.height - 1);
        const uint8_t* const near = samples_ + ptrdiff_t{y / 2} * stride_;
        const uint8_t* const far = samples_ + ptrdiff_t{other} * stride_;
        step_ == 1 ? mix_rows<1>(near, far) : mix_rows<2>(near, far);
        half_.front() = half_[1];
        half_.back() = half_[size_.width];

        const auto before = static_cast<int16_t>(at_left_ ? 0 : 1);
        const auto after = static_cast<int16_t>(at_left_ ? 2 : 1);
        const int16_t* const half = half_.data();
        int16_t* const full = full_.data();
        for (ptrdiff_t x = 0, width = size_.width; x < width; ++x) {
            full[2 * x] = static_cast<int16_t>((4 - before) * half[x + 1] + before * half[x]);
            full[2 * x + 1] = static_cast<int16_t>((4 - after) * half[x + 1] + after * half[x + 2]);
        }
        return full;
    }

private:
    template <ptrdiff_t step>
    void mix_rows(const uint8_t* near, const uint8_t* far) {
        int16_t* const half = &half_[1];
        for (ptrdiff_t x = 0, width = size_.width; x < width; ++x) {
            half[x] = static_cast<int16_t>(3 * near[x * step] + far[x * step]);
        }
    }

    const uint8_t* samples_;
    int stride_;
    int step_;
    Extent size_;
    bool at_left_;
    std::vector<int16_t> half_;  // with its end samples twice
    std::vector<int16_t> full_;
};

// One row of the colour matrix, for samples with `chroma_bits`.
struct Weights {
    explicit Weights(const std::array<float, 4>& row)
        : luma(scaled(row[0])),
          cb(scaled(row[1])),
          cr(scaled(row[2])),
          offset(static_cast<int>(std::lround((row[3] * 255 + 0.5) * (1 << shift)))) {}

    [[nodiscard]] uint32_t level(int16_t y, int16_t u, int16_t v) const {
        return std::clamp((luma * y + cb * u + cr * v + offset) >> shift, 0, 255);
    }

    static int16_t scaled(float weight) {
        return static_cast<int16_t>(std::lround(weight * (1 << matrix_bits)));
    }

    static constexpr int shift = chroma_bits + matrix_bits;
    int16_t luma;
    int16_t cb;
    int16_t cr;
    int offset;
};

}  // namespace

void convert_to_rgb(const ImageBuffer& frame, Bitmap& rgb) {
    rgb.size = frame.size;
    rgb.pixels.resize(frame.size.area());
    const size_t last = frame.plane_count() - 1;
    const std::array planes{frame.map(0), frame.map(1), frame.map(last)};
    if (std::count(planes.begin(), planes.end(), nullptr) > 0) {
        std::fill(rgb.pixels.begin(), rgb.pixels.end(), 0xff000000);
        return;
    }
    ChromaRows cb_rows(frame, planes[1], 1);
    ChromaRows cr_rows(frame, planes[2] + (frame.is_interleaved() ? 1 : 0), last);

    const auto matrix = frame.to_rgb();
    const Weights red(matrix[0]);
    const Weights green(matrix[1]);
    const Weights blue(matrix[2]);
    for (int y = 0; y < frame.size.height; ++y) {
        const uint8_t* const luma = planes[0] + ptrdiff_t{y} * frame.planes[0].stride;
        const int16_t* const cb = cb_rows.row(y);
        const int16_t* const cr = cr_rows.row(y);
        uint32_t* const to = rgb.row(y);
        for (int x = 0, width = frame.size.width; x < width; ++x) {
            const auto bright = static_cast<int16_t>(luma[x] << chroma_bits);
            to[x] = 0xff000000 | red.level(bright, cb[x], cr[x]) << 16 |
                    green.level(bright, cb[x], cr[x]) << 8 | blue.level(bright, cb[x], cr[x]);
        }
    }
}

}  // namespace vitrine::cpu
