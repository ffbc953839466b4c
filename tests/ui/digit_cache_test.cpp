#include "ui/text/digit_cache.h"

#include <random>

#include "display/render_cpu/drawing.h"
#include "tests/support/check.h"
#include "tests/support/pixels.h"

namespace vitrine::test {
namespace {

constexpr Extent sheet_size{700, 260};

ui::Recording sketch_of(double scale, const std::function<void(ui::DrawRecorder&)>& draw) {
    ui::DrawRecorder recorder({{scale, scale}, sheet_size});
    draw(recorder);
    return std::move(recorder).finish();
}

Bitmap pixels_of(const ui::Recording& recording) {
    Bitmap bitmap = filled(sheet_size, black);
    cpu::paint_drawing(cpu::Canvas(bitmap), recording.drawing, nullptr);
    return bitmap;
}

TEST_CASE("a readout looks like the same text drawn whole") {
    std::mt19937 random(7);
    const auto any = [&]<class T>(std::initializer_list<T> choices) {
        return choices.begin()[random() % choices.size()];
    };
    int by_digits = 0;
    for (int round = 0; round < 60; ++round) {
        CAPTURE(round);
        const ui::TextStyle style{
            .size = any({18.0, 40.0, 61.0}),
            .color = any({ui::white, ui::Color{255, 200, 0, 128}}),
            .italic = any({false, true}),
            .align = any({ui::TextAlign::start, ui::TextAlign::center, ui::TextAlign::right}),
            .valign = any({0.0, 0.5}),
            .wrap = any({false, true}),
            .ellipsis = any({false, true}),
            .shrink = any({false, true}),
            .letter_spacing = any({0.0, 3.0}),
            .tabular = true,
        };
        const Box box{10, 5, any({150.0, 330.0}), any({30.0, 120.0})};
        const double scale = any({0.75, 1.0, 2.0});
        std::string text = any({"00:00:00", "Mon 00 Jan, 0:00:00", "الاثنين 00:00", "noon"});

        ui::DigitCache digit_cache;
        for (int tick = 0; tick < 3; ++tick) {
            for (char& letter : text) {
                letter = letter >= '0' && letter <= '9' ? "0123456789"[random() % 10] : letter;
            }
            CAPTURE(text);
            const ui::Recording pieced = sketch_of(
                scale, [&](ui::DrawRecorder& on) { digit_cache.draw(on, box, text, style); });
            const ui::Recording whole = sketch_of(
                scale, [&](ui::DrawRecorder& on) { ui::draw_text(on, box, text, style); });
            CHECK(largest_difference(pixels_of(pieced), pixels_of(whole)) <= 2);
            by_digits += pieced.records.size() > 1 ? 1 : 0;
        }
    }
    CHECK(by_digits > 60);
}

TEST_CASE("words follow a digit closely in a font whose digits differ in width") {
    const ui::TextStyle style{
        .font = {.family = "Noto Serif CJK JP"}, .size = 100, .tabular = true};
    const Box box{0, 0, 600, 200};
    ui::DigitCache digit_cache;
    CHECK(largest_difference(
              pixels_of(sketch_of(
                  1, [&](ui::DrawRecorder& on) { digit_cache.draw(on, box, "1 day", style); })),
              pixels_of(sketch_of(
                  1, [&](ui::DrawRecorder& on) { ui::draw_text(on, box, "1 day", style); }))) == 0);
}

TEST_CASE("a tick of a readout paints nothing new, and dirties one digit") {
    const ui::TextStyle style{.wrap = false, .tabular = true};
    ui::DigitCache digit_cache;
    const auto at = [&](const char* text) {
        return sketch_of(1, [&](ui::DrawRecorder& on) {
            digit_cache.draw(on, {0, 0, 300, 80}, text, style);
        });
    };
    const ui::Recording before = at("12:34:51");
    const ui::Recording after = at("12:34:52");

    CHECK(after.drawing.bitmaps.back() == before.drawing.bitmaps.at(2));
    const Rect cell = enclose(before.records.back().bounds, after.records.back().bounds);
    CHECK(ui::differences(before.records, after.records).bounds() == cell);
}

}  // namespace
}  // namespace vitrine::test
