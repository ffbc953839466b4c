#include "tests/support/random_sign.h"

#include <fmt/core.h>

#include "tests/support/files.h"

namespace vitrine::test {

std::string RandomSign::layout(Extent canvas) {
    std::string text = fmt::format("canvas: {}\ntimezone: UTC\nlayers:\n", to_string(canvas));
    for (int count = between(1, 6); count > 0; --count) {
        text += layer(canvas);
    }
    return text +
           "      - { type: clock, format: '%S', size: 60, shrink: true, align: center, valign: "
           "middle }\n";
}

Rect RandomSign::inside(Extent outer) {
    const int width = between((outer.width + 3) / 4, outer.width);
    const int height = between((outer.height + 3) / 4, outer.height);
    return {between(0, outer.width - width), between(0, outer.height - height), width, height};
}

std::string RandomSign::colour() {
    const int rgb = between(0, 0xffffff);
    return fmt::format("\"#{:06x}{:02x}\"", rgb, one_in(3) ? between(40, 250) : 255);
}

std::string RandomSign::widget(Extent layer) {
    std::string rect = "rect: " + to_string(inside(layer));
    rect += one_in(5) ? ", opacity: 0.6" : "";
    const std::string paint = colour();
    switch (const int size = between(10, 40); between(0, 9)) {
    case 0:
        return fmt::format("{{ type: box, {}, color: {}, radius: {}, border: {{ width: 3 }} }}",
                           rect, paint, size - 10);
    case 1:
        return fmt::format("{{ type: box, {}, gradient: {{ colors: [{}, navy], angle: {} }} }}",
                           rect, paint, size * 9);
    case 2:
        return fmt::format("{{ type: text, {}, text: Fresh bread, size: {}, color: {} }}", rect,
                           size, paint);
    case 3:
        return fmt::format("{{ type: image, {}, file: '{}', fit: cover }}", rect,
                           (source_dir() / "tests/data/swatch.png").string());
    case 4:
        return fmt::format("{{ type: ticker, {}, text: Doors open at nine, size: {}, speed: 33 }}",
                           rect, size);
    case 5:
        return fmt::format(
            "{{ type: analog_clock, {}, seconds: {}, when: {{ if: \"now | date: '%S' | number\" }} "
            "}}",
            rect, paint);
    case 6:
        return fmt::format(
            "{{ type: box, {}, color: {}, radius: {}, clip: true, shadow: true, widgets: [{}] }}",
            rect, paint, size - 10, widget(layer));
    default:
        return fmt::format(
            "{{ type: clock, {}, format: '%S:%-M', size: {}, color: {}, align: {} }}", rect, size,
            paint, one_in(2) ? "left" : "center");
    }
}

std::string RandomSign::layer(Extent canvas) {
    Rect dst = one_in(4) ? whole(canvas) : inside(canvas);
    if (one_in(5)) {
        dst = translate(dst, between(-dst.width / 2, dst.width / 2), -dst.height / 3);
    }
    std::string text = fmt::format("  - dst: {}\n", to_string(dst));

    Extent size = dst.extent();
    if (one_in(2)) {
        size = {between(dst.width / 2, 2 * dst.width), between(dst.height / 2, 2 * dst.height)};
        const bool pans = dst.extent().fits_in(size) && one_in(2);
        const Rect src =
            pans ? Rect{size.width - dst.width, 0, dst.width, dst.height} : inside(size);
        text += fmt::format("    size: {}\n    src: {}\n", to_string(size), to_string(src));
    }
    if (one_in(4)) {
        text += fmt::format("    keyframes: [{{ at: 7s, dst: {} }}]\n", to_string(inside(canvas)));
    }
    text += one_in(4) ? fmt::format("    opacity: 0.{}\n", between(2, 9)) : "";
    text += one_in(2) ? fmt::format("    background: {}\n", colour()) : "";
    text += "    widgets:\n";
    for (int count = between(1, 4); count > 0; --count) {
        text += "      - " + widget(size) + '\n';
    }
    return text;
}

}  // namespace vitrine::test
