#include "ui/image/resampler.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace vitrine::ui {
namespace {

double catmull_rom(double distance) {
    const double x = std::abs(distance);
    if (x < 1) {
        return (1.5 * x - 2.5) * x * x + 1;
    }
    return x < 2 ? ((-0.5 * x + 2.5) * x - 4) * x + 2 : 0;
}

void add_scaled(std::array<float, 4>& sum, const std::array<float, 4>& pixel, float weight) {
    for (size_t channel = 0; channel < sum.size(); ++channel) {
        sum[channel] += pixel[channel] * weight;
    }
}

// The filter overshoots at edges, and a premultiplied colour may not exceed its alpha.
uint32_t pack(const std::array<float, 4>& pixel) {
    const auto level = [](float value, int most) {
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): negatives clamp to 0, and lround is a call
        return std::clamp(static_cast<int>(value + 0.5F), 0, most);
    };
    const int alpha = level(pixel[3], 255);
    return static_cast<uint32_t>(alpha) << 24 | level(pixel[0], alpha) << 16 |
           level(pixel[1], alpha) << 8 | level(pixel[2], alpha);
}

}  // namespace

Resampler::Resampler(Extent source, const Box& crop, Extent target)
    : columns_(make_taps(source.width, crop.x, crop.width, target.width)),
      rows_(make_taps(source.height, crop.y, crop.height, target.height)),
      is_copy_(std::ranges::all_of(columns_, &Taps::is_single) &&
               std::ranges::all_of(rows_, &Taps::is_single)),
      premultiplied_(source.width),
      filtered_(target.width),
      sums_(target.height),
      result_(Bitmap::transparent(target)) {}

// Both ends of the taps ascend from one target pixel to the next.
std::vector<Resampler::Taps> Resampler::make_taps(int source, double start, double length,
                                                  int target) {
    const double step = length / target;
    const double width = std::max(step, 1.0);
    const bool one_to_one = std::abs(step - 1) < 1e-9 && std::abs(start - std::round(start)) < 1e-6;
    const double reach = one_to_one ? 0.25 : 2 * width;

    std::vector<Taps> all(target);
    for (int i = 0; i < target; ++i) {
        const double centre = std::clamp(start + (i + 0.5) * step - 0.5, 0.0, source - 1.0);
        Taps& taps = all[i];
        taps.first = std::max(static_cast<int>(std::ceil(centre - reach)), 0);
        const int last = std::min(static_cast<int>(std::floor(centre + reach)), source - 1);

        double total = 0;
        for (int at = taps.first; at <= last; ++at) {
            total += taps.weights.emplace_back(catmull_rom((at - centre) / width));
        }
        for (float& weight : taps.weights) {
            weight = static_cast<float>(weight / total);
        }
    }
    return all;
}

void Resampler::add_row(int y, const uint8_t* rgba) {
    auto row = std::partition_point(rows_.begin(), rows_.end(),
                                    [&](const Taps& taps) { return taps.end() <= y; });
    if (row == rows_.end() || row->first > y) {
        return;
    }
    if (is_copy_) {
        for (; row != rows_.end() && row->first <= y; ++row) {
            copy_row(rgba, result_.row(static_cast<int>(row - rows_.begin())));
        }
        return;
    }
    filter_row(rgba);
    for (; row != rows_.end() && row->first <= y; ++row) {
        std::vector<Pixel>& sums = sums_[row - rows_.begin()];
        sums.resize(filtered_.size());
        const float weight = row->weights[y - row->first];
        for (size_t x = 0; x < sums.size(); ++x) {
            add_scaled(sums[x], filtered_[x], weight);
        }
    }
}

void Resampler::add_image(const uint8_t* rgba, size_t stride, int height) {
    for (int y = 0; y < height; ++y) {
        add_row(y, rgba + y * stride);
        finish_rows_above(y + 1);
    }
}

void Resampler::filter_row(const uint8_t* rgba) {
    for (int x = columns_.front().first; x < columns_.back().end(); ++x) {
        const uint8_t* const bytes = rgba + size_t{4} * x;
        const float alpha = bytes[3];
        const float cover = alpha / 255;
        premultiplied_[x] = {static_cast<float>(bytes[0]) * cover,
                             static_cast<float>(bytes[1]) * cover,
                             static_cast<float>(bytes[2]) * cover, alpha};
    }
    for (size_t x = 0; x < columns_.size(); ++x) {
        Pixel sum{};
        const Pixel* source = &premultiplied_[columns_[x].first];
        for (const float weight : columns_[x].weights) {
            add_scaled(sum, *source++, weight);
        }
        filtered_[x] = sum;
    }
}

// The parts of an interlaced row have no pixel in common, so they can be merged bit by bit.
void Resampler::copy_row(const uint8_t* rgba, uint32_t* to) const {
    for (const Taps& column : columns_) {
        const uint8_t* const bytes = rgba + size_t{4} * column.first;
        const uint32_t alpha = bytes[3];
        const auto level = [&](size_t channel) -> uint32_t {
            return alpha == 255 ? bytes[channel] : (bytes[channel] * alpha + 127) / 255;
        };
        *to++ |= alpha << 24 | level(0) << 16 | level(1) << 8 | level(2);
    }
}

void Resampler::finish_rows_above(int y) {
    for (; finished_rows_ < result_.size.height && rows_[finished_rows_].end() <= y;
         ++finished_rows_) {
        const std::vector<Pixel> sums = std::move(sums_[finished_rows_]);
        std::transform(sums.begin(), sums.end(), result_.row(finished_rows_), pack);
    }
}

Bitmap Resampler::finish() && {
    finish_rows_above(INT_MAX);
    return std::move(result_);
}

}  // namespace vitrine::ui
