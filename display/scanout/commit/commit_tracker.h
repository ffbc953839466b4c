#pragma once

#include <functional>
#include <system_error>

#include "display/scanout/commit/arrangement.h"
#include "display/scanout/commit/memory_meter.h"
#include "display/scanout/select/device_selector.h"

namespace vitrine::scanout {

// Whether an allocation failed for lack of memory, and not because of what was asked for.
[[nodiscard]] inline bool is_out_of_memory(const std::system_error& error) {
    return error.code() == std::errc::not_enough_memory ||
           error.code() == std::errc::no_space_on_device;
}

// The commit policy of both the Vulkan layer and the CPU renderer. It holds the device, knows what
// each connector shows and whether a flip is pending, and decides what every failure leads to:
//
//   The arrangement is new                It is tested first, and a refusal changes nothing.
//   The device is busy                    The caller tries again, for up to `longest_flip`.
//   A plane is on another connector       See `take_planes`.
//   A commit fails, or its flip stalls    The connector is lost.
//   The link breaks, or the mode is gone  The connector is lost.
//   Another program becomes DRM master    Every connector is lost until a probe finds us master.
//   There is no memory for a buffer       Pictures that nobody claims are released.
//
// A lost connector is switched off and its buffers are dropped, so its next commit is a modeset
// that states everything afresh. The tracker has no thread and no lock: flips complete in
// `read_events`, and one thread at a time may call it.
class CommitTracker : NonCopyable {
public:
    // Marks a connector as having a client. Its last picture stays when the claim ends.
    class Claim : NonCopyable {
    public:
        Claim(CommitTracker& tracker, uint32_t connector);
        ~Claim();

        [[nodiscard]] uint32_t connector() const { return connector_; }

        // Whether the connector was lost since the claim was made.
        [[nodiscard]] bool is_lost() const { return tracker_.epoch(connector_) != epoch_; }

    private:
        CommitTracker& tracker_;
        uint32_t connector_;
        uint64_t epoch_;
    };

    // The first two are optional, and are called from within the tracker's methods.
    struct Hooks {
        std::function<void(uint32_t connector)> on_lost;
        std::function<void(uint32_t connector)> on_vblank;
        std::function<Instant()> now = monotonic_now;
    };

    static constexpr std::chrono::milliseconds busy_retry_interval{5};

    CommitTracker(Settings settings, Hooks hooks);

    // Describes the device afresh, and loses the connectors that cannot go on. While no connector
    // is claimed, it may switch to a better device. Throws BadInput for settings that can never
    // work.
    void probe();

    [[nodiscard]] const DeviceInfo& description() const { return description_; }

    // While there is no device, `problem` says what was tried.
    [[nodiscard]] bool has_device() const { return selector_.device() != nullptr; }
    [[nodiscard]] const std::string& problem() const { return selector_.problem(); }
    [[nodiscard]] Scanout& device() const { return *selector_.device(); }

    // Throws std::system_error if there is no memory even after unclaimed pictures have gone.
    [[nodiscard]] std::shared_ptr<Buffer> allocate(const BufferRequest& request);

    // The most bytes that buffers from `allocate` have held at once.
    [[nodiscard]] uint64_t peak_bytes() const { return memory_.peak_bytes(); }

    // The last frame that was committed. It has no planes while the connector is dark.
    [[nodiscard]] const Frame& committed(uint32_t connector) const;
    [[nodiscard]] bool is_flipping(uint32_t connector) const;

    // Counts how often the connector has been lost.
    [[nodiscard]] uint64_t epoch(uint32_t connector) const;

    // After `invalid`, try another arrangement. After `busy`, try again once `fd` is readable or
    // `busy_retry_interval` has passed. After any other refusal, the connector has been lost.
    [[nodiscard]] std::optional<Refusal> test(const Frame& frame);
    [[nodiscard]] std::optional<Refusal> commit(const Frame& frame);

    // Switches the connector off and drops its buffers. Its client may go on committing.
    void release(uint32_t connector);

    // Releases the connector and tells its client to start again. A `cause` is logged.
    void lose(uint32_t connector, std::string_view cause = {});

    // Releases the connector if `plane` is on it and nobody claims it. Returns whether the plane
    // is now off that connector; if not, its client must commit a frame without the plane.
    [[nodiscard]] bool try_to_free_plane(uint32_t connector, uint32_t plane);

    // When this is readable, call `read_events`, which says whether to probe again.
    [[nodiscard]] int fd() const { return poll_set_.fd(); }
    [[nodiscard]] bool read_events();

    // Blocks until no flip is pending on the connector, reading events meanwhile.
    void wait_for_flip(uint32_t connector);

    // The timer that watches flips keeps running between frames, which saves two system calls a
    // frame. Call this when no frame follows, so that it does not wake an idle process.
    void stop_idle_timer();

private:
    struct ConnectorState {
        int claims = 0;
        uint64_t epoch = 0;
        Frame committed;
        Arrangement tested;  // the last that passed
        std::optional<Instant> flip_deadline;
        std::optional<Instant> busy_since;
    };

    [[nodiscard]] std::optional<Refusal> take_planes(const Frame& frame);
    [[nodiscard]] Refusal handle_refusal(const Frame& frame, Refusal refusal);
    void lose_master();
    void take_events();
    void check_deadlines();
    void wake_by(Instant time);

    Hooks hooks_;
    DeviceSelector selector_;
    DeviceInfo description_;
    MemoryMeter memory_;
    std::vector<ConnectorState> connectors_;  // by index; it never shrinks
    bool needs_probe_ = false;
    TimerFd timer_;
    std::optional<Instant> alarm_;  // the time to which the timer is set
    PollSet poll_set_;
};

}  // namespace vitrine::scanout
