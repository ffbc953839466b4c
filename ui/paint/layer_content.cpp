#include "ui/paint/layer_content.h"

#include <atomic>

#include "display/geometry/damage.h"

namespace vitrine::ui {
namespace {

uint64_t next_id() {
    static std::atomic<uint64_t> last = 0;
    return ++last;
}

}  // namespace

LayerContent::LayerContent(const ImageMapping& mapping) : id_(next_id()), mapping_(mapping) {}

void LayerContent::put_all(std::vector<Recording> all) {
    size_t same_tail = 0;
    while (
        all.size() != slots_.size() && same_tail < std::min(all.size(), slots_.size()) &&
        differences(slots_.rbegin()[same_tail].records, all.rbegin()[same_tail].records).empty()) {
        ++same_tail;
    }
    const auto joint = static_cast<std::ptrdiff_t>(std::min(all.size(), slots_.size()) - same_tail);
    while (slots_.size() > all.size()) {
        put(joint, {});
        slots_.erase(slots_.begin() + joint);
        drawings_.erase(drawings_.begin() + joint);
    }
    for (std::ptrdiff_t at = joint; slots_.size() < all.size(); ++at) {
        slots_.emplace(slots_.begin() + at);
        drawings_.emplace(drawings_.begin() + at);
    }
    for (size_t slot = 0; slot < all.size(); ++slot) {
        put(slot, std::move(all[slot]));
    }
}

void LayerContent::keep_slots(std::span<const std::optional<size_t>> old_slots) {
    std::vector<bool> is_kept(slots_.size());
    std::vector<Slot> slots(old_slots.size());
    std::vector<Drawing> drawings(old_slots.size());
    for (size_t slot = 0; slot < old_slots.size(); ++slot) {
        if (const std::optional<size_t> old = old_slots[slot]) {
            is_kept[*old] = true;
            slots[slot] = std::move(slots_[*old]);
            drawings[slot] = std::move(drawings_[*old]);
        }
    }
    for (size_t old = 0; old < is_kept.size(); ++old) {
        if (!is_kept[old]) {
            put(old, {});
        }
    }
    slots_ = std::move(slots);
    drawings_ = std::move(drawings);
}

void LayerContent::put(size_t slot, Recording recording) {
    const Rect image = whole(mapping_.size);
    const Region changed = differences(slots_[slot].records, recording.records) & image;
    dirty_ = coarsen(dirty_ | rotate(changed, mapping_.size, mapping_.rotation));

    const bool covers_all = recording.solid == image;
    solid_count_ += (covers_all ? 1 : 0) - (slots_[slot].covers_all ? 1 : 0);
    slots_[slot] = {std::move(recording.records), covers_all};
    drawings_[slot] = std::move(recording.drawing);
}

}  // namespace vitrine::ui
