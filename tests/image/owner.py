"""What an owner does with a phone in front of a sign."""

import re
from pathlib import Path

from machine import ADDRESS, eventually
from management_page import ManagementPage
from pairing_screen import address_on, code_on, text_on
from PIL import Image

RED, GREEN, BLUE, YELLOW = (200, 40, 40), (40, 180, 60), (30, 60, 200), (230, 210, 40)


def photo(name, colour):
    Image.new("RGB", (1920, 1080), colour).save(name)
    return name


def open_page(sign, browser):
    return ManagementPage(browser, f"https://127.0.0.1:{sign.port}/")


def pair(sign, browser):
    """Reads the screen, checks both addresses that it gives, and pairs with its code."""
    shot, seen = Path("pairing.png"), None

    def read_code():
        nonlocal seen
        picture, before = Image.fromarray(sign.screen().astype("uint8")), seen
        seen = picture
        picture.save(shot)
        return picture != before and code_on(shot)

    code = eventually(read_code, pause=3)
    assert address_on(shot) == f"https://{ADDRESS}/"
    name = re.search(r"[\w-]+\.local", text_on(shot))[0]
    assert eventually(lambda: sign.cable.look_up(name)) == {ADDRESS}
    assert sign.cable.look_up("another-sign.local") == set()

    page = open_page(sign, browser)
    page.pair(code)
    return page
