"""What a video costs beside its decoding alone, and a fade beside a slide."""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from measure import VITRINE, Figures, cpu_seconds, read_commits, started

RENDERERS = ("cpu", "vulkan")
SETTLING_SECONDS = 3
DECODE_ALONE = """
import ctypes, signal
gst = ctypes.CDLL("libgstreamer-1.0.so.0")
gst.gst_init(None, None)
gst.gst_parse_launch.restype = ctypes.c_void_p
chain = b"filesrc location=a.mp4 ! qtdemux ! h264parse ! avdec_h264 ! fakesink sync=true"
gst.gst_element_set_state(ctypes.c_void_p(gst.gst_parse_launch(chain, None)), 4)
signal.pause()
"""


def sign(layout: str, profile: str, renderer: str, *flags: str) -> list[str]:
    return [VITRINE, "run", layout, "--panel", profile, "--renderer", renderer, *flags]


def cpu_beside(reference: list[str], command: list[str], seconds: float) -> tuple[float, float]:
    """The CPU time of both, in ms a second. They run at once, so that other load hits them alike."""
    with started(*reference) as first, started(*command) as second:
        time.sleep(SETTLING_SECONDS)
        before = cpu_seconds(first), cpu_seconds(second)
        time.sleep(seconds)
        after = cpu_seconds(first), cpu_seconds(second)
    return 1000 * (after[0] - before[0]) / seconds, 1000 * (after[1] - before[1]) / seconds


def shows_a_frame(commit: Any) -> bool:
    return any(plane["damage"] == [[0, 0, 1920, 1080]] for plane in commit["planes"])


def planes() -> Figures:
    """H.264 at 1080p30 and 8 Mbit/s under a clock for 8 s, beside `avdec_h264 ! fakesink`."""
    encode = "ffmpeg -v error -f lavfi -i testsrc2=s=1920x1080:r=30:d=2 -pix_fmt yuv420p -b:v 8M"
    subprocess.run([*encode.split(), "-preset", "veryfast", "part.mp4"], check=True)
    subprocess.run("ffmpeg -v error -stream_loop 9 -i part.mp4 -c copy a.mp4".split(), check=True)
    clock = {
        "dst": [1400, 80, 440, 130],
        "widgets": [{"type": "clock", "format": "%T", "size": 96}],
    }
    layers = [{"widgets": [{"type": "video", "file": "a.mp4"}]}, clock]
    Path("sign.yaml").write_text(json.dumps({"display": {"mode": "1920x1080"}, "layers": layers}))

    figures = {}
    for profile, renderer in (("rpi4", "cpu"), ("rpi4", "vulkan"), ("imx8mp", "cpu")):
        shutil.rmtree("capture", ignore_errors=True)
        flags = "--at", "1970-01-01T00:00:00Z", "--capture", "capture"
        decoding, playing = cpu_beside(
            [sys.executable, "-c", DECODE_ALONE], sign("sign.yaml", profile, renderer, *flags), 8
        )
        times = [commit["time"] for commit in read_commits("capture") if shows_a_frame(commit)]
        name = f"{profile}, {renderer}"
        figures[f"{name}: decoding alone, CPU ms/s"] = decoding
        figures[f"{name}: ratio to that"] = playing / decoding
        figures[f"{name}: frames a second"] = 240 / (times[-1] - times[-241])
        figures[f"{name}: longest hold, ms"] = 1000 * max(
            after - before for before, after in zip(times[-241:], times[-240:])
        )
    return figures


def fades() -> Figures:
    """Two 4:3 pictures at 1080p on `rpi4`, with a change of 1 s every 2 s, for 8 s."""
    for name, source in (("a", "testsrc2"), ("b", "smptebars")):
        make = f"ffmpeg -v error -f lavfi -i {source}=s=1440x1080 -frames:v 1 {name}.jpg"
        subprocess.run(make.split(), check=True)
    for kind in ("fade", "slide"):
        show = {
            "type": "slideshow",
            "items": ["a.jpg", "b.jpg"],
            "duration": "2s",
            "transition": {"type": kind, "duration": "1s"},
        }
        layout = {"display": {"mode": "1920x1080"}, "layers": [{"widgets": [show]}]}
        Path(f"{kind}.yaml").write_text(json.dumps(layout))

    figures = {}
    for renderer in RENDERERS:
        sliding, fading = cpu_beside(
            sign("slide.yaml", "rpi4", renderer),
            sign("fade.yaml", "rpi4", renderer, "--stats", "stats.json"),
            8,
        )
        painted = json.loads(Path("stats.json").read_text())["pixels_painted"] / (1920 * 1080)
        figures[f"{renderer}: sliding, CPU ms/s"] = sliding
        figures[f"{renderer}: ratio of fading to that"] = fading / sliding
        figures[f"{renderer}: screens painted in 11 s of fading"] = painted
    return figures
