import functools
import http.server
import io
import json
import ssl
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy
import pytest
from devices import make_certificate
from films import ffmpeg, film
from PIL import Image
from product import SOURCE, commits, pixels, running, screen_colour, vitrine, wait_until, write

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
def hls(port=0, handler=None, tls=None):
    ffmpeg("-i a.mp4 -t 2 -c copy -hls_time 0.4 -hls_list_size 0 live.m3u8")
    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=Path.cwd())
    with http.server.ThreadingHTTPServer(("127.0.0.1", port), handler or files) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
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


def test_a_stream_trusts_the_certificates_that_it_is_told_to():
    make_certificate()
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("tls.crt", "tls.key")
    flags = "--panel", "spi", "--renderer", "cpu", "--capture", "capture"
    with hls(tls=tls) as (port, _):
        with running(sign(f"https://127.0.0.1:{port}/live.m3u8"), *flags):
            wait_until(lambda: "certificate is not trusted" in Path("log").read_text())
        with running("sign.yaml", *flags, "--ca", "tls.crt"):
            wait_until(lambda: shows(GREEN), seconds=20)


def full_rate_sign(url):
    layers = [{"widgets": [{"type": "video", "url": url}]}]
    write("sign.yaml", json.dumps({"layers": layers}))
    return running("sign.yaml", "--panel", "virtual", "--renderer", "cpu", "--capture", "capture")


def widths_shown():
    planes = [plane for commit in commits() for plane in commit["planes"]]
    return [plane["src"][2] for plane in planes if plane["format"] == "NV12"]


def test_adaptive_hls_plays_on_through_a_change_of_bitrate():
    master = "#EXTM3U\n"
    for width in (64, 128):
        ffmpeg(f"-i a.mp4 -t 6 -s {width}x72 -g 25 -hls_time 1 -hls_list_size 0 {width}-.m3u8")
        master += f"#EXT-X-STREAM-INF:BANDWIDTH={width * 10}\n{width}-.m3u8\n"
    write("master.m3u8", master)
    with hls() as (port, _), full_rate_sign(f"http://127.0.0.1:{port}/master.m3u8"):
        wait_until(lambda: widths_shown().count(128) >= 75)
    assert widths_shown()[0] == 64
    assert "cannot play" not in Path("log").read_text()


class MjpegCamera(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "multipart/x-mixed-replace; boundary=frame")
        self.end_headers()
        jpeg = io.BytesIO()
        Image.new("RGB", (128, 72), GREEN).save(jpeg, "jpeg", subsampling="4:2:2")
        header = f"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: {jpeg.tell()}\r\n\r\n"
        with suppress(ConnectionError):
            while True:
                self.wfile.write(header.encode() + jpeg.getvalue() + b"\r\n")
                time.sleep(0.04)


def test_an_mjpeg_camera():
    with hls(handler=MjpegCamera) as (port, _), full_rate_sign(f"http://127.0.0.1:{port}/camera"):
        wait_until(lambda: len(widths_shown()) >= 10, seconds=20)
    assert shows(GREEN)
