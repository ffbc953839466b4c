import http.client
import json
from urllib.parse import urlsplit

import pytest
from preview_page import Page
from product import difference, previewing, render, vitrine, wait_until, write
from selenium import webdriver
from selenium.webdriver.support.select import Select
from web_server import redirect, web_server

SIGN = """canvas: 1920x1080
timezone: Europe/Berlin
variables: { lamp: false }
layers:
  - name: <i>backdrop</i>
    background: navy
    widgets:
      - { type: box, rect: [0, 0, 400, 400], color: red, when: { dates: 2031-07-04, time: "12:00-13:00" } }
      - { type: box, rect: [0, 600, 200, 100], color: lime, when: { if: vars.lamp } }
  - name: panel
    size: 200x100
    dst: [1200, 200, 400, 200]
    widgets: [{ type: toggle, variable: lamp }]
"""


@pytest.fixture
def page(browser):
    with previewing(write("sign.yaml", SIGN)) as url:
        yield Page(browser, url)


def test_it_shows_the_panel_and_explains_each_board(page):
    wait_until(lambda: page.canvas().shape == (1080, 1920, 3))
    assert difference(page.canvas(), render("sign.yaml")).max() <= 2
    assert "plane 1" in page.text("#layers") and "<i>backdrop</i>" in page.text("#layers")
    wait_until(lambda: page.canvas("#marks")[300, 1201].any())

    Select(page.find("#board")).select_by_visible_text("imx8mp")
    wait_until(lambda: "1 of 1 planes" in page.text("#mode"))
    assert "no plane at its depth can scale it" in page.text("#layers")
    Select(page.find("#board")).select_by_visible_text("spi")
    wait_until(lambda: page.canvas().shape == (240, 320, 3))
    origins = page.browser.execute_script("return performance.getEntries().map((one) => one.name)")
    assert {urlsplit(name).netloc for name in origins if "://" in name} == {
        urlsplit(page.browser.current_url).netloc
    }


def test_a_click_touches_and_only_its_damage_is_sent_and_flashed(page):
    page.browser.execute_script(
        """window.drawn = []; const proto = CanvasRenderingContext2D.prototype;
        const { drawImage, fillRect } = proto;
        proto.drawImage = function (image, x, y) { drawn.push(["patch", x, y, image.width, image.height]); drawImage.call(this, image, x, y); };
        proto.fillRect = function (...rect) { drawn.push(["mark", ...rect]); fillRect.apply(this, rect); };"""
    )
    screen = page.find("#screen")
    scale = screen.size["width"] / 1920
    webdriver.ActionChains(page.browser).move_to_element_with_offset(
        screen, 440 * scale, -240 * scale
    ).click().perform()
    wait_until(lambda: page.shows(100, 650, (0, 255, 0)))
    wait_until(lambda: ["mark", 0, 600, 200, 100] in page.browser.execute_script("return drawn"))
    patches = [
        entry for entry in page.browser.execute_script("return drawn") if entry[0] == "patch"
    ]
    assert ["patch", 0, 600, 200, 100] in patches and sum(w * h for *_, w, h in patches) < 150_000
    frames, sent, full = (
        int(page.text(name).replace(",", "")) for name in ("#frames", "#sent", "#full")
    )
    assert 20_000 < sent < 60_000 and full == frames * 1920 * 1080


def test_jumping_to_a_time_tries_a_schedule(page):
    page.find("#time").click()
    page.browser.execute_script("arguments[0].value = '2031-07-04T12:00:05'", page.find("#time"))
    page.find("#clock button").click()
    wait_until(lambda: page.shows(9, 9, (255, 0, 0)))
    page.find("#now").click()
    wait_until(lambda: page.shows(9, 9, (0, 0, 128)))


def test_a_saved_mistake_is_shown_with_its_line_over_the_last_good_picture(page):
    write("sign.yaml", SIGN.replace("background: navy", "background: <img src=x>"))
    wait_until(lambda: "sign.yaml:6:17" in page.text("#problems"))
    assert page.text("#problems mark") == "<img src=x>" and page.shows(9, 9, (0, 0, 128))
    write("sign.yaml", SIGN.replace("navy", "teal"))
    wait_until(
        lambda: page.shows(9, 9, (0, 128, 128)) and not page.find("#problems").is_displayed()
    )


def test_foreign_hosts_and_origins_are_refused():
    with previewing("sign.yaml") as url:
        own = urlsplit(url).netloc
        for headers, status in [
            ({"Origin": f"http://{own}"}, 200),
            ({"Host": "localhost:9000"}, 200),
            ({"Host": "evil.example"}, 403),
            ({"Host": "127.0.0.1.evil.example"}, 403),
            ({"Host": "localhost:1@evil.example"}, 403),
            ({"Origin": "http://evil.example"}, 403),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Origin": "null"}, 403),
        ]:
            connection = http.client.HTTPConnection(own)
            connection.request("GET", "/frame", headers=headers)
            assert connection.getresponse().status == status
    assert (
        "only on loopback"
        in vitrine("preview", "sign.yaml", "--listen", "0.0.0.0:0", status=2).stderr
    )


def test_a_kiosk_follows_the_redirect_after_its_form_with_neither_body_nor_key(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with web_server() as desk, web_server("127.0.0.2") as other:
        desk.pages["/form"] = redirect(other.url + "/result")
        other.pages["/result"] = b'{"seat": "7A"}'
        request = {
            "url": desk.url + "/form",
            "form": {"name": "Ann"},
            "headers": {"X-Key": "hush"},
            "then": {"set": {"seat": "{{ seat }}"}},
        }
        layers = [
            {"widgets": [{"type": "button", "text": "Go", "on_press": {"request": request}}]},
            {"name": "booked", "background": "red", "when": {"if": "vars.seat == '7A'"}},
        ]
        layout = {"canvas": "320x180", "variables": {"seat": ""}, "layers": layers}
        with previewing(write("sign.yaml", json.dumps(layout)), "--renderer", "cpu") as url:

            def ask(*words):
                connection = http.client.HTTPConnection(urlsplit(url).netloc)
                connection.request(*words, headers={"Content-Type": "application/json"})
                return connection.getresponse().read()

            assert b"booked" not in ask("GET", "/frame")
            for kind in "touch", "press", "release":
                ask("POST", "/input", json.dumps({"type": kind, "x": 0.5, "y": 0.5, "time": 1}))
            wait_until(lambda: b"booked" in ask("GET", "/frame"), seconds=20)
    form, result = desk.seen[0], other.seen[0]
    assert (form.command, form.body, form.headers["X-Key"]) == ("POST", b"name=Ann", "hush")
    assert (result.command, result.body, result.headers["X-Key"]) == ("GET", b"", None)
