"""A Debian board under QEMU, with systemd and our packages, from the disk that make-image made."""

import base64
import json
import os
import select
import socket
import subprocess
import time
from pathlib import Path

import pytest
from product import BUILD, pixels, run

IMAGE = BUILD / "appliance"
PATIENCE = 400  # seconds, for an emulated CPU on a busy machine


def eventually(condition, pause=0.25):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(pause)
    return result


class Board:
    def __init__(self, folder, size, image=IMAGE):
        if not (image / "disk").exists() and not os.environ.get("CI"):
            pytest.skip("there is no disk image: the test appliance.image makes it, as root")
        self.folder, self.size, self.image, self.qemu = folder, size, image, None
        run("cp", "--sparse=always", image / "disk", folder)

    def switch_on(self, access="rw", append=""):
        self.shell, guest_shell = socket.socketpair()
        monitor, guest_monitor = socket.socketpair()
        kernel = "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests"
        kernel += f" systemd.default_timeout_start_sec={PATIENCE}"
        # The CPU is as in kms-vm. The clock is that of a board with no battery.
        command = [
            "qemu-system-x86_64", "-accel", "tcg", "-cpu", "Nehalem,-cx16", "-smp", "1", "-m", "1024",
            "-nodefaults", "-no-reboot", "-display", "none", "-rtc", "base=2001-01-01",
            "-kernel", self.image / "vmlinuz", "-initrd", self.image / "initrd",
            "-append", f"{kernel} access={access} {append}",
            "-drive", "file=disk,format=raw,if=virtio,id=disk",
            "-device", "virtio-gpu-pci,xres={},yres={}".format(*self.size),
            "-device", "virtio-tablet-pci",
            "-chardev", f"socket,id=shell,fd={guest_shell.fileno()}",
            "-chardev", f"socket,id=monitor,fd={guest_monitor.fileno()}",
            "-serial", "file:console.log", "-serial", "chardev:shell",
            "-mon", "monitor,mode=control",
        ]  # fmt: skip
        with guest_shell, guest_monitor, monitor:
            inherited = guest_shell.fileno(), guest_monitor.fileno()
            self.qemu = subprocess.Popen(command, cwd=self.folder, pass_fds=inherited)
            monitor.settimeout(PATIENCE)
            self.monitor = monitor.makefile("rw")
        self.shell.settimeout(PATIENCE)
        self.ask_qemu("qmp_capabilities")
        self.answer()

    def cut_power(self):
        if self.qemu:
            self.qemu.kill()
            self.qemu.wait()
            self.qemu = None
            self.shell.close()
            self.monitor.close()

    def reboot(self, **options):
        self.run("sync")
        self.cut_power()
        self.switch_on(**options)

    def ask_qemu(self, command, **arguments):
        print(
            json.dumps({"execute": command, "arguments": arguments}), file=self.monitor, flush=True
        )
        while "return" not in (reply := json.loads(self.monitor.readline())):
            assert "error" not in reply, reply
        return reply["return"]

    def start(self, script):
        self.shell.sendall(base64.b64encode(script.encode()) + b"\n")

    def has_answer(self):
        return bool(select.select([self.shell], [], [], 0)[0])

    def answer(self, status=0):
        heard = b""
        while not (b"@@ " in heard and heard.endswith(b"\n")):
            heard += (more := self.shell.recv(65536))
            assert more, Path(self.folder, "console.log").read_text(errors="replace")
        output, _, code = heard.decode(errors="replace").rpartition("@@ ")
        assert int(code) == status, output
        return output.strip()

    def run(self, script, status=0):
        self.start(script)
        return self.answer(status)

    def write(self, path, text):
        """`install` sets the mode last, so the file gets its name only after that."""
        place = f"install -m 644 /run/draft {path}.new && mv {path}.new {path}"
        self.run(f"cat >/run/draft <<'END'\n{text}\nEND\n{place}")

    def service(self, name, unit="vitrine"):
        return self.run(f"systemctl show --value --property {name} {unit}")

    def wait_until_active(self):
        eventually(lambda: self.service("ActiveState") == "active", pause=1)

    def screen(self):
        self.ask_qemu("screendump", filename=str(self.folder / "screen.ppm"))
        return pixels(self.folder / "screen.ppm")

    def disk_writes(self):
        return self.ask_qemu("query-blockstats")[0]["stats"]["wr_operations"]
