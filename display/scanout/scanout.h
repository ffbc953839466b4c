#pragma once

#include <optional>
#include <stdexcept>

#include "base/timer_fd.h"
#include "display/scanout/buffer.h"
#include "display/scanout/device_info.h"

namespace vitrine::scanout {

// A flip that takes longer has failed. It is long enough for e-paper.
inline constexpr std::chrono::seconds longest_flip{4};

enum class Blend { opaque, premultiplied, coverage };

// Where and how a plane shows its buffer.
struct Placement {
    Rect src;  // in the buffer, before rotation
    Rect dst;  // in the mode
    Rotation rotation = Rotation::none;
    Blend blend = Blend::opaque;
    double alpha = 1;
    YuvColours colours;  // these count only for a YUV buffer

    bool operator==(const Placement&) const = default;
};

struct PlaneState {
    uint32_t plane = 0;
    std::shared_ptr<Buffer> buffer;
    Placement placement;
    Region damage;  // in the buffer, since the plane's last commit; empty if nothing changed
    std::shared_ptr<UniqueFd> ready;  // a sync file that signals when the pixels are written
    bool persistent = false;
};

// All that one connector shows. With no planes, the connector is released.
struct Frame {
    uint32_t connector = 0;
    Mode mode;
    bool powered = true;
    std::vector<PlaneState> planes;  // bottom first

    [[nodiscard]] const PlaneState* find(uint32_t plane) const;
};

struct Refusal {
    enum class Cause { invalid, busy, no_permission, failed };

    Cause cause;
    std::string reason;
};

struct Event {
    enum class Type {
        flipped,  // the connector's last commit is on screen, and the buffers it replaced are free
        vblank,
        changed,  // something may have been plugged or unplugged
    };

    Type type;
    uint32_t connector = 0;
};

struct Screenshot {
    Extent size;
    std::vector<uint32_t> pixels;  // 0xXXRRGGBB
};

// There is no device to open. The message says what was tried.
class NoDevice : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// A display controller. One thread at a time may call it.
class Scanout : NonCopyable {
public:
    virtual ~Scanout() = default;

    // Asks the connectors afresh, which on real monitors takes tens of milliseconds.
    [[nodiscard]] virtual DeviceInfo probe() = 0;

    // Throws std::system_error.
    [[nodiscard]] virtual std::shared_ptr<Buffer> allocate(const BufferRequest& request) = 0;

    // Makes a buffer of a picture's own dma-bufs, which keeps the picture alive. Throws
    // std::system_error if the controller cannot reach that memory.
    [[nodiscard]] virtual std::shared_ptr<Buffer> import(
        std::shared_ptr<const ImageBuffer> image) = 0;

    [[nodiscard]] virtual std::optional<Refusal> test(const Frame& frame) = 0;

    // A frame with planes is answered by one `flipped` event, and no other may be committed to
    // its connector until then. A frame without is always taken, and gives up on a stuck flip.
    [[nodiscard]] virtual std::optional<Refusal> commit(const Frame& frame) = 0;

    // From the connector's next commit on, its gamma table multiplies all colours by `scale`. False
    // if it has no such table.
    [[nodiscard]] virtual bool set_gamma_scale(uint32_t /*connector*/, double /*scale*/) {
        return false;
    }

    // Asks for one `vblank` event.
    virtual void request_vblank(uint32_t connector) = 0;

    // Readable while `read_events` has work.
    [[nodiscard]] virtual int fd() const = 0;

    // The result is valid until the next call.
    [[nodiscard]] virtual const std::vector<Event>& read_events() = 0;

    // What the screen shows, where that can be known.
    [[nodiscard]] virtual std::optional<Screenshot> read_pixels(uint32_t connector) = 0;
};

}  // namespace vitrine::scanout
