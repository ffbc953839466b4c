"""Frames go onto a YUV plane as they are, and look as they do when they are painted."""

import json
import re
import shutil
from pathlib import Path

import numpy
import pytest
from films import CORNERS, corners_of, film, quarters
from product import SOURCE, commits, difference, pixels, render, running, vitrine, wait_until, write

CAPTION = {"dst": [20, 120, 200, 40], "widgets": [{"type": "text", "text": "Now showing"}]}
PANEL = """version: 2
driver: vc4
max_buffer_size: 4096x4096
connectors: [{{ name: HDMI-A-1, modes: [320x180@60] }}]
x-plane: &plane {{ position: true, crop: true, upscale: 8, downscale: 8, formats: [XR24, AR24] }}
x-yuv: &yuv
  <<: *plane
  formats: [XR24, AR24, NV12]
  color_encodings: [{encodings}]
  color_ranges: [limited, full]
planes: [{{ <<: *{primary}, type: primary }}, {{ <<: *yuv }}, {{ <<: *plane }}]
"""


def panel(primary="yuv", encodings="bt601, bt709"):
    return "./" + write("panel.yaml", PANEL.format(primary=primary, encodings=encodings))


def sign(file, **layout):
    layers = [{"name": "film", "widgets": [{"type": "video", "file": file}]}, CAPTION]
    return write("sign.yaml", json.dumps({"canvas": "320x180", "layers": layers, **layout}))


def play(profile, renderer, *flags):
    """Returns the formats of the planes in the last commit."""
    shutil.rmtree("capture", ignore_errors=True)
    with running(
        "sign.yaml", "--panel", profile, "--renderer", renderer, "--capture", "capture", *flags
    ):
        wait_until(lambda: len(commits()) >= 8)
    assert "refused" not in Path("log").read_text()
    return [plane["format"] for plane in commits()[-1]["planes"]]


@pytest.mark.parametrize("renderer", ["cpu", "vulkan"])
@pytest.mark.parametrize("matrix, levels", [("bt709", "tv"), ("smpte170m", "pc")])
def test_a_plane_converts_the_colours(renderer, matrix, levels):
    sign(film("a.mp4", [quarters()] * 5, matrix=matrix, levels=levels))
    assert play(panel(), renderer) == ["NV12", "AR24"]
    picture = pixels("capture/screen.png")
    assert difference(corners_of(picture), numpy.array(CORNERS)).max() <= 3
    assert difference(picture, render("sign.yaml")).max() <= 4


@pytest.mark.parametrize("renderer", ["cpu", "vulkan"])
def test_a_video_passes_by_a_primary_plane_that_reads_only_rgb(renderer):
    sign(film("a.webm", [quarters(102, 58)] * 5, "vp9", crop="101:57"))
    assert play(panel(primary="plane"), renderer) == ["XR24", "NV12", "AR24"]
    assert difference(pixels("capture/screen.png"), render("sign.yaml")).max() <= 4


def test_a_video_shows_through_a_hole_above_a_plane_that_reads_only_yuv():
    """The panel is Amlogic's, whose primary plane blends by coverage."""
    profile = (SOURCE / "configs/panels/amlogic.yaml").read_text()
    small = re.sub(
        r"size: 1920x1080.*preferred",
        "size: 320x180, clock_khz: 3456, total: 320x180, preferred",
        profile,
    )
    video = {"type": "video", "file": film("a.mp4", [quarters(160, 90)] * 5)}
    layers = [
        {"background": "navy"},
        {"dst": [80, 60, 160, 90], "widgets": [video]},
        CAPTION | {"background": "#ffcc0080"},
    ]
    write("sign.yaml", json.dumps({"canvas": "320x180", "layers": layers}))
    assert play("./" + write("panel.yaml", small), "cpu") == ["NV12", "AR24"]
    assert commits()[-1]["planes"][1]["damage"] == []
    assert difference(pixels("capture/screen.png"), render("sign.yaml")).max() <= 4
    assert play("./panel.yaml", "vulkan") == ["XR24"]


def test_frames_are_painted_without_our_layers_commands():
    sign(film("a.mp4", [quarters()] * 5))
    assert "NV12" not in play(panel(), "vulkan", "--no-layer")


@pytest.mark.parametrize(
    "profile, layout, reason",
    [
        ("rpi4", {}, "fits"),
        ("rk3568", {}, "fits"),
        ("amlogic", {}, "fits"),
        ("imx8mp", {}, "pixel_format"),
        ("rpi4", {"display": {"rotate": 90}}, "cannot_turn"),
        (None, {}, "colour_encoding"),
    ],
)
def test_plan_says_why_a_video_is_converted(profile, layout, reason):
    sign(film("a.mp4", [quarters(1920, 1080)] * 3), **layout)
    profile = profile or panel(encodings="bt601")
    plan = vitrine("plan", "sign.yaml", "--panel", profile, "--renderer", "cpu", "--json").stdout
    video = json.loads(plan)["screens"][0]["layers"][0]
    assert (video["reason"], video["converted"]) == (reason, reason != "fits")
