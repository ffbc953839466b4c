"""Shadows, opacity, clipping and the blurred fill, as both renderers paint them."""

import json
import math

import numpy
import pytest
from PIL import Image, ImageFilter
from product import MORNING, difference, ink, pixels, run, vitrine, write


@pytest.fixture(params=["cpu", "vulkan"])
def draw(request):
    def render(canvas, *widgets, background="black", rows=None):
        layout = {"canvas": canvas, "layers": [{"background": background, "widgets": widgets}]}
        if rows is not None:
            layout["sources"] = {"s": {"file": write("s.json", json.dumps(rows))}}
        write("sign.yaml", json.dumps(layout))
        vitrine("render", "sign.yaml", "-o", "a.png", "--at", MORNING, "--renderer", request.param)
        return pixels("a.png")

    return render


def box(rect, color, **keys):
    return {"type": "box", "rect": rect, "color": color, **keys}


def near(pixel, wanted, by=2):
    return numpy.abs(pixel - wanted).max() <= by


def count(picture, colour):
    return (picture == colour).all(axis=2).sum()


def test_a_box_shadow_is_the_gaussian_of_css_and_spares_the_box(draw):
    shadow = {"x": 6, "y": 10, "blur": 16, "color": "white"}
    picture = draw("160x140", box([40, 30, 70, 60], "#ff000080", shadow=shadow))

    def profile(length, start, end):
        edge = numpy.vectorize(lambda at: math.erf(at / (8 * math.sqrt(2))) / 2)
        return edge(numpy.arange(length) + 0.5 - start) - edge(numpy.arange(length) + 0.5 - end)

    expected = 255 * numpy.outer(profile(140, 40, 100), profile(160, 46, 116))
    expected[30:90, 40:110] = 0
    assert numpy.abs(picture[..., 1] - expected).max() <= 0.03 * 255
    assert (picture[30:90, 40:110] == (128, 0, 0)).all()


def test_a_shadow_follows_round_corners(draw):
    shadow = {"x": 100, "y": 0, "blur": 0, "color": "lime"}
    picture = draw("200x100", box([10, 10, 80, 80], "red", radius="50%", shadow=shadow))
    assert abs(picture[..., 1].sum() / 255 - math.pi * 40**2) < 25


@pytest.mark.parametrize(
    "kind", [{"type": "text", "text": "Hi"}, {"type": "clock", "format": "%S"}]
)
def test_a_text_shadow_is_its_blurred_copy_and_may_leave_the_box(draw, kind):
    text = {**kind, "rect": [20, 10, 80, 70], "size": 48}
    plain = draw("220x100", text)
    shaded = draw("220x100", {**text, "shadow": {"x": 100, "y": 0, "blur": 8, "color": "white"}})
    blurred = Image.fromarray(plain.astype("uint8")).filter(ImageFilter.GaussianBlur(4))
    assert difference(shaded[:, :100], plain[:, :100]).max() == 0
    assert difference(shaded[:, 100:], pixels(blurred)[:, :120]).max() <= 8
    assert shaded[:, 100:].max() > 60


def test_opacity_fades_a_widget_and_its_children_as_one_picture(draw):
    inner = box([40, 0, 20, 20], "white", opacity=0.5)
    card = box([0, 0, 60, 20], "red", opacity=0.5, widgets=[box([20, 0, 20, 20], "lime"), inner])
    picture = draw("80x20", card, box([60, 0, 10, 20], "white", opacity=0.25), background="blue")
    assert near(picture[10, 10], (128, 0, 127))
    assert near(picture[10, 30], (0, 128, 127))  # no red shows through
    assert near(picture[10, 50], (128, 64, 191))
    assert near(picture[10, 65], (64, 64, 255))
    assert near(picture[10, 75], (0, 0, 255), by=0)


@pytest.mark.parametrize(
    "widget",
    [
        {"type": "text", "text": "Hello"},
        {"type": "qr", "text": "a"},
        {"type": "image", "file": "a.webp"},
        {"type": "analog_clock", "face": "red"},
        {"type": "ticker", "text": "Doors open at nine", "gap": 0},
        {"type": "slideshow", "items": ["a.webp"]},
    ],
    ids=lambda widget: widget["type"],
)
def test_any_widget_can_be_faded_and_clipped(draw, widget):
    Image.new("RGB", (16, 9), "orange").save("a.webp")
    whole = draw("160x90", widget)
    child = {**widget, "rect": [0, 0, 160, 90], "opacity": 0.5}
    picture = draw("160x90", box([0, 0, 80, 90], "transparent", clip=True, widgets=[child]))
    assert whole[:, :80].max() > 200 and whole[:, 80:].max() > 200
    assert difference(picture[:, :80], whole[:, :80] // 2).max() <= 3
    assert picture[:, 80:].max() == 0


def test_a_clip_lies_inside_the_border_and_the_round_corners(draw):
    flood = [box([-50, -50, 300, 300], "lime")]
    border = {"width": 10, "color": "red"}
    square = draw(
        "120x120", box([10, 10, 100, 100], "blue", border=border, clip=True, widgets=flood)
    )
    assert (
        count(square, (0, 255, 0)) == 80**2 and count(square, (255, 0, 0)) == 100**2 - 80**2
    )

    disc = box([10, 10, 100, 100], "blue", border=border, radius="50%", clip=True, widgets=flood)
    assert abs(draw("120x120", disc)[..., 1].sum() / 255 - math.pi * 40**2) < 25
    assert count(draw("120x120", {**disc, "clip": False}), (0, 255, 0)) == 120**2


@pytest.mark.parametrize("renderer", ["cpu", "vulkan"])
def test_a_faded_card_turns_with_its_screen(renderer):
    card = box(
        [20, 10, 150, 90], "white", radius=20, clip=True, opacity=0.6, shadow={"color": "red"}
    )
    card["widgets"] = [box([-10, -10, 60, 40], "blue")]
    widgets = [card, box([40, 150, 30, 80], "lime", opacity=0.5)]
    layout = {"canvas": "200x300", "display": {"rotate": 90}, "layers": [{"widgets": widgets}]}
    write("sign.yaml", json.dumps(layout))
    write("panel.yaml", "connectors: [{ name: A-1, modes: [300x200] }]\nplanes: [{ count: 1 }]")
    vitrine("render", "sign.yaml", "-o", "upright.png")
    vitrine(
        *("run", "sign.yaml", "--panel", "./panel.yaml", "--renderer", renderer),
        *("--for", "1s", "--capture", "capture"),
    )
    turned = numpy.rot90(pixels("upright.png"), -1)
    assert turned.max() > 150 and difference(pixels("capture/screen.png"), turned).max() <= 2


def save_halves(name):
    """An upright picture that is red on the left and blue on the right."""
    picture = Image.new("RGB", (60, 120), "blue")
    picture.paste("red", (0, 0, 30, 120))
    picture.save(name)


@pytest.mark.parametrize("kind", ["image", "slideshow", "video"])
def test_a_blurred_fill_covers_what_the_picture_leaves(draw, kind):
    save_halves("p.png")
    widget = {"type": kind, **({"items": ["p.png"]} if kind == "slideshow" else {"file": "p.png"})}
    if kind == "video":
        run(*"ffmpeg -v error -loop 1 -i p.png -t 1 -pix_fmt yuv420p -crf 4 p.webm".split())
        widget["file"] = "p.webm"
    plain = draw("480x120", {**widget, "align": "left"})
    filled = draw("480x120", {**widget, "align": "left", "fill": "blur"})

    assert plain[:, 60:].max() == 0
    assert difference(filled[:, :60], plain[:, :60]).max() <= 1
    dimmed = plain[60, 10] * 5 / 8, plain[60, 50] * 5 / 8
    assert near(filled[60, 100], dimmed[0], by=4) and near(filled[60, 470], dimmed[1], by=4)
    red = filled[60, 190:290, 0]
    assert (numpy.diff(red) <= 1).all() and numpy.abs(numpy.diff(red)).max() <= 6
    assert near(filled[60, 240], sum(dimmed) / 2, by=10)


def test_a_gauge_fills_clockwise_by_its_share(draw):
    gauge = {"type": "gauge", "min": 10, "max": 30, "ink": "red", "track": "blue", "thickness": 10}
    half = {**gauge, "sweep": 180}
    picture = draw("200x105", {**half, "value": 15})
    arc, cap = math.pi * 95 * 10, math.pi * 5**2
    assert abs(picture[..., 0].sum() / 255 - (arc / 4 + cap)) < 15
    assert near(picture[100, 5], (255, 0, 0)) and near(picture[5, 100], (0, 0, 255))
    assert draw("200x105", {**half, "value": -5})[..., 0].max() == 0
    assert count(draw("200x105", {**half, "value": 99}), (0, 0, 255)) == 0

    ring = draw("200x200", {**gauge, "sweep": 360, "value": 15, "text": "H", "color": "lime"})
    assert near(ring[33, 167], (255, 0, 0)) and near(ring[33, 33], (0, 0, 255))
    left, top, right, bottom = ink(ring * (0, 1, 0))
    assert abs(left + right - 200) <= 2 and abs(top + bottom - 200) <= 6


def test_a_sparkline_spans_its_box_and_breaks_at_a_gap(draw):
    line = {"type": "sparkline", "source": "s", "value": "v", "ink": "red", "dot": False}
    rows = [{"v": v} for v in (10, 30, None, 20, 20)]
    picture = draw("204x104", line, rows=rows)
    for x, y in ((2, 101), (27, 52), (52, 2), (152, 52), (201, 52)):
        assert picture[y, x, 0] > 250
    assert picture[:, 58:146].max() == 0 and picture[60:, 150:].max() == 0

    tinted = draw("204x104", {**line, "area": True}, rows=rows)
    assert tinted[60, 180, 0] > tinted[95, 180, 0] > 0 == tinted[40, 180, 0]
    assert ink(draw("204x104", line, rows=[{"v": 5}] * 3)) == (0, 50, 204, 54)
    assert draw("204x104", line, rows=[]).max() == 0


def test_a_chart_draws_its_series_side_by_side_with_a_legend(draw):
    series = [
        {"value": "a", "name": "First", "ink": "red"},
        {"value": "b", "name": "Second", "ink": "lime"},
        {"value": "a + b", "kind": "line", "ink": "blue"},
    ]
    chart = {"type": "chart", "source": "s", "series": series, "grid": "transparent", "max": 4}
    picture = draw("400x300", chart, rows=[{"a": 1, "b": 2}] * 2)

    def extent(part, channel):
        return ink((part == numpy.eye(3)[channel] * 255).all(axis=2, keepdims=True) * 255)

    legend, plot = picture[:43], picture[43:]
    assert extent(legend, 0)[2] + 50 < extent(legend, 1)[0]
    assert count(legend, (0, 0, 255)) == 0 and count(legend, (255, 255, 255)) > 100
    red, green, line = (extent(plot, channel) for channel in range(3))
    unit = red[3] - red[1]
    assert red[0] < green[0] and red[3] == green[3] and abs(green[3] - green[1] - 2 * unit) <= 2
    assert abs(red[3] - (line[1] + line[3]) / 2 - 3 * unit) <= 3


def test_a_chart_needs_either_a_value_or_series():
    for keys in ("", ", value: a, series: [value: a]"):
        sign = "sources: {s: {file: a.csv}}\nlayers: [widgets: [{type: chart, source: s%s}]]" % keys
        write("a.csv", "a\n1\n")
        assert (
            "one of 'value' and 'series'"
            in vitrine("check", write("s.yaml", sign), status=2).stderr
        )


def test_weather_codes_choose_their_icons(draw):
    same = {
        "clear": [0, "sunny"],
        "mostly-clear": [1],
        "partly-cloudy": [2, "partlycloudy"],
        "cloudy": [3],
        "fog": [45, 48],
        "drizzle": [51, 53, 55],
        "rain": [61, 63, 65, "pouring"],
        "showers": [80, 81, 82],
        "sleet": [56, 57, 66, 67],
        "snow": [71, 73, 75, 77, 85, 86],
        "thunder": [95, 96, 99],
        "wind": ["windy"],
        "clear-night": [],
    }
    codes = [code for name, others in same.items() for code in (name, *others)] + [17]
    icon = {"type": "weather_icon", "for_each": "s", "code": "{{ code }}"}
    row = {"type": "row", "widgets": [icon]}
    strip = draw(f"{48 * len(codes)}x48", row, rows=[{"code": code} for code in codes])
    icons = dict(zip(codes, numpy.split(strip, len(codes), axis=1)))

    assert len({icons[name].tobytes() for name in same}) == len(same)
    for name, others in same.items():
        assert icons[name].max() > 200
        assert all(difference(icons[name], icons[code]).max() <= 1 for code in others), name
    assert near(icons["clear"][24, 24], (255, 200, 61))
    assert icons[17].max() == 0
    assert f"found '17' (row {len(codes)} of s)" in vitrine("check", "sign.yaml").stderr
    night = draw("48x48", {"type": "weather_icon", "code": 0, "night": "true"})
    assert difference(night, icons["clear-night"]).max() == 0
