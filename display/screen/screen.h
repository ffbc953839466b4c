#pragma once

#include <stdexcept>
#include <string>

#include "display/frame/layer_frame.h"
#include "display/geometry/colour_levels.h"
#include "display/geometry/rotation.h"
#include "display/plan/plan.h"

// The seam between the runtime and whatever paints and presents.
namespace vitrine {

// The screen can show no more frames. Destroy it, and open it again.
class ScreenLost : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// The screen's buffers do not fit in memory, even on one plane. Open it again in a smaller mode.
class OutOfScanoutMemory : public ScreenLost {
public:
    OutOfScanoutMemory() : ScreenLost("there is not enough scanout memory (CMA) for one plane") {}
};

// The renderer can show no more frames. Destroy it and its screens, and open it again.
class RendererLost : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct FrameResult {
    enum class Outcome {
        presented,
        unchanged,
        busy,  // an earlier frame is still in the way; nothing was taken from the layers
    };

    Outcome outcome = Outcome::unchanged;
    int64_t pixels_painted = 0;
    int64_t pixels_presented = 0;
    bool full = false;             // another frame would be busy until the renderer's next event
    bool short_of_memory = false;  // the screen makes do with fewer buffers than it wanted
    uint64_t scanout_bytes = 0;    // the most that the renderer's scanout buffers have held at once
};

// One display in one mode.
class Screen {
public:
    // Waits until the last frame has been shown.
    virtual ~Screen() = default;

    // Never waits for the display. Throws ScreenLost or RendererLost.
    [[nodiscard]] virtual FrameResult show(std::span<const LayerFrame> layers) = 0;

    // Does nothing where the display cannot be switched.
    virtual void set_power(bool on) = 0;

    // From the next frame on, moves every plane by `offset` and cuts it at the screen's edges. The
    // caller makes sure that the planes can do that.
    virtual void set_offset(Point offset) = 0;

    // From the next frame on, multiplies all colours by `scale` in the display controller. False if
    // that has no gamma table.
    [[nodiscard]] virtual bool set_gamma_scale(double scale) = 0;

    // False once the display has gone or a frame has failed to reach it.
    [[nodiscard]] virtual bool is_alive() = 0;

    // That of the last frame.
    [[nodiscard]] virtual const Plan& plan() const = 0;

    // What a virtual panel shows, once the last frame has reached it.
    [[nodiscard]] virtual std::optional<Bitmap> read_pixels() = 0;
};

struct DisplayInfo {
    std::string name;
    std::vector<Mode> modes;  // the preferred one first; never empty
    bool has_preferred_mode = true;
    Extent size_mm;
    Rotation orientation = Rotation::none;  // that a picture needs to look upright
    bool persistent_content = false;
    bool detected = true;  // false if the socket cannot tell whether it has a screen
    ColourLevels levels;

    bool operator==(const DisplayInfo&) const = default;
};

struct ProbeResult {
    enum class State { ready, held, no_device };

    State state = State::ready;
    std::string problem;     // what was tried, if there is no device
    std::string device;      // "/dev/dri/card1 (vc4)"
    std::string gpu;         // "V3D 4.2"
    std::string buffers;     // "dma-buf", "host-pointer", "copy", "driver" or "mapped"
    std::string connectors;  // all, plugged in or not, where known
    std::vector<DisplayInfo> displays;
};

struct ScreenRequest {
    std::string display;
    Mode mode;
    std::vector<PlaneCaps> planes;  // that it may use, bottom first
    bool persistent = false;
    uint32_t image_count = 2;  // in each swapchain, if the display allows so few

    [[nodiscard]] size_t plane_count() const {
        return planes.empty() ? 0 : planes.size() + planes.front().underlays.size();
    }

    bool operator==(const ScreenRequest&) const = default;
};

// Any method may throw RendererLost. Screens must not outlive their renderer.
class Renderer {
public:
    virtual ~Renderer() = default;

    [[nodiscard]] virtual std::string_view name() const = 0;
    [[nodiscard]] virtual int max_image_side() const = 0;

    [[nodiscard]] virtual ProbeResult probe() = 0;

    // These three take a display and a mode that the last `probe` found, and may throw ScreenLost.
    [[nodiscard]] virtual std::vector<PlaneCaps> planes(const std::string& display,
                                                        const Mode& mode) = 0;
    [[nodiscard]] virtual std::vector<Rect> present_rectangles(const std::string& display,
                                                               const Mode& mode) = 0;
    [[nodiscard]] virtual std::unique_ptr<Screen> open(const ScreenRequest& request) = 0;

    // When this is readable, call `read_events`, which says whether to probe again.
    [[nodiscard]] virtual int event_fd() const = 0;
    [[nodiscard]] virtual bool read_events() = 0;

    // Whether `event_fd` also tells when a busy screen is worth another try.
    [[nodiscard]] virtual bool announces_free_screens() const = 0;

    // Whether `probe` finds displays that were plugged in after the renderer was made.
    [[nodiscard]] virtual bool finds_new_displays() const = 0;
};

}  // namespace vitrine
