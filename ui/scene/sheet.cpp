#include "ui/scene/sheet.h"

#include <atomic>

#include "display/geometry/damage.h"

namespace vitrine::ui {
namespace {

uint64_t next_id() {
    static std::atomic<uint64_t> last = 0;
    return ++last;
}

}  // namespace

Sheet::Sheet(const Raster& raster) : id_(next_id()), raster_(raster) {}

void Sheet::put(size_t slot, Sketched sketched) {
    if (slot == slots_.size()) {
        slots_.emplace_back();
        drawings_.emplace_back();
    }
    const Rect image = whole(raster_.size);
    const Region changed = differences(slots_[slot].marks, sketched.marks) & image;
    dirty_ = coarsen(dirty_ | rotate(changed, raster_.size, raster_.rotation));

    const bool covers_all = sketched.solid == image;
    solid_count_ += (covers_all ? 1 : 0) - (slots_[slot].covers_all ? 1 : 0);
    slots_[slot] = {std::move(sketched.marks), covers_all};
    drawings_[slot] = std::move(sketched.drawing);
}

}  // namespace vitrine::ui
