// The damage property, for signs that are made of data.

#include <fmt/core.h>

#include <random>

#include "base/strings.h"
#include "tests/support/data_scene.h"
#include "tests/support/output_fixture.h"
#include "tests/support/pixels.h"

namespace vitrine::test {
namespace {

const std::vector<std::string> signs_of_rows{
    R"(
layers:
- background: "{{ s.tint }}"
  widgets:
  - type: grid
    columns: 3
    gap: 2
    widgets:
    - type: box
      for_each: s
      when: { if: not hidden }
      color: "{{ tint }}"
      radius: "{{ size }}"
      widgets:
      - { type: text, text: "{{ loop.index }} {{ name }}", size: 10 }
      - type: row
        rect: [0, 70%, 100%, 30%]
        widgets: [{ type: box, for_each: tags, as: tag, width: 6, color: "{{ tag }}" }]
)",
    R"(
layers:
- widgets:
  - type: column
    page_time: 2s
    widgets:
    - { type: text, text: "{{ s.count }} rows", height: auto, size: 10 }
    - type: row
      for_each: s
      height: auto
      widgets:
      - { type: text, text: "{{ name }}", size: "{{ size }}", height: auto, color: "{{ tint }}" }
      - { type: ticker, text: "{{ name }}", size: 10, width: 40, when: "{{ hidden }}", collapse: true }
)",
    R"(
transition: fade
pages:
- for_each: s
  duration: 1s
  when: { if: not hidden }
  layers:
  - dst: ["{{ size }}", 0, 120, 80]
    background: "{{ tint }}"
    widgets: [{ type: text, text: "{{ name }}", size: 14 }]
)",
    R"(
layers:
- widgets:
  - type: grid
    columns: 3
    gap: 4
    opacity: "{{ s.hidden | if:0.7,1 }}"
    widgets:
    - type: box
      for_each: s
      color: "{{ tint }}"
      radius: "{{ size - 8 }}"
      clip: "{{ size > 9 }}"
      opacity: "{{ hidden | if:0.4,1 }}"
      shadow: { blur: "{{ size }}", color: gold }
      widgets:
      - { type: box, for_each: tags, as: tag, rect: [-4, -4, "{{ 30 / loop.index }}", 14],
          color: "{{ tag }}", opacity: "{{ 1 / loop.index }}" }
      - { type: text, text: "{{ name }}", size: 10, shadow: true }
      - { type: gauge, value: size, max: 20 }
      - { type: sparkline, source: s, value: size, line_width: 1 }
)"};

class RandomRows {
public:
    explicit RandomRows(uint32_t seed) : random_(seed) {
        for (size_t count = below(8); count > 0; --count) {
            rows_.push_back(row());
        }
    }

    size_t below(size_t limit) { return random_() % limit; }

    // Adds, removes, moves or replaces some rows.
    std::string next() {
        for (size_t count = below(3); count > 0; --count) {
            const size_t action = rows_.empty() ? 0 : below(4);
            std::string taken = row();
            if (action > 0) {
                const auto from = rows_.begin() + static_cast<int>(below(rows_.size()));
                taken = action == 1 ? *from : taken;
                rows_.erase(from);
            }
            if (action < 3) {
                rows_.insert(rows_.begin() + static_cast<int>(below(rows_.size() + 1)), taken);
            }
        }
        return '[' + join(rows_, ",") + ']';
    }

private:
    std::string row() {
        const std::array tints{"red", "teal", "#ffffff60", "", "no colour"};
        const std::array names{"Tea", "Soup of the day with bread and butter", "", "Pie"};
        const std::array tags{"", R"("lime")", R"("gold", "blue")"};
        const char* const tint = tints.at(below(tints.size()));
        const char* const name = names.at(below(names.size()));
        const char* const tag = tags.at(below(tags.size()));
        const size_t size = 8 + below(10);
        return fmt::format(
            R"({{"tint": "{}", "name": "{}", "tags": [{}], "size": {}, "hidden": {}}})", tint, name,
            tag, size, below(4) == 0);
    }

    std::mt19937 random_;
    std::vector<std::string> rows_;
};

void show_whole(Screen& screen, const std::vector<LayerFrame>& layers) {
    while (screen.show(layers).outcome == FrameResult::Outcome::busy) {
        std::ignore = screen.read_pixels();
    }
}

// By how much a panel that followed each change differs from one that a new scene painted once.
int staleness_with_rows(Renderer& renderer, uint32_t seed, bool drop_damage) {
    const ScreenRequest request =
        runtime::assign_displays({{}}, {}, renderer.probe(), renderer).at(0)->request;
    DataScene sign("canvas: 152x86\nsources: { s: { file: s.json } }" +
                   signs_of_rows[seed % signs_of_rows.size()]);
    RandomRows rows(seed);
    std::unique_ptr<Screen> screen = renderer.open(request);
    for (size_t step = 3 + rows.below(6); step > 0; --step) {
        sign.set_rows("s", rows.next());
        sign.advance(std::chrono::milliseconds(rows.below(3) * rows.below(1500)));
        std::vector<LayerFrame> layers = sign.scene.layer_frames();
        for (LayerFrame& layer : layers) {
            layer.dirty = drop_damage ? Region() : layer.dirty;
        }
        show_whole(*screen, layers);
        sign.scene.prepare_ahead();
    }
    const Bitmap incremental = screen->read_pixels().value();

    screen.reset();
    screen = renderer.open(request);
    ui::Scene fresh(sign.layout, sign.scene.viewport());
    fresh.advance_to(sign.now, sign.inputs);
    show_whole(*screen, fresh.layer_frames());
    return largest_difference(incremental, screen->read_pixels().value());
}

TEST_CASE("damage alone keeps a panel right while rows are added, removed and reordered") {
    const TempDir temp_dir;
    const std::unique_ptr<Renderer> renderer =
        renderer_under_test(use_panel(temp_dir, shipped_profile("virtual", "152x86@5000"))).open();
    for (uint32_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        CHECK(staleness_with_rows(*renderer, seed, false) == 0);
    }

    // The same comparison notices when the damage is withheld.
    int caught = 0;
    for (uint32_t seed = 0; seed < 9; ++seed) {
        caught += staleness_with_rows(*renderer, seed, true) > 0 ? 1 : 0;
    }
    CHECK(caught >= 3);
}

}  // namespace
}  // namespace vitrine::test
