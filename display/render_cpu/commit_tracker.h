#pragma once

#include "display/scanout/select/device_selector.h"

namespace vitrine::cpu {

// A Scanout, and what is under way on each of its connectors. That outlasts a Screen, whose last
// picture stays until the next one's first. It has no thread: flips complete in `read_events`.
class CommitTracker : NonCopyable {
public:
    // The right to commit to a connector, until the picture is lost.
    struct ConnectorClaim {
        uint32_t connector = 0;
        bool lost = false;
    };

    explicit CommitTracker(scanout::Settings settings);

    // Throws BadInput for settings that can never work.
    void probe();

    [[nodiscard]] const scanout::DeviceInfo& description() const { return description_; }
    [[nodiscard]] const scanout::DeviceSelector& selector() const { return selector_; }

    // These need a device.
    [[nodiscard]] scanout::Scanout& device() const { return *selector_.device(); }
    [[nodiscard]] std::shared_ptr<const ConnectorClaim> claim(uint32_t connector);
    [[nodiscard]] bool is_flipping(uint32_t connector) const;

    // After `busy`, `fd` becomes readable when it is worth another try.
    [[nodiscard]] std::optional<scanout::Refusal> commit(scanout::Frame frame);
    void lose(uint32_t connector);
    void await_flip(uint32_t connector);

    // The timer that minds flips keeps running between frames. Call this when none follows.
    void rest();

    [[nodiscard]] int fd() const { return poll_set_.fd(); }

    // Says whether to probe again.
    [[nodiscard]] bool read_events();

private:
    struct ConnectorProgress {
        std::weak_ptr<ConnectorClaim> claim;
        scanout::Frame committed;
        std::optional<Instant> flip_deadline;
        std::optional<Instant> refused_since;  // as busy
    };

    [[nodiscard]] std::optional<scanout::Refusal> claim_planes(const scanout::Frame& frame);
    void take_events();
    void check_deadlines();
    void wake_by(Instant time);

    scanout::DeviceSelector selector_;
    scanout::DeviceInfo description_;
    std::map<uint32_t, ConnectorProgress> connectors_;  // by connector
    bool changed_ = false;
    TimerFd timer_;
    std::optional<Instant> alarm_;  // to which the timer is set
    PollSet poll_set_;
};

}  // namespace vitrine::cpu
