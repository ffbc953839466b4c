#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "display/geometry/buffer_format.h"
#include "display/geometry/colour_levels.h"
#include "display/geometry/rotation.h"

namespace vitrine::scanout {

struct Connector {
    std::string name;  // "HDMI-A-1"
    bool connected = false;
    bool detected = true;            // false if the socket cannot tell whether it has a screen
    std::vector<Mode> modes;         // the preferred one first
    bool has_preferred_mode = true;  // false until a monitor's EDID can be read
    Extent size_mm;
    Rotation orientation = Rotation::none;  // that a picture needs to look upright
    bool keeps_picture = false;             // with no commits, by self-refresh or its own memory
    bool link_broken = false;               // until the next modeset
    ColourLevels levels;

    // The parts that this GPU presents, on a display that several share. Else empty.
    std::vector<Rect> present_rectangles;

    [[nodiscard]] bool usable() const { return connected && !modes.empty(); }
    [[nodiscard]] bool offers(const Mode& mode) const;
    [[nodiscard]] bool answers_to(const std::string& wanted) const;  // any does to an empty name

    bool operator==(const Connector&) const = default;
};

struct Plane {
    std::vector<uint32_t> connectors;                   // that it can reach
    std::map<uint32_t, std::vector<uint64_t>> formats;  // each with its modifiers
    bool prefers_rgb565 = false;  // the panel shows no more, so the kernel would convert the rest
    std::vector<Rotation> rotations{Rotation::none};
    bool can_position = false;  // dst may be less than the mode
    bool can_crop = false;      // src may be less than the buffer
    bool premultiplied_alpha = false;
    bool coverage_alpha = false;  // pixels that are not premultiplied
    bool plane_alpha = false;
    double max_upscale = 1;
    double max_downscale = 1;
    Extent min_size{1, 1};
    std::vector<YuvColours> yuv_colours;  // that it can turn into RGB

    // It reads only YUV, and lies beneath all other planes although it is listed after them.
    bool is_underlay = false;

    [[nodiscard]] bool reaches(uint32_t connector) const;
    [[nodiscard]] bool can_turn(Rotation rotation) const;
    [[nodiscard]] uint32_t opaque_format() const;  // the best one for pixels without alpha
    [[nodiscard]] bool reads(const PixelLayout& layout) const;
    [[nodiscard]] std::vector<PixelLayout> yuv_layouts() const;

    bool operator==(const Plane&) const = default;
};

// A display controller as it is now. Connectors and planes keep their indices while it is open.
struct DeviceInfo {
    std::string name;  // "/dev/dri/card1 (vc4)"
    std::vector<Connector> connectors;
    std::vector<Plane> planes;  // bottom first, and then any underlay
    Extent max_buffer_size;

    // How many source pixels all planes together may read each second, where the controller accepts
    // more than it can fetch in time. 0 if a test of the frame can be trusted.
    int64_t max_pixels_per_second = 0;

    bool in_control = false;      // no other program is DRM master
    bool shares_dma_buf = false;  // its buffers can be exported
    bool takes_fences = false;    // a commit can wait for a GPU

    // It keeps a copy of the screen, and refills all of that when a plane's buffer changes.
    bool uploads_on_flip = false;

    // False for a panel profile that stands in for a driver with VK_KHR_display alone.
    bool display_swapchain = true;

    // The most that the source areas of the planes may add up to in `mode`, if there is a limit.
    // One plane that fills the mode is always within it.
    [[nodiscard]] std::optional<int64_t> area_budget(const Mode& mode) const;

    bool operator==(const DeviceInfo&) const = default;
};

}  // namespace vitrine::scanout
