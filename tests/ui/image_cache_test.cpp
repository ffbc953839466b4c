#include <fmt/core.h>

#include "base/png_writer.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/pixels.h"
#include "ui/loader/load_layout.h"
#include "ui/scene/scene.h"

namespace vitrine::test {
namespace {

// Visits pages a, b, a and c, each filled by a picture. Says whose first decoding is still in
// memory.
std::string held_after_a_walk(const std::string& more) {
    constexpr Extent canvas{40, 30};
    const TempDir temp_dir;
    std::string text = "canvas: 40x30\n" + more + "\npages:\n";
    for (const char name : std::string_view("abc")) {
        write_png(temp_dir / fmt::format("{}.png", name), filled(canvas, red).pixels, canvas.width);
        text += fmt::format(
            "- {{ name: {0}, layers: [widgets: [{{ type: image, file: {0}.png }}]] }}\n", name);
    }
    ui::Scene scene(ui::load_layout(temp_dir.write("sign.yaml", text)),
                    ui::fit_canvas(canvas, {}, {}, canvas, Rotation::none, 4096));

    std::map<char, std::weak_ptr<const Bitmap>> seen;
    for (const char name : std::string_view("abac")) {
        const ui::SessionState session{.page = {.name = std::string(1, name)}};
        scene.advance_to({}, {.session = std::make_shared<ui::SessionState>(session)});
        seen.emplace(name, scene.layer_frames().at(0).drawings.back().bitmaps.at(0));
    }
    std::string held;
    for (const auto& [name, bitmap] : seen) {
        held += bitmap.expired() ? "" : std::string(1, name);
    }
    return held;
}

TEST_CASE("a kiosk keeps its last two screenfuls of pictures, and a sign only what it shows") {
    CHECK(held_after_a_walk("kiosk: {}") == "ac");
    CHECK(held_after_a_walk("") == "c");
}

}  // namespace
}  // namespace vitrine::test
