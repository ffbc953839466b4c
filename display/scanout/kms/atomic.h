#pragma once

#include "display/scanout/kms/topology.h"
#include "display/scanout/scanout.h"

namespace vitrine::scanout::kms {

// The atomic request that takes a connector from one frame to the next. It names only what
// differs: to a driver, a plane that is named without damage clips has changed entirely.
class ConnectorChange : NonCopyable {
public:
    // `from` has no planes if the CRTC's state is not ours.
    ConnectorChange(const Card& card, const Topology& topology, size_t crtc, const Frame& from,
                    const Frame& to);
    ~ConnectorChange();

    [[nodiscard]] bool is_modeset() const { return modeset_; }
    [[nodiscard]] bool is_empty() const;

    // Adds a gamma table that multiplies all colours by `scale`. For 1, the table is removed.
    void scale_gamma(double scale);

    // 0, or an errno. `cookie` comes back in the flip event.
    [[nodiscard]] int submit(uint32_t flags, void* cookie = nullptr) const;

    // Declares the damage that the request could not carry: that of planes which keep their
    // buffer, on drivers without FB_DAMAGE_CLIPS.
    void flush_dirty_buffers() const;

private:
    void set(uint32_t object, const Property& property, uint64_t value);
    void set(uint32_t object, const PropertyValues& values);
    [[nodiscard]] uint32_t make_blob(const void* data, size_t size);

    void take_over(const ConnectorObject& connector, const Frame& to);
    void switch_off(const CrtcObject& crtc);
    void switch_off(const PlaneObject& plane);
    void clear_planes_of(const CrtcObject& crtc, const Frame& keep);
    void show_on_plane(const PlaneObject& plane, const PlaneState& state, uint64_t zpos);
    void declare_damage(const PlaneObject& plane, const PlaneState& state);

    const Card& card_;
    const Topology& topology_;
    const CrtcObject& crtc_;
    Owned<drmModeAtomicReq, drmModeAtomicFree> request_{drmModeAtomicAlloc()};
    std::vector<uint32_t> blobs_;
    std::vector<const PlaneState*> dirty_;
    bool modeset_ = false;
};

}  // namespace vitrine::scanout::kms
