#pragma once

#include <array>

#include "display/geometry/region.h"

namespace vitrine {

// Clockwise, as in Vulkan. DRM counts the other way.
enum class Rotation { none, quarter, half, three_quarters };

inline constexpr std::array all_rotations{Rotation::none, Rotation::quarter, Rotation::half,
                                          Rotation::three_quarters};

[[nodiscard]] Rotation operator+(Rotation a, Rotation b);
[[nodiscard]] Rotation operator-(Rotation a, Rotation b);
[[nodiscard]] Rotation inverse(Rotation rotation);
[[nodiscard]] int degrees(Rotation rotation);

[[nodiscard]] Extent rotate(Extent extent, Rotation rotation);

// Where a part of a picture lands when the picture, of size `unrotated`, is turned.
[[nodiscard]] Box rotate(const Box& box, Extent unrotated, Rotation rotation);
[[nodiscard]] Rect rotate(const Rect& rect, Extent unrotated, Rotation rotation);
[[nodiscard]] Region rotate(const Region& region, Extent unrotated, Rotation rotation);

}  // namespace vitrine
