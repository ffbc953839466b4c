"""The list of current problems, as the status and the metrics show it."""

import json
import os
import re
import urllib.request
from pathlib import Path

from PIL import Image
from product import running, wait_until, write

TOKEN = "0123456789abcdef" * 2
LAYOUT = """
sources: { menu: { file: menu.csv }, other: { file: other.csv } }
layers:
  - widgets:
      - { type: slideshow, folder: slides }
      - { type: text, text: "{{ menu.item }}", color: "{{ menu.tint }}" }
"""


def ask(path):
    port = wait_until(lambda: re.search(r"127\.0\.0\.1:(\d+)", Path("log").read_text()))[1]
    request = urllib.request.Request(
        f"http://127.0.0.1:{port}{path}", headers={"Authorization": f"Bearer {TOKEN}"}
    )
    return (
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).read().decode()
    )


def status():
    return json.loads(ask("/v1/status"))


def has_problems(*words):
    problems = status()["problems"]
    return len(problems) == len(words) and all(word in "\n".join(problems) for word in words)


def test_each_fault_is_listed_until_it_is_mended(monkeypatch):
    monkeypatch.setenv("VITRINE_TOKEN", TOKEN)
    write("menu.csv", "product,tint\nTea,rde\n")
    write("other.csv", "x\n1\n2\n3\n")
    write("slides/a.jpg", "not a picture")
    flags = ["--panel", "spi", "--renderer", "cpu", "--listen", "127.0.0.1:0"]
    with running(write("sign.yaml", LAYOUT), *flags):
        wait_until(lambda: has_problems("slides/a.jpg", "no column 'item'", "'rde'"))
        assert status()["problem"] == " | ".join(status()["problems"])
        assert "vitrine_problems 3\n" in ask("/metrics")

        # A file that is still being written is left alone when another is saved.
        with open("other.csv", "w") as half_written:
            print("x\n1", file=half_written, flush=True)
            write("menu.csv", "item,tint\nTea,rde\n")
            wait_until(lambda: has_problems("slides/a.jpg", "'rde'"))
            assert status()["sources"]["other"]["rows"] == 3

        write("menu.csv", 'item,tint\n"Tea')
        wait_until(lambda: has_problems("slides/a.jpg", "'rde'", "never closed"))
        write("menu.csv", "item,tint\nTea,red\n")
        wait_until(lambda: has_problems("slides/a.jpg"))
        Image.new("RGB", (8, 8)).save("slides/a.jpg")
        wait_until(lambda: status()["problem"] is None)


def test_a_stale_source_and_a_missing_font_are_listed(monkeypatch):
    monkeypatch.setenv("VITRINE_TOKEN", TOKEN)
    os.utime(write("menu.csv", "item\nTea\n"), (1e9, 1e9))
    layout = """
sources: { menu: { file: menu.csv, stale_after: 1h } }
layers: [{ widgets: [{ type: text, text: "{{ menu.item }}", font: No Such Face }] }]
"""
    flags = ["--panel", "spi", "--renderer", "cpu", "--listen", "127.0.0.1:0"]
    with running(write("sign.yaml", layout), *flags):
        wait_until(lambda: has_problems("'menu' is older than", "No Such Face"))
        write("menu.csv", "item\nPie\n")
        wait_until(lambda: has_problems("No Such Face"))
