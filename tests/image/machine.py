"""A computer under QEMU that starts from one of the images that ./dev image made."""

import base64
import json
import re
import socket
import struct
import subprocess
import threading
import time
from pathlib import Path

import dns.message
from PIL import Image
from product import SOURCE, pixels, run

IMAGES = SOURCE / "build/images"
PATIENCE = 900  # seconds, for an emulated CPU on a busy machine

# An emulated CPU may take longer to load GStreamer than the service's watchdog allows.
SLOW_MACHINE = f"systemd.service_watchdogs=0 systemd.default_timeout_start_sec={PATIENCE}"
ADDRESS = "10.0.2.15"  # QEMU's DHCP server gives this one


def eventually(condition, pause=1):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(pause)
    return result


class Card:
    """A card of 4 GiB with an image written to it, as a PC sees it in its card reader."""

    def __init__(self, board):
        self.path = Path("card").resolve()
        self.fat = f"{self.path}@@4M"
        run("cp", "--sparse=always", IMAGES / f"vitrine-{board}.img", self.path)
        run("truncate", "--size=4G", self.path)

    def read(self, name):
        run("mcopy", "-n", "-i", self.fat, f"::{name}", "copied")
        return Path("copied").read_bytes()

    def write(self, name, content):
        Path("copied").write_bytes(content)
        run("mcopy", "-o", "-i", self.fat, "copied", f"::{name}")

    def set(self, settings, encoding="utf-8-sig"):
        text = self.read("settings.txt").decode("utf-8-sig")
        for key, value in settings.items():
            text, count = re.subn(f"(?m)^{key}:[^\r]*", f"{key}: {value}", text)
            assert count == 1, key
        self.write("settings.txt", text.encode(encoding))

    def boot_partition_has(self, secret):
        with self.path.open("rb") as card:
            return secret in card.read(772 << 20)


class Cable:
    """A second computer on the machine's network, which speaks in Ethernet frames."""

    def __init__(self):
        self.socket, self.other_end = socket.socketpair()
        self.answers = []
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self):
        with self.socket.makefile("rb") as frames:
            while len(length := frames.read(4)) == 4:
                frame = frames.read(int.from_bytes(length, "big"))
                is_udp = frame[12:15] == b"\x08\x00\x45" and frame[23] == 17
                if is_udp and frame[34:36] == (5353).to_bytes(2, "big"):
                    self.answers.append(frame[42:])

    def look_up(self, name):
        """Asks the multicast group of mDNS, as a phone does, and returns the addresses."""
        query = dns.message.make_query(name, "A", id=0, flags=0).to_wire()
        udp = struct.pack("!4H", 5353, 5353, 8 + len(query), 0) + query
        ends = socket.inet_aton("10.0.2.99") + socket.inet_aton("224.0.0.251")
        header = struct.pack("!2B3H2BH", 0x45, 0, 20 + len(udp), 0, 0, 255, 17, 0) + ends
        checksum = 0xFFFF - sum(struct.unpack("!10H", header)) % 0xFFFF
        header = header[:10] + checksum.to_bytes(2, "big") + header[12:]
        frame = bytes.fromhex("01005e0000fb 525400000063 0800") + header + udp

        self.answers.clear()
        self.socket.sendall(len(frame).to_bytes(4, "big") + frame)
        time.sleep(3)
        records = [r for wire in self.answers[:] for r in dns.message.from_wire(wire).answer]
        return {
            socket.inet_ntoa(item.to_wire())
            for record in records
            if record.name.to_text() == f"{name}." and record.rdtype == 1
            for item in record
        }


class Machine:
    """Its network leads nowhere, except that `port` on loopback reaches its port 443."""

    def __init__(self, command, arguments=(), network=True, port=0):
        self.shell, guest_shell = socket.socketpair()
        monitor, guest_monitor = socket.socketpair()
        inherited = [guest_shell, guest_monitor]
        command = f"""{command} -nodefaults -display none
            -chardev socket,id=shell,fd={guest_shell.fileno()}
            -chardev socket,id=monitor,fd={guest_monitor.fileno()} -mon monitor,mode=control"""
        if network:
            self.cable = Cable()
            inherited.append(self.cable.other_end)
            command += f"""
                -netdev user,id=router,restrict=on,ipv6=off,hostfwd=tcp:127.0.0.1:{port}-:443
                -netdev socket,id=cable,fd={self.cable.other_end.fileno()}
                -netdev hubport,id=a,hubid=0,netdev=router -netdev hubport,id=b,hubid=0,netdev=cable
                -netdev hubport,id=sign,hubid=0 -device virtio-net-pci,netdev=sign,romfile="""
        self.qemu = subprocess.Popen(
            [*command.split(), *arguments], pass_fds=[end.fileno() for end in inherited]
        )
        for end in inherited:
            end.close()
        monitor.settimeout(PATIENCE)
        self.shell.settimeout(PATIENCE)
        self.monitor, self.has_prompt = monitor.makefile("rw"), False
        self.ask_qemu("qmp_capabilities")
        if network:
            table = self.ask_qemu("human-monitor-command", **{"command-line": "info usernet"})
            self.port = int(re.search(r"127\.0\.0\.1 +(\d+)", table)[1])

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if failure and self.qemu.poll() is None:
            self.screen()
        self.cut_power()

    def cut_power(self):
        self.qemu.kill()
        self.qemu.wait()

    def ask_qemu(self, name, /, **arguments):
        print(json.dumps({"execute": name, "arguments": arguments}), file=self.monitor, flush=True)
        while "return" not in (reply := json.loads(self.monitor.readline())):
            assert "error" not in reply, reply
        return reply["return"]

    def screen(self):
        self.ask_qemu("screendump", filename=str(Path("screen.ppm").resolve()))
        return pixels("screen.ppm")

    def colour(self):
        screen = self.screen()
        return screen[screen.shape[0] // 2, screen.shape[1] // 2]

    def wait_for_colour(self, colour):
        eventually(lambda: abs(self.colour() - colour).max() <= 8)

    def wait_for_words(self, pattern, rotation=0, top=1.0):
        """Reads the `top` share of the picture, turned upright, whenever it has changed."""
        seen = None

        def find():
            nonlocal seen
            picture = Image.fromarray(self.screen().astype("uint8")).rotate(rotation, expand=True)
            picture = picture.crop((0, 0, picture.width, int(picture.height * top)))
            if picture == seen:
                return None
            seen = picture
            picture.resize((picture.width * 2, picture.height * 2)).save("screen.png")
            words = run("tesseract", "screen.png", "-", env={"OMP_THREAD_LIMIT": "1"}).stdout
            return re.search(pattern, " ".join(words.split()))

        return eventually(find, pause=3)

    def bytes_written(self):
        disks = self.ask_qemu("query-blockstats")
        return next(disk["stats"]["wr_bytes"] for disk in disks if disk["device"] == "card")

    def plug_in(self, stick):
        file = {"driver": "file", "filename": str(Path(stick).resolve())}
        self.ask_qemu("blockdev-add", driver="raw", file=file, **{"node-name": stick})
        self.ask_qemu("device_add", driver="usb-storage", id="stick", drive=stick, removable=True)

    def pull_out(self):
        self.ask_qemu("device_del", id="stick")

    def hear(self, ending):
        heard = b""
        while not (match := re.search(ending, heard)):
            heard += (more := self.shell.recv(65536))
            assert more, heard
        return match

    def run(self, script):
        """The image has no login, so this needs systemd.debug_shell on the kernel's command line."""
        if not self.has_prompt:
            self.hear(rb"# $")
            self.has_prompt = True
        code = base64.b64encode(script.encode()).decode()
        line = f"echo {code} | base64 -d >/run/test; sh -e /run/test >/run/said 2>&1 </dev/null;"
        self.shell.sendall(f'{line} echo "@@$?"; cat /run/said; echo "@@$?"\n'.encode())
        status, output = self.hear(rb"(?s)@@(\d+)\r\n(.*)@@0\r\n").groups()
        output = output.decode(errors="replace").replace("\r", "").strip()
        assert status == b"0", output
        return output

    def service(self, name):
        return self.run(f"systemctl show --value --property {name} vitrine")

    def wait_until_started(self):
        self.run("systemctl --quiet is-system-running --wait || true")
        assert self.run("systemctl --failed --no-legend") == "", self.run("journalctl -p warning")
        assert self.service("ActiveState") == "active" and self.service("NRestarts") == "0"

    def report(self, when):
        """Prints the figures of docs/image.md. The service is active from its first frame."""
        memory = dict(re.findall(r"(\w+): +(\d+)", self.run("cat /proc/meminfo")))
        in_use = (int(memory["MemTotal"]) - int(memory["MemAvailable"])) * 1024 / 1e6
        seconds = int(self.service("ActiveEnterTimestampMonotonic")) / 1e6
        print(
            f"{when}: first frame {seconds:.1f} s after the kernel's start; {in_use:.0f} MB in use"
        )


def make_stick(name, files):
    run("/usr/sbin/mkfs.fat", "-C", "-n", "VITRINE", name, 16384)
    run("mcopy", "-s", "-i", name, *files, "::")
    return name
