"""The kernel's own ili9341 driver, on a panel that keeps its picture and counts what it is sent."""

import re
from pathlib import Path

import numpy
import pytest
from product import difference, render, write
from vm import in_vm

SIGN = """canvas: 240x320
timezone: UTC
layers:
  - widgets:
      - { type: box, gradient: { colors: [navy, orange], angle: 120 } }
      - { type: text, text: Open, rect: [10, 200, 150, 60], size: 40, color: lime }
  - { dst: [10, 30, 220, 60], widgets: [{ type: clock, format: "FORMAT", size: 40 }] }
"""
RGB565_STEP = numpy.array([255 / 31, 255 / 63, 255 / 31])

# This is the only line of a run in which nothing went wrong.
ORDINARY_LINE = re.compile(r"vitrine: SPI-1: showing at 240x320.*")

# Debian's Mesa for x86 has no driver of this name. GBM says so, and then makes dumb buffers.
GBM_LINE = re.compile(
    "MESA-LOADER: failed to open ili9341: .*|failed to load driver: ili9341|kmsro: driver missing"
)

# `count NAME` saves the panel's counters, and resets them.
PANEL = """panel=/sys/kernel/debug/spi_panel
count() {
    cat $panel/{pixels,writes,largest_write} >$1
    for counter in pixels writes largest_write; do echo 0 >$panel/$counter; done
}
is_sent() { (( $(<$panel/writes) >= $1 )); }
"""


def panel_memory(name):
    words = numpy.fromfile(name, ">u2").reshape(320, 240)
    return numpy.dstack([words >> 11, words >> 5 & 63, words & 31]) * RGB565_STEP


def counters(name):
    values = map(int, Path(name).read_text().split())
    return dict(zip(("pixels", "writes", "largest_write"), values, strict=True))


@pytest.mark.parametrize("renderer", ["vulkan", "cpu"])
def test_the_panel_gets_the_picture_and_then_only_its_changes(renderer):
    """The first sign changes once, three seconds in, and is then watched for longer than the four
    seconds after which a flip is given up. The second ticks, and passes a full ten of seconds."""
    write("minutes.yaml", SIGN.replace("FORMAT", "%H:%M"))
    write("seconds.yaml", SIGN.replace("FORMAT", "%H:%M:%S"))
    in_vm(
        PANEL
        + f"""export VITRINE_RENDERER={renderer}
        start minutes.yaml --at 2026-03-14T09:41:57Z; await committed 2; await resting; count start
        sleep 5; count still; cat $panel/memory >memory; stop; mv log minutes.log

        start seconds.yaml --at 2026-03-14T09:41:02Z; await committed 2; count first
        await is_sent 10; count ticks; stop; mv log seconds.log""",
        *("--card", "spi"),
    )
    expected = render("minutes.yaml", "2026-03-14T09:42:00Z")
    assert (difference(panel_memory("memory"), expected) <= RGB565_STEP + 1).all()
    assert counters("still") == {"pixels": 0, "writes": 0, "largest_write": 0}

    ticks = counters("ticks")
    print(renderer, ticks)
    assert 0 < ticks["largest_write"] <= 1500
    assert ticks["writes"] <= len(Path("capture/commits.jsonl").read_text().splitlines())

    for log in ("minutes.log", "seconds.log"):
        lines = Path(log).read_text().splitlines()
        if renderer == "vulkan":
            lines = [line for line in lines if not GBM_LINE.fullmatch(line)]
        assert len(lines) == 1 and ORDINARY_LINE.fullmatch(lines[0]), lines
