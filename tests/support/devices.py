"""Signs that tests control over loopback, and the brokers and servers that they use."""

import http.client
import http.server
import io
import json
import os
import re
import socket
import ssl
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

from product import VITRINE, pixels, vitrine, wait_until, write

TOKEN = "a-token-for-tests"
RED, LIME, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
SMALL_PANEL = """version: 1
connectors: [{ name: DSI-1, modes: [64x36@60] }]
planes: [{ position: true, crop: true, premultiplied_alpha: true, count: 2 }]
"""


def plain(colour, more=""):
    return f"canvas: 64x36\n{more}\nlayers: [{{ background: {colour} }}]\n"


class Device:
    """One `vitrine run`, with a folder of its own."""

    def __init__(self, name, *flags, layout="sign.yaml", env=None, prefix=(), panel=SMALL_PANEL):
        self.name, self.log_file = name, Path(name, "log")
        command = [
            *prefix,
            VITRINE,
            "run",
            layout,
            "--panel",
            write(f"{name}/panel.yaml", panel),
        ]
        command += ["--capture", f"{name}/capture", "--state", f"{name}/state", *flags]
        with self.log_file.open("w") as log:
            self.process = subprocess.Popen(
                command, stdout=log, stderr=log, env={**os.environ, **(env or {})}
            )

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        killed = self.process.poll() == -9
        self.process.terminate()
        status = self.process.wait(120)
        assert failure or killed or (status == 0 and "Validation " not in self.log), self.log

    @property
    def log(self):
        return self.log_file.read_text()

    @property
    def screen_file(self):
        return Path(self.name, "capture/screen.png")

    def shows(self, colour):
        return self.screen_file.exists() and tuple(pixels(self.screen_file)[18, 32]) == colour

    @property
    def port(self):
        return int(wait_until(lambda: re.search(r"listening on .*:(\d+)", self.log))[1])

    def connect(self):
        """Over TLS, it trusts only the certificate that the sign has made."""
        port = self.port
        if "listening on https" not in self.log:
            return http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        trust = ssl.create_default_context(cafile=Path(self.name, "state/access/tls.crt"))
        return http.client.HTTPSConnection("127.0.0.1", port, timeout=120, context=trust)

    def call(self, method, path, body=None, token=TOKEN, **headers):
        """Returns the response, with its `body` read."""
        connection = self.connect()
        headers |= {"Authorization": f"Bearer {token}"} if token else {}
        connection.request(
            method, path, json.dumps(body) if isinstance(body, dict) else body, headers
        )
        response = connection.getresponse()
        response.body = response.read()
        return response

    def ctl(self, *arguments, **options):
        return vitrine("ctl", "--to", f"127.0.0.1:{self.port}", *arguments, **options)

    def screenshot(self):
        return pixels(io.BytesIO(self.call("GET", "/v1/screenshot").body))

    def get(self, path, **options):
        response = self.call("GET", path, **options)
        assert response.status == 200, response.body
        return json.loads(response.body)

    def status(self):
        return self.get("/v1/status")


def listening(*flags, **options):
    return Device("device", "--listen", "127.0.0.1:0", *flags, **options)


def pack(name, serial, layout, key="shop", **files):
    """Packs a layout and other files, all given as text."""
    if not Path(f"{key}.key").exists():
        vitrine("keygen", key)
    for file, text in {"sign.yaml": layout, **files}.items():
        write(f"source-{name}/{file}", text)
    vitrine(
        "pack", f"source-{name}/sign.yaml", "--key", f"{key}.key", "--serial", serial, "-o", name
    )
    return name


def make_certificate(name="tls"):
    command = f"""openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2
        -subj /CN={name} -addext subjectAltName=IP:127.0.0.1 -keyout {name}.key -out {name}.crt"""
    subprocess.run(command.split(), check=True, capture_output=True)


class Broker:
    """Mosquitto with no persistence, so that a restart loses all that was retained."""

    def __init__(self, settings="allow_anonymous true"):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"mqtt://127.0.0.1:{self.port}"
        write("broker.conf", f"user root\nlistener {self.port} 127.0.0.1\n{settings}\n")

    def start(self):
        with open("broker.log", "w") as log:
            self.process = subprocess.Popen(
                ["/usr/sbin/mosquitto", "-c", "broker.conf"], stderr=log
            )
        wait_until(lambda: " running" in Path("broker.log").read_text())
        return self

    def kill(self, *_):
        self.process.kill()
        self.process.wait()

    __enter__, __exit__ = start, kill


class Files(http.server.BaseHTTPRequestHandler):
    """Serves the current folder, with ranges. The server's `send_body` writes each body."""

    def do_GET(self):
        content = Path(self.path[1:]).read_bytes()
        asked = self.headers["Range"] if self.server.resumes else None
        start = int(asked[6:-1]) if asked else 0
        self.server.starts.append(start)
        self.send_response(206 if asked else 200)
        self.send_header("Content-Length", len(content) - start)
        if asked:
            self.send_header("Content-Range", f"bytes {start}-{len(content) - 1}/{len(content)}")
        self.end_headers()
        self.server.send_body(self.wfile, content[start:])

    def log_message(self, *_):
        pass


@contextmanager
def file_server(send_body=lambda out, body: out.write(body), resumes=True):
    class Server(http.server.ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), Files) as server:
        server.send_body, server.resumes, server.starts = send_body, resumes, []
        server.url = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever).start()
        try:
            yield server
        finally:
            server.shutdown()
