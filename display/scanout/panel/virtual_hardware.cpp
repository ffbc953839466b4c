#include "display/scanout/panel/virtual_hardware.h"

#include <algorithm>

#include "display/scanout/panel/rules.h"

namespace vitrine::scanout {
namespace {

// A test looks at a buffer's layout alone.
class BufferWithoutMemory : public Buffer {
public:
    explicit BufferWithoutMemory(const BufferRequest& request)
        : Buffer({request.size, request.format}) {}

    [[nodiscard]] std::span<std::byte> bytes() const override { return {}; }
    [[nodiscard]] UniqueFd export_dma_buf() const override { return {}; }
};

auto shape_of(const Profile& profile) {
    const std::optional<CardFacts>& card = profile.card;
    return card ? std::tuple(true, card->connectors.size(), usable_planes(*card).size())
                : std::tuple(false, profile.description.connectors.size(),
                             profile.description.planes.size());
}

void apply_hardware(Plane& plane, const PlaneFacts& facts, const PlaneHardware& hardware) {
    hardware.abilities.apply_to(plane);
    plane.min_size = hardware.min_size;
    if (facts.blend_modes.empty() && facts.formats.contains(DRM_FORMAT_ARGB8888)) {
        plane.premultiplied_alpha = hardware.default_blend == Blend::premultiplied;
        plane.coverage_alpha = hardware.default_blend == Blend::coverage;
    }
}

}  // namespace

VirtualHardware::VirtualHardware(Profile profile, const std::string& named)
    : profile_(std::move(profile)), model_(named) {
    probe();
}

bool VirtualHardware::replace(Profile profile) {
    if (shape_of(profile) != shape_of(profile_)) {
        return false;
    }
    profile_ = std::move(profile);
    probe();
    return true;
}

std::optional<Refusal> VirtualHardware::judge(const Frame& frame) const {
    return judge_frame(actual_, profile_.limits, frame);
}

bool VirtualHardware::takes_buffer(Extent size) const {
    const std::optional<CardFacts>& card = profile_.card;
    return !card || (card->min_buffer_size.fits_in(size) && size.fits_in(card->max_buffer_size));
}

void VirtualHardware::probe() {
    if (!profile_.card) {
        reported_ = actual_ = profile_.description;
        return;
    }
    const CardFacts& card = *profile_.card;
    model_.update(card);
    model_.forget_abilities();

    actual_ = describe_card();
    const std::vector<size_t> usable = usable_planes(card);
    for (size_t i = 0; i < usable.size(); ++i) {
        apply_hardware(actual_.planes[i], card.planes[usable[i]],
                       profile_.plane_hardware[usable[i]]);
    }

    model_.probe_planes(
        [](const BufferRequest& request) { return std::make_shared<BufferWithoutMemory>(request); },
        [&](const Frame& frame) { return !judge(frame); });
    reported_ = describe_card();
}

// The panel copies pixels when they are committed, so it cannot wait for a fence.
DeviceInfo VirtualHardware::describe_card() const {
    DeviceInfo device = model_.describe();
    device.name = profile_.description.name;
    device.in_control = profile_.description.in_control;
    device.shares_dma_buf = profile_.description.shares_dma_buf;
    device.takes_fences = false;
    return device;
}

}  // namespace vitrine::scanout
