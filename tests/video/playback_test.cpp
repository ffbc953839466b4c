#include <dlfcn.h>
#include <fmt/core.h>

#include <atomic>
#include <cstdlib>
#include <thread>

#include "tests/support/output_fixture.h"

namespace {

std::atomic<bool> decoders_stall = false;

}  // namespace

// The video module finds this before GStreamer's own function, so a test can make decoders late.
extern "C" [[gnu::visibility("default")]] void* gst_app_sink_try_pull_sample(void* sink,
                                                                             uint64_t timeout_ns) {
    static const auto real = reinterpret_cast<decltype(&gst_app_sink_try_pull_sample)>(
        dlsym(dlopen("libgstapp-1.0.so.0", RTLD_LAZY), "gst_app_sink_try_pull_sample"));
    if (decoders_stall) {
        std::this_thread::sleep_for(std::chrono::nanoseconds(timeout_ns));
        return nullptr;
    }
    return real(sink, timeout_ns);
}

namespace vitrine::test {
namespace {

const Time midnight = *ui::parse_rfc3339("2026-03-14T00:00:00Z");

// Ten frames of 40 ms. Frame n is grey of level `first` + 10 n.
std::string grey_steps(const TempDir& temp_dir, const std::string& name, int first) {
    std::string path = temp_dir / name;
    const std::string command = fmt::format(
        "ffmpeg -v error -f lavfi -i color=s=64x36:r=25:d=0.4,format=gray,geq=lum={}+10*N "
        "-pix_fmt yuv420p -crf 4 {}",
        first, path);
    REQUIRE(std::system(command.c_str()) == 0);  // NOLINT: one thread, and our own words
    return path;
}

int step_of(const Bitmap& screen) {
    return static_cast<int>(((screen.row(45)[80] & 0xff) + 5) / 10);
}

std::string playlist(const TempDir& films) {
    return fmt::format(
        "canvas: 160x90\nlayers: [widgets: [{{ type: slideshow, items: [{}, {{ file: {}, duration: "
        "1.2s }}] }}]]",
        grey_steps(films, "a.mp4", 30), grey_steps(films, "b.mkv", 130));
}

bool eventually(const std::function<bool()>& done) {
    for (int tries = 0; tries < 3000 && !done(); ++tries) {
        std::this_thread::sleep_for(10ms);
    }
    return done();
}

TEST_CASE("every frame of a playlist and of a loop is shown in its own time") {
    const TempDir films;
    const std::string layout = playlist(films);
    for (const char* board : {"virtual", "imx8mp"}) {
        OutputFixture fixture(layout, shipped_profile(board, "160x90@1000"));
        for (int frame = 0; frame < 50; ++frame) {
            fixture.now = midnight + frame * 40ms + 5ms;
            fixture.step();
            CAPTURE(frame);
            CHECK(step_of(fixture.read_pixels()) == (frame % 40 < 10 ? 3 : 13) + frame % 10);
            CHECK(fixture.due == midnight + (frame + 1) * 40ms);
        }
    }
}

TEST_CASE("a live sign keeps its last picture while a decoder is late, and then catches up") {
    const TempDir films;
    OutputFixture fixture(playlist(films), shipped_profile("virtual", "160x90@1000"));
    const auto step_shown_at = [&](int round, int frame) {
        fixture.now = midnight + round * 3200ms + frame * 40ms + 5ms;
        fixture.step();
        return step_of(fixture.read_pixels());
    };
    REQUIRE(step_shown_at(0, 0) == 3);
    fixture.inputs.live = true;

    // Each round jumps to a new playing of the first clip, and so needs a new decoder.
    for (int round = 1; round <= 4; ++round) {
        CAPTURE(round);
        decoders_stall = true;
        CHECK(step_shown_at(round, round - 1) == 3 + round - 1);
        CHECK(step_shown_at(round, round) == 3 + round - 1);
        decoders_stall = false;

        // A scene looks for a late picture only if the time has changed, so it moves within the
        // frame.
        Duration nudge = 10ms;
        CHECK(eventually([&] {
            fixture.pass(nudge);
            nudge = -nudge;
            return step_of(fixture.read_pixels()) == 3 + round;
        }));
    }
}

TEST_CASE("the next clip is opened ahead of its turn") {
    const TempDir films;
    OutputFixture fixture(playlist(films), shipped_profile("virtual", "160x90@1000"));
    const auto descriptors = [] {
        return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
    };
    const auto has_open = [](const std::filesystem::path& file) {
        std::error_code gone;
        return std::any_of(std::filesystem::directory_iterator("/proc/self/fd"), {},
                           [&](const auto& fd) { return read_symlink(fd, gone) == file; });
    };

    fixture.now = midnight + 5ms;
    fixture.step();
    CHECK(eventually([&] { return !has_open(films / "b.mkv"); }));
    const auto before = descriptors();
    fixture.inputs.live = true;
    fixture.pass(40ms);
    CHECK(eventually([&] { return has_open(films / "b.mkv"); }));

    fixture.inputs.live = false;
    for (int round = 0; round < 30; ++round) {
        fixture.pass(1600ms);
    }
    CHECK(eventually([&] { return descriptors() <= before; }));
}

}  // namespace
}  // namespace vitrine::test
