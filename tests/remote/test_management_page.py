import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from api_description import SPEC
from devices import BLUE, LIME, RED, TOKEN, listening
from management_page import ManagementPage
from pairing_screen import PANEL, address_on, wait_for_code
from PIL import Image
from product import MORNING, wait_until, write
from selenium.webdriver import ActionChains, Keys

SIGN = """canvas: 64x36
timezone: UTC
variables: { todays_cover: none, open: true, price: 4 }
sources: { menu: { file: menu.csv, replaceable: true } }
layers:
  - widgets:
      - { type: box, for_each: menu, color: "{{ tint }}" }
      - { type: slideshow, playlist: main, fit: cover, duration: 1d }
  - { when: { if: vars.todays_cover == 'blue' }, background: blue }
"""
NAVY = (0, 0, 128)


@pytest.fixture(autouse=True)
def owners_sign(red_sign):
    write("sign.yaml", SIGN)
    write("menu.csv", "dish,tint\nSoup,navy\n")


@pytest.fixture
def device():
    with listening("--at", MORNING, "--renderer", "cpu") as running:
        yield running


@pytest.fixture
def page(browser, device):
    opened = ManagementPage(browser, f"http://127.0.0.1:{device.port}/")
    opened.sign_in(TOKEN)
    yield opened
    browser.get("about:blank")


def photo(name, colour):
    Image.new("RGB", (64, 36), colour).save(name, "PNG")
    return name


def stored(device, key):
    return [item[key] for item in device.get("/v1/playlists/main")["items"]]


def test_an_owner_pairs_uploads_a_photo_and_schedules_another_for_tomorrow(browser):
    flags = ["--pair", "--renderer", "cpu"]
    with listening(*flags, "--at", MORNING, panel=PANEL) as device:
        code = wait_for_code(device)
        page = ManagementPage(browser, address_on(device.screen_file))
        page.type("#code", "1234\n")
        wait_until(lambda: page.text("#pair .error") == "The code has 8 digits.")
        page.pair(code)
        page.upload(photo("today.png", "red"), photo("tomorrow.png", "lime"))
        page.edit("today.png", last_day="2026-03-14")
        page.edit("tomorrow.png", first_day="2026-03-15")
        wait_until(lambda: page.texts(".items em") == ["Not playing now"] and device.shows(RED))

        browser.execute_script("localStorage.clear()")
        browser.refresh()
        wait_until(lambda: page.texts("#access li"))
        page.find("#access li button").click()
        assert "to everyone who sees it" in browser.switch_to.alert.text
        browser.switch_to.alert.accept()
        wait_until(page.find("#code").is_displayed)
        browser.refresh()
        wait_until(lambda: page.find("#code").is_displayed())
    with listening("--at", "2026-03-15T00:00:00Z") as device:
        wait_until(lambda: tuple(device.screenshot()[18, 32]) == LIME)


def test_names_stay_text_and_a_refusal_gives_its_reason(page, device):
    markup = "<img src=x onerror=alert(1)> #1?.png"
    page.upload(photo(markup, "red"))
    page.upload(photo(markup, "lime"))
    assert page.items() == stored(device, "name") == [markup, markup[:-4] + " (2).png"]

    page.choose(write("<b>talk.pptx", "PK"))
    wait_until(lambda: "export this PowerPoint file as PDF" in page.text(".uploads .error"))
    assert "<b>talk.pptx" in page.text(".uploads .error")
    assert page.texts("img[src=x], .uploads b") == []


def test_a_slow_upload_shows_its_progress_and_can_be_cancelled(page, device):
    Path("film.mp4").write_bytes(bytes(20 * 2**20))
    page.browser.set_network_conditions(
        latency=0, download_throughput=-1, upload_throughput=10**5
    )
    try:
        page.choose("film.mp4")
        wait_until(lambda: 0 < page.find(".uploads progress").get_property("value") < 1)
        page.find(".uploads button").click()
    finally:
        page.browser.delete_network_conditions()
    wait_until(lambda: not list(Path("device/state/incoming").iterdir()))
    assert page.texts(".uploads li") == [] and stored(device, "name") == []


def press(page, *keys):
    ActionChains(page.browser).send_keys(*keys).perform()


def tab_to(page, name):
    """Presses Tab until a screen reader would say `name`."""
    for _ in range(60):
        if page.browser.switch_to.active_element.accessible_name.startswith(name):
            return
        press(page, Keys.TAB)
    pytest.fail(f"the keyboard does not reach {name}")


def test_the_keyboard_alone_reorders_schedules_and_removes(page, device):
    page.upload(*(photo(f"{name}.png", "red") for name in "abc"))
    tab_to(page, "Move c.png up")
    for order in (["a.png", "c.png", "b.png"], ["c.png", "a.png", "b.png"]):
        press(page, Keys.ENTER)
        wait_until(lambda: page.items() == order)
    assert page.text("#announcement") == "c.png is now 1 of 3."

    tab_to(page, "a.png")
    press(page, Keys.ENTER)
    tab_to(page, "Seconds")
    press(page, "12")
    for day in ("Sat", "Sun"):
        tab_to(page, day)
        press(page, Keys.SPACE)
    page.set("#start-time", "16:00")
    tab_to(page, "Save")
    press(page, Keys.ENTER)
    wait_until(lambda: "12 s · Mon to Fri · 16:00 to midnight" in page.text(".items"))
    weekdays = ["mon", "tue", "wed", "thu", "fri"]
    assert stored(device, "when") == [None, {"days": weekdays, "time": "16:00-24:00"}, None]

    press(page, Keys.ENTER)
    tab_to(page, "Remove")
    press(page, Keys.ENTER)
    page.browser.switch_to.alert.accept()
    wait_until(lambda: page.items() == ["c.png", "b.png"])


def test_a_schedule_that_the_form_cannot_hold_is_kept(page, device):
    page.upload(photo("a.png", "red"))
    when = {"dates": "1 Dec to 6 Jan"}
    device.call("PATCH", "/v1/playlists/main/items/a.png", {"when": when})
    wait_until(lambda: "1 Dec to 6 Jan" in page.text(".items"))
    page.edit("a.png", duration="5")
    assert stored(device, "when") == [when] and stored(device, "duration") == [5]


def test_files_variables_the_message_and_the_power_reach_the_screen(page, device):
    wait_until(lambda: page.texts("#files li"))
    page.choose(write("wrong.csv", "dish,shade\nSoup,lime\n"), within="#files")
    wait_until(lambda: "no column 'tint'" in page.text("#files .error"))
    page.choose(write("new.csv", "dish,tint\nSoup,lime\n"), within="#files")
    wait_until(lambda: device.shows(LIME) and "Your upload, with 1 row" in page.text("#files"))

    page.find("[data-name=open]").click()
    page.type("[data-name=price]", "4,50")
    page.type("[data-name=todays_cover]", "blue\n")
    wait_until(lambda: device.shows(BLUE))
    assert device.status()["variables"] == {
        "open": "false",
        "price": "4.50",
        "todays_cover": "blue",
    }
    page.find("#power [value=off]").click()
    wait_until(lambda: "The screen is off" in page.text("#health"))

    page.type("#message-text", "<i>Closed</i>")
    page.find("#message .danger").click()
    wait_until(lambda: page.text("#current-message p") == "<i>Closed</i>")
    assert tuple(device.screenshot()[0, 0]) == (185, 28, 28)
    page.find("#current-message button").click()
    wait_until(lambda: not device.screenshot().any())


def test_it_shows_the_screen_and_its_problems_and_a_lost_link(page, device):
    middle = """const canvas = new OffscreenCanvas(64, 36).getContext("2d");
        canvas.drawImage(document.querySelector("#screenshot"), 0, 0);
        return [...canvas.getImageData(32, 18, 1, 1).data].slice(0, 3)"""
    wait_until(lambda: tuple(page.browser.execute_script(middle)) == NAVY)
    assert page.text("#health") == "All is well."
    Path("menu.csv").unlink()
    wait_until(lambda: "sign.yaml, line 4" in page.text("#problems small"))
    assert "menu.csv" in page.text("#problems") and page.text("#health") == "There is a problem."
    device.process.terminate()
    wait_until(lambda: page.text("#link") == "no answer")
    assert "does not answer" in page.text("#health") and not page.find("#screenshot").is_displayed()


def test_it_fits_a_phone_names_every_control_and_uses_only_the_documented_api(page):
    page.upload(photo(60 * "long" + ".png", "red"))
    wait_until(lambda: page.find(".items img").get_property("naturalWidth") > 0)
    assert page.browser.execute_script("return document.documentElement.scrollWidth") == 390
    for within in ("#controls", "#item"):
        if within == "#item":
            page.find(".item").click()
        controls = page.find(within).find_elements(
            "css selector", "button, input, select, textarea"
        )
        shown = [one for one in controls if one.size["height"] > 0]
        assert len(shown) > 10
        assert all(one.accessible_name and one.size["height"] >= 44 for one in shown)

    routes = [re.sub(r"{\w+}", "[^/]+", path) for path in SPEC["paths"]]
    script = "return performance.getEntriesByType('resource').map((one) => one.name)"
    for address in map(urlsplit, page.browser.execute_script(script)):
        assert address.netloc == urlsplit(page.browser.current_url).netloc
        assert any(re.fullmatch(route, address.path) for route in routes), address.path
