#pragma once

#include "ui/paint/draw_recorder.h"

namespace vitrine::ui {

// What is drawn on one image, in numbered slots from the bottom. It derives the damage by
// comparing each drawing with the one that it replaces.
class LayerContent {
public:
    explicit LayerContent(const ImageMapping& mapping);

    [[nodiscard]] uint64_t id() const { return id_; }
    [[nodiscard]] const ImageMapping& mapping() const { return mapping_; }
    [[nodiscard]] std::span<const Drawing> drawings() const { return drawings_; }
    [[nodiscard]] bool is_opaque() const { return solid_count_ > 0; }
    [[nodiscard]] bool is_opaque_without_first_slot() const {
        return solid_count_ > (!slots_.empty() && slots_[0].covers_all ? 1 : 0);
    }

    // In the turned image, as the drawings are.
    [[nodiscard]] const Region& dirty() const { return dirty_; }
    void mark_shown() { dirty_ = {}; }

    void put(size_t slot, Recording recording);

    // Adds and removes slots. Each new slot takes the drawing of the old one whose number it has,
    // or is empty. The numbers must rise.
    void keep_slots(std::span<const std::optional<size_t>> old_slots);

    // Replaces all. Slots may have been added or removed in one place, which moves none of the
    // rest.
    void put_all(std::vector<Recording> all);

private:
    struct Slot {
        std::vector<DrawRecord> records;
        bool covers_all = false;
    };

    uint64_t id_;
    ImageMapping mapping_;
    std::vector<Drawing> drawings_;
    std::vector<Slot> slots_;
    int solid_count_ = 0;
    Region dirty_;
};

}  // namespace vitrine::ui
