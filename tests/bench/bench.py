"""Measures the figures of docs/performance.md. Name benchmarks to run only those."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from cards import cards
from kiosk_and_video import loops, sound, touch, video
from measure import SCENES, SOURCE, VITRINE, Figures, read_commits, timed
from peers import larger, peers
from PIL import Image, ImageChops
from steering import api, wall
from video_and_fades import fades, planes
from web import kills, web


def ticks() -> Figures:
    """Pixels that QEMU is sent for each tick of the clock scene, over a minute."""
    figures = {}
    for renderer in ("vulkan", "cpu"):
        Path("script").write_text(
            f"""{VITRINE} run {SCENES}/clock.yaml --renderer {renderer} --capture /mnt/{renderer} &
            until [ -s /mnt/{renderer}/commits.jsonl ]; do sleep 1; done
            sleep 2; mark first; sleep 60; mark ticks"""
        )
        vm = [str(SOURCE / "tests/kernel/kms-vm"), "--out", ".", "script"]
        subprocess.run(vm, check=True, capture_output=True)
        counts = json.loads(Path("marks.jsonl").read_text().splitlines()[-1])
        figures[f"pixels a tick, {renderer}"] = counts["pixels"] / counts["updates"]
    return figures


def changes() -> Figures:
    """What really differs between two ticks of the clock scene, as the mean over a minute."""
    pictures = []
    for second in range(61):
        at = f"2026-03-14T09:{41 + second // 60}:{second % 60:02}Z"
        timed(
            VITRINE,
            "render",
            str(SCENES / "clock.yaml"),
            "--renderer=cpu",
            "--at",
            at,
            "-o",
            "a.png",
        )
        pictures.append(Image.open("a.png").convert("L"))
    apart = [ImageChops.difference(a, b) for a, b in zip(pictures, pictures[1:])]
    boxes = [one.getbbox() or (0, 0, 0, 0) for one in apart]
    return {
        "pixels that differ": sum(sum(one.histogram()[1:]) for one in apart) / 60,
        "pixels in the box around them": sum((r - x) * (b - y) for x, y, r, b in boxes) / 60,
    }


def limits() -> Figures:
    """How long `vitrine check` takes to refuse the worst files that we know."""
    most = (4 << 20) - 100
    aliases = zip("abcdefghij", "bcdefghijk")
    files = {
        "brackets": "[" * most,
        "flow items": "a: [" + "1," * (most // 2),
        "block items": "- 1\n" * (most // 4),
        "nested items": "- " * (most // 2),
        "keys": "".join(f"k{i}: 1\n" for i in range(most // 12)),
        "aliases": "a: &a [1]\n" + "".join(f"{b}: &{b} [{f'*{a},' * 9}]\n" for a, b in aliases),
    }
    figures = {}
    for name, text in files.items():
        Path("limit.yaml").write_text(text)
        figures[f"seconds to refuse {name}"] = timed(VITRINE, "check", "limit.yaml")[0]
    return figures


def photo() -> Figures:
    """The peak memory of rendering a photo at 1920x1080."""
    figures = {}
    for name, size in (("2.jpg", (1920, 1080)), ("50.jpg", (8700, 5800)), ("50.png", (8700, 5800))):
        draw = f"from PIL import Image; Image.radial_gradient('L').resize({size}).convert('RGB')"
        subprocess.run([sys.executable, "-c", f"{draw}.save('{name}')"], check=True)
        Path("photo.yaml").write_text(f"layers: [widgets: [{{type: image, file: {name}}}]]")
        usage = timed(VITRINE, "render", "photo.yaml", "-o", "out.png")[1]
        figures[f"peak RSS MiB, megapixels {name}"] = usage.ru_maxrss / 1024
    return figures


def ticker() -> Figures:
    """The ticker scene on the virtual panel, for twenty seconds."""
    flags = ["--panel", "virtual", "--for", "20s", "--capture", ".", "--stats", "stats.json"]
    timed(VITRINE, "run", str(SCENES / "ticker.yaml"), *flags)
    commits = read_commits(".")
    positions = [commit["planes"][-1]["src"][0] for commit in commits]
    moves = sum(before != after for before, after in zip(positions, positions[1:]))
    refreshes = round((commits[-1]["time"] - commits[0]["time"]) * 60)
    painted = json.loads(Path("stats.json").read_text())["pixels_painted"]
    return {
        "% of refreshes with a new position": 100 * moves / refreshes,
        "% painted, of repainting the strip": 100 * painted / (refreshes * 1920 * 90),
    }


def reload() -> Figures:
    """From saving the lobby with a changed word to the commit, as the worst of ten."""
    shutil.copytree(SOURCE / "configs/art", "art")
    lobby = (SOURCE / "configs/lobby.yaml").read_text().replace("%H:%M:%S", "%Y")
    Path("sign.yaml").write_text(lobby)
    command = [VITRINE, "run", "sign.yaml", "--panel", "virtual", "--capture", "capture"]
    log, delays = Path("capture/commits.jsonl"), []
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        time.sleep(2)
        for edit in range(10):
            size, start = log.stat().st_size, time.monotonic()
            Path("sign.yaml").write_text(lobby.replace("Quiet floor", f"Edit {edit}"))
            while log.stat().st_size == size and time.monotonic() < start + 5:
                time.sleep(0.001)
            delays.append(time.monotonic() - start)
            time.sleep(0.6)
        process.terminate()
    return {"milliseconds": 1000 * max(delays)}


def week() -> Figures:
    """A week of each gallery sign's scene, with time injected; see week.cpp."""
    figures = {}
    for sign in sorted(SOURCE.glob("configs/*.yaml")):
        printed = subprocess.check_output([SOURCE / "build/release/tests/week", sign])
        seconds, early, late = map(float, printed.split())
        figures[f"{sign.stem}: seconds"] = seconds
        figures[f"{sign.stem}: MiB of heap gained after day two"] = late - early
    return figures


BENCHMARKS: list[Callable[[], Figures]] = [
    peers,
    larger,
    ticks,
    changes,
    ticker,
    reload,
    cards,
    week,
    limits,
    photo,
    video,
    planes,
    fades,
    sound,
    loops,
    touch,
    api,
    wall,
    web,
    kills,
]

if __name__ == "__main__":
    for icd in Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json"):
        os.environ["VK_ICD_FILENAMES"] = str(icd)
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as scratch:
                os.chdir(scratch)
                print(f"{benchmark.__name__}: {benchmark.__doc__}", flush=True)
                for label, figure in benchmark().items():
                    print(f"  {label:<52}{figure:>12.2f}", flush=True)
