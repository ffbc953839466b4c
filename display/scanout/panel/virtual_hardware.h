#pragma once

#include "display/scanout/driver/card_model.h"
#include "display/scanout/panel/profile.h"

namespace vitrine::scanout {

// The hardware that a profile describes. What a client is told about a card is found as it is on a
// real one, from the driver's facts and by testing frames. Frames are judged by what the profile
// says that the hardware can do, so a wrong reading of the facts ends in a refusal.
class VirtualHardware {
public:
    // The connector called `named` has the first claim on a CRTC.
    VirtualHardware(Profile profile, const std::string& named);

    // Takes an edited profile, as a hotplug. False if it has other connectors or planes.
    [[nodiscard]] bool replace(Profile profile);

    [[nodiscard]] const DeviceInfo& reported() const { return reported_; }
    [[nodiscard]] const Profile& profile() const { return profile_; }

    // Null for a version 1 profile, which stands for no card.
    [[nodiscard]] const CardModel* card_model() const { return profile_.card ? &model_ : nullptr; }

    [[nodiscard]] std::optional<Refusal> judge(const Frame& frame) const;

    // Whether the driver would make a framebuffer of this size.
    [[nodiscard]] bool takes_buffer(Extent size) const;

private:
    void probe();
    [[nodiscard]] DeviceInfo describe_card() const;

    Profile profile_;
    CardModel model_;
    DeviceInfo reported_;
    DeviceInfo actual_;
};

}  // namespace vitrine::scanout
