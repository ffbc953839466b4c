import json
from pathlib import Path

import jsonschema
import numpy
import pytest
import yaml
from PIL import Image
from pictures import assert_same_picture
from product import (
    BROWSER,
    SOURCE,
    difference,
    ink,
    pixels,
    render,
    render_widgets,
    run,
    running,
    vitrine,
    wait_until,
    write,
)

GALLERY = sorted((SOURCE / "configs").glob("*.yaml"))
COLOURS = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]


def with_data(canvas, csv, widget, at="2026-03-14T00:00:00Z"):
    sources = {"s": {"file": write("a.csv", csv)}}
    return render(
        write(
            "sign.yaml",
            json.dumps({"canvas": canvas, "sources": sources, "layers": [{"widgets": [widget]}]}),
        ),
        at,
    )


def test_a_qr_code_scans():
    render_widgets("300x200", {"type": "qr", "text": "https://example.com/menu?table=7"})
    assert (
        run("zbarimg", "--quiet", "--raw", "--nodbus", "render.png").stdout
        == "https://example.com/menu?table=7\n"
    )


@pytest.mark.parametrize(
    "keys, words",
    [
        ({"to": "2026-03-16T11:00:00Z"}, "49:18:53"),
        ({"to": "2026-03-16T11:00:00Z", "format": "%d d %-H h %M"}, "2 d 1 h 19"),
        ({"to": "2026-03-14T09:41:07Z", "done": "Now"}, "Now"),
    ],
)
def test_countdown(keys, words):
    shown = render_widgets("300x70", {"type": "countdown", **keys})
    assert (
        difference(
            shown, render_widgets("300x70", {"type": "text", "text": words, "tabular": True})
        ).max()
        == 0
    )


def test_analog_clock_points_at_three():
    face = render_widgets(
        "200x200",
        {"type": "analog_clock", "seconds": "red", "timezone": "UTC"},
        at="2026-03-14T03:00:30Z",
    )
    assert tuple(face[100, 145]) == tuple(face[35, 100]) == (255, 255, 255)
    assert face[100, 55].max() == 0 and face[160, 99:101, 0].max() > 200


def test_progress_and_charts():
    assert ink(
        with_data(
            "200x10", "a\n30\n", {"type": "progress", "value": "s.a", "max": 120, "radius": 0}
        )
    ) == (0, 0, 50, 10)

    chart = {"type": "chart", "source": "s", "value": "a", "ink": "red", "color": "black"}
    heights = (with_data("400x243", "a\n1\n4\n2\n", chart)[..., 0] == 255).sum(axis=0)
    assert [heights[x] for x in (90, 215, 340)] == [50, 200, 100]
    line = with_data("400x243", "a\n0\n4\n", {**chart, "kind": "line"})[..., 0] == 255
    assert numpy.argmax(line[:, 130]) > 190 and numpy.argmax(line[:, 300]) < 40


def test_a_table_turns_its_pages():
    table = {
        "type": "table",
        "source": "s",
        "row_height": 50,
        "size": 30,
        "columns": [{"title": "N", "text": "{{ n }}"}],
    }
    second_page = with_data("100x150", "n\n1\n2\n3\n", table, "2026-03-14T00:00:08Z")
    assert difference(second_page, with_data("100x150", "n\n3\n", table)).max() == 0
    assert ink(second_page)[3] > 70


def test_spans():
    spans = [{"text": "III", "color": "red"}, {"text": "III", "color": "blue", "size": 90}]
    shown = render_widgets("300x130", {"type": "text", "spans": spans})
    red, blue = ink(shown[..., :1]), ink(shown[..., 2:])
    assert red[2] <= blue[0] and blue[1] < red[1] - 20


@pytest.mark.parametrize("kind, options", [("GIF", {}), ("WEBP", {"lossless": True})])
def test_animations_show_the_frame_of_the_moment(kind, options):
    frames = [Image.new("RGB", (8, 8), colour) for colour in COLOURS]
    frames[0].save(
        "moving", kind, save_all=True, append_images=frames[1:], duration=[200, 300, 500], **options
    )
    for fraction, colour in zip(("1", "4", "9"), COLOURS):
        shown = render_widgets(
            "8x8", {"type": "image", "file": "moving"}, at=f"2026-03-14T00:00:00.{fraction}Z"
        )
        assert tuple(shown[4, 4]) == colour


def test_svg_is_sharp_and_pdf_has_pages():
    write(
        "a.svg",
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2"><rect x="1" width="1" height="1" fill="white"/></svg>',
    )
    shown = render_widgets("400x200", {"type": "image", "file": "a.svg"})
    assert ink(shown) == (100, 0, 200, 100) and set(shown.ravel()) == {0, 255}

    pages = [Image.new("RGB", (80, 80), colour) for colour in COLOURS]
    pages[0].save("a.pdf", save_all=True, append_images=pages[1:])
    assert render_widgets("8x8", {"type": "image", "file": "a.pdf", "page": 2})[4, 4].argmax() == 1
    assert (
        render_widgets("8x8", {"type": "slideshow", "items": ["a.pdf"]}, at="2026-03-14T00:00:17Z")[
            4, 4
        ].argmax()
        == 2
    )


def test_a_clock_sign_maps_no_module():
    with running(SOURCE / "tests/bench/scenes/clock.yaml", "--panel", "spi") as process:
        wait_until(lambda: "showing" in Path("log").read_text())
        maps = Path(f"/proc/{process.pid}/maps").read_text()
    assert "libpango" in maps and not any(
        name in maps for name in ("rsvg", "poppler", "libcurl", "libical")
    )


def test_styles_and_includes():
    write(
        "parts/house.yaml",
        "canvas: 4x1\nstyles: { base: { type: box, color: red }, calm: { style: base, color: blue } }",
    )
    write("parts/dot.yaml", "{ style: base, rect: [3, 0, 1, 1], color: lime }")
    layout = "include: parts/house.yaml\nlayers: [widgets: [{ style: base }, { style: calm, rect: [1, 0, 1, 1] }, include: parts/dot.yaml]]"
    assert list(map(tuple, render(write("sign.yaml", layout))[0])) == [
        COLOURS[i] for i in (0, 2, 0, 1)
    ]
    assert (
        "did you mean 'calm'?"
        in vitrine("check", write("sign.yaml", layout.replace("calm", "clam")), status=2).stderr
    )
    assert (
        "include itself"
        in vitrine("check", write("loop.yaml", "include: loop.yaml"), status=2).stderr
    )


def test_init_writes_a_starter_once():
    vitrine("init")
    assert vitrine("check", "sign.yaml").stderr == ""
    assert "already exists" in vitrine("init", status=2).stderr


def test_the_schema_is_current_accepts_the_gallery_and_finds_mistakes():
    printed = vitrine("schema").stdout
    assert printed == (SOURCE / "configs/layout.schema.json").read_text()
    validator = jsonschema.Draft7Validator(json.loads(printed))
    for sign in GALLERY:
        validator.validate(yaml.safe_load(sign.read_text()))
    assert not validator.is_valid({"layers": [{"widgets": [{"type": "qr", "speed": 1}]}]})


@pytest.mark.parametrize("sign", GALLERY, ids=lambda path: path.stem)
def test_the_gallery_is_clean_and_matches_its_pictures(sign, monkeypatch):
    monkeypatch.setenv("TZ", "UTC")
    assert vitrine("check", sign).stderr == ""
    if "type: web" in sign.read_text() and not BROWSER.exists():
        pytest.skip("an emulated program cannot start its browser")
    picture = pixels(SOURCE / f"docs/pictures/{sign.stem}.png")
    assert_same_picture(render(sign, "2026-03-13T09:41:07Z"), picture)


def test_a_columns_alignment_wins_over_the_tables():
    table = {"type": "table", "source": "s", "align": "right"}
    for column, side in (({}, 1), ({"align": "left"}, 0)):
        picture = with_data("400x100", "a\n1\n", table | {"columns": [{"text": "hi", **column}]})
        assert ink(picture)[0] // 200 == side


def test_a_lone_point_of_a_line_is_a_dot_and_an_empty_axis_is_refused():
    chart = {"type": "chart", "kind": "line", "source": "s", "value": "v", "ink": "red"}
    picture = with_data("300x200", "n,v\na,\nb,5\nc,\n", chart)
    assert 80 < (picture == (255, 0, 0)).all(axis=2).sum() <= numpy.pi * 6**2
    write("sign.yaml", Path("sign.yaml").read_text().replace('"ink"', '"min": 9, "max": 5, "ink"'))
    assert "max must be above min" in vitrine("check", "sign.yaml", status=2).stderr


@pytest.mark.parametrize("canvas", ["270x60", "60x270"])
def test_a_little_progress_stays_inside_its_track(canvas):
    def bar(value):
        return render_widgets(canvas, {"type": "progress", "value": value, "track": "transparent"})

    assert bar(3).max() == 255 and (bar(3) <= bar(100)).all()


def test_a_list_wraps_and_aligns_its_rows():
    keys = {"type": "list", "source": "s", "size": 20, "row_height": 120, "background": "black"}
    keys |= {"text": "one two three four five six seven eight nine", "color": "white"}
    _, top, _, bottom = ink(with_data("292x120", "a\n1\n", keys | {"wrap": True, "valign": "top"}))
    assert top < 15 and 40 < bottom < 60
