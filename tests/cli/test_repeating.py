"""Bound keys, for_each, grids, pages that turn, and components."""

import json
from pathlib import Path

import jsonschema
import numpy
import pytest
import yaml
from PIL import Image
from product import difference, pixels, vitrine, write

RED, LIME, BLUE, BLACK, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0), (255, 255, 255)
TINTS = [{"tint": "red"}, {"tint": "lime"}, {"tint": "blue"}]


def sign(text, rows=TINTS):
    write("s.json", json.dumps(rows))
    return write("sign.yaml", "canvas: 120x60\nsources: { s: { file: s.json } }\n" + text)


def widgets(text):
    return f"layers: [{{ widgets: [{text}] }}]\n"


def draw(layout, second=0):
    at = f"1970-01-01T00:00:{second:02}Z"
    done = vitrine("render", layout, "-o", "out.png", "--at", at, "--renderer", "cpu")
    return pixels("out.png"), done.stderr


def box_of(picture, colour):
    """The x, y, width and height of a colour, which must fill a rectangle, or None."""
    rows, columns = numpy.nonzero((picture == colour).all(axis=2))
    if len(rows) == 0:
        return None
    width, height = columns.max() + 1 - columns.min(), rows.max() + 1 - rows.min()
    assert width * height == len(rows)
    return columns.min(), rows.min(), width, height


def boxes(layout, second=0):
    picture, log = draw(layout, second)
    assert log == ""
    return [box_of(picture, colour) for colour in (RED, LIME, BLUE)]


def errors(layout):
    return vitrine("check", layout, status=2).stderr


@pytest.mark.parametrize(
    "widget, value",
    [
        ("{ type: box, color: @ }", "orange"),
        ("{ type: box, color: red, rect: [@, 5, 50%, @] }", 20),
        ("{ type: box, color: red, rect: @ }", [1, 2, 30, 40]),
        ("{ type: box, gradient: @ }", ["red", "blue"]),
        ("{ type: box, border: { width: 9, color: @ } }", "teal"),
        ("{ type: text, text: Hi, size: @ }", 17.5),
        ("{ type: text, text: Hi, align: @ }", "right"),
        ("{ type: text, text: Hi, italic: @ }", True),
        ("{ type: text, spans: [{ text: '{{ 1 + 1 }}', color: @ }] }", "gold"),
        ("{ type: clock, format: @ }", "%Y"),
        ("{ type: countdown, to: '1970-01-02', format: @ }", "%H"),
        ("{ type: ticker, text: Hi, color: @ }", "gold"),
        ("{ type: keyboard, size: 8, gap: 1, layout: @ }", "keypad"),
        ("{ type: image, file: @ }", "a.png"),
        ("{ type: slideshow, items: [@] }", "a.png"),
        ("{ type: row, gap: @, widgets: [{ type: box, color: red, width: @ }] }", "30%"),
    ],
)
def test_a_bound_key_gives_the_picture_of_the_constant(widget, value):
    Image.new("RGB", (8, 4), RED).save("a.png")
    constant, _ = draw(sign(widgets(widget.replace("@", json.dumps(value)))))
    bound, log = draw(sign(widgets(widget.replace("@", "'{{ s.v }}'")), [{"v": value}]))
    assert log == "" and constant.max() > 0 and difference(bound, constant).max() == 0


def test_the_keys_of_layers_and_pages_are_bound():
    layout = sign(
        "pages:\n- for_each: s\n  duration: '{{ loop.index }}s'\n"
        "  layers: [{ background: '{{ tint }}', dst: ['{{ loop.index * 10 }}', 0, 20, 20] }]"
    )
    assert boxes(layout, 0) == [(10, 0, 20, 20), None, None]
    assert boxes(layout, 2) == [None, (20, 0, 20, 20), None]
    assert boxes(layout, 3) == boxes(layout, 5) == [None, None, (30, 0, 20, 20)]


def test_a_bad_value_falls_back_and_names_its_row_and_an_empty_one_is_the_default():
    cell = "{ type: progress, for_each: s, value: 100, radius: 0, color: '{{ tint }}' }"
    rows = [{"tint": "red"}, {"tint": "reddish"}, {"tint": ""}]
    picture, log = draw(sign(widgets(f"{{ type: row, widgets: [{cell}] }}"), rows))
    assert box_of(picture, RED) == (0, 0, 40, 60) and box_of(picture, WHITE) == (40, 0, 80, 60)
    assert len(log.splitlines()) == 1
    assert "sign.yaml:3:" in log and "color: expected a colour" in log
    assert "found 'reddish' (row 2 of s)" in log


def test_a_layer_whose_rectangles_do_not_go_together_keeps_its_default_place():
    layout = sign("layers: [{ background: red, src: [0, 0, '{{ s.w }}', 9] }]", [{"w": 500}])
    picture, log = draw(layout)
    assert box_of(picture, RED) == (0, 0, 120, 60) and "is outside the layer" in log


def test_data_is_not_expanded_and_names_no_file_outside_the_folder():
    Path("sign").mkdir()
    Image.new("RGB", (4, 4), RED).save("outside.png")
    Path("sign/link.png").symlink_to("../outside.png")
    names = ["../outside.png", str(Path("outside.png").resolve()), "link.png", "{{ 1 }}.png"]
    write("sign/s.json", json.dumps([{"f": name} for name in names]))
    image = "{ type: image, for_each: s, file: '{{ f }}' }"
    layout = write(
        "sign/a.yaml", "canvas: 9x9\nsources: { s: { file: s.json } }\n" + widgets(image)
    )
    picture, log = draw(layout)
    assert picture.max() == 0 and log.count("must be inside the layout's folder") == 3
    assert "cannot read '{{ 1 }}.png'" in log


def test_for_each_nests_and_inner_rows_see_outer_ones():
    rows = [{"h": 10, "tints": ["red", "lime"]}, {"h": 20, "tints": ["blue"]}]
    inner = (
        "{ type: box, for_each: tints, as: tint, color: '{{ tint }}', height: '{{ h }}',"
        " width: '{{ 10 * loop.index + loop.count }}' }"
    )
    outer = f"{{ type: row, for_each: s, height: auto, widgets: [{inner}] }}"
    layout = sign(widgets(f"{{ type: column, widgets: [{outer}] }}"), rows)
    assert boxes(layout) == [(0, 0, 12, 10), (12, 0, 22, 10), (0, 10, 11, 20)]


def cells(container, more=""):
    cell = f"{{ type: box, for_each: s, color: '{{{{ tint }}}}', {more} }}"
    return sign(widgets(f"{{ {container}, widgets: [{cell}] }}"))


def test_a_grid_shares_its_rectangle_unless_cells_say_otherwise():
    grid = "type: grid, columns: 2, gap: 10"
    assert boxes(cells(grid)) == [(0, 0, 55, 25), (65, 0, 55, 25), (0, 35, 55, 25)]
    assert boxes(cells(grid, "height: 8, width: '{{ loop.index * 10 }}'")) == [
        (0, 0, 30, 8),
        (40, 0, 20, 8),
        (0, 18, 30, 8),
    ]


@pytest.mark.parametrize(
    "container, more, first, second",
    [
        ("type: column", "height: 25", [(0, 0, 120, 25), (0, 25, 120, 25)], (0, 0, 120, 25)),
        ("type: row", "width: 50%", [(0, 0, 60, 60), (60, 0, 60, 60)], (0, 0, 60, 60)),
        (
            "type: grid, columns: 1, rows: 2",
            "",
            [(0, 0, 120, 30), (0, 30, 120, 30)],
            (0, 0, 120, 30),
        ),
        ("type: grid, columns: 2", "height: 40", [(0, 0, 60, 40), (60, 0, 60, 40)], (0, 0, 60, 40)),
    ],
)
def test_rows_that_do_not_fit_turn_pages(container, more, first, second):
    layout = cells(container + ", page_time: 5s", more)
    assert boxes(layout, 4) == boxes(layout, 10) == [*first, None]
    assert boxes(layout, 5) == [None, None, second]


def test_a_heading_is_on_every_page_and_inner_pages_are_all_seen():
    inner = "{ type: box, for_each: tints, as: tint, color: '{{ tint }}', height: 50 }"
    section = f"{{ type: column, for_each: s, height: auto, page_time: 1s, widgets: [{inner}] }}"
    heading = "{ type: box, color: white, height: 10 }"
    layout = sign(
        widgets(f"{{ type: column, page_time: 1s, widgets: [{heading}, {section}] }}"),
        [{"tints": ["red", "lime"]}, {"tints": ["blue"]}],
    )
    for second, colour in enumerate([RED, BLUE, LIME, BLUE]):
        picture, _ = draw(layout, second)
        assert box_of(picture, WHITE) == (0, 0, 120, 10)
        assert box_of(picture, colour) == (0, 10, 120, 50)


def test_a_hidden_widget_gives_up_its_place_if_it_is_repeated_or_says_so():
    hidden = "when: \"{{ tint != 'lime' }}\""
    assert boxes(cells("type: row", hidden)) == [(0, 0, 60, 60), None, (60, 0, 60, 60)]
    assert boxes(cells("type: row", hidden + ", collapse: false"))[2] == (80, 0, 40, 60)
    for collapse, expected in [("", (60, 0, 60, 60)), (", collapse: true", (0, 0, 120, 60))]:
        both = f"{{ type: box, when: {{ if: false }}{collapse} }}, {{ type: box, color: red }}"
        assert boxes(sign(widgets(f"{{ type: row, widgets: [{both}] }}")))[0] == expected


def test_a_slideshow_has_an_item_for_each_row():
    for name, colour in [("red", RED), ("blue", BLUE)]:
        Image.new("RGB", (120, 60), colour).save(f"{name}.png")
    item = "{ for_each: s, file: '{{ tint }}.png', duration: '{{ loop.index }}s' }"
    layout = sign(widgets(f"{{ type: slideshow, items: [{item}] }}"))
    for second, colour in [(0, RED), (1, BLUE), (3, BLUE), (4, RED)]:
        picture, log = draw(layout, second)
        assert box_of(picture, colour) == (0, 0, 120, 60)
        assert "skipping 'lime.png'" in log and "(row 2 of s)" in log


COMPONENTS = """components:
  swatch:
    parameters: { paint: , tall: 10 }
    widget: { type: box, color: "{{ paint }}", height: "{{ tall }}" }
  frame:
    parameters: { content: [] }
    widget: { type: column, padding: 5, widgets: "{{ content }}" }
  tall_swatch:
    parameters: { shade: }
    widget: { type: swatch, paint: "{{ shade }}", tall: 20 }
"""


def test_components_take_constants_rows_widgets_and_other_components():
    content = (
        "{ type: swatch, paint: red, width: 30 }, { type: tall_swatch, shade: lime },"
        "{ type: tall_swatch, for_each: s, shade: '{{ tint }}', when: '{{ loop.index == 3 }}' }"
    )
    layout = sign(COMPONENTS + widgets(f"{{ type: frame, content: [{content}] }}"))
    assert boxes(layout) == [(5, 5, 30, 10), (5, 15, 110, 20), (5, 35, 110, 20)]

    validator = jsonschema.Draft7Validator(json.loads(vitrine("schema").stdout))
    validator.validate(yaml.safe_load(Path(layout).read_text()))
    validator.validate(yaml.safe_load(widgets("{ type: text, size: '{{ a }}' }")))
    assert not validator.is_valid(yaml.safe_load(widgets("{ type: text, size: large }")))


def test_check_prints_bound_keys_as_they_were_written():
    layout = sign(
        "layers: [{ opacity: '{{ s.count }}', widgets: [{ type: box, color: '{{ s.tint }}' }] }]"
    )
    layer = json.loads(vitrine("check", layout, "--print").stdout)["layers"][0]
    assert layer["opacity"] == "{{ s.count }}" and layer["widgets"][0]["color"] == "{{ s.tint }}"


def nested(depth):
    inner = nested(depth - 1) if depth > 1 else ""
    return f"{{ type: box, for_each: s, widgets: [{inner}] }}"


@pytest.mark.parametrize(
    "widget, message",
    [
        ("{ type: box, color: '{{ t.tint }}' }", "there is no source 't'"),
        ("{ type: box, for_each: t }", "there is no source 't'"),
        ("{ type: box, color: '{{ s. }}' }", "color: expected a name"),
        ("{ type: box, as: item }", "'as' names the rows of a 'for_each'"),
        ("{ type: box, with: { a: red }, color: '{{ b }}' }", "there is no source 'b'"),
        ("{ type: box, widgets: '{{ s }}' }", "widgets: expected a list"),
        (nested(9), "for_each is nested past the limit of 8 levels"),
        ("{ type: swatch }", "the component 'swatch' needs a value for 'paint'"),
        ("{ type: swatch, paint: red, tal: 3 }", "did you mean 'tall'?"),
        ("{ type: tall_swatch, shade: rde }", "color: expected a colour"),
        ("{ type: swach }", "did you mean 'swatch'?"),
    ],
)
def test_mistakes_are_named_when_the_layout_loads(widget, message):
    assert message in errors(sign(COMPONENTS + widgets(widget)))


def test_a_component_that_uses_itself_is_refused():
    loop = "components: { a: { widget: { type: box, widgets: [{ type: a }] } } }\n"
    assert "does a component use itself?" in errors(sign(loop + widgets("{ type: a }")))


def test_rows_past_the_limits_are_left_out_and_reported():
    _, log = draw(sign(widgets(nested(1)), [{"x": 1}] * 5001))
    assert "for_each shows only the first 5000 rows of 's'" in log
    _, log = draw(sign(widgets(nested(8)), [{"x": 1}] * 20))
    assert "a layer may have at most 20000 widgets" in log


def test_a_widget_whose_rect_lacks_a_value_is_not_drawn():
    box = "{ type: box, for_each: s, color: red, rect: [0, 0, '{{ w }}', 10] }"
    picture, log = draw(sign(widgets(box), [{"w": 20}, {"w": ""}]))
    assert (picture[:10, :20] == RED).all() and picture.any(axis=2).sum() == 200
    assert "(row 2 of s)" in log


def test_check_tries_the_time_that_it_is_given():
    box = "{ type: box, color: \"{{ (now | date:'%a') == 'Fri' | if:'rde','red' }}\" }"
    layout = sign(widgets(box))
    assert "'rde'" in vitrine("check", layout, "--at", "2026-03-13T12:00:00Z").stderr
    assert "'rde'" not in vitrine("check", layout, "--at", "2026-03-14T12:00:00Z").stderr
