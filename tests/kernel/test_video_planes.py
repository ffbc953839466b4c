"""Frames on a YUV plane of vkms, from a software decoder and from the stateless decoder visl."""

import json
import os
import re
from pathlib import Path

import numpy
from films import CORNERS, corners_of, film, quarters
from product import difference, pixels, render, write
from vm import in_vm

PLUGINS = """app coreelements matroska playback typefindfunctions vpx
    openh264 v4l2codecs videoparsersbad""".split()
FUNCTIONS = """export GST_PLUGIN_SYSTEM_PATH=/mnt/plugins GST_REGISTRY_FORK=no
shows_nv12() { grep -q NV12 capture/commits.jsonl; }
play() { start "$@" --at 2026-03-14T00:00:00Z; await shows_nv12; }
look() {
    kill -STOP $sign; cat /sys/kernel/debug/dri/*/state >$1.state; writeback $sign $1.ppm; kill -CONT $sign
}
"""
VIDEO = numpy.s_[100:220, 200:360]


def on_vkms(script):
    # Only these, because an emulated CPU takes minutes to scan them all.
    os.mkdir("plugins")
    for name in PLUGINS:
        plugin = next(Path("/usr/lib").glob(f"*/gstreamer-1.0/libgst{name}.so"))
        os.symlink(plugin, f"plugins/{plugin.name}")
    return in_vm(FUNCTIONS + script, "--card", "vkms", "--kernel", "backports")


def sign(name, file):
    """The picture stands still, so that the emulated CPU decodes little."""
    layers = [
        {"background": "navy"},
        {"dst": [200, 100, 160, 120], "widgets": [{"type": "video", "file": file}]},
        {
            "dst": [150, 140, 300, 40],
            "widgets": [{"type": "text", "text": "Now showing", "size": 32}],
        },
    ]
    layout = {"canvas": "640x480", "display": {"mode": "640x480"}, "reduced_motion": True}
    return write(f"{name}.yaml", json.dumps({**layout, "layers": layers}))


def plane_with_nv12(name):
    planes = re.split(r"^(?=\S)", Path(f"{name}.state").read_text(), flags=re.MULTILINE)
    return next(plane for plane in planes if "format=NV12" in plane)


def test_nv12_on_an_overlay_under_text_has_the_right_colours():
    cases = {"cpu": ("smpte170m", "BT.601"), "vulkan": ("bt709", "BT.709")}
    for renderer, (matrix, _) in cases.items():
        sign(renderer, film(f"{matrix}.webm", [quarters(160, 120)] * 5, "vp9", matrix=matrix))
    on_vkms("for name in cpu vulkan; do play $name.yaml --renderer $name; look $name; stop; done")

    for renderer, (_, encoding) in cases.items():
        assert f"color-encoding=ITU-R {encoding}" in plane_with_nv12(renderer)
        picture = pixels(f"{renderer}.ppm")
        assert difference(corners_of(picture[VIDEO]), numpy.array(CORNERS)).max() <= 3

        # vkms does not filter chroma, so the two differ within two samples of where colours meet.
        wrong = difference(picture, render(f"{renderer}.yaml")).max(axis=2) > 3
        wrong[156:164] = wrong[:, 276:284] = False
        assert not wrong.any()


def test_a_stateless_decoder_reaches_the_plane_and_gives_way_to_software():
    """The second file is 4:4:4, which the decoder claims and then cannot take."""
    sign("taken", film("a.mkv", [quarters(160, 120)] * 5, more="-profile:v baseline"))
    sign("refused", film("b.webm", [quarters(160, 120)] * 5, "vp9", format="yuv444p"))
    log = on_vkms(
        """modprobe visl
        play taken.yaml --renderer cpu; look taken; stop
        play refused.yaml --renderer cpu; look refused; stop"""
    )
    assert "imported=yes" in plane_with_nv12("taken") and "will be copied" not in log
    assert "v4l2slvp9dec failed" in log and "v4l2slh264dec failed" not in log
    assert difference(corners_of(pixels("refused.ppm")[VIDEO]), numpy.array(CORNERS)).max() <= 4
