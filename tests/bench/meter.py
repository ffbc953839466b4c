"""What a program and all its processes cost, read from /proc."""

import contextlib
import os
import re
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from measure import Figures, cpu_seconds


@contextlib.contextmanager
def session(command: list[str], variables: dict[str, str]) -> Iterator[int]:
    """Runs the command in a session of its own, gives its id, and ends all of it afterwards."""
    with open("log", "w") as log:
        leader = subprocess.Popen(
            command, env=os.environ | variables, stdout=log, stderr=log, start_new_session=True
        )
    try:
        yield leader.pid
        if leader.poll() is not None:
            raise RuntimeError(f"{command[0]} ended early: {Path('log').read_text()}")
    finally:
        leader.terminate()
        leader.wait()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(leader.pid, signal.SIGKILL)


def members(leader: int) -> list[int]:
    """The processes of a session, and those that they have started in sessions of their own."""
    found = []
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with contextlib.suppress(ProcessLookupError):
            found += [pid] if os.getsid(pid) == leader else []
    for pid in found:
        with contextlib.suppress(OSError):
            for children in Path(f"/proc/{pid}/task").glob("*/children"):
                found += set(map(int, children.read_text().split())).difference(found)
    return found


def number_in(file: Path, name: str) -> int:
    return int(re.findall(rf"^{name}:\s+(\d+)", file.read_text(), re.MULTILINE)[0])


def counters(leader: int) -> dict[tuple[str, str], float]:
    """Milliseconds of CPU by process, and by thread how often it has slept and so woken."""
    read: dict[tuple[str, str], float] = {}
    for pid in members(leader):
        with contextlib.suppress(OSError):
            read["cpu", str(pid)] = 1000 * cpu_seconds(pid)
            for thread in Path(f"/proc/{pid}/task").iterdir():
                read["wakes", thread.name] = number_in(thread / "status", "voluntary_ctxt_switches")
    return read


def watch(leader: int, seconds: float) -> Figures:
    """CPU time and wake-ups for each second, and at the end the proportional set size in MiB."""
    before = counters(leader)
    time.sleep(seconds)
    figures = {"cpu": 0.0, "wakes": 0.0, "pss": 0.0}
    for key, count in counters(leader).items():
        figures[key[0]] += (count - before.get(key, 0)) / seconds
    for pid in members(leader):
        with contextlib.suppress(OSError, IndexError):
            figures["pss"] += number_in(Path(f"/proc/{pid}/smaps_rollup"), "Pss") / 1024
    return figures
