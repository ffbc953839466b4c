"""The gallery's dashboard page in Vitrine and in Chromium, live and as snapshots."""

import contextlib
import ctypes
import json
import os
import resource
import signal
import statistics
import subprocess
import threading
import time
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from contenders import WINDOW_SECONDS, WINDOWS, chromium_flags
from measure import SOURCE, VITRINE, Figures, read_commits
from meter import members, number_in, session, watch
from x_server import x_server

# One figure changes every second.
COUNTDOWN = b"""<script>let left = 999; const label = document.querySelectorAll('.oven p')[1];
    setInterval(() => label.textContent = `Out in ${--left} seconds`, 1000)</script>"""
TICKER = {
    "dst": [0, 996, 1920, 84],
    "background": "navy",
    "widgets": [{"type": "ticker", "text": "Sourdough classes every Sunday", "size": 36}],
}


class Dashboard(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        page = (SOURCE / "configs/pages/ovens.html").read_bytes()
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(page + (COUNTDOWN if self.path == "/ticking" else b""))

    def log_message(self, *_: Any) -> None:
        pass


@contextlib.contextmanager
def dashboard() -> Iterator[str]:
    with ThreadingHTTPServer(("127.0.0.1", 0), Dashboard) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def sign_with(page: dict[str, str], *above: object) -> str:
    layers = [{"widgets": [{"type": "web", **page}]}, *above]
    Path("sign.yaml").write_text(json.dumps({"layers": layers}))
    return "sign.yaml"


def run_command(layout: str, *flags: str) -> list[str]:
    common = "--panel virtual --renderer cpu --cache cache --stats stats.json"
    return [VITRINE, "run", layout, *common.split(), *flags]


def steady(leader: int) -> Figures:
    windows = [watch(leader, WINDOW_SECONDS) for _ in range(WINDOWS)]
    labels = {"cpu": "CPU ms/s", "pss": "PSS MiB", "wakes": "wake-ups/s"}
    return {label: statistics.median(one[key] for one in windows) for key, label in labels.items()}


def in_vitrine(page: dict[str, str]) -> Figures:
    """The pixels come from a second run, because writing the capture takes time and memory."""
    with session(run_command(sign_with(page)), {}) as leader:
        time.sleep(15)
        figures = steady(leader)
    with session(run_command("sign.yaml", "--capture", "."), {}):
        time.sleep(8)
        before = len(read_commits("."))
        time.sleep(6)
        planes = [plane for commit in read_commits(".")[before:] for plane in commit["planes"]]
    pixels = sum(width * height for plane in planes for _, _, width, height in plane["damage"])
    return figures | {"pixels/s": pixels / 6}


def in_chromium(url: str) -> Figures:
    window = "--kiosk", "--window-position=0,0", "--window-size=1920,1080"
    with x_server(1920, 1080) as server:
        with session(
            ["chromium", *window, *chromium_flags(), url], {"DISPLAY": server.name}
        ) as leader:
            time.sleep(15)
            figures = steady(leader)
            sent = server.traffic(6)
    return figures | {"pixels/s": sent["pixels"] * sent["frames"]}


def one_picture(command: list[str]) -> Figures:
    """What all of a command's processes use. This process adopts those that outlive it."""
    set_child_subreaper = 36
    ctypes.CDLL(None).prctl(set_child_subreaper, 1, 0, 0, 0)
    before, start, peak = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic(), 0.0
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdout=quiet, stderr=quiet, start_new_session=True) as process:
        while process.poll() is None:
            time.sleep(0.1)
            with contextlib.suppress(OSError, IndexError):
                files = [Path(f"/proc/{pid}/smaps_rollup") for pid in members(process.pid)]
                peak = max(peak, sum(number_in(file, "Pss") for file in files) / 1024)
    seconds = time.monotonic() - start
    with contextlib.suppress(ChildProcessError):
        while os.wait():
            pass
    ctypes.CDLL(None).prctl(set_child_subreaper, 0, 0, 0, 0)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return {"CPU ms": 1000 * used, "peak PSS MiB": peak, "seconds": seconds}


def pictures(command: list[str]) -> Figures:
    rounds = [one_picture(command) for _ in range(5)]
    return {key: statistics.median(one[key] for one in rounds) for key in rounds[0]}


def web() -> Figures:
    """One dashboard at 1920x1080, with all of each program's processes counted."""
    with dashboard() as url:
        render = [VITRINE, "render", "--renderer=cpu", "--cache=cache", "-o", "a.png"]
        screenshot = "--headless", "--disable-gpu", "--screenshot=a.png", "--window-size=1920,1080"
        results = {
            "still, Vitrine": in_vitrine({"url": url}),
            "still, Chromium": in_chromium(url),
            "ticking, Vitrine": in_vitrine({"url": f"{url}/ticking"}),
            "ticking, Chromium": in_chromium(f"{url}/ticking"),
            "between snapshots, Vitrine": in_vitrine({"url": url, "snapshot": "5m"}),
            "one snapshot, Vitrine": pictures([*render, sign_with({"url": url})]),
            "one snapshot, Chromium": pictures(["chromium", *screenshot, *chromium_flags(), url]),
        }
    return {f"{name}: {key}": value for name, one in results.items() for key, value in one.items()}


def browser_of(leader: int) -> int:
    while True:
        for pid in members(leader):
            with contextlib.suppress(OSError):
                if Path(f"/proc/{pid}/comm").read_text() == "vitrine-browser\n":
                    return pid
        time.sleep(0.1)


def kills() -> Figures:
    """Refreshes that a ticker misses in 30 s, alone and above a page whose browser is killed."""

    def missed(layout: str, kill_count: int) -> int:
        with session(run_command(layout), {}) as leader:
            end = time.monotonic() + 30
            for _ in range(kill_count):
                browser = browser_of(leader)
                time.sleep(4)
                os.kill(browser, signal.SIGKILL)
                time.sleep(0.5)
            time.sleep(max(end - time.monotonic(), 0))
        return int(json.loads(Path("stats.json").read_text())["missed_refreshes"])

    with dashboard() as url:
        Path("alone.yaml").write_text(json.dumps({"layers": [TICKER]}))
        return {
            "with no page": missed("alone.yaml", 0),
            "with three kills and restarts": missed(
                sign_with({"url": f"{url}/ticking"}, TICKER), 3
            ),
        }
