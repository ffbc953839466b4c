"""What make-fixtures does with a released program, and the tests do again with today's.

Everything here works in the current folder.
"""

import json
import os
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import yaml
from devices import TOKEN
from product import running, vitrine, wait_until, write

FRIDAY = "2026-03-13T09:41:07Z"
ENVIRONMENT = {"TZ": "UTC", "LC_ALL": "C.UTF-8", "VITRINE_TOKEN": TOKEN, "no_proxy": "*"}
KEY = "test-only-not-secret"

# The last good copy is stored under its layout's absolute path. This one is the same in any folder.
LAYOUT = "/proc/self/cwd/sign.yaml"

PANEL = """version: 1
connectors: [{ name: DSI-1, modes: [320x240@60] }]
planes: [{ position: true, crop: true, premultiplied_alpha: true, count: 2 }]
"""

# The cache knows a source by its address as typed, so the server may have any port.
PRICES = "item;price\r\nCrème brûlée;4,50\r\nTea;2,80\r\n".encode("cp1252")
PRICES_TAG = '"prices-1"'
PRICES_LAYOUT = """canvas: 320x240
sources: { prices: { url: "${env:PRICES_URL}", format: csv } }
layers:
  - background: navy
    widgets: [{ type: text, size: 28, text: "{{ prices.item }} {{ prices.price | number:2 }}" }]
"""


def source_names(layout):
    return list(yaml.safe_load(Path(layout).read_text()).get("sources", {}))


def rows_of(layout, source, *flags):
    return json.loads(vitrine("data", layout, source, "--at", FRIDAY, *flags).stdout)


@contextmanager
def sign(*flags):
    """Runs sign.yaml with the state folder `state`, until its first frame and then on."""
    Path("capture/screen.png").unlink(missing_ok=True)
    panel = "--panel", write("panel.yaml", PANEL), "--capture", "capture"
    with running(LAYOUT, *panel, "--state", "state", "--cache", "cache", "--at", FRIDAY, *flags):
        wait_until(Path("capture/screen.png").exists)
        yield


def send(bundle, status=0):
    """Sends a bundle to the sign, which must have been started with --listen."""
    address = Path("log").read_text().split("listening on ")[1].split()[0]
    return vitrine("ctl", "--to", address, "layout", bundle, status=status)


def collect_plays(broker, file):
    """Runs the sign in a fleet until its stored batches are all collected into `file`."""
    with sign("--mqtt", broker.url, "--id", "lobby", "--plays", "1h"):
        collect = "fleet", "plays", "--mqtt", broker.url, "-o", file, "--wait", "0s"
        wait_until(lambda: vitrine(*collect) and not list(Path("state").glob("*/plays/*")))


@contextmanager
def price_server(status):
    """Answers each request with `status`, and yields the list of the ETags that they offered."""
    offered = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            offered.append(self.headers["If-None-Match"])
            self.send_response(status)
            self.send_header("ETag", PRICES_TAG)
            self.send_header("Content-Type", "text/csv; charset=windows-1252")
            self.end_headers()
            self.wfile.write(PRICES if status == 200 else b"")

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        os.environ["PRICES_URL"] = f"http://127.0.0.1:{server.server_port}/prices.csv"
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield offered
        finally:
            server.shutdown()
