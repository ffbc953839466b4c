"""One board through its life. The tests run in order, and each leaves a sign on the screen."""

import json
import re
import time

import pytest
from board import Board, eventually
from PIL import Image
from product import SOURCE, difference, render, run, write

LAYOUT = "/etc/vitrine/sign.yaml"
BROKEN = "layers: [{ backgruond: red }]"
SIZE = 960, 540
FAILURE = "fail|error|cannot|denied|not permitted|MESA-LOADER"


def sign(words):
    text = f"{{ type: text, text: {words}, size: 120 }}"
    return f"canvas: 960x540\nlayers: [{{ background: navy, widgets: [{text}] }}]"


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    board = Board(tmp_path_factory.mktemp("board"), SIZE)
    try:
        board.switch_on(append="splash plymouth.ignore-serial-consoles")
        yield board
    finally:
        board.cut_power()
        (board.folder / "disk").unlink()


@pytest.fixture
def board(booted):
    yield booted
    print(booted.run("journalctl --boot --unit 'vitrine*' --lines 20"))


def wait_for_sign(board, words):
    expected = render(write("expected.yaml", sign(words)))

    def is_there():
        screen = board.screen()
        return screen.shape == expected.shape and difference(screen, expected).max() <= 2

    eventually(is_there)


def wait_for_restart(board, restarts_before):
    eventually(lambda: int(board.service("NRestarts")) > restarts_before, pause=1)
    board.wait_until_active()


def wait_for_feedings(board, count):
    for _ in range(count):
        last = board.service("WatchdogTimestamp")
        eventually(lambda: board.service("WatchdogTimestamp") != last, pause=2)


def words_on(board):
    Image.fromarray(board.screen().astype("uint8")).resize((1920, 1080)).save("screen.png")
    return run("tesseract", "screen.png", "-", env={"OMP_THREAD_LIMIT": "1"}).stdout


def failures_in(journal):
    return [line for line in journal.splitlines() if re.search(FAILURE, line, re.IGNORECASE)]


def doctor(board, status, prefix=""):
    findings = json.loads(board.run(f"{prefix} vitrine doctor --json 2>/dev/null", status))
    return {f["subject"]: f"{f['verdict']}: {f['detail']}. {f['remedy']}" for f in findings}


def test_the_packaged_sign_appears_with_no_login(board):
    starter = (SOURCE / "configs/starter.yaml").read_text()
    backdrop = render(write("starter.yaml", starter))[300:900].mean(axis=(0, 1))

    def is_there():
        screen = board.screen()
        return len(screen) == 540 and abs(screen[150:450].mean(axis=(0, 1)) - backdrop).max() < 1

    eventually(is_there)
    assert "Welcome" in words_on(board)
    board.write(LAYOUT, sign("Open"))
    wait_for_sign(board, "Open")

    assert board.run("systemctl is-system-running --wait") == "running"
    assert board.service("ActiveState", "getty@tty1") == "inactive"
    assert board.run("loginctl list-sessions --no-legend") == ""
    board.run("plymouth --ping", status=1)
    assert failures_in(board.run("journalctl -b -u vitrine -o cat")) == []
    assert f'"Showing {LAYOUT} on Virtual-1 at 960x540' in board.run("systemctl status vitrine")


def test_it_is_confined(board):
    report = board.run("systemd-analyze security vitrine.service | tail -n 1")
    assert float(re.search(r"vitrine.service: ([\d.]+)", report)[1]) <= 2.5
    process = board.run("cat /proc/$(systemctl show --value -p MainPID vitrine)/status")
    assert re.search(r"Uid:\s+(\d+)", process)[1] == board.run("id -u vitrine") != "0"
    assert re.search(r"CapBnd:\s+0+\n", process)
    assert board.run("systemd-analyze verify --man=no vitrine.service") == ""


def test_an_instance_has_its_own_layout_a_working_jit_and_only_its_devices(board):
    assert "the CPU paints" in board.run("journalctl -b -u vitrine")
    board.write("/etc/default/vitrine@door", "VITRINE_OPTIONS=--renderer vulkan")
    board.write("/etc/vitrine/door.yaml", sign("Door"))
    board.write(
        "/run/try-devices",
        """for node in dri/card0 input/event0 dma_heap/system udmabuf ttyS3 loop-control; do
            (: <>/dev/$node) 2>/dev/null && echo $node
        done >$TMPDIR/opened; true""",
    )
    opened = board.run(
        """chmod 666 /dev/ttyS3
        mkdir /run/systemd/system/vitrine@door.service.d; cd $_
        printf '[Service]\\nExecStartPre=/bin/sh /run/try-devices\\n' >try.conf
        systemctl daemon-reload; systemctl stop vitrine; systemctl start vitrine@door
        cat /run/vitrine@door/opened"""
    )
    assert opened.split() == ["dri/card0", "input/event0", "dma_heap/system", "udmabuf"]
    wait_for_sign(board, "Door")
    assert "libvulkan_lvp" in board.run(
        f"cat /proc/{board.service('MainPID', 'vitrine@door')}/maps"
    )
    board.run("systemctl stop vitrine@door")


def test_it_takes_over_from_a_splash_that_the_doctor_names(board):
    def splash_is_master():
        """Plymouth opens the card before it takes it, and on a slow board it may give up."""
        board.run("plymouth --ping || { plymouthd; plymouth show-splash; }")
        for _ in range(30):
            if re.search(r"plymouthd +\d+ +0 +y", board.run("cat /sys/kernel/debug/dri/0/clients")):
                return True
            time.sleep(1)
        board.run("plymouth quit --wait || true")
        return False

    board.run("systemctl stop vitrine")
    eventually(splash_is_master)
    assert re.match("failed: .* plymouthd", doctor(board, 1)["master"])

    board.run("systemctl start vitrine")
    wait_for_sign(board, "Open")
    board.run("plymouth --ping", status=1)


def test_the_doctor_on_permissions_and_the_clock(board):
    found = doctor(board, 1, "setpriv --reuid nobody --regid nogroup --clear-groups")
    assert re.match("failed: .* usermod -aG (video|render)", found["permission"])
    assert re.match("warning: .* has not been set", found["clock"])


@pytest.mark.parametrize("signal, cause", [("KILL", "signal"), ("STOP", "watchdog")])
def test_the_sign_comes_back(board, signal, cause):
    restarts = int(board.service("NRestarts"))
    board.run(f"kill -{signal} {board.service('MainPID')}")
    board.write(LAYOUT, sign(signal))  # which only a new process can show
    wait_for_restart(board, restarts)
    wait_for_sign(board, signal)
    assert f"Failed with result '{cause}'" in board.run("journalctl -b -u vitrine")


def test_a_reload_with_a_broken_file_changes_nothing(board):
    board.write(LAYOUT, sign("Good"))
    board.run("systemctl reload vitrine")
    wait_for_sign(board, "Good")
    before, process = board.screen(), board.service("MainPID")

    board.write(LAYOUT, BROKEN)
    board.run("systemctl reload vitrine", status=1)
    eventually(lambda: "unknown key 'backgruond'" in board.service("StatusText"))
    assert difference(board.screen(), before).max() == 0
    assert (board.service("MainPID"), board.service("ActiveState")) == (process, "active")
    errors = board.run(f"journalctl -b -p err -o cat _PID={process}")
    assert f"{LAYOUT}:1:12: unknown key" in errors and "reloaded" not in errors


def test_an_upgrade_keeps_the_layout_and_a_running_sign_writes_nothing(board):
    clock = "layers: [{ dst: [0, 0, 400, 100], widgets: [{ type: clock, format: '%T' }] }]"
    board.write(LAYOUT, clock)
    process = board.service("MainPID")
    board.run(
        """cd /run; dpkg-deb --raw-extract /root/vitrine_*.deb next
        echo '# A newer default' >>next/etc/vitrine/sign.yaml
        dpkg-deb -Znone --build next next.deb; dpkg --force-confdef --force-confold -i next.deb"""
    )
    assert board.run(f"cat {LAYOUT}") == clock
    assert board.service("MainPID") not in (process, "0")

    eventually(lambda: board.run("grep -rl '%T' /var/lib/vitrine || true"))
    wait_for_feedings(board, 1)
    board.run("sync; sync")
    writes, first = board.disk_writes(), board.screen()
    wait_for_feedings(board, 2)
    board.run("sync")
    assert board.disk_writes() == writes
    assert difference(board.screen(), first).max() > 0


def test_on_a_read_only_root_a_broken_layout_gives_the_last_good_one(board):
    board.write(LAYOUT, sign("Kept"))
    eventually(
        lambda: board.run(
            "grep -rl $(sha256sum <%s | head -c 64) /var/lib/vitrine || true" % LAYOUT
        )
    )
    board.write(LAYOUT, BROKEN)
    board.reboot(access="ro")
    wait_for_sign(board, "Kept")
    board.wait_until_active()
    assert board.service("StatusText").startswith(f"Showing the last good copy of {LAYOUT}")
    assert "Read-only file system" in board.run("touch /var/lib/vitrine/test", status=1)


def test_with_no_last_good_layout_the_screen_says_what_and_where(board):
    board.run(
        """mount -o remount,rw /; systemctl stop vitrine; rm -r /var/lib/vitrine/*
        systemctl start vitrine"""
    )
    words = words_on(board)
    assert "unknown key" in words and "foyer-sign" in words and "No network yet" in words

    before = board.screen()
    board.run(
        "ip link add lan type dummy; ip address add 192.0.2.17/24 dev lan; ip link set lan up"
    )
    eventually(lambda: difference(board.screen(), before).max() > 0)
    assert "192.0.2.17" in words_on(board)

    board.write(LAYOUT, sign("Mended"))
    wait_for_sign(board, "Mended")
