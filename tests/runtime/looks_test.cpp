// What opacity, clipping and shadows cost when something changes.

#include "tests/support/data_scene.h"
#include "tests/support/output_fixture.h"
#include "tests/support/pixels.h"

namespace vitrine::test {
namespace {

TEST_CASE("a change inside a faded, rounded card draws one widget and dirties only its pixels") {
    DataScene sign(R"(
canvas: 200x100
variables: { tint: red }
layers:
- widgets:
  - type: box
    rect: [10, 10, 180, 80]
    color: white
    radius: 20
    clip: true
    opacity: 0.5
    shadow: true
    widgets:
    - { type: text, text: Soup, color: black }
    - { type: box, rect: [130, 30, 20, 20], color: "{{ vars.tint }}" }
)");
    CHECK(sign.advance() == 3);
    sign.set_variable("tint", "blue");
    CHECK(sign.advance() == 1);
    CHECK(sign.dirty() == Region(Rect{140, 40, 20, 20}));
    CHECK(sign.advance(1h) == 0);
    CHECK(sign.dirty().empty());
}

TEST_CASE("a clip that moves dirties what it uncovers, and takes the touches along") {
    DataScene sign(R"(
canvas: 200x100
variables: { width: 50 }
layers:
- widgets:
  - type: box
    rect: [0, 0, "{{ vars.width }}", 100]
    clip: true
    widgets:
    - { type: qr, rect: [0, 0, 100, 100], text: a, color: red, background: red }
    - { type: button, rect: [0, 0, 100, 100], background: none, on_press: { set: { width: 1 } } }
)");
    sign.advance();
    CHECK(where(sign.picture(), red) == Rect{0, 0, 50, 100});
    CHECK(sign.scene.hit_areas().front().box == Box{0, 0, 50, 100});
    sign.set_variable("width", "80");
    sign.advance();
    CHECK(sign.dirty() == Region(Rect{50, 0, 30, 100}));
    CHECK(sign.scene.hit_areas().front().box == Box{0, 0, 80, 100});
}

TEST_CASE("a faded box needs no bitmap, and a large shadow keeps only its rim") {
    const auto bitmap_pixels = [](const std::string& keys) {
        DataScene sign("layers: [widgets: [{ type: box, rect: [100, 100, 1700, 800], color: red, " +
                       keys + " }]]");
        sign.advance();
        int64_t pixels = 0;
        const std::vector<LayerFrame> layers = sign.scene.layer_frames();
        for (const Drawing& drawing : layers.front().drawings) {
            for (const std::shared_ptr<const Bitmap>& bitmap : drawing.bitmaps) {
                pixels += bitmap->size.area();
            }
        }
        return pixels;
    };
    CHECK(bitmap_pixels("opacity: 0.5") == 0);
    const int64_t rim = bitmap_pixels("shadow: true");
    CHECK(rim > 0);
    CHECK(rim < 1700 * 800 / 10);
}

}  // namespace
}  // namespace vitrine::test
