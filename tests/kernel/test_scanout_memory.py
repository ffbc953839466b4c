"""Scanout memory runs out under the real KMS code, and the sign must go on changing."""

import json

import numpy
import pytest
from PIL import ImageColor
from product import BUILD, write
from vm import crc_of, in_vm

COLOURS = ("red", "lime", "blue", "yellow")
LIMIT = f"export LD_PRELOAD={BUILD}/tests/libscanout_limit.so SCANOUT_LIMIT={{}}\n"

# `paint COLOUR` changes the sign's data. That is in /run, as the shared folder reports no changes.
PAINT = """paint() { echo "{\\"colour\\": \\"$1\\"}" >/run/draft; mv /run/draft /run/lamp.json; }
paint red
"""


def write_sign(width, height, areas, **keys):
    """Each area is a layer, which is filled with the colour that lamp.json names."""
    boxes = [{"type": "box", "color": c, "when": {"if": f"lamp.colour == '{c}'"}} for c in COLOURS]
    layout = {
        "canvas": f"{width}x{height}",
        "sources": {"lamp": {"file": "/run/lamp.json"}},
        "layers": [{"dst": area, "widgets": boxes} for area in areas],
    }
    write("sign.yaml", json.dumps(layout | keys))


def assert_the_cause_is_named(log):
    assert "scanout_limit: refused" in log, "no allocation failed, so nothing was tested"
    assert "CMA" in log


@pytest.mark.parametrize("renderer", ["vulkan", "cpu"])
def test_with_too_little_for_three_planes_fewer_are_used(renderer):
    """There is room for each plane's first buffer, but not for all their second ones."""
    areas = [[0, 0, 640, 480], [0, 0, 600, 440], [40, 40, 600, 440]]
    write_sign(640, 480, areas, display={"mode": "640x480"})
    crcs = {c: crc_of(numpy.full((480, 640, 3), ImageColor.getrgb(c))) for c in COLOURS}
    log = in_vm(
        PAINT
        + LIMIT.format(640 * 480 * 4 * 7 // 2)
        + f"start sign.yaml --renderer {renderer}\n"
        + "".join(f"paint {colour}; await crc_is {crc}\n" for colour, crc in crcs.items())
        + "stop",
        *("--card", "vkms"),
    )
    assert_the_cause_is_named(log)


@pytest.mark.parametrize("renderer", ["vulkan", "cpu"])
def test_with_too_little_for_the_mode_a_smaller_one_is_used(renderer):
    """Not even one buffer of the screen's own mode fits."""
    write_sign(1280, 960, [[0, 0, 1280, 960]])
    changes = "".join(
        "paint {}; await middle_is {} {} {}\n".format(colour, *ImageColor.getrgb(colour))
        for colour in COLOURS
    )
    log = in_vm(
        PAINT
        + """middle_is() {
            shot now; { read -r; read -r width height; } <now.ppm
            [ "$(tail -c $((height / 2 * width * 3 + width / 2 * 3)) now.ppm | od -An -tu1 -N3 | xargs)" = "$*" ]
        }
        """
        + LIMIT.format(1280 * 960 * 4 * 9 // 10)
        + f"start sign.yaml --renderer {renderer}\n{changes}stop",
        *("--size", "1280x960"),
    )
    assert_the_cause_is_named(log)
