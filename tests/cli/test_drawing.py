import shutil

import numpy
import pytest
from PIL import Image, ImageDraw, ImageFont
from product import difference, ink, render, render_widgets, run, vitrine, write

SENTENCE = "Fresh soup and bread are served on the second floor until two"


def text(words, canvas="400x120", **keys):
    return render_widgets(canvas, {"type": "text", "text": words, "size": 40, **keys})


def font_file(pattern):
    return run("fc-match", "-f", "%{file}", pattern).stdout


def lines_in(picture):
    inked = picture.max(axis=(1, 2)) > 60
    return int(inked[0]) + numpy.count_nonzero(inked[1:] & ~inked[:-1])


def cut_out(picture):
    left, top, right, bottom = ink(picture)
    return Image.fromarray(picture[top:bottom, left:right, 0].astype("uint8"))


@pytest.mark.parametrize(
    "words, family",
    [
        ("أهلاً وسهلاً", "Noto Sans Arabic"),
        ("ברוכים הבאים", "Noto Sans Hebrew"),
        ("क्षत्रिय हिन्दी", "Noto Sans Devanagari"),
        ("ยินดีต้อนรับที่นี่", "Noto Sans Thai"),
        ("ようこそ歓迎", "Noto Sans CJK JP"),
    ],
)
def test_scripts_match_an_independent_shaper(words, family):
    """Pillow shapes with Raqm. Unjoined, reversed or misplaced glyphs would not match."""
    font = ImageFont.truetype(font_file(family), 60, layout_engine=ImageFont.Layout.RAQM)
    reference = Image.new("RGB", (700, 200))
    ImageDraw.Draw(reference).text((50, 40), words, font=font)

    ours = cut_out(text(words, "700x200", size=60, font=family, align="center"))
    theirs = cut_out(numpy.asarray(reference))
    assert numpy.abs(numpy.subtract(ours.size, theirs.size)).max() <= 4
    coarse = [numpy.ravel(image.resize((40, 10), Image.BOX)) for image in (ours, theirs)]
    assert numpy.corrcoef(*coarse)[0, 1] > 0.9


def test_glyphs_that_the_font_lacks_come_from_another_and_emoji_are_in_colour():
    assert (
        cut_out(text("歓迎", language="ja")).size == cut_out(text("歓迎", font="Noto Sans CJK JP")).size
    )
    apple = text("🍎").reshape(-1, 3)
    assert numpy.count_nonzero(apple[:, 0] > apple[:, 2] + 120) > 500


def test_emoji_are_as_translucent_as_their_text():
    solid = text("A🍎b🍋c", color="#ffffff")
    assert difference(text("A🍎b🍋c", color="#ffffff40"), solid // 4).max() <= 3
    spans = [{"text": "A🍎b", "color": "#ffffff40"}, {"text": "🍋c", "color": "#ffffff40"}]
    in_spans = render_widgets("400x120", {"type": "text", "size": 40, "spans": spans})
    assert difference(in_spans, solid // 4).max() <= 3


def test_alignment_follows_the_direction_of_the_text():
    for wrap in (True, False):
        assert ink(text("Hello", wrap=wrap))[0] < 10
        assert ink(text("שלום", wrap=wrap))[2] > 390
        assert ink(text("שלום", align="left", wrap=wrap))[0] < 10
        assert ink(text("Hello", align="right", wrap=wrap))[2] > 390
    left, top, right, bottom = ink(text("HH", align="center", valign="middle"))
    assert abs(left + right - 400) <= 2 and abs(top + bottom - 120) <= 6


def test_wrapping_ellipsis_and_shrinking():
    assert lines_in(text(SENTENCE, "400x300")) == 4
    assert lines_in(text(SENTENCE)) == 2
    assert lines_in(text(SENTENCE, wrap=False)) == 1
    ellipsised = text("W" * 60, "200x60")
    assert difference(ellipsised, text("WWWW", "200x60"))[:36].max() == 0
    assert lines_in(ellipsised[:, 150:].transpose(1, 0, 2)) == 3  # the dots
    assert ink(text("W" * 60, "200x60", wrap=False, ellipsis=False))[2] == 200

    shrunk = text(SENTENCE, size=200, shrink=True, wrap=False)
    assert 380 < ink(shrunk)[2] <= 400 and lines_in(shrunk) == 1


def test_each_line_is_aligned_and_lines_that_do_not_fit_are_marked():
    assert ink(text("Hello\nשלום", align="left"))[2] < 120
    assert difference(text("a\nb\nc\nd"), text("a\nb…")).max() == 0


def test_weight_and_font_files():
    bold = text("Bold", weight="bold")
    assert bold.sum() > 1.3 * text("Bold").sum()
    shutil.copy(font_file("Noto Sans:bold"), "brand.ttf")
    assert difference(text("Bold", font="brand.ttf"), bold).max() == 0


def test_markup_is_shown_as_written():
    assert ink(text("<b>i</b>&amp;"))[2] > 200


def test_a_missing_family_is_a_warning():
    done = vitrine(
        "check", write("s.yaml", "layers: [widgets: [{type: text, text: a, font: Noto Snas}]]")
    )
    assert (
        done.stderr.startswith("s.yaml:1:48: warning:")
        and "did you mean 'Noto Sans'?" in done.stderr
    )


def test_a_clock_shows_the_time_of_its_zone_in_its_language():
    clock = {
        "type": "clock",
        "format": "%A %H:%M",
        "size": 40,
        "timezone": "Asia/Tokyo",
        "locale": "fr_FR",
    }
    assert (
        difference(render_widgets("400x120", clock), text("samedi 18:41", tabular=True)).max() == 0
    )


def test_boxes():
    box = {
        "type": "box",
        "rect": [10, 10, 80, 40],
        "color": "red",
        "border": {"width": 4, "color": "blue"},
    }
    expected = numpy.zeros((60, 100, 3), dtype=int)
    expected[10:50, 10:90] = (0, 0, 255)
    expected[14:46, 14:86] = (255, 0, 0)
    assert difference(render_widgets("100x60", box), expected).max() == 0

    rounded = render_widgets("100x60", {**box, "radius": 12})
    assert difference(rounded[:, 24:76], expected[:, 24:76]).max() <= 1
    assert rounded[11, 11].max() == 0

    disc = render_widgets("100x100", {"type": "box", "color": "white", "radius": "50%"})
    assert abs(disc[..., 0].sum() / 255 - numpy.pi * 50**2) < 25


def test_no_pixel_of_a_translucent_pill_is_painted_twice():
    pills = [
        {"type": "box", "rect": [12 * width, 8, width, 540], "color": "#ffffff80", "radius": "50%"}
        for width in range(3, 11)
    ]
    assert render_widgets("140x560", *pills).max() == 128


def test_gradients():
    ramp = render_widgets(
        "256x8", {"type": "box", "gradient": {"colors": ["black", "red"], "angle": 90}}
    )
    assert numpy.abs(ramp[4, :, 0] - numpy.arange(256)).max() <= 1
    fade = render_widgets(
        "8x100", {"type": "box", "gradient": ["white", "transparent"]}, background="white"
    )
    assert fade.min() >= 254


def test_opacity_applies_to_a_layer_as_a_whole():
    layer = "{ opacity: 0.5, background: red, widgets: [{ type: box, color: lime }] }"
    picture = render(write("s.yaml", f"canvas: 8x8\nlayers: [{{ background: blue }}, {layer}]"))
    assert difference(picture, numpy.full_like(picture, (0, 128, 127))).max() <= 1
