#include <fmt/core.h>
#include <poll.h>
#include <sys/inotify.h>

#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

std::string board(const std::string& profile = "virtual") {
    return shipped_profile(profile, "160x90@1000");
}

std::string ticker(const std::string& text, const std::string& more = "") {
    return "canvas: 160x90\n" + more + "layers:\n  - background: navy\n" +
           "  - { dst: [0, 60, 160, 30], background: maroon, widgets: [{ type: ticker, size: 20, "
           "speed: 10, gap: 20, text: '" +
           text + "' }] }";
}

std::string two_pages(const std::string& transition) {
    return "canvas: 160x90\ntransition: { duration: 4s, easing: linear, " + transition + " }\n" +
           "pages: [{ layers: [{ background: red }] }, { layers: [{ background: blue }] }]";
}

// Pages and keyframes count from 1970, and this is a whole number of their rounds later.
const Time round_start = *ui::parse_rfc3339("2026-03-14T00:00:00Z");

Bitmap look_at(OutputFixture& fixture, Duration since_round_start) {
    fixture.now = round_start + since_round_start;
    fixture.step();
    return fixture.read_pixels();
}

TEST_CASE("a ticker moves by srcRect alone") {
    OutputFixture fixture(ticker("Doors open at nine"), board());
    fixture.pass(100ms);
    const runtime::Stats before = fixture.output_manager->stats();
    for (int step = 0; step < 300; ++step) {
        fixture.pass(100ms);
    }
    CHECK(fixture.output_manager->stats().frames == before.frames + 300);
    CHECK(fixture.output_manager->stats().pixels_painted == before.pixels_painted);
    CHECK(fixture.output_manager->stats().pixels_presented == before.pixels_presented);
}

TEST_CASE("a ticker has no seam, however long, and follows the direction of its text") {
    std::string long_text;
    for (int word = 0; word < 700; ++word) {
        long_text += fmt::format("word{} ", word);
    }
    for (const auto& [text, leftward] :
         {std::pair(std::string("Open"), true), {"שלום עולם", false}, {long_text, true}}) {
        const TempDir temp_dir;
        const auto layout = ui::load_layout(temp_dir.write("sign.yaml", ticker(text)));
        const vulkan::Snapshots snapshots;
        ui::Scene scene(layout, ui::fit_canvas({160, 90}, {}, {}, {160, 90}, Rotation::none, 600));

        // Over many stretches of the strip, each view is the last one moved by 70 pixels.
        Bitmap before;
        for (int step = 0; step < 60; ++step) {
            scene.advance_to(morning + step * 7s);
            CHECK(scene.layer_frames()[1].shape.size.width <= 600);
            const Bitmap after = snapshots.take({160, 90}, scene.layer_frames());
            if (step > 0) {
                CHECK(largest_difference(cropped(before, {leftward ? 70 : 0, 60, 90, 30}),
                                         cropped(after, {leftward ? 0 : 70, 60, 90, 30})) == 0);
                CHECK(largest_difference(before, after) > 100);
            }
            before = after;
        }
    }
}

TEST_CASE("transitions are where they should be a quarter of the way, with planes or without") {
    const std::vector<std::pair<std::string, Rect>> cases{
        {"type: slide", {120, 0, 40, 90}},
        {"type: wipe, direction: right", {0, 0, 40, 90}},
        {"type: zoom", {53, 30, 55, 30}}};
    for (const char* profile : {"virtual", "imx8mp"}) {
        for (const auto& [transition, incoming] : cases) {
            OutputFixture fixture(two_pages(transition), board(profile));
            CHECK(largest_difference(look_at(fixture, 11s),
                                     with(filled({160, 90}, red), incoming, blue)) == 0);
            CHECK(where(look_at(fixture, 15s), blue) == whole({160, 90}));
            CHECK(fixture.due == round_start + 20s);
        }
        OutputFixture fixture(two_pages("type: fade"), board(profile));
        CHECK(largest_difference(look_at(fixture, 11s), filled({160, 90}, 0xffbf0040)) <= 1);
    }
}

TEST_CASE("slides, wipes, zooms, pans and keyframes paint nothing while they move") {
    const std::string keyframes =
        "canvas: 160x90\nlayers: [{ background: navy }, { size: 80x40, background: red, keyframes: "
        "[{ at: 0s, dst: [0, 0, 80, 40] }, { at: 20s, dst: [60, 30, 100, 60], src: [10, 10, 40, "
        "20] }] }]";
    const std::string pan = fmt::format(
        "canvas: 160x90\nlayers: [{{ widgets: [{{ type: slideshow, duration: 20s, pan_zoom: 2, "
        "items: ['{}'] }}] }}]",
        (source_dir() / "tests/data/swatch.png").string());
    for (const std::string& layout : {two_pages("type: slide"), two_pages("type: wipe"),
                                      two_pages("type: zoom"), keyframes, pan}) {
        OutputFixture fixture(layout, board());
        std::ignore = look_at(fixture, 11s);
        std::ignore = look_at(fixture, 11500ms);
        const runtime::Stats before = fixture.output_manager->stats();
        for (const auto time : {12s, 13s}) {
            const Bitmap shown = look_at(fixture, time);
            CHECK(largest_difference(shown, fixture.expected()) <= 3);
        }
        CHECK(fixture.output_manager->stats().frames == before.frames + 2);
        CHECK(fixture.output_manager->stats().pixels_painted == before.pixels_painted);
    }
}

TEST_CASE("keyframes ease, and sleep while they rest") {
    OutputFixture fixture(
        "canvas: 160x90\nlayers: [{ dst: [0, 0, 10, 10], background: red, repeat: bounce, "
        "keyframes: "
        "[{ at: 4s, dst: [128, 0, 10, 10], easing: ease-in }, { at: 10s }] }]",
        board());
    CHECK(where(look_at(fixture, 2s), red) == Rect{16, 0, 10, 10});
    CHECK(where(look_at(fixture, 5s), red) == Rect{128, 0, 10, 10});
    CHECK(fixture.due == round_start + 10s);
    CHECK(where(look_at(fixture, 18s), red) == Rect{16, 0, 10, 10});
}

TEST_CASE("reduced motion cuts instead of moving, and caps the rate") {
    OutputFixture pages("reduced_motion: true\n" + two_pages("type: slide"), board());
    CHECK(where(look_at(pages, 11s), blue) == whole({160, 90}));
    pages.output_manager.reset();
    CHECK(OutputFixture(ticker("Open", "reduced_motion: true\n"), board()).due >= morning + 1s);

    OutputFixture capped(
        "canvas: 160x90\nmax_rate: 0.1\nlayers: [{ widgets: [{ type: clock, format: '%S' }] }]",
        board());
    capped.run_until([&] { return capped.now >= morning + 1min; });
    CHECK(capped.output_manager->stats().frames == 7);
}

TEST_CASE("while things move, frames are drawn for whole refreshes however late the loop wakes") {
    runtime::Pacer pacer(50'000);
    std::vector<int64_t> drawn_for;
    for (const auto woke : {0ms, 3ms, 24ms, 39ms, 65ms, 125ms, 900ms}) {
        const Time time = pacer.frame_time(morning + woke);
        CHECK(pacer.after_frame(morning + woke, time, true, time + 1us) == morning + woke);
        drawn_for.push_back((time - morning) / 1ms);
    }
    CHECK(drawn_for == std::vector<int64_t>{0, 20, 40, 60, 80, 140, 900});
}

TEST_CASE("a step of the clock by months shows the right page at once") {
    OutputFixture fixture(
        "canvas: 160x90\ntimezone: UTC\npages:\n  - { layers: [{ background: red }] }\n"
        "  - { priority: 1, when: { dates: 1 Dec to 26 Dec }, layers: [{ background: lime }] }",
        board());
    for (const auto& [days, colour] :
         {std::pair(0, red), {270, green}, {-200, red}, {-165, green}}) {
        fixture.pass(days * 24h);
        CHECK(where(fixture.read_pixels(), colour) == whole({160, 90}));
    }
    std::ignore = fixture.output_manager->step(fixture.now + 1s, {.time_is_valid = false});
    CHECK(where(fixture.read_pixels(), red) == whole({160, 90}));
}

TEST_CASE("the screen's power follows its schedule") {
    OutputFixture fixture(
        "canvas: 160x90\ntimezone: UTC\ndisplay: { power: { time: '08:00-18:00' } }\nlayers: [{ "
        "background: red }]",
        board());
    CHECK(fixture.due == round_start + 18h);
    CHECK(where(look_at(fixture, 18h), black) == whole({160, 90}));
    CHECK(contains(fixture.commits().back(), R"("powered": false)"));
    CHECK(where(look_at(fixture, 32h), red) == whole({160, 90}));
}

TEST_CASE("the next slide is decoded before it is due") {
    const TempDir photos;
    for (const char* name : {"1.png", "2.png"}) {
        std::filesystem::copy(source_dir() / "tests/data/swatch.png", photos / name);
    }
    const auto layout = ui::load_layout(photos.write(
        "sign.yaml", "canvas: 160x90\nlayers: [{ widgets: [{ type: slideshow, folder: . }] }]"));
    ui::Scene scene(layout, ui::fit_canvas({160, 90}, {}, {}, {160, 90}, Rotation::none, 600));
    scene.advance_to(round_start);

    // Only a decoder reads the file. The frame that is due just asks which file it is.
    const UniqueFd reads(inotify_init1(IN_NONBLOCK));
    inotify_add_watch(reads.get(), (photos / "2.png").c_str(), IN_ACCESS);
    scene.prepare_ahead();
    pollfd read_ahead{reads.get(), POLLIN};
    CHECK(poll(&read_ahead, 1, 20'000) == 1);

    scene.advance_to(round_start + 8s);
    CHECK(scene.layer_frames().at(0).name == "layer 1#1:2");
    CHECK_FALSE(scene.layer_frames()[0].drawings.back().bounds.empty());
}

TEST_CASE("a changed cell, or a changed layout, dirties only what differs") {
    const TempDir temp_dir;
    const std::string start =
        "canvas: 400x200\nsources: { menu: { file: menu.csv } }\nlayers:\n- widgets:\n";
    const std::string table =
        "  - { type: table, source: menu, size: 20, row_height: 40, columns: [{ text: '{{ a }}' }, "
        "{ text: '{{ b }}' }] }\n";
    const auto layout = ui::load_layout(temp_dir.write("sign.yaml", start + table));
    const auto world_with = [&](const char* price) {
        const ui::Table rows{{"a", "b"},
                             {{ui::Value::of_text("Tea"), ui::Value::of_text("2")},
                              {ui::Value::of_text("Soup"), ui::Value::of_text(price)}}};
        return ui::SceneInputs{std::make_shared<ui::SourceSnapshot>(
            ui::SourceSnapshot{{layout->sources[0].id, {std::make_shared<ui::Table>(rows)}}})};
    };
    ui::Scene scene(layout, ui::fit_canvas({400, 200}, {}, {}, {400, 200}, Rotation::none, 600));
    scene.advance_to(morning, world_with("4"));
    scene.mark_shown();

    scene.advance_to(morning, world_with("5"));
    CHECK_FALSE(scene.layer_frames()[0].dirty.empty());
    CHECK(Rect{216, 40, 14, 40}.contains(scene.layer_frames()[0].dirty.bounds()));
    scene.mark_shown();

    scene.set_layout(ui::load_layout(temp_dir.write(
        "sign.yaml", start + "  - { type: box, color: red, rect: [5, 150, 9, 9] }\n" + table)));
    scene.advance_to(morning, world_with("5"));
    CHECK(scene.layer_frames()[0].dirty == Rect{5, 150, 9, 9});
}

}  // namespace
}  // namespace vitrine::test
