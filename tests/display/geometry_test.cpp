#include <random>

#include "display/geometry/damage.h"
#include "tests/support/check.h"

namespace vitrine::test {
namespace {

TEST_CASE("a rectangle turns as the pixels do, off centre on a screen that is not square") {
    const Extent screen{30, 20};
    const Rect rect{2, 3, 7, 4};
    for (const Rotation turn : all_rotations) {
        CHECK(where(turned(with(filled(screen, black), rect, red), turn), red) ==
              rotate(rect, screen, turn));
    }
}

TEST_CASE("boxes that touch still touch when rounded") {
    for (int i = -30; i < 30; ++i) {
        const double edge = i * 0.35;
        CHECK(round_edges({edge - 3.3, 0, 3.3, 1}).right() == round_edges({edge, 0, 1.7, 1}).x);
    }
}

TEST_CASE("scaled damage is widened for the filter, even at exactly twice the size") {
    CHECK(src_damage_to_dst(Rect{4, 4, 1, 1}, {0, 0, 10, 10}, {100, 0, 20, 20}) ==
          Rect{107, 7, 4, 4});
    CHECK(src_damage_to_dst(Rect{4, 4, 1, 1}, {2, 2, 10, 10}, {100, 0, 10, 10}) ==
          Rect{102, 2, 1, 1});
    CHECK(src_damage_to_dst(Rect{0, 0, 2, 2}, {2, 2, 10, 10}, {0, 0, 20, 20}).empty());
}

TEST_CASE("coarsening covers a region with few rectangles, and keeps far rows apart") {
    Region specks;
    for (int i = 0; i < 40; ++i) {
        specks |= Rect{i * 5, i % 2 * 900, 2, 10};
    }
    const Region coarse = coarsen(specks);
    CHECK((specks - coarse).empty());
    CHECK(coarse.rects().size() == 2);
}

TEST_CASE("each image misses what changed since it was current") {
    DamageHistory history({100, 50}, 2);
    CHECK(history.stale_in(0) == Rect{0, 0, 100, 50});
    history.mark_current(0);
    history.add(Rect{1, 1, 2, 2});
    history.mark_current(1);
    history.add(Rect{90, 40, 20, 20});

    CHECK(history.stale_in(0) == (Region(Rect{1, 1, 2, 2}) | Rect{90, 40, 10, 10}));
    CHECK(history.stale_in(1) == Rect{90, 40, 10, 10});
}

TEST_CASE("the differences of two stamps cover every pixel that differs, in tight clusters") {
    const auto stamp = [](Bitmap bitmap, Point at) {
        return PlacedBitmap{std::make_shared<Bitmap>(std::move(bitmap)), at};
    };
    const Bitmap plain = filled({100, 80}, red);
    const std::vector<Rect> changes{{3, 4, 10, 12}, {60, 6, 5, 5}, {20, 60, 30, 2}};
    Bitmap changed = plain;
    for (const Rect& rect : changes) {
        changed = with(changed, rect, green);
    }
    CHECK(differences(stamp(plain, {}), stamp(changed, {})) == Region(changes));
    CHECK(differences(stamp(plain, {0, 0}), stamp(plain, {2, 0})) ==
          (Region(Rect{0, 0, 2, 80}) | Rect{100, 0, 2, 80}));
}

}  // namespace
}  // namespace vitrine::test
