"""A visitor at a web page."""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from pages import BLUE, GREEN, PANEL, RED, WHITE, box, layout, page, wait_for_colour, wait_for_log
from pages import web
from product import BUILD, pixels, screen_colour, wait_until, write

KIOSK = {"idle": "10m"}


class Visitor:
    """Its points are in the panel's own pixels, as in a capture."""

    def __init__(self, process):
        self.process = process

    def send(self, *lines):
        for line in lines:
            print(line, file=self.process.stdin, flush=True)
            time.sleep(0.02)

    def move(self, x, y, device="touch"):
        self.send(f"{device} {(x + 0.5) / 320} {(y + 0.5) / 180}")

    def tap(self, x, y, device="touch"):
        self.move(x, y, device)
        self.send("press", "release")


@contextmanager
def visiting(file):
    panel = {"VITRINE_PANEL": write("panel.yaml", PANEL), "VITRINE_CAPTURE": "capture"}
    with open("log", "w") as log:
        process = subprocess.Popen(
            [BUILD / "tests/visitor", ".", file],
            stdin=subprocess.PIPE,
            stderr=log,
            text=True,
            env={**os.environ, **panel},
        )
    try:
        yield Visitor(process)
    finally:
        process.terminate()
        status = process.wait(60)
        process.stdin.close()
    assert status == 0, Path("log").read_text()


def middle_of(colour):
    rows, columns = (pixels("capture/screen.png") == colour).all(axis=2).nonzero()
    return (columns.mean(), rows.mean()) if len(rows) else None


def reports(site):
    return [one.path.partition("?")[2] for one in site.seen if one.path.startswith("/report")]


@pytest.mark.parametrize("degrees, device", [(90, "touch"), (180, "point"), (270, "touch")])
def test_a_tap_reaches_what_is_under_the_finger(site, degrees, device):
    target = box(30, 50, 10, 10, "blue", attributes="onclick=\"paint('lime')\"")
    site.pages["/"] = page("red", target)
    canvas = "640x360" if degrees == 180 else "360x640"
    widget = web(site.url, rect=[40, 20, 300, 330], zoom=2)
    with visiting(
        layout(widget, canvas=canvas, display={"rotate": degrees}, kiosk=KIOSK)
    ) as visitor:
        wait_until(screen_colour)
        visitor.tap(*wait_until(lambda: middle_of(BLUE)), device)
        wait_until(lambda: middle_of(GREEN))


def test_a_drag_and_the_wheel_scroll_and_a_button_above_keeps_its_taps(site):
    script = "onclick = event => fetch('/report?' + event.clientX)"
    site.pages["/"] = page(
        "red", box(0, 150, 320, 100, "lime") + box(0, 250, 320, 900, "blue"), script
    )
    button = {"type": "button", "rect": [0, 0, 40, 40], "text": "", "on_press": {"wake": True}}
    with visiting(layout(web(site.url), button, kiosk=KIOSK)) as visitor:
        wait_for_colour(RED)
        visitor.tap(20, 20)
        visitor.move(100, 100)
        visitor.send("press", "cancel")
        visitor.tap(200, 100)
        assert wait_until(lambda: reports(site)) == ["200"]

        visitor.move(160, 170)
        visitor.send("press")
        for y in range(160, 40, -10):
            visitor.move(160, y)
        wait_for_colour(GREEN)
        time.sleep(0.3)  # A finger that leaves while it moves would fling the page on.
        visitor.send("release")
        visitor.move(160, 90, "point")
        visitor.send("wheel 0 3")
        wait_for_colour(BLUE)


def test_the_keyboard_on_the_screen_types_into_the_page(site):
    form = f'<form action="/report">{box(0, 0, 200, 40, "white", "input", "name=q")}</form>'
    site.pages = {"/": page("red", form), "/report": page("lime")}
    keyboard = {"type": "keyboard", "rect": [0, 140, 320, 40], "gap": 0}
    keyboard["rows"] = ["shift a é ж erase enter"]
    with visiting(layout(web(site.url), keyboard, kiosk=KIOSK)) as visitor:
        wait_for_colour(RED)
        visitor.tap(100, 20)
        shift, a, e_acute, zhe, erase, enter = 30, 80, 120, 160, 210, 280
        for x in shift, a, a, a, erase, e_acute, zhe:
            visitor.tap(x, 160)
        visitor.send("key 7")
        visitor.tap(enter, 160)
        wait_for_colour(GREEN)
    assert reports(site) == ["q=Aa%C3%A9%D0%B67"]


def test_it_stays_within_its_hosts_and_opens_nothing(site, other_site):
    nuisance = "alert(1); confirm(2); prompt(3); window.open('/popup'); fetch('/report?answered')"
    links = [
        f'href="{other_site.url}/away"',
        'href="/file.zip"',
        f'onclick="{nuisance}"',
        'href="/next" target=_blank',
    ]
    body = "".join(box(80 * i, 0, 80, 40, "white", "a", link) for i, link in enumerate(links))
    site.pages = {
        "/": page("red", body),
        "/file.zip": (200, {"Content-Type": "application/zip"}, b"PK"),
        "/next": page("lime"),
    }
    with visiting(layout(web(site.url), kiosk=KIOSK)) as visitor:
        wait_for_colour(RED)
        visitor.tap(40, 20)
        wait_for_log("'127.0.0.2', which is not in its allow_hosts")
        visitor.tap(120, 20)
        wait_for_log("a file to download")
        visitor.tap(200, 20)
        wait_until(lambda: reports(site) == ["answered"])
        visitor.tap(280, 20)
        wait_for_colour(GREEN)
        assert other_site.seen == [] and site.asked("/popup") == []
        assert len(site.asked("/")) == 1 and not list(Path().rglob("*.zip"))

        site.pages["/"] = page("white", box(0, 0, 80, 40, "red", "a", links[0]))
        other_site.pages["/away"] = page("blue")
        layout(web(site.url, allow_hosts="127.0.0.2"), kiosk=KIOSK)
        wait_for_colour(WHITE)
        visitor.tap(40, 20)
        wait_for_colour(BLUE)


def test_a_fault_is_listed_while_the_mouse_shows(site):
    site.pages["/"] = page("lime", box(0, 0, 80, 40, "white", "a", "href=/missing"))
    with visiting(layout(web(site.url), kiosk=KIOSK)) as visitor:
        wait_for_colour(GREEN)
        site.pages.clear()
        visitor.tap(40, 20, "point")
        wait_for_log("the server answered 404")
        visitor.send("problems")
        wait_for_log("problems: sign.yaml:1:")


def test_the_visitor_is_forgotten_at_idle(site):
    script = """
        fetch('/report?' + document.cookie + (localStorage.name || ''));
        onclick = () => { document.cookie = 'name=Ada'; localStorage.name = 'Ada'; paint('blue') }"""
    site.pages["/"] = page("lime", script=script)
    with visiting(layout(web(site.url), kiosk={"idle": "3s"})) as visitor:
        wait_for_colour(GREEN)
        visitor.tap(100, 100)
        wait_for_colour(BLUE)

        # The visitor's picture goes even if the page cannot be had again.
        healthy, site.pages["/"] = site.pages["/"], page("red", status=503)
        wait_for_colour(GREEN)
        wait_for_log("the server answered 503")
        site.pages["/"] = healthy
        wait_until(lambda: reports(site) == ["", ""])
