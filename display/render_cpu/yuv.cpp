// All arithmetic is in 16 bits and every loop is plain, so that the compiler turns them into SSE2
// or NEON, eight pixels at a time.

#include "display/render_cpu/yuv.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

namespace vitrine::cpu {
namespace {

// Samples are scaled by 128 and weights by 8192, so the high half of a product is in sixteenths.
constexpr int sample_scale = 128;
constexpr int weight_scale = 8192;
constexpr int level_bits = 4;

int16_t high_half(int16_t a, int16_t b) {
    return static_cast<int16_t>(a * b >> 16);
}

// The last two rows that were wanted of a chroma plane, for the columns of an area and one more
// each side. Each is used four times, and a decoder's memory may be uncached, so it is read only
// once.
class RecentRows {
public:
    RecentRows(const ImageBuffer& frame, const uint8_t* samples, size_t plane, const Rect& area)
        : samples_(samples),
          stride_(frame.planes[plane].stride),
          step_(frame.bytes_per_sample(plane)),
          first_(std::max(area.x / 2 - 1, 0) * step_),
          end_(std::min((area.right() + 1) / 2 + 1, frame.size_of(plane).width) * step_),
          copies_(2 * end_) {}

    // Only the columns of the area may be read from the result.
    const uint8_t* row(int y) {
        uint8_t* const copy = &copies_[y % 2 * end_];
        if (std::exchange(held_[y % 2], y) != y) {
            std::memcpy(copy + first_, samples_ + y * stride_ + first_, end_ - first_);
        }
        return copy;
    }

private:
    const uint8_t* samples_;
    ptrdiff_t stride_;
    ptrdiff_t step_;
    ptrdiff_t first_;  // these two count bytes
    ptrdiff_t end_;
    std::vector<uint8_t> copies_;
    std::array<int, 2> held_{-1, -1};
};

// Cb or Cr for the columns of an area, brought to the luma's size one row at a time. The results
// are scaled, and are 0 for grey.
class ChromaRows {
public:
    // `channel` is the place of the wanted byte in each sample.
    ChromaRows(const ImageBuffer& frame, RecentRows& rows, int channel, const Rect& area)
        : rows_(rows),
          channel_(channel),
          step_(frame.bytes_per_sample(1)),
          size_(frame.size_of(1)),
          at_left_(frame.chroma_at_left),
          first_(area.x / 2),
          count_((area.right() + 1) / 2 - first_),
          skipped_(area.x % 2),
          half_(count_ + 2),
          full_(2 * count_) {}

    const int16_t* row(int y) {
        const int other = std::clamp(y / 2 + (y % 2 == 0 ? -1 : 1), 0, size_.height - 1);
        const uint8_t* const near = rows_.row(y / 2) + channel_;
        const uint8_t* const far = rows_.row(other) + channel_;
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

    RecentRows& rows_;
    int channel_;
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
    RecentRows second(frame, planes[1], 1, area);
    RecentRows third(frame, planes[2], last, area);
    ChromaRows cb(frame, second, 0, area);
    ChromaRows cr(frame, frame.is_interleaved() ? second : third, frame.is_interleaved() ? 1 : 0,
                  area);
    convert_rows(frame, planes[0], cb, cr, canvas);
}

}  // namespace vitrine::cpu
