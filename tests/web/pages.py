"""Web pages and signs for the tests, and a view of the sign's browsers."""

import json
import os
import signal
from contextlib import suppress
from pathlib import Path

from product import pixels, running, screen_colour, vitrine, wait_until, write

RED, GREEN, BLUE, WHITE, GREY = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255,) * 3, (128,) * 3
FALLBACK = [{"type": "box", "color": "#808080"}]
PANEL = """
version: 1
connectors: [{ name: Virtual-1, modes: [320x180@60], self_refresh: true }]
planes:
  - { count: 4, formats: [xrgb8888, argb8888], position: true, crop: true,
      premultiplied_alpha: true, plane_alpha: true }
"""


def page(colour, body="", script="", status=200, **headers):
    text = f"""<!doctype html><style>div, a, input {{ position: absolute }}</style>
        <body style="margin: 0; background: {colour}">{body}<script>
        const paint = colour => document.body.style.background = colour;
        {script}</script>"""
    return status, {"Content-Type": "text/html", **headers}, text.encode()


def box(x, y, width, height, colour, tag="div", attributes=""):
    style = f"left: {x}px; top: {y}px; width: {width}px; height: {height}px; background: {colour}"
    return f'<{tag} style="{style}" {attributes}></{tag}>'


def web(url, **keys):
    return {"type": "web", "url": url, "fallback": FALLBACK, **keys}


def layout(*widgets, above=(), **keys):
    layers = [{"widgets": widgets}, *above]
    return write("sign.yaml", json.dumps({"canvas": "320x180", "layers": layers, **keys}))


def render_web(*widgets, flags=(), env=None, **keys):
    """Returns the picture and the log."""
    options = "-o", "sign.png", "--renderer", "cpu", "--cache", "cache", *flags
    done = vitrine("render", layout(*widgets, **keys), *options, env=env)
    return pixels("sign.png"), done.stderr


def showing(file, *flags, renderer="cpu"):
    Path("capture/screen.png").unlink(missing_ok=True)
    options = "--panel", write("panel.yaml", PANEL), "--capture", "capture", "--cache", "cache"
    return running(file, *options, "--renderer", renderer, *flags)


def wait_for_colour(colour):
    wait_until(lambda: screen_colour() == colour)


def wait_for_log(words):
    wait_until(lambda: words in Path("log").read_text())


def descendants(pid):
    """The names of the processes below one, by their ids."""
    found = {}
    for children in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            for child in map(int, children.read_text().split()):
                found[child] = Path(f"/proc/{child}/comm").read_text().strip()
                found.update(descendants(child))
    return found


def processes_named(sign, name):
    return [pid for pid, its_name in descendants(sign.pid).items() if its_name == name]


def send_signal(sign, name, number=signal.SIGKILL):
    for pid in wait_until(lambda: processes_named(sign, name)):
        os.kill(pid, number)
