"""SIGPIPE never ends the program. Each child here starts with that signal's default action."""

import os
import signal
import socket
import subprocess
from contextlib import contextmanager

import pytest
from devices import BLUE, RED, SMALL_PANEL, plain
from product import VITRINE, screen_colour, wait_until, write


@contextmanager
def started(*words, **options):
    with subprocess.Popen([VITRINE, *words], restore_signals=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def unread_pipe():
    """A pipe that has no reader, so that the kernel answers each write with SIGPIPE."""
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def test_a_sign_outlives_the_reader_of_its_log(unread_pipe):
    flags = "--panel", write("panel.yaml", SMALL_PANEL), "--capture", "capture"
    with started("run", write("sign.yaml", plain("red")), *flags, stderr=unread_pipe) as sign:
        wait_until(lambda: screen_colour() == RED)
        write("sign.yaml", plain("blue"))  # The reload is logged before it is shown.
        wait_until(lambda: sign.poll() is not None or screen_colour() == BLUE)
        sign.terminate()
        assert sign.wait(60) == 0


@pytest.mark.parametrize(
    "command, complaint",
    [("ctl status --to http://", "cannot reach"), ("fleet status --mqtt mqtt://", "no connection")],
)
def test_a_command_reports_a_peer_that_hangs_up(command, complaint):
    env = os.environ | {"VITRINE_TOKEN": "a-token-for-tests", "no_proxy": "*"}
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        words = f"{command}127.0.0.1:{server.getsockname()[1]}".split()
        with started(*words, stderr=subprocess.PIPE, text=True, env=env) as process:
            with server.accept()[0]:
                process.send_signal(signal.SIGPIPE)
            assert complaint in process.communicate(timeout=60)[1]
            assert process.returncode == 1


@pytest.mark.parametrize("command", ["reference", "init"], ids=["long", "short"])
def test_output_that_nobody_reads_ends_a_command_quietly(unread_pipe, command):
    with started(command, stdout=unread_pipe, stderr=subprocess.PIPE) as process:
        assert process.communicate(timeout=60)[1] == b""
        assert process.returncode == 128 + signal.SIGPIPE
