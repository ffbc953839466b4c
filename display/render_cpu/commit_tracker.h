#pragma once

#include "display/scanout/device_selector.h"

namespace vitrine::cpu {

// A Scanout, and what is under way on each of its connectors. That outlasts a Screen, whose last
// picture stays until the next one's first. It has no thread: flips complete in `read_events`.
class Controller : Pinned {
public:
    // The right to commit to a connector, until the picture is lost.
    struct Lease {
        uint32_t connector = 0;
        bool lost = false;
    };

    explicit Controller(scanout::Settings settings);

    // Throws BadInput for settings that can never work.
    void probe();

    [[nodiscard]] const scanout::Description& description() const { return description_; }
    [[nodiscard]] const scanout::Finder& finder() const { return finder_; }

    // These need a device.
    [[nodiscard]] scanout::Scanout& device() const { return *finder_.device(); }
    [[nodiscard]] std::shared_ptr<const Lease> lease(uint32_t connector);
    [[nodiscard]] bool is_flipping(uint32_t connector) const;

    // After `busy`, `fd` becomes readable when it is worth another try.
    [[nodiscard]] scanout::Verdict commit(scanout::Frame frame);
    void lose(uint32_t connector);
    void await_flip(uint32_t connector);

    // The timer that minds flips keeps running between frames. Call this when none follows.
    void rest();

    [[nodiscard]] int fd() const { return poll_set_.fd(); }

    // Says whether to probe again.
    [[nodiscard]] bool read_events();

private:
    struct Pipe {
        std::weak_ptr<Lease> lease;
        scanout::Frame committed;
        std::optional<Instant> flip_deadline;
        std::optional<Instant> refused_since;  // as busy
    };

    [[nodiscard]] scanout::Verdict claim_planes(const scanout::Frame& frame);
    void take_events();
    void check_deadlines();
    void wake_by(Instant time);

    scanout::Finder finder_;
    scanout::Description description_;
    std::map<uint32_t, Pipe> pipes_;  // by connector
    bool changed_ = false;
    TimerFd timer_;
    std::optional<Instant> alarm_;  // to which the timer is set
    PollSet poll_set_;
};

}  // namespace vitrine::cpu
