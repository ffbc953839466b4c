"""Live pages and snapshots on a running sign, and what happens when they fail."""

import json
import re
import signal
import time
import urllib.request
from datetime import datetime, timezone
from pathlib import Path

import pytest
from pages import BLUE, GREEN, GREY, RED, box, descendants, layout, page, processes_named
from pages import send_signal, showing, wait_for_colour, wait_for_log, web
from PIL import Image
from product import commits, pixels, screen_colour, wait_until, write

TOKEN = "0123456789abcdef" * 2
TICKER = {
    "dst": [0, 150, 320, 30],
    "background": "navy",
    "widgets": [{"type": "ticker", "text": "The kitchen closes at ten", "size": 20}],
}

# The page runs whatever the test puts at /next.
OBEY = "setInterval(async () => eval(await (await fetch('/next', {cache: 'no-store'})).text()), 50)"


def order(site, script):
    scripts = [script.encode()]
    site.pages["/next"] = lambda _: (200, {}, scripts.pop() if scripts else b"")


def ask(path):
    port = wait_until(lambda: re.search(r"http://127\.0\.0\.1:(\d+)", Path("log").read_text()))[1]
    request = urllib.request.Request(
        f"http://127.0.0.1:{port}{path}", headers={"Authorization": f"Bearer {TOKEN}"}
    )
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)


def problems():
    return json.load(ask("/v1/status"))["problems"]


def colour_under_ticker():
    """The panel writes no picture while a ticker runs."""
    time.sleep(1)  # The API gives one screenshot a second.
    return Image.open(ask("/v1/screenshot")).convert("RGB").getpixel((160, 90))


def wakings(pid):
    statuses = "".join(path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/status"))
    return sum(map(int, re.findall(r"^voluntary_ctxt_switches:\s+(\d+)", statuses, re.MULTILINE)))


def sleeps_for_a_second(pid):
    before = wakings(pid)
    time.sleep(1)
    return wakings(pid) == before


@pytest.mark.parametrize("renderer", ["cpu", "vulkan"])
def test_only_the_changed_pixels_are_sent_on_the_pages_own_plane(site, renderer):
    site.pages["/"] = page("lime", box(250, 20, 20, 10, "red"), OBEY)
    label = {"dst": [0, 0, 40, 20], "widgets": [{"type": "clock", "format": "%Y", "size": 12}]}
    with showing(layout(web(site.url), above=[label]), renderer=renderer):
        wait_for_colour(GREEN)
        before = len(commits())
        order(site, "document.querySelector('div').style.background = 'blue'")
        wait_until(lambda: tuple(pixels("capture/screen.png")[25, 260]) == BLUE)
    later = commits()[before:]
    assert {len(commit["planes"]) for commit in later} == {2}
    assert [part for one in later for part in one["planes"][0]["damage"]] == [[250, 20, 20, 10]]


def test_a_still_page_commits_nothing_and_lets_the_sign_sleep(site, monkeypatch):
    monkeypatch.setenv("VITRINE_TOKEN", TOKEN)
    site.pages["/"] = page("lime")
    with showing(layout(web(site.url))) as sign:
        wait_for_colour(GREEN)
        before = len(commits())
        (browser,) = processes_named(sign, "vitrine-browser")
        wait_until(lambda: sleeps_for_a_second(sign.pid))
        wait_until(lambda: sleeps_for_a_second(browser))
        assert len(commits()) == before
        assert "WebKit" not in Path(f"/proc/{sign.pid}/maps").read_text()
        assert TOKEN not in Path(f"/proc/{browser}/environ").read_text()

        others = descendants(sign.pid)
        layout({"type": "box", "color": "blue"})
        wait_until(lambda: not any(is_alive(pid) for pid in others))


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/cmdline").read_bytes() != b""
    except OSError:
        return False


def test_each_fault_leaves_the_last_picture_and_is_listed_until_it_is_mended(site, monkeypatch):
    monkeypatch.setenv("VITRINE_TOKEN", TOKEN)
    site.pages["/"] = page("lime")
    with showing(layout(web(site.url), above=[TICKER]), "--listen", "127.0.0.1:0") as sign:
        wait_until(lambda: colour_under_ticker() == GREEN)
        site.pages["/"] = page("red", status=500)

        # The ticker does not wait for a browser that has stopped.
        send_signal(sign, "vitrine-browser", signal.SIGSTOP)
        before = len(commits()) + 5
        wait_until(lambda: len(commits()) > before + 30)
        send_signal(sign, "vitrine-browser")
        wait_for_log("the browser has ended unexpectedly")
        wait_until(lambda: "the server answered 500" in "".join(problems()))
        assert colour_under_ticker() == GREEN
        assert not any(commit["planes"][0]["damage"] for commit in commits()[before:])

        site.pages["/"] = page("blue")
        wait_until(lambda: colour_under_ticker() == BLUE)
        wait_until(lambda: problems() == [])
        send_signal(sign, "WPEWebProcess")
        wait_for_log("WebKit's process for it has crashed")
        assert colour_under_ticker() == BLUE


@pytest.mark.parametrize(
    "script, keys, cause",
    [
        ("for (;;) {}", {}, "it has stopped responding"),
        ("window.kept = new Uint8Array(400e6).fill(1)", {"memory_limit": 300}, "its memory_limit"),
    ],
    ids=["hang", "leak"],
)
def test_a_page_that_hangs_or_leaks_is_started_again(site, script, keys, cause):
    site.pages["/"] = page("lime", script=OBEY)
    with showing(layout(web(site.url, timeout="5s", **keys))) as sign:
        wait_for_colour(GREEN)
        first = descendants(sign.pid)
        site.pages["/"] = page("blue")
        order(site, script)
        wait_for_log(cause)
        wait_for_colour(BLUE)
        wait_until(lambda: not any(is_alive(pid) for pid in first))


def test_attempts_grow_further_apart(site):
    times = []
    site.pages["/"] = lambda _: times.append(time.monotonic()) or page("red", status=404)
    with showing(layout(web(site.url))):
        wait_until(lambda: len(times) == 3)
        assert screen_colour() == GREY
    assert times[1] - times[0] > 1 and times[2] - times[1] > 2


def test_a_reload_shows_nothing_of_the_page_until_it_has_settled(site):
    site.pages["/"] = page("red", script="setTimeout(() => paint('lime'), 100)")
    with showing(layout(web(f"{site.url}/#top", reload="1s"))):
        wait_for_colour(GREEN)
        before = len(commits())
        wait_until(lambda: len(site.asked("/")) >= 3)
        assert len(commits()) == before


def test_a_snapshot_keeps_no_browser_and_is_there_after_an_offline_start(site):
    site.pages["/"] = page("lime")
    with showing(layout(web(site.url, snapshot="3s"))) as sign:
        wait_for_colour(GREEN)
        wait_until(lambda: not descendants(sign.pid))
        site.pages["/"] = page("blue")
        wait_for_colour(BLUE)

    site.pages["/"] = page("red", status=503)
    with showing("sign.yaml"):
        wait_for_colour(BLUE)
        wait_for_log("the server answered 503")
        assert screen_colour() == BLUE

    (cached,) = Path("cache/web/snapshots").iterdir()
    cached.write_bytes(cached.read_bytes()[:100])
    with showing("sign.yaml"):
        wait_for_log("the server answered 503")
        wait_for_colour(GREY)


def test_a_fresh_snapshot_is_not_taken_again(site):
    site.pages["/"] = page("lime")
    for _ in range(2):
        with showing(layout(web(site.url, snapshot="1h"))) as sign:
            wait_for_colour(GREEN)
            wait_until(lambda: not descendants(sign.pid) and sleeps_for_a_second(sign.pid))
    assert len(site.asked("/")) == 1


def test_a_slide_is_loaded_before_its_turn_and_closed_after_it(site):
    site.pages["/"] = page("lime")
    Image.new("RGB", (320, 180), RED).save("red.png")
    items = [{"file": "red.png", "duration": "57s"}, {"type": "web", "url": site.url}]
    slideshow = {"type": "slideshow", "items": items, "duration": "3s"}
    start = datetime.fromtimestamp(600 + 49, timezone.utc).isoformat()
    with showing(layout(slideshow), "--at", start) as sign:
        wait_until(lambda: site.asked("/"))
        assert screen_colour() == RED
        wait_for_colour(GREEN)
        wait_for_colour(RED)
        wait_until(lambda: not descendants(sign.pid))
    assert len(site.asked("/")) == 1


def test_a_slide_that_fails_shows_its_fallback(site):
    Image.new("RGB", (320, 180), BLUE).save("blue.png")
    item = {"type": "web", "url": site.url, "fallback": "blue.png"}
    with showing(layout({"type": "slideshow", "items": [item]})):
        wait_for_log("the server answered 404")
        wait_for_colour(BLUE)


def test_a_local_page_follows_its_file():
    write("page.html", page("lime")[2].decode())
    with showing(layout({"type": "web", "file": "page.html"})):
        wait_for_colour(GREEN)
        write("page.html", page("blue")[2].decode())
        wait_for_colour(BLUE)
