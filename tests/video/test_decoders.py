"""A hardware decoder that fails gives way to software, and the status says which is in use."""

import json
import os
from pathlib import Path

from devices import TOKEN, listening
from films import film, numbered
from product import BUILD, wait_until, write


def test_a_decoder_with_room_for_one_stream_still_loops():
    os.mkdir("plugins")
    os.symlink(BUILD / "tests/libgstsingle_decoder.so", "plugins/libgstsingle_decoder.so")
    video = {"type": "video", "file": film("a.webm", numbered(50), "vp9")}
    write("sign.yaml", json.dumps({"layers": [{"widgets": [video]}]}))
    variables = {"GST_PLUGIN_PATH": str(Path("plugins").resolve()), "VITRINE_TOKEN": TOKEN}

    def uses(decoder):
        screens = device.status()["screens"]
        videos = [video for screen in screens for video in screen.get("videos", [])]
        return next((video for video in videos if video["decoder"] == decoder), None)

    with listening("--renderer", "cpu", env=variables) as device:
        assert wait_until(lambda: uses("singledec"))["hardware"]
        in_software = wait_until(lambda: uses("vp9dec"))
        assert in_software["hardware_failure"] == "singledec failed: The decoder is busy"
        wait_until(lambda: uses("singledec"))
    assert "cannot play" not in device.log and device.log.count("decoding in software") == 1
