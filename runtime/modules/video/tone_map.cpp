// The transfer functions are those of ITU-R BT.2100, and the level of white is that of BT.2408.

#include "runtime/modules/video/tone_map.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace vitrine::ui {
namespace {

using Rgb = std::array<double, 3>;

constexpr int levels = 1024;
constexpr int grid_step = 32;
constexpr int grid_side = levels / grid_step + 1;
constexpr int gamma_steps = 4095;
constexpr double white_nits = 203;

double pq_to_nits(double signal) {
    const double power = std::pow(signal, 1 / 78.84375);
    return 10'000 * std::pow(std::max(power - 0.8359375, 0.0) / (18.8515625 - 18.6875 * power),
                             1 / 0.1593017578125);
}

double hlg_to_scene_light(double signal) {
    return signal <= 0.5 ? signal * signal / 3
                         : (std::exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

// Returns the light of each BT.2020 primary, where diffuse white is 1.
Rgb to_light(double luma, double cb, double cr, bool is_hlg) {
    Rgb rgb{luma + 1.4746 * cr, luma - 0.164553 * cb - 0.571353 * cr, luma + 1.8814 * cb};
    for (double& value : rgb) {
        value = (is_hlg ? hlg_to_scene_light : pq_to_nits)(std::clamp(value, 0.0, 1.0));
    }

    // HLG is shown as a display of 1000 cd/m² shows it, whose system gamma is 1.2.
    const double luminance = 0.2627 * rgb[0] + 0.6780 * rgb[1] + 0.0593 * rgb[2];
    const double gain = (is_hlg ? 1000 * std::pow(luminance, 0.2) : 1) / white_nits;
    return {rgb[0] * gain, rgb[1] * gain, rgb[2] * gain};
}

// Returns the light of each BT.709 primary, up to 1. It is negative for a colour outside that
// gamut.
Rgb to_sdr_light(const Rgb& light) {
    const auto& [red, green, blue] = light;
    Rgb rgb{1.6605 * red - 0.5876 * green - 0.0728 * blue,
            -0.1246 * red + 1.1329 * green - 0.0083 * blue,
            -0.0182 * red - 0.1006 * green + 1.1187 * blue};

    constexpr double knee = 0.75;
    const double peak = std::ranges::max(rgb);
    const double excess = (peak - knee) / (1 - knee);
    const double gain = peak > knee ? (knee + (1 - knee) * excess / (1 + excess)) / peak : 1;
    return {rgb[0] * gain, rgb[1] * gain, rgb[2] * gain};
}

std::array<float, 3> map_colour(int luma, int cb, int cr, const GstVideoColorimetry& colours) {
    const bool full = colours.range == GST_VIDEO_COLOR_RANGE_0_255;
    const double chroma_span = full ? 1023 : 896;
    const auto [red, green, blue] = to_sdr_light(
        to_light(full ? luma / 1023.0 : (luma - 64) / 876.0, (cb - 512) / chroma_span,
                 (cr - 512) / chroma_span, colours.transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67));
    return {static_cast<float>(red), static_cast<float>(green), static_cast<float>(blue)};
}

template <class Sample>
Sample* row_of(const GstVideoFrame& frame, int plane, ptrdiff_t y) {
    return reinterpret_cast<Sample*>(static_cast<uint8_t*>(frame.data[plane]) +
                                     y * frame.info.stride[plane]);
}

uint8_t to_byte(float value) {
    return static_cast<uint8_t>(std::clamp(value + 0.5F, 0.F, 255.F));
}

}  // namespace

ToneMap::ToneMap(const GstVideoColorimetry& colours) {
    for (int index = 0; index < grid_side * grid_side * grid_side; ++index) {
        grid_.push_back(map_colour(index % grid_side * grid_step,
                                   index / grid_side % grid_side * grid_step,
                                   index / grid_side / grid_side * grid_step, colours));
    }
    for (int step = 0; step <= gamma_steps; ++step) {
        gamma_.push_back(static_cast<float>(std::pow(1.0 * step / gamma_steps, 2 / 2.4)));
    }
    for (int luma = 0; luma < levels; ++luma) {
        grey_.push_back(encode(look_up(luma, 512, 512))[0]);
    }
}

bool ToneMap::is_needed_for(const GstVideoColorimetry& colours) {
    return colours.transfer == GST_VIDEO_TRANSFER_SMPTE2084 ||
           colours.transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67;
}

ToneMap::Colour ToneMap::encode(const Colour& light) const {
    const auto signal = [&](float value) {
        return gamma_[static_cast<size_t>(std::sqrt(std::clamp(value, 0.F, 1.F)) * gamma_steps)];
    };
    const float red = signal(light[0]);
    const float blue = signal(light[2]);
    const float luma = 0.2126F * red + 0.7152F * signal(light[1]) + 0.0722F * blue;
    return {16 + 219 * luma, 128 + 224 / 1.8556F * (blue - luma),
            128 + 224 / 1.5748F * (red - luma)};
}

// It is light that is interpolated, as the signal bends too sharply near black.
ToneMap::Colour ToneMap::look_up(int luma, int cb, int cr) const {
    const auto mix = [](const Colour& low, const Colour& high, int value) {
        const float share = static_cast<float>(value % grid_step) / grid_step;
        return Colour{low[0] + share * (high[0] - low[0]), low[1] + share * (high[1] - low[1]),
                      low[2] + share * (high[2] - low[2])};
    };
    const auto along_luma = [&](int cb_index, int cr_index) {
        const Colour* const low =
            &grid_[(cr_index * grid_side + cb_index) * grid_side + luma / grid_step];
        return mix(low[0], low[1], luma);
    };
    const auto along_cb = [&](int cr_index) {
        return mix(along_luma(cb / grid_step, cr_index), along_luma(cb / grid_step + 1, cr_index),
                   cb);
    };
    return mix(along_cb(cr / grid_step), along_cb(cr / grid_step + 1), cr);
}

// The colour is looked up once for the four pixels that share their chroma. Each of them then
// differs from that as a grey would.
void ToneMap::apply(const GstVideoFrame& from, const GstVideoFrame& to) const {
    constexpr int mask = levels - 1;
    const int width = from.info.width;
    const int height = from.info.height;
    for (int y = 0; y < height; y += 2) {
        const int below = std::min(y + 1, height - 1);
        const std::array luma_in{row_of<uint16_t>(from, 0, y), row_of<uint16_t>(from, 0, below)};
        const std::array luma_out{row_of<uint8_t>(to, 0, y), row_of<uint8_t>(to, 0, below)};
        const std::array chroma_in{row_of<uint16_t>(from, 1, y / 2),
                                   row_of<uint16_t>(from, 2, y / 2)};
        const std::array chroma_out{row_of<uint8_t>(to, 1, y / 2), row_of<uint8_t>(to, 2, y / 2)};

        for (int x = 0; x < width; x += 2) {
            const int beside = std::min(x + 1, width - 1);
            const int mean =
                (luma_in[0][x] + luma_in[0][beside] + luma_in[1][x] + luma_in[1][beside]) / 4 &
                mask;
            const auto [luma, cb, cr] =
                encode(look_up(mean, chroma_in[0][x / 2] & mask, chroma_in[1][x / 2] & mask));
            const float lift = luma - grey_[mean];
            for (const size_t row : {0, 1}) {
                luma_out[row][x] = to_byte(lift + grey_[luma_in[row][x] & mask]);
                luma_out[row][beside] = to_byte(lift + grey_[luma_in[row][beside] & mask]);
            }
            chroma_out[0][x / 2] = to_byte(cb);
            chroma_out[1][x / 2] = to_byte(cr);
        }
    }
}

}  // namespace vitrine::ui
