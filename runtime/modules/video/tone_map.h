#pragma once

#include <gst/video/video.h>

#include <array>
#include <vector>

namespace vitrine::ui {

// Turns HDR video into BT.709, so that its diffuse white, at 203 cd/m², comes out nearly white.
// Brighter colours are compressed into the little room that is left, and keep their hue.
class ToneMap {
public:
    // `colours` has the transfer function PQ or HLG.
    explicit ToneMap(const GstVideoColorimetry& colours);

    [[nodiscard]] static bool is_needed_for(const GstVideoColorimetry& colours);

    // `from` is I420_10LE, and `to` is I420 in limited range.
    void apply(const GstVideoFrame& from, const GstVideoFrame& to) const;

private:
    using Colour = std::array<float, 3>;

    [[nodiscard]] Colour look_up(int luma, int cb, int cr) const;  // gives RGB light
    [[nodiscard]] Colour encode(const Colour& light) const;        // gives YCbCr

    std::vector<Colour> grid_;  // the light for evenly spaced values of Y, Cb and Cr
    std::vector<float> gamma_;  // the signal, by the square root of the light
    std::vector<float> grey_;   // the luma of the result, for each luma of a grey
};

}  // namespace vitrine::ui
