"""Benchmarks of video and of touch."""

import json
import os
import re
import statistics
import subprocess
import time
from pathlib import Path

from measure import BUILD, LAYERS, SOURCE, VITRINE, Figures, cpu_seconds, read_commits, started

ON_THE_PANEL = (VITRINE, "run", "sign.yaml", "--panel", "virtual", "--capture", "capture")


def make_film(size: str, seconds: float) -> None:
    command = (
        f"ffmpeg -v error -y -f lavfi -i testsrc2=s={size}:r=30:d={seconds} -pix_fmt yuv420p a.mp4"
    )
    subprocess.run(command.split(), check=True)
    Path("sign.yaml").write_text("layers: [widgets: [{ type: video, file: a.mp4 }]]")


def video() -> Figures:
    """A 4 s loop of H.264 at 720p30 for 20 s, beside mpv on the same layer and virtual panel."""
    make_film("1280x720", 4)
    gpu = json.loads(
        subprocess.check_output([VITRINE, "displays", "--panel", "virtual", "--json"])
    )["gpu"]
    mpv = (
        "mpv",
        "--no-config",
        "--vo=gpu",
        "--gpu-context=displayvk",
        "--gpu-sw",
        f"--vulkan-device={gpu}",
        "--loop",
        "a.mp4",
    )
    layer = {
        "VK_ADD_LAYER_PATH": LAYERS,
        "VK_INSTANCE_LAYERS": "VK_LAYER_VITRINE_display",
        "VITRINE_PANEL": "virtual",
        "VITRINE_CAPTURE": "capture",
    }
    figures = {}
    for name, command in (("Vitrine", ON_THE_PANEL), ("mpv", mpv)):
        with started(*command, **(layer if name == "mpv" else {})) as pid:
            time.sleep(5)
            used, skipped = cpu_seconds(pid), len(read_commits("capture"))
            time.sleep(20)
            used, commits = cpu_seconds(pid) - used, read_commits("capture")[skipped:]
        times = [commit["time"] for commit in commits]
        figures[f"{name}: CPU ms/s"] = used * 50
        figures[f"{name}: frames a second"] = len(times) / 20
        figures[f"{name}: longest hold, ms"] = 1000 * max(b - a for a, b in zip(times, times[1:]))
    return figures


def sound() -> Figures:
    """How long after its time a beep reaches a clocked sink, and a frame its commit, over 8 loops."""
    beep = r"aevalsrc=0.5*gte(t\,1):s=8000:d=2:n=80"
    command = f"ffmpeg -v error -f lavfi -i testsrc2=r=1:d=2 -f lavfi -i {beep} -pix_fmt yuv420p -c:a pcm_s16le a.mkv"
    subprocess.run(command.split(), check=True)
    Path("sign.yaml").write_text("layers: [widgets: [{ type: video, file: a.mkv, sound: true }]]")
    os.mkfifo("speaker")
    sink = "filesink location=speaker sync=true buffer-mode=unbuffered"
    beeps: list[float] = []
    with started(*ON_THE_PANEL, VITRINE_AUDIO_SINK=sink), open(
        "speaker", "r+b", buffering=0
    ) as speaker:
        loud = True
        while len(beeps) < 9:
            was_loud, loud = loud, any(speaker.read(65536))
            beeps += [time.time()] if loud and not was_loud else []
        frames = [commit["unix_time"] for commit in read_commits("capture")[-16:]]
    return {
        f"{name}: worst, ms": 1000 * max(abs(moment - round(moment)) for moment in moments)
        for name, moments in (("sound", beeps[1:]), ("picture", frames))
    }


def loops() -> Figures:
    """What a thousand loops of 0.2 s add, after a hundred to settle. Each end is a median of 20."""

    def holdings(pid: int) -> list[float]:
        samples = []
        for _ in range(20):
            time.sleep(0.13)
            memory = re.findall(r"RssAnon:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]
            samples.append((int(memory) / 1024, len(os.listdir(f"/proc/{pid}/fd"))))
        return [statistics.median(column) for column in zip(*samples)]

    make_film("320x180", 0.2)
    with started(*ON_THE_PANEL) as pid:
        time.sleep(20)
        early = holdings(pid)
        time.sleep(100)
        middle = holdings(pid)
        time.sleep(100)
        late = holdings(pid)
    return {
        "MiB of anonymous memory at first": early[0],
        "MiB gained in the first 500": middle[0] - early[0],
        "MiB gained in the second 500": late[0] - middle[0],
        "descriptors gained": late[1] - early[1],
    }


def touch() -> Figures:
    """From an input event to its commit, over ten walks through the check-in kiosk."""
    keypad = [(800, 240), (970, 240), (1140, 240), (800, 390), (970, 390), (840, 680)]
    keyboard = [(130, 640), (110, 555), (350, 470), (580, 470), (700, 555), (1100, 266)]
    walk = [(260, 660), *keypad, (330, 700), (900, 170), *keyboard, (1100, 725), (1000, 690)]

    # The canvas of 1280x800 lies in the middle of a screen of 1920x1080.
    shares = [str(share) for x, y in walk * 10 for share in ((96 + x * 1.35) / 1920, y / 800)]
    command = [str(BUILD / "tests/touch"), LAYERS, str(SOURCE / "configs/checkin.yaml"), *shares]
    figures = {}
    for renderer in ("cpu", "vulkan"):
        variables = os.environ | {"VITRINE_RENDERER": renderer}
        printed = subprocess.check_output(command, stderr=subprocess.DEVNULL, env=variables)
        delays = list(map(float, printed.split()))
        figures[f"{renderer}: events that changed the picture"] = float(len(delays))
        figures[f"{renderer}: median, ms"] = statistics.median(delays)
        figures[f"{renderer}: 95th percentile, ms"] = statistics.quantiles(delays, n=20)[-1]
    return figures
