// All arithmetic is in 16 bits and every loop is plain, so that the compiler turns them into SSE2
// or NEON, eight pixels at a time.

#include "display/render_cpu/yuv.h"

#include <algorithm>
#include <cmath>

namespace vitrine::cpu {
namespace {

// Samples are scaled by 128 and weights by 8192, so the high half of a product is in sixteenths.
constexpr int sample_scale = 128;
constexpr int weight_scale = 8192;
constexpr int level_bits = 4;

int16_t high_half(int16_t a, int16_t b) {
    return static_cast<int16_t>(a * b >> 16);
}

// Cb or Cr for the columns of an area, brought to the luma's size one row at a time. The results
// are scaled, and are 0 for grey.
class ChromaRows {
public:
    ChromaRows(const ImageBuffer& frame, const uint8_t* samples, size_t plane, const Rect& area)
        : samples_(samples),
          stride_(frame.planes[plane].stride),
          step_(frame.bytes_per_sample(plane)),
          size_(frame.size_of(plane)),
          at_left_(frame.chroma_at_left),
          first_(area.x / 2),
          count_((area.right() + 1) / 2 - first_),
          skipped_(area.x % 2),
          half_(count_ + 2),
          full_(2 * count_) {}

    const int16_t* row(int y) {
        const int other = std::clamp(y / 2 + (y % 2 == 0 ? -1 : 1), 0, size_.height - 1);
        const uint8_t* const near = samples_ + ptrdiff_t{y / 2} * stride_;
        const uint8_t* const far = samples_ + ptrdiff_t{other} * stride_;
        step_ == 1 ? mix_rows<1>(near, far) : mix_rows<2>(near, far);
        at_left_ ? widen<0, 2>() : widen<1, 1>();
        return &full_[skipped_];
    }

private:
    template <ptrdiff_t step>
    void mix_rows(const uint8_t* near, const uint8_t* far) {
        const auto mixed = [&](ptrdiff_t x) {
            return static_cast<int16_t>((3 * near[x * step] + far[x * step] - 4 * 128) *
                                        (sample_scale / 16));
        };
        int16_t* __restrict const half = &half_[1];
        for (ptrdiff_t x = 0, first = first_, count = count_; x < count; ++x) {
            half[x] = mixed(first + x);
        }
        half_.front() = mixed(std::max<ptrdiff_t>(first_ - 1, 0));
        half_.back() = mixed(std::min<ptrdiff_t>(first_ + count_, size_.width - 1));
    }

    // The two weights are those of the neighbours, in quarters.
    template <int before, int after>
    void widen() {
        const int16_t* __restrict const half = half_.data();
        int16_t* __restrict const full = full_.data();
        for (ptrdiff_t x = 0, count = count_; x < count; ++x) {
            full[2 * x] = static_cast<int16_t>((4 - before) * half[x + 1] + before * half[x]);
            full[2 * x + 1] = static_cast<int16_t>((4 - after) * half[x + 1] + after * half[x + 2]);
        }
    }

    const uint8_t* samples_;
    int stride_;
    int step_;
    Extent size_;
    bool at_left_;
    ptrdiff_t first_;  // these two count chroma samples
    ptrdiff_t count_;
    int skipped_;                // 1 if the area starts in the middle of one
    std::vector<int16_t> half_;  // with a neighbour at each end
    std::vector<int16_t> full_;
};

struct Weights {
    int16_t luma;
    int16_t red_from_cr;
    int16_t green_from_cb;
    int16_t green_from_cr;
    int16_t blue_from_cb;
    int16_t offset;  // in sixteenths, with what rounds the sum
};

Weights weights_of(const ImageBuffer& frame) {
    const auto [red, green, blue] = frame.to_rgb();
    const auto scaled = [](float weight) {
        return static_cast<int16_t>(std::lround(weight * weight_scale));
    };
    const float black = red[3] * 255 + red[2] * 128;
    return {scaled(red[0]),   scaled(red[2]),  scaled(green[1]),
            scaled(green[2]), scaled(blue[1]), static_cast<int16_t>(std::lround(black * 16) + 9)};
}

uint16_t to_level(int sixteenths) {
    const auto level = static_cast<int16_t>(static_cast<int16_t>(sixteenths) >> level_bits);
    return static_cast<uint16_t>(std::min<int16_t>(std::max<int16_t>(level, 0), 255));
}

void convert_row(const uint8_t* __restrict luma, const int16_t* __restrict cb,
                 const int16_t* __restrict cr, Weights by, ptrdiff_t width,
                 uint32_t* __restrict pixels) {
    using Half [[gnu::may_alias]] = uint16_t;  // DRM's formats, as our targets, are little-endian
    Half* const to = reinterpret_cast<Half*>(pixels);
    for (ptrdiff_t x = 0; x < width; ++x) {
        const int grey =
            high_half(static_cast<int16_t>(luma[x] * sample_scale), by.luma) + by.offset;
        const uint16_t red = to_level(grey + high_half(cr[x], by.red_from_cr));
        const uint16_t green = to_level(grey + high_half(cb[x], by.green_from_cb) +
                                        high_half(cr[x], by.green_from_cr));
        const uint16_t blue = to_level(grey + high_half(cb[x], by.blue_from_cb));
        to[2 * x] = static_cast<uint16_t>(green << 8 | blue);
        to[2 * x + 1] = static_cast<uint16_t>(0xff00 | red);
    }
}

// On x86-64 there is a second copy with AVX2, which the loader picks. ThreadSanitizer starts too
// late for that.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
[[gnu::target_clones("avx2", "default"), gnu::flatten]]
#endif
void convert_rows(const ImageBuffer& frame, const uint8_t* luma, ChromaRows& cb, ChromaRows& cr,
                  const Canvas& canvas) {
    const Rect& area = canvas.area();
    const Weights weights = weights_of(frame);
    for (int y = area.y; y < area.bottom(); ++y) {
        convert_row(luma + ptrdiff_t{y} * frame.planes[0].stride + area.x, cb.row(y), cr.row(y),
                    weights, area.width, canvas.at(area.x, y));
    }
}

}  // namespace

void convert_to_rgb(const ImageBuffer& frame, const Canvas& canvas) {
    const Rect& area = canvas.area();
    const size_t last = frame.plane_count() - 1;
    const std::array planes{frame.map(0), frame.map(1), frame.map(last)};
    if (area.empty() || std::count(planes.begin(), planes.end(), nullptr) > 0) {
        canvas.fill(0xff000000);
        return;
    }
    ChromaRows cb(frame, planes[1], 1, area);
    ChromaRows cr(frame, planes[2] + (frame.is_interleaved() ? 1 : 0), last, area);
    convert_rows(frame, planes[0], cb, cr, canvas);
}

}  // namespace vitrine::cpu
