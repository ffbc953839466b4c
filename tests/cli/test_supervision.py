"""What `vitrine run` tells a service manager and the journal."""

import os
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from product import VITRINE, commits, running, wait_until, write

SIGN = "canvas: 160x90\nlayers: [{ background: navy }]\n"
ON_PANEL = ("sign.yaml", "--panel", "./panel.yaml", "--capture", "capture")


def panel(fault="none", connected="true"):
    connector = f"{{ name: DSI-1, modes: [160x90], connected: {connected} }}"
    write("draft", f"connectors: [{connector}]\nplanes: [{{}}]\nfault: {fault}\n")
    os.rename("draft", "panel.yaml")


class Manager:
    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(path)
        self.socket.settimeout(60)

    def until(self, words):
        """The messages up to the first that has `words`."""
        heard = [self.socket.recv(4096).decode()]
        deadline = time.monotonic() + 120  # the watchdog's messages keep the socket from timing out
        while words not in heard[-1]:
            assert time.monotonic() < deadline, heard[-3:]
            heard.append(self.socket.recv(4096).decode())
        return heard


@pytest.fixture
def manager(monkeypatch):
    monkeypatch.setenv("NOTIFY_SOCKET", str(Path("notify").absolute()))
    monkeypatch.setenv("WATCHDOG_USEC", "900000")
    write("sign.yaml", SIGN)
    listener = Manager("notify")
    yield listener
    listener.socket.close()


def test_a_still_sign_is_ready_after_its_frame_and_then_only_feeds_the_watchdog(manager):
    panel()
    with running(*ON_PANEL):
        heard = manager.until("READY=1")
        assert len(commits()) == 1
        assert heard == ["STATUS=Showing sign.yaml on DSI-1 at 160x90@60", "READY=1"]
        assert [manager.until("=") for _ in range(3)] == [["WATCHDOG=1"]] * 3
    manager.until("STOPPING=1")
    assert len(commits()) == 1


def test_waiting_for_a_screen_is_healthy(manager):
    panel(connected="false")
    with running(*ON_PANEL):
        assert "Nothing is on screen; waiting for a screen" in manager.until("READY=1")[0]
        for _ in range(3):
            manager.until("WATCHDOG=1")
        panel()
        manager.until("STATUS=Showing")


@pytest.mark.parametrize("fault, sign_of_it", [("held", "DRM master"), ("flip_stalls", "reach")])
def test_a_sign_that_cannot_be_seen_is_neither_ready_nor_fed(manager, fault, sign_of_it):
    panel(fault)
    with running(*ON_PANEL):
        heard = manager.until(sign_of_it)
        panel()
        heard += manager.until("STATUS=Showing")
        assert all(message.startswith("STATUS=") for message in heard)
        assert manager.until("WATCHDOG=1") == ["READY=1", "WATCHDOG=1"]


def test_feeding_stops_while_frames_fail_and_resumes_after(manager):
    write("sign.yaml", "layers: [widgets: [{ type: clock, format: '%S', size: 600 }]]")
    panel()
    with running(*ON_PANEL):
        manager.until("WATCHDOG=1")
        panel("commit_fails")
        manager.until("frames do not reach DSI-1")
        wait_until(lambda: Path("log").read_text().count("starting it again") >= 5)
        panel()
        assert "WATCHDOG=1" not in manager.until("STATUS=Showing")
        manager.until("WATCHDOG=1")


def test_a_reload_is_announced_and_a_files_text_cannot_forge_a_message(manager):
    panel()
    with running(*ON_PANEL) as process:
        manager.until("READY=1")
        process.send_signal(signal.SIGHUP)
        assert manager.until("RELOADING=1")[-1].startswith("RELOADING=1\nMONOTONIC_USEC=")
        manager.until("READY=1")

        write("sign.yaml", SIGN + '"x\\nSTOPPING=1": 1\n')
        status = manager.until("unknown key")[-1]
        assert status.startswith("STATUS=Showing sign.yaml on DSI-1 at 160x90@60; sign.yaml:3:1:")
        assert "\n" not in status


def test_the_journal_gets_priorities_and_few_repeats(manager):
    panel()
    with open("journal", "w") as journal:
        stream = os.fstat(journal.fileno())
        environment = {**os.environ, "JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"}
        process = subprocess.Popen([VITRINE, "run", *ON_PANEL], stderr=journal, env=environment)
    try:
        for _ in range(9):
            manager.until("READY=1")
            process.send_signal(signal.SIGHUP)
        write("sign.yaml", "layers: 3\n")
        manager.until("sign.yaml:1:")
    finally:
        process.terminate()
        process.wait(60)

    lines = Path("journal").read_text().splitlines()
    assert lines[0].startswith("<6>DSI-1: showing at")
    assert lines.count("<6>reloaded sign.yaml") == 5
    assert lines[-2].startswith("<3>sign.yaml:1:")
    assert lines[-1] == "<4>the sign stays as it was"


def test_a_log_that_is_not_the_journal_stays_plain(monkeypatch):
    monkeypatch.setenv("JOURNAL_STREAM", "1:1")
    write("sign.yaml", SIGN)
    panel()
    with running(*ON_PANEL):
        wait_until(lambda: Path("log").read_text().startswith("vitrine: DSI-1: showing"))
