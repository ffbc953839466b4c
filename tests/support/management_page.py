"""Drives the management page in Chromium, at the size of a phone."""

from contextlib import suppress
from pathlib import Path

from product import wait_until
from selenium.common.exceptions import StaleElementReferenceException

PHONE = {"width": 390, "height": 844, "deviceScaleFactor": 2, "mobile": True}


class ManagementPage:
    def __init__(self, browser, url):
        self.browser = browser
        browser.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": True})
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
        browser.get(url)
        wait_until(lambda: self.text("#link") == "connected")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((one) => one.innerText)"
        return self.browser.execute_script(script, selector)

    def text(self, selector):
        return "\n".join(self.texts(selector))

    def click(self, selector):
        """Tries again if the page renews the element's list at that moment."""
        for _ in range(5):
            with suppress(StaleElementReferenceException):
                return self.find(selector).click()
        raise AssertionError(f"{selector} keeps changing")

    def type(self, selector, keys):
        wait_until(self.find(selector).is_displayed)
        self.find(selector).clear()
        self.find(selector).send_keys(keys)

    def set(self, selector, value):
        """For dates and times, whose keys depend on the locale."""
        self.browser.execute_script("arguments[0].value = arguments[1]", self.find(selector), value)

    def pair(self, code):
        self.type("#code", code + "\n")
        wait_until(lambda: self.texts("#playlists .hint"))

    def sign_in(self, token):
        self.type("#token", token + "\n")
        wait_until(lambda: self.texts("#playlists .hint"))

    def choose(self, *files, within="#playlists"):
        paths = "\n".join(str(Path(file).resolve()) for file in files)
        self.find(f"{within} input[type=file]").send_keys(paths)

    def items(self):
        return self.texts(".items b")

    def upload(self, *files):
        count = len(self.items())
        self.choose(*files)
        wait_until(lambda: len(self.items()) == count + len(files))

    def edit(self, name, **fields):
        """Sets fields of the item's form, such as first_day, and saves it."""
        self.click(f".items li:nth-child({self.items().index(name) + 1}) .item")
        for field, value in fields.items():
            self.set("#" + field.replace("_", "-"), value)
        self.find("#save-item").click()
        wait_until(lambda: not self.find("#item").is_displayed() or self.text("#item .error"))
        assert self.text("#item .error") == ""
