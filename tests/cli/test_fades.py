"""A cross-fade is the weighted mean of the picture before and the picture after."""

import json

import numpy
import pytest
from PIL import Image
from product import difference, render, write

FADE = {"type": "fade", "duration": "4s", "easing": "linear"}
BACKDROPS = {
    "nothing": [],
    "colour": [{"background": "#2060a0"}],
    "gradient": [{"widgets": [{"type": "box", "gradient": ["red", "blue"]}]}],
}


def assert_fades_by_the_mean(layout):
    """Each item lasts 10 s. Both fades are checked, a quarter of the way through."""
    write("sign.yaml", json.dumps({"canvas": "160x90", **layout}))
    first, into_first, second, into_second = (
        render("sign.yaml", f"1970-01-01T00:01:{second:02}Z") for second in (5, 1, 15, 11)
    )
    assert difference(first, second).max() > 100
    assert difference(into_second, 0.75 * first + 0.25 * second).max() <= 2
    assert difference(into_first, 0.75 * second + 0.25 * first).max() <= 2


@pytest.mark.parametrize("backdrop", BACKDROPS)
def test_pictures_that_let_the_backdrop_through(backdrop):
    Image.new("RGB", (100, 30), "white").save("wide.png")
    tall = numpy.full((90, 60, 4), 255, "B")
    tall[:30, :, 3] = 100
    Image.fromarray(tall).save("tall.png")
    show = {
        "type": "slideshow",
        "items": ["wide.png", "tall.png"],
        "duration": "10s",
        "transition": FADE,
    }
    assert_fades_by_the_mean({"layers": [*BACKDROPS[backdrop], {"widgets": [show]}]})


@pytest.mark.parametrize("background", ["transparent", "navy"])
def test_pages_of_several_layers(background):
    def page(text, left):
        panel = {"dst": [left, 10, 100, 60], "background": "#ffffffc0"}
        words = {"widgets": [{"type": "text", "text": text, "size": 50, "color": "red"}]}
        return {"duration": "10s", "layers": [{"background": background}, panel, words]}

    assert_fades_by_the_mean({"transition": FADE, "pages": [page("One", 0), page("Two", 50)]})
