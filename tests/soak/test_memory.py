"""A sign with video, feeds and reloads runs for an hour while its servers fail at random.

VITRINE_SOAK_MINUTES gives another length. Each sample is added to `samples.csv` as it is taken.
"""

import collections
import io
import json
import os
import random
import re
import statistics
import time
import urllib.request
from pathlib import Path

import pytest
from films import ffmpeg, film, numbered
from PIL import Image
from product import running, wait_until, write
from vm import SOAK
from web_server import redirect, web_server

pytestmark = pytest.mark.skipif(not SOAK, reason="it takes an hour; ./dev soak runs it")

SECONDS = float(os.environ.get("VITRINE_SOAK_MINUTES", 60)) * 60
SECONDS_BETWEEN_RELOADS = 15
MOST_GROWTH_KIB = 2048
TOKEN = "0123456789abcdef" * 2
SOURCES = ("news", "menu", "figures", "room")

# Each story has a new picture, which the sign remembers for its `refresh`. With the default of an
# hour, that list would still be filling when the test ends.
LAYOUT = """
canvas: 320x240
max_rate: 10
sources:
  news: { url: "SERVER/news", refresh: 2s, timeout: 2s }
  menu: { url: "SERVER/menu.csv", refresh: 2s, timeout: 2s }
  figures: { url: "SERVER/figures.json", refresh: 2s, timeout: 2s }
  room: { url: "SERVER/room.ics", refresh: 2s, timeout: 2s }
layers:
  - dst: [0, 0, 128, 72]
    widgets: [{ type: video, file: loop.mp4 }]
  - dst: [128, 0, 128, 72]
    widgets: [{ type: video, url: "SERVER/live.m3u8", fallback: [{ type: box, color: red }] }]
  - dst: [0, 72, 320, 148]
    widgets:
      - type: column
        widgets:
          - { type: image, url: "{{ news.image }}", refresh: 1m }
          - { type: text, size: 12, text: "EDITION: {{ room.title }} {{ figures.value }}" }
          - { type: text, size: 12, for_each: menu, text: "{{ item }} {{ price | number:2 }}" }
  - dst: [0, 220, 320, 20]
    widgets: [{ type: ticker, size: 12, text: "{{ news.title | join:' + ' }}" }]
"""

Sample = collections.namedtuple("Sample", "second kib descriptors threads")


def news(request, number):
    items = "".join(
        f"<item><title>Story {number + index}</title><description>&lt;p&gt;Text"
        f"&lt;img src='{request.server.url}/photo.png?{number}'&gt;</description></item>"
        for index in range(5)
    )
    return f"<rss><channel>{items}</channel></rss>".encode()


def menu(_, number):
    rows = [f"Dish {number + index},{index}.50" for index in range(1 + number % 4)]
    return "\n".join(["Item,Price", *rows]).encode()


def figures(_, number):
    return json.dumps([{"value": number}]).encode()


def room(_, number):
    event = f"SUMMARY:Talk {number}\nDTSTART;TZID=Europe/Paris:20260105T100000\nRRULE:FREQ=DAILY"
    return f"BEGIN:VCALENDAR\nBEGIN:VEVENT\n{event}\nEND:VEVENT\nEND:VCALENDAR\n".encode()


def photo(_, number):
    file = io.BytesIO()
    Image.new("RGB", (64, 48), (number % 256, 90, 200)).save(file, "PNG")
    return file.getvalue()


def hang_up(request, body):
    request.wfile.write(b"HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n" + body[:20])
    raise ConnectionAbortedError


def stall(*_):
    time.sleep(3)
    raise ConnectionAbortedError


FAULTS = {
    "error": lambda *_: (500, {}, b"Internal error"),
    "missing": lambda *_: (404, {}, b""),
    "busy": lambda *_: (429, {"Retry-After": "3"}, b""),
    "sign-in": lambda *_: (200, {"Content-Type": "text/html"}, b"<html><body>Sign in"),
    "empty": lambda *_: (200, {}, b""),
    "noise": lambda *_: (200, {}, bytes(range(256))),
    "redirect loop": lambda request, _: redirect("/loop"),
    "hang-up": hang_up,
    "stall": stall,
}


class UnreliablePages:
    """Gives new content at each request, except for the share of them that fail."""

    def __init__(self):
        self.chance = random.Random(1)
        self.failing_share = 0.0
        self.answers = collections.Counter()

    def page(self, make_body):
        def answer(request):
            body = make_body(request, self.answers.total())
            fails = self.chance.random() < self.failing_share
            kind = self.chance.choice(list(FAULTS)) if fails else "good"
            self.answers[kind] += 1
            return FAULTS[kind](request, body) if fails else body

        return answer

    def serve_on(self, server):
        ffmpeg("-i loop.mp4 -c copy -hls_time 1 -hls_list_size 0 live.m3u8")
        for file in Path().glob("live*"):
            server.pages[f"/{file}"] = self.page(lambda *_, file=file: file.read_bytes())
        server.pages["/loop"] = redirect("/loop")
        server.pages["/news"] = self.page(news)
        server.pages["/menu.csv"] = self.page(menu)
        server.pages["/figures.json"] = self.page(figures)
        server.pages["/room.ics"] = self.page(room)
        server.pages["/photo.png"] = self.page(photo)


def save_layout(server, edition):
    """Every fifth edition is cut short, as by an editor that crashed."""
    text = LAYOUT.replace("SERVER", server.url).replace("EDITION", f"Edition {edition}")
    write("sign.new", text[: text.index("{{ room")] if edition % 5 == 4 else text)
    return Path("sign.new").replace("sign.yaml")


def status(port):
    request = urllib.request.Request(
        f"http://127.0.0.1:{port}/v1/status", headers={"Authorization": f"Bearer {TOKEN}"}
    )
    with urllib.request.urlopen(request, timeout=60) as answer:
        return json.load(answer)


def sources_are_well(port):
    sources = status(port)["sources"]
    return all(sources[name]["rows"] and not sources[name]["failing"] for name in SOURCES)


def take_sample(process, second):
    """Pages of files are left out, because the kernel drops and reloads them as it likes."""
    fields = dict(re.findall(r"(\w+):\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text()))
    kib = sum(int(fields[name]) for name in ("RssAnon", "RssShmem", "VmSwap"))
    descriptors = len(os.listdir(f"/proc/{process.pid}/fd"))
    sample = Sample(round(second), kib, descriptors, int(fields["Threads"]))
    with open("samples.csv", "a") as file:
        print(*sample, sep=",", file=file)
    return sample


def median_in_sixth(samples, sixth):
    part = [one for one in samples if one.second * 6 // SECONDS == sixth - 1]
    return Sample(*map(statistics.median_low, zip(*part)))


def test_memory_stays_flat_while_servers_fail(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("VITRINE_TOKEN", TOKEN)
    film("loop.mp4", numbered(100))
    pages, samples = UnreliablePages(), []
    flags = "--panel spi --renderer cpu --cache cache --listen 127.0.0.1:0".split()
    with web_server() as server:
        pages.serve_on(server)
        as_the_service = ["env", "G_SLICE=always-malloc"]
        with running(save_layout(server, 0), *flags, prefix=as_the_service) as sign:
            port = wait_until(lambda: re.search(r"127\.0\.0\.1:(\d+)", Path("log").read_text()))[1]
            wait_until(lambda: sources_are_well(port))
            pages.failing_share = 0.25
            start, edition, frames = time.monotonic(), 0, 0
            while (second := time.monotonic() - start) < SECONDS:
                time.sleep(2.3)
                server.seen.clear()
                samples.append(take_sample(sign, second))
                now = status(port)
                assert all(now["sources"][name]["rows"] for name in SOURCES), now
                if second > (edition + 1) * SECONDS_BETWEEN_RELOADS:
                    assert now["counts"]["frames"] > frames, now
                    edition, frames = edition + 1, now["counts"]["frames"]
                    save_layout(server, edition)
            pages.failing_share = 0
            wait_until(lambda: sources_are_well(port), seconds=330)

    # The first sixth fills the caches.
    early, late = median_in_sixth(samples, 2), median_in_sixth(samples, 6)
    print(f"{edition} saves, {frames} frames, {dict(pages.answers)}\n{early}\n{late}")
    assert set(pages.answers) == {"good", *FAULTS}
    assert late.kib - early.kib <= MOST_GROWTH_KIB
    assert late.descriptors <= early.descriptors + 8 and late.threads <= early.threads + 4
