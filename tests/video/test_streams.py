import functools
import http.server
import json
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import numpy
import pytest
from films import ffmpeg, film
from product import SOURCE, pixels, running, screen_colour, vitrine, wait_until, write

GREEN, MAGENTA = (0, 200, 0), (255, 0, 255)


@pytest.fixture(autouse=True)
def green_film(in_scratch_folder, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    film("a.mp4", [numpy.full((72, 128, 3), GREEN)] * 250)


def shows(colour):
    seen = screen_colour()
    return seen is not None and numpy.abs(numpy.subtract(seen, colour)).max() <= 4


def sign(url):
    """Its rate lets the picture rest between frames, which a capture waits for."""
    video = {"type": "video", "url": url, "fallback": [{"type": "box", "color": "#ff00ff"}]}
    layout = {"canvas": "128x72", "max_rate": 3, "layers": [{"widgets": [video]}]}
    return write("sign.yaml", json.dumps(layout))


@contextmanager
def rtsp(port=0):
    command = [sys.executable, SOURCE / "tests/support/rtsp_server.py", "a.mp4", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            port = int(server.stdout.readline())
            yield port, f"rtsp://user:${{env:PASSWORD}}@127.0.0.1:{port}/camera"
        finally:
            server.kill()


@contextmanager
def hls(port=0):
    ffmpeg("-i a.mp4 -t 2 -c copy -hls_time 0.4 -hls_list_size 0 live.m3u8")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=Path.cwd())
    with http.server.ThreadingHTTPServer(("127.0.0.1", port), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            port = server.server_port
            yield port, f"http://127.0.0.1:{port}/live.m3u8?key=${{env:PASSWORD}}"
        finally:
            server.shutdown()


@pytest.mark.parametrize("serve", [rtsp, hls])
def test_a_stream_that_dies_is_stood_in_for_until_it_is_back(serve, monkeypatch):
    monkeypatch.setenv("PASSWORD", "sesame")
    with serve() as (port, url):
        vitrine("render", sign(url), "-o", "out.png")
        assert numpy.abs(pixels("out.png") - GREEN).max() <= 4

    with running("sign.yaml", "--panel", "spi", "--capture", "capture"):
        wait_until(lambda: "cannot play the stream: the server" in Path("log").read_text())
        for _ in range(2):
            wait_until(lambda: shows(MAGENTA))
            with serve(port):
                wait_until(lambda: shows(GREEN))
    assert "sesame" not in Path("log").read_text()


def test_a_stream_that_the_server_lacks(monkeypatch):
    monkeypatch.setenv("PASSWORD", "sesame")
    with rtsp() as (_, url):
        log = vitrine("render", sign(url + "2"), "-o", "out.png").stderr
    assert "was not found" in log and (pixels("out.png") == MAGENTA).all()


def test_an_address_of_another_kind_is_refused():
    assert "rtsp://" in vitrine("check", sign("file:///etc/hostname"), status=2).stderr


def test_a_web_page_is_no_stream():
    write("login.html", "<!DOCTYPE html><html><body>Log in</body></html>")
    with hls() as (port, _):
        log = vitrine("render", sign(f"http://127.0.0.1:{port}/login.html"), "-o", "out.png").stderr
    assert "it is a web page" in log
