import json
import os
from pathlib import Path

import numpy
from films import CORNERS, corners_of, film, quarters
from product import BUILD, difference, pixels, write
from vm import in_vm, newer_lavapipe

PLUGINS = "app coreelements matroska playback typefindfunctions videoconvertscale vpx".split()


def test_a_hardware_decoders_dma_bufs_reach_the_screen_without_being_mapped():
    # Only these, because an emulated CPU takes minutes to scan them all.
    os.mkdir("plugins")
    for name in PLUGINS:
        plugin = next(Path("/usr/lib").glob(f"*/gstreamer-1.0/libgst{name}.so"))
        os.symlink(plugin, f"plugins/{plugin.name}")
    os.symlink(BUILD / "tests/libgstudmabuf_decoder.so", "plugins/libgstudmabuf_decoder.so")

    video = {"type": "video", "file": film("a.webm", [quarters(320, 240)] * 250, "vp9")}
    write("sign.yaml", json.dumps({"canvas": "320x240", "layers": [{"widgets": [video]}]}))
    log = in_vm(
        newer_lavapipe()
        + """export GST_PLUGIN_SYSTEM_PATH=/mnt/plugins GST_REGISTRY_FORK=no
        start sign.yaml --at 2026-03-14T00:00:00Z; await committed 3; shot film; stop""",
        *("--size", "320x240"),
    )
    assert "the stand-in decoder was chosen" in log and "will be copied" not in log
    picture = pixels("film.ppm")
    assert difference(corners_of(picture), numpy.array(CORNERS)).max() <= 4
    assert difference(corners_of(picture[116:124, 156:164]), numpy.array(CORNERS)).max() <= 8
