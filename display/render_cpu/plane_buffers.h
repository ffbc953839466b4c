#pragma once

#include "display/render_cpu/painter.h"
#include "display/scanout/commit/commit_tracker.h"
#include "display/screen/plane_damage.h"

namespace vitrine::cpu {

// The buffers that one plane shows in turn. The second is made only when the picture first changes,
// so a plane that is still, or only moves or fades, has one. The buffers can follow their layer to
// another plane without being painted again.
class PlaneBuffers {
public:
    struct Spec {
        Extent size;
        uint32_t format = 0;

        bool operator==(const Spec&) const = default;
    };

    // With `in_place`, one buffer is painted while it stays on the plane.
    PlaneBuffers(const Spec& spec, bool in_place)
        : spec_(spec), in_place_(in_place), damage_(spec.size, 2) {}

    [[nodiscard]] const Spec& spec() const { return spec_; }

    // Whether the buffers hold just the layers of `parts`.
    [[nodiscard]] bool holds(std::span<const ComposedLayer> parts) const;
    [[nodiscard]] uint32_t plane() const { return plane_; }

    void update(uint32_t plane, std::span<const ComposedLayer> parts,
                const scanout::Placement& placement, std::span<const LayerFrame> layers);
    [[nodiscard]] bool needs_commit() const;

    // Brings a buffer up to date, and returns how many pixels that took. No flip may be pending.
    // Throws std::system_error if there is no memory for one.
    int64_t paint(scanout::CommitTracker& tracker, Painter& painter,
                  std::span<const LayerFrame> layers);

    // What to commit, once it is painted.
    [[nodiscard]] scanout::PlaneState state(bool persistent) const;
    void mark_committed();

private:
    // Changes outside src can wait until src moves.
    [[nodiscard]] bool has_changed() const { return damage_.unsent().overlaps(placement_.src); }
    [[nodiscard]] size_t next_buffer() const;

    Spec spec_;
    bool in_place_;
    std::array<std::shared_ptr<scanout::Buffer>, 2> buffers_;
    size_t on_screen_ = 1;

    PlaneDamage damage_;
    uint32_t plane_ = 0;
    scanout::Placement placement_;
    bool moved_ = true;          // since the last commit
    bool new_to_plane_ = false;  // so all of it is damage, though none need be painted
};

}  // namespace vitrine::cpu
