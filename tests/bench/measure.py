"""What the benchmarks share."""

import json
import os
import resource
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VITRINE_BUILD", SOURCE / "build/release"))
VITRINE = str(BUILD / "bin/vitrine")
LAYERS = str(BUILD / "share/vulkan/explicit_layer.d")
SCENES = SOURCE / "tests/bench/scenes"
Figures = dict[str, float]


def timed(*command: str) -> tuple[float, resource.struct_rusage]:
    """Seconds from start to exit, and what the command used."""
    start = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    usage = os.wait4(process.pid, 0)[2]
    return time.monotonic() - start, usage


@contextmanager
def started(*command: str, **variables: str) -> Iterator[int]:
    """Gives its process id. What it prints goes to the file `log`."""
    with open("log", "w") as log, subprocess.Popen(
        command, stdout=log, stderr=log, env=os.environ | variables
    ) as process:
        try:
            yield process.pid
        finally:
            process.terminate()


def cpu_seconds(pid: int) -> float:
    return time.clock_gettime(~pid << 3 | 2)  # as clock_getcpuclockid(3)


def read_commits(folder: str) -> list[Any]:
    return [json.loads(line) for line in Path(folder, "commits.jsonl").read_text().split("\n")[:-1]]
