"""Our ARM packages, from power-on to a sign, on ARM kernels under QEMU.

The file's name keeps it from ctest, since it needs two cross builds. tests/boards/run starts it.
"""

import json
import re
import socket
import subprocess
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest
from product import SOURCE, difference, pixels, render, write

HERE = Path(__file__).parent
PATIENCE = 1800  # seconds, for an emulated CPU on a busy machine
ABOVE_THE_CLOCK, CLOCK = slice(0, 600), slice(600, 768)
SIGN = """canvas: 1024x768
layers:
  - widgets:
      - { type: box, gradient: { colors: [navy, orange], angle: 120 } }
      - { type: box, rect: [60, 60, 200, 120], color: red }
      - { type: box, rect: [280, 60, 200, 120], color: lime }
      - { type: text, text: Open, rect: [60, 240, 800, 300], size: 200 }
  - { dst: [60, 620, 500, 120], widgets: [{ type: clock, format: "%T", size: 90 }] }
"""


@dataclass
class Board:
    preset: str
    qemu: str  # the command, in which {kernel} is make-kernel's folder
    connector: str


BOARDS = {
    "arm64": Board(
        "aarch64",
        "qemu-system-aarch64 -M virt -cpu cortex-a72 -device virtio-gpu-pci,xres=1024,yres=768",
        "Virtual-1",
    ),
    "armhf": Board(
        "armhf",
        "qemu-system-arm -M vexpress-a9 -dtb {kernel}/board.dtb",
        "HDMI-A-1",
    ),
}


@contextmanager
def switched_on(board, kernel):
    """Yields a function that takes a screenshot."""
    ours, theirs = socket.socketpair()
    options = "console=ttyAMA0 quiet panic=-1 mitigations=off cryptomgr.notests"
    options += f" systemd.default_timeout_start_sec={PATIENCE} systemd.journald.forward_to_console"
    command = [
        *board.qemu.format(kernel=kernel).split(),
        "-m", "1024", "-nodefaults", "-no-reboot", "-display", "none", "-serial", "file:console.log",
        "-kernel", f"{kernel}/vmlinuz", "-initrd", f"{kernel}/initrd", "-append", options,
        "-drive", "file=disk,format=raw,if=none,id=disk,cache=unsafe",
        "-device", "virtio-blk-device,drive=disk",
        "-chardev", f"socket,id=monitor,fd={theirs.fileno()}", "-mon", "monitor,mode=control",
    ]  # fmt: skip
    with theirs:
        qemu = subprocess.Popen(command, pass_fds=[theirs.fileno()])
    monitor = ours.makefile("rw")

    def ask(command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=monitor, flush=True)
        while "return" not in (reply := json.loads(monitor.readline())):
            assert "error" not in reply, reply

    def screenshot():
        ask("screendump", filename="screen.ppm")
        return pixels("screen.ppm")

    try:
        ask("qmp_capabilities")
        yield screenshot
    finally:
        qemu.kill()
        qemu.wait()
        ours.close()
        Path("disk").unlink()
        print(console())


def console():
    return Path("console.log").read_text(errors="replace")


def wait_for(screenshot, condition):
    deadline = time.monotonic() + PATIENCE
    while not condition(screen := screenshot()):
        assert time.monotonic() < deadline, "the screen never showed what was expected"
        time.sleep(1)
    return screen


@pytest.mark.parametrize("architecture", BOARDS)
def test_the_packages_boot_to_a_sign_that_ticks(architecture):
    board = BOARDS[architecture]
    expected = render(write("sign.yaml", SIGN))
    kernel = subprocess.check_output([HERE / "make-kernel", architecture], text=True).strip()
    build = SOURCE / "build" / board.preset
    subprocess.check_call([HERE / "make-disk", architecture, build, "sign.yaml", "disk"])

    def is_the_sign(screen):
        return (
            screen.shape == expected.shape
            and difference(screen, expected)[ABOVE_THE_CLOCK].max() <= 2
        )

    with switched_on(board, kernel) as screenshot:
        shown = wait_for(screenshot, is_the_sign)
        for _ in range(5):
            shown = wait_for(screenshot, lambda screen: (screen != shown)[CLOCK].any())
            assert is_the_sign(shown)

    # Anything more in the log would be a fault, or a recovery from one.
    lines = re.findall(r"vitrine\[\d+\]: (.*)", console())
    lines = [line for line in lines if "so the CPU paints" not in line]
    assert len(lines) == 1 and f"{board.connector}: showing at 1024x768" in lines[0], lines
