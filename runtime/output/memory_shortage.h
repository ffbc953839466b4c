#pragma once

#include "display/screen/screen.h"

namespace vitrine::runtime {

// What an output has given up because scanout memory ran out. It lasts until the screen is
// unplugged, since each new attempt would make the screen go dark for a moment.
class MemoryShortage {
public:
    // Notes that a screen was shown with fewer planes or buffers than it wanted.
    void note_fewer_planes(const ScreenRequest& request);

    // Notes that not even one plane fitted in the request's mode.
    void note_mode_too_large(const ScreenRequest& request);

    // Takes the modes that are too large out of a probe, if any are left, and puts the best first.
    void limit_modes(ProbeResult& probe) const;

    // A sentence for the screen's status. It is empty if memory has not run out.
    [[nodiscard]] std::string problem() const;

private:
    std::string display_;  // empty if there is no shortage
    std::optional<Extent> too_large_;
};

}  // namespace vitrine::runtime
