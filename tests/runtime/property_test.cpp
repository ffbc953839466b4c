#include "tests/support/fault_injection.h"
#include "tests/support/output_fixture.h"
#include "tests/support/random_sign.h"

namespace vitrine::test {
namespace {

constexpr Extent mode{152, 86};

const std::vector<std::string> profiles{"virtual", "rpi4",      "rk3568",  "am62", "imx8mp",
                                        "spi",     "allwinner", "amlogic", "intel"};

// Nothing lies between the CPU renderer and the panel, so its damage is spoiled on the way in.
void drop_first_rectangles(std::vector<LayerFrame>& layers) {
    for (LayerFrame& layer : layers) {
        layer.dirty -= layer.dirty.empty() ? Rect{} : layer.dirty.rects().front();
    }
}

// A renderer on a shipped profile, shrunk.
struct Board {
    explicit Board(const std::string& profile, const std::string& more = "")
        : renderer(renderer_under_test(
                       use_panel(temp_dir, shipped_profile(profile, "152x86@5000") + more))
                       .open()),
          request(runtime::assign_displays({{}}, {}, renderer->probe(), *renderer).at(0)->request) {
    }

    // Shows the layout at each of `times` on a fresh screen, and returns what the panel shows then.
    Bitmap play(const std::shared_ptr<const ui::Layout>& layout, Rotation turn,
                std::span<const Time> times, bool drop_a_rectangle = false) const {
        ui::Scene scene(
            layout, ui::fit_canvas(layout->canvas, {}, {}, mode, turn, renderer->max_image_side()));
        const std::unique_ptr<Screen> screen = renderer->open(request);
        for (const Time& time : times) {
            fault_injection.drop_dirty_rectangle = drop_a_rectangle && &time == &times.back();
            scene.advance_to(time);
            std::vector<LayerFrame> layers = scene.layer_frames();
            if (fault_injection.drop_dirty_rectangle && cpu_is_under_test()) {
                drop_first_rectangles(layers);
            }
            while (screen->show(layers).outcome == FrameResult::Outcome::busy) {
                std::ignore = screen->read_pixels();
            }
            scene.mark_shown();
        }
        fault_injection = {};
        return screen->read_pixels().value();
    }

    TempDir temp_dir;
    std::unique_ptr<Renderer> renderer;
    ScreenRequest request;
};

// By how much the panel, fed with damage alone, differs from a full repaint.
int staleness(Board& board, uint32_t seed, bool drop_a_rectangle = false) {
    RandomSign random(seed);
    const Extent canvas =
        seed % 2 == 0 ? mode : Extent{random.between(80, 300), random.between(80, 200)};
    const auto layout = ui::load_layout(board.temp_dir.write("sign.yaml", random.layout(canvas)));
    const Rotation turn = all_rotations.at(random.between(0, 3));
    board.request.image_count = random.between(2, 5);

    std::vector times{morning};
    for (int count = random.between(1, 9); count > 0; --count) {
        times.push_back(times.back() + std::chrono::milliseconds(random.between(-1500, 4000)));
    }
    times.push_back(times.back() + 1s);
    const Bitmap incremental = board.play(layout, turn, times, drop_a_rectangle);
    return largest_difference(incremental, board.play(layout, turn, {&times.back(), 1}));
}

TEST_CASE("a panel fed with damage alone equals a full repaint") {
    const std::vector<std::pair<std::string, std::string>> variations{
        {"virtual", "uploads_on_flip: true"},
        {"virtual", "max_planes: 2"},
        {"rk3568", "max_scaled_planes: 0"}};
    uint32_t seed = 0;
    for (size_t i = 0; i < profiles.size() + variations.size(); ++i) {
        const auto [profile, more] = i < profiles.size() ? std::pair(profiles[i], std::string())
                                                         : variations[i - profiles.size()];
        Board board(profile, more);
        for (const uint32_t end = seed + 12; seed < end; ++seed) {
            CAPTURE(seed);
            CHECK(staleness(board, seed) == 0);
        }
    }
}

TEST_CASE("that property fails when one dirty rectangle is dropped") {
    Board board("virtual");
    int caught = 0;
    for (uint32_t seed = 0; seed < 12; ++seed) {
        caught += staleness(board, seed, true) > 0 ? 1 : 0;
    }
    CHECK(caught >= 6);  // in the others, that rectangle is hidden or its change too faint
}

TEST_CASE("every profile shows the picture that render gives, in every rotation") {
    for (const std::string& profile : profiles) {
        const Board board(profile);
        for (uint32_t seed = 0; seed < 12; ++seed) {
            CAPTURE(profile);
            CAPTURE(seed);
            const Rotation turn = all_rotations.at(seed % 4);
            const auto file = board.temp_dir.write(
                "sign.yaml", RandomSign(seed + 1000).layout(rotate(mode, turn)));
            const Bitmap shown = board.play(ui::load_layout(file), turn, {&morning, 1});

            // Each blend rounds, and RGB565 rounds to steps of eight levels.
            CHECK(largest_difference(shown, turned(render(file, morning), turn)) <=
                  (profile == "spi" ? 3 * 8 : 4));
        }
    }
}

}  // namespace
}  // namespace vitrine::test
