"""Opens the preview's page in Chromium."""

import base64
import io

from product import pixels, wait_until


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
