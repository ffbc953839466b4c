"""Sources with a URL, against a real server on loopback."""

import json
import ssl
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from product import render, run, running, screen_colour, vitrine, wait_until, write


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.seen.append((self.path, self.headers))
        time.sleep(server.delay)
        tag = f'"{hash(server.body)}"'
        status = (
            304 if self.headers["If-None-Match"] == tag and server.status == 200 else server.status
        )
        self.send_response(status)
        self.send_header("ETag", tag)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(server.body if status == 200 else b"")

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("CACHE_DIRECTORY", "cache")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as made:
        made.seen, made.delay, made.status, made.body = [], 0, 200, b"state\nopen\n"
        made.handle_error = lambda *_: None
        made.url = f"http://127.0.0.1:{made.server_port}/a.csv"
        threading.Thread(target=made.serve_forever, args=[0.02], daemon=True).start()
        yield made
        made.shutdown()


def sign(url, **keys):
    shown = [("lime", "s.state == 'open'"), ("blue", "s.state == 'shut'"), ("red", "s.stale")]
    layers = [{"background": colour, "when": {"if": condition}} for colour, condition in shown]
    return write(
        "sign.yaml",
        json.dumps({"canvas": "320x240", "sources": {"s": {"url": url, **keys}}, "layers": layers}),
    )


def test_a_running_sign_follows_the_server_and_keeps_its_last_good_copy(server):
    with running(
        sign(server.url, refresh="1s", stale_after="1h"), "--panel", "spi", "--capture", "capture"
    ):
        wait_until(lambda: screen_colour() == (0, 255, 0) and len(server.seen) >= 2)
        assert server.seen[1][1]["If-None-Match"]
        server.body = b"state\nshut\n"
        wait_until(lambda: screen_colour() == (0, 0, 255))
        server.body = b'state\n"cut'
        wait_until(lambda: "never closed" in Path("log").read_text())
        assert screen_colour() == (0, 0, 255)
    server.status = 503
    assert json.loads(vitrine("data", "sign.yaml", "s").stdout) == [{"state": "shut"}]


def test_a_layout_can_tell_when_the_cached_copy_is_stale(server):
    assert tuple(render(sign(server.url), "2026-03-14T09:00:00Z")[0, 0]) == (0, 255, 0)
    server.status = 500
    assert tuple(render("sign.yaml", "2026-03-14T09:14:00Z")[0, 0]) == (0, 255, 0)
    assert tuple(render("sign.yaml", "2026-03-14T09:15:00Z")[0, 0]) == (255, 0, 0)


def test_secrets_reach_the_server_and_nothing_else(server, monkeypatch):
    monkeypatch.setenv("KEY", "a&b")
    write("token", "hunter2\n")
    layout = sign(server.url + "?key=${env:KEY}", headers={"Authorization": "Bearer ${file:token}"})
    vitrine("data", layout, "s")
    assert (
        server.seen[0][0] == "/a.csv?key=a%26b"
        and server.seen[0][1]["Authorization"] == "Bearer hunter2"
    )

    server.status = 302
    said = vitrine("data", layout, "s").stderr + vitrine("check", layout, "--print").stdout
    assert "redirects more than 10 times" in said
    assert "hunter2" not in said + "".join(path.read_text() for path in Path("cache").iterdir())


def test_slow_huge_and_untrusted_servers_are_refused(server):
    server.body = b"x" * (17 << 20)
    assert "limit of 16 MiB" in vitrine("data", sign(server.url), "s", status=1).stderr
    server.delay = 3
    assert "Timeout" in vitrine("data", sign(server.url, timeout="200ms"), "s", status=1).stderr

    run(
        *"openssl req -x509 -newkey ed25519 -nodes -subj /CN=127.0.0.1 -keyout key -out cert".split()
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("cert", "key")
    server.socket = context.wrap_socket(server.socket, server_side=True)
    assert (
        "certificate"
        in vitrine("data", sign(server.url.replace("http", "https")), "s", status=1).stderr
    )
