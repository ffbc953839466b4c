"""A decoder's tiled frames reach a plane that reads them, and are put in rows for anything else."""

import json
import os
from pathlib import Path

import numpy
import pytest
from films import film
from product import BUILD, commits, difference, pixels, render, running, wait_until, write

SAND, ALLWINNER, INTEL = 0x0700000000000004, 0x0900000000000001, 0x0100000000000002
PANEL = """version: 2
driver: vc4
max_buffer_size: 4096x4096
connectors: [{{ name: HDMI-A-1, modes: [320x180@60] }}]
planes:
  - {{ type: primary, color_encodings: [bt709], color_ranges: [limited], {formats} }}
"""


def name_of(modifier):
    return f"NV12:{modifier:#018x}" if modifier else "NV12"


def play(monkeypatch, offered, formats, renderer="cpu"):
    """Returns the plane's format and modifier, and checks the picture against software's."""
    y, x = numpy.mgrid[:180, :320]
    picture = numpy.dstack([x * 255 // 320, y * 255 // 180, (x // 7 + y // 5) % 2 * 60 + 90])
    video = {"type": "video", "file": film("a.webm", [picture] * 5, "vp9")}
    layout = {"canvas": "320x180", "reduced_motion": True, "layers": [{"widgets": [video]}]}
    in_software = render(write("sign.yaml", json.dumps(layout)))
    assert difference(in_software, picture).mean() < 8

    os.mkdir("plugins")
    os.symlink(BUILD / "tests/libgsttiled_decoder.so", "plugins/libgsttiled_decoder.so")
    monkeypatch.setenv("GST_PLUGIN_PATH", str(Path("plugins").resolve()))
    monkeypatch.setenv("DRM_FORMATS", " ".join(map(name_of, offered)))
    panel = "./" + write("panel.yaml", PANEL.format(formats=formats))
    shot = Path("capture/screen.png")
    with running("sign.yaml", "--panel", panel, "--renderer", renderer, "--capture", "capture"):
        wait_until(
            lambda: shot.exists() and difference(pixels(shot), in_software).max() <= 4, seconds=30
        )
    plane = commits()[-1]["planes"][0]
    return plane["format"], int(plane["modifier"], 16)


def stayed_in_hardware():
    return "decoding in software" not in Path("log").read_text()


@pytest.mark.parametrize(
    "modifier, scanned_out, renderer",
    [
        (SAND, SAND | 288 << 8, "cpu"),
        (SAND, SAND | 288 << 8, "vulkan"),
        (ALLWINNER, ALLWINNER, "cpu"),
        (INTEL, INTEL, "cpu"),
    ],
)
def test_a_plane_reads_tiles_as_they_are(monkeypatch, modifier, scanned_out, renderer):
    formats = f"formats: [XR24, NV12], modifiers: {{ {modifier:#018x}: [NV12] }}"
    assert play(monkeypatch, [modifier], formats, renderer) == ("NV12", scanned_out)
    assert stayed_in_hardware()


@pytest.mark.parametrize("modifier", [SAND, ALLWINNER, INTEL])
def test_tiles_are_copied_for_a_plane_that_reads_only_rows(monkeypatch, modifier):
    assert play(monkeypatch, [modifier], "formats: [XR24, NV12]") == ("NV12", 0)
    assert stayed_in_hardware()


@pytest.mark.parametrize("modifier, renderer", [(SAND, "cpu"), (SAND, "vulkan"), (0, "cpu")])
def test_frames_are_painted_where_no_plane_reads_yuv(monkeypatch, modifier, renderer):
    assert play(monkeypatch, [modifier], "formats: [XR24]", renderer) == ("XR24", 0)
    assert stayed_in_hardware()


def test_a_decoder_with_only_an_unknown_layout_gives_way_to_software(monkeypatch):
    assert play(monkeypatch, [0x0800000000000001], "formats: [XR24, NV12]") == ("NV12", 0)
    assert "tileddec failed: Unsupported pixel format" in Path("log").read_text()
