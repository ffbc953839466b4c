#pragma once

#include "display/scanout/driver/card_facts.h"

namespace vitrine::scanout {

// What a driver does but KMS gives it no way to report. The defaults suit a driver whose source
// has not been read.
struct DriverHabits {
    // How a plane without the "pixel blend mode" property treats alpha. The kernel documents
    // premultiplied.
    Blend default_blend = Blend::premultiplied;

    // The least source and destination of a plane. The default is the most that any driver asks.
    Extent min_plane_size{24, 12};

    // A plane that also reads AFBC scales by at most this factor, though a test accepts more.
    std::optional<double> max_afbc_plane_scale;

    // False if the driver accepts a quarter turn of a linear buffer but does not make it.
    bool turns_linear_buffers = true;

    // How a plane without the COLOR_ENCODING property converts YUV. If that is not known, such a
    // plane is given none.
    std::optional<YuvColours> fixed_yuv_colours;

    // False if the driver accepts a part of a buffer on its underlay but shows another part.
    bool crops_on_underlay = true;

    // See DeviceInfo for these two, and Connector for the third.
    int64_t max_pixels_per_second = 0;
    bool uploads_on_flip = false;
    ColourLevels levels;
};

[[nodiscard]] DriverHabits habits_of(const CardFacts& card);

}  // namespace vitrine::scanout
