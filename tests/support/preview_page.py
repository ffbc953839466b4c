"""Opens the preview's page in Chromium."""

import base64
import io
import os
import shutil
from contextlib import contextmanager

from product import pixels, wait_until
from selenium import webdriver
from selenium.webdriver.chrome.service import Service


@contextmanager
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    quiet = "disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
    for flag in ["headless", "window-size=1440,900", "no-proxy-server", *quiet.split()]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(
        service=Service(shutil.which("chromedriver")), options=options
    ) as browser:
        yield browser


class Page:
    def __init__(self, browser, url):
        self.browser = browser
        browser.get(url)
        wait_until(lambda: self.text("#link") == "live")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def text(self, selector):
        return self.find(selector).text

    def canvas(self, selector="#screen"):
        url = self.browser.execute_script("return arguments[0].toDataURL()", self.find(selector))
        return pixels(io.BytesIO(base64.b64decode(url.split(",")[1])))

    def shows(self, x, y, colour):
        return tuple(self.canvas()[y, x]) == colour
