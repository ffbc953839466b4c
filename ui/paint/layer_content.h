#pragma once

#include "ui/paint/draw_recorder.h"

namespace vitrine::ui {

// What is drawn on one image, in numbered slots from the bottom. It derives the damage by
// comparing each drawing with the one that it replaces.
class Sheet {
public:
    explicit Sheet(const Raster& raster);

    [[nodiscard]] uint64_t id() const { return id_; }
    [[nodiscard]] const Raster& raster() const { return raster_; }
    [[nodiscard]] std::span<const Drawing> drawings() const { return drawings_; }
    [[nodiscard]] bool is_opaque() const { return solid_count_ > 0; }

    // In the turned image, as the drawings are.
    [[nodiscard]] const Region& dirty() const { return dirty_; }
    void mark_shown() { dirty_ = {}; }

    void put(size_t slot, Sketched sketched);

    // Replaces all. Slots may have been added or removed in one place, which moves none of the
    // rest.
    void put_all(std::vector<Sketched> all);

private:
    struct Slot {
        std::vector<Mark> marks;
        bool covers_all = false;
    };

    uint64_t id_;
    Raster raster_;
    std::vector<Drawing> drawings_;
    std::vector<Slot> slots_;
    int solid_count_ = 0;
    Region dirty_;
};

}  // namespace vitrine::ui
