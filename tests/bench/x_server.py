"""An Xvfb for the peers, and what they send to it."""

import contextlib
import mmap
import os
import subprocess
import time
from collections.abc import Iterator
from typing import Any

from measure import Figures
from Xlib.display import Display  # type: ignore
from Xlib.ext import damage  # type: ignore


class XServer:
    def __init__(self, name: str, width: int, height: int) -> None:
        self.name, self.width, self.height = name, width, height
        self.connection = Display(name)
        with open("Xvfb_screen0", "rb") as file:
            self.dump = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)

    def shows_the_heading(self) -> bool:
        """White letters on the backdrop: a browser's blank page is white too."""
        pitch = 4 * self.width
        start = len(self.dump) - pitch * self.height + 180 * pitch
        row = self.dump[start : start + 4 * 600]
        return row.startswith(b"\x30\x20\x10") and b"\xff\xff\xff" in row

    def traffic(self, seconds: float) -> Figures:
        """Counts the rectangles that clients draw. Those within 4 ms of another are one frame."""
        self.connection.damage_query_version()
        watch = self.connection.screen().root.damage_create(damage.DamageReportRawRectangles)
        self.connection.sync()
        events: list[Any] = []
        for last in (time.monotonic() + 0.2, time.monotonic() + 0.2 + seconds):
            events = []  # the first round takes the whole screen, which a new watch reports
            while time.monotonic() < last:
                time.sleep(0.002)
                while self.connection.pending_events():
                    events.append(self.connection.next_event())
        self.connection.damage_destroy(watch)
        times = [event.timestamp for event in events]
        frames = sum(after - before > 4 for before, after in zip([0, *times], times))
        pixels = sum(event.area.width * event.area.height for event in events)
        return {"frames": frames / seconds, "pixels": pixels / max(frames, 1)}


@contextlib.contextmanager
def x_server(width: int, height: int) -> Iterator[XServer]:
    reader, writer = os.pipe()
    command = (
        f"Xvfb -displayfd {writer} -screen 0 {width}x{height}x24 -fbdir . -nolisten tcp -nocursor"
    )
    with subprocess.Popen(command.split(), pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        try:
            with open(reader) as announcement:
                yield XServer(f":{announcement.readline().strip()}", width, height)
        finally:
            server.terminate()
