#pragma once

#include "display/scanout/driver/crtc_assignment.h"
#include "display/scanout/driver/plane_probe.h"

namespace vitrine::scanout {

// The indices of the planes that can show our buffers, bottom first. DeviceInfo has these planes.
[[nodiscard]] std::vector<size_t> usable_planes(const CardFacts& card);

// Turns the facts of a card and the habits of its driver into a DeviceInfo. Real cards and board
// profiles both go through it, so they are understood alike.
class CardModel {
public:
    // Makes a buffer for a test. Throws std::system_error.
    using Allocate = std::function<std::shared_ptr<Buffer>(const BufferRequest&)>;

    // The connector called `named` has the first claim on a CRTC.
    explicit CardModel(std::string named) : named_(std::move(named)) {}

    // Takes the facts as they are now. Connectors and planes must keep their indices.
    void update(CardFacts facts);

    // Finds the abilities of each plane that reaches a screen and has not been probed yet.
    void probe_planes(const Allocate& allocate, const FrameTest& accepts);

    void forget_abilities() { abilities_.clear(); }

    // Leaves the name, `in_control` and `shares_dma_buf` for the caller to fill in.
    [[nodiscard]] DeviceInfo describe() const;

    [[nodiscard]] const CardFacts& facts() const { return facts_; }
    [[nodiscard]] std::optional<size_t> crtc_of(size_t connector) const;

    // By the index in the facts. A plane that has not been probed has no entry.
    [[nodiscard]] const std::map<size_t, PlaneAbilities>& abilities() const { return abilities_; }

private:
    std::string named_;
    CardFacts facts_;
    CrtcAssignment crtcs_;
    std::map<size_t, PlaneAbilities> abilities_;
};

// A Scanout that can say what its DeviceInfo was made from.
class HasCardModel {
public:
    virtual ~HasCardModel() = default;

    // As of the last probe. Null if the device stands for no card.
    [[nodiscard]] virtual const CardModel* card_model() const = 0;
};

}  // namespace vitrine::scanout
