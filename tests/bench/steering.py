"""Benchmarks of signs that are steered, or that must keep in step."""

import http.client
import json
import re
import statistics
import time
from pathlib import Path

from measure import SCENES, VITRINE, Figures, read_commits, started


def api() -> Figures:
    """Refreshes that the ticker scene misses, in three turns of 10 s with requests and without."""
    command = (VITRINE, "run", str(SCENES / "ticker.yaml"), "--panel", "virtual", "--capture", ".")
    figures: Figures = {}
    with started(*command, "--listen", "127.0.0.1:0", VITRINE_TOKEN="bench"):
        time.sleep(3)
        address = re.findall(r"listening on http://(.*)", Path("log").read_text())[0]
        for rate in (0, 200) * 3:
            skipped, start = len(read_commits(".")), time.monotonic()
            connection = http.client.HTTPConnection(address)
            for count in range(10 * rate):
                time.sleep(max(start + count / rate - time.monotonic(), 0))
                path = ("/v1/status", "/metrics", "/healthz")[count % 3]
                connection.request("GET", path, headers={"Authorization": "Bearer bench"})
                response = connection.getresponse()
                assert response.read() and response.status == 200
            time.sleep(max(start + 10 - time.monotonic(), 0))
            commits = read_commits(".")[skipped:]
            refreshes = round((commits[-1]["time"] - commits[0]["time"]) * 60)
            label = f"missed of 1,800, at {rate} requests a second"
            figures[label] = figures.get(label, 0) + refreshes - (len(commits) - 1)
    return figures


def wall() -> Figures:
    """How far apart two processes, started 0.4 s apart, commit each of 30 changes of slide."""
    pages = [{"duration": "1s", "layers": [{"background": colour}]} for colour in ("red", "blue")]
    layout = {"canvas": "3840x1080", "wall": {"grid": "2x1"}, "display": {"tile": [0, 0]}}
    Path("wall.yaml").write_text(json.dumps({**layout, "pages": pages}))
    command = (VITRINE, "run", "wall.yaml", "--panel", "virtual")
    with started(*command, "--capture", "left"):
        time.sleep(0.4)
        with started(*command, "--capture", "right", "--tile", "1,0"):
            time.sleep(33)
            sides = [read_commits(side)[1:] for side in ("left", "right")]
    left, right = ({int(one["unix_time"]): one["unix_time"] for one in side} for side in sides)
    gaps = [
        1000 * abs(left[second] - right[second]) for second in sorted(left.keys() & right)[-30:]
    ]
    return {"median, ms": statistics.median(gaps), "worst, ms": max(gaps)}
