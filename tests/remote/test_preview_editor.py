"""The preview's editor, in Chromium."""

from pathlib import Path

import pytest
from preview_page import Page
from product import previewing, wait_until, write
from selenium import webdriver
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

SIGN = """canvas: 320x180
include: parts/styles.yaml
sources: { menu: { file: menu.csv } }
layers:
  - background: blue
    widgets: [{ type: box, style: dot, rect: [100, 100, 50, 50] }]
"""
BLUE, CYAN = (0, 0, 255), (0, 255, 255)


class Editor(Page):
    def __init__(self, browser, url):
        super().__init__(browser, url)
        wait_until(lambda: not self.find("#code").get_property("readOnly"))

    def code(self):
        return self.find("#code").get_property("value")

    def press(self, *keys, holding=None):
        chain = webdriver.ActionChains(self.browser, duration=0)
        if holding:
            chain.key_down(holding).send_keys(*keys).key_up(holding).perform()
        else:
            chain.send_keys(*keys).perform()

    def replace(self, old, *keys):
        start = self.code().index(old)
        select = "code.focus(); code.setSelectionRange(arguments[0], arguments[1])"
        self.browser.execute_script(select, start, start + len(old))
        self.press(*keys)

    def save(self):
        self.press("s", holding=Keys.CONTROL)
        wait_until(lambda: self.text("#state") == "Saved")

    def spoken(self, selector):
        return self.find(selector).get_property("textContent")

    def faulty_lines(self):
        return self.browser.execute_script(
            "return [...lines.children].flatMap((one, at) => one.dataset.message ? [at + 1] : [])"
        )

    def warns_on_leaving(self):
        return self.browser.execute_script(
            "return !dispatchEvent(new Event('beforeunload', { cancelable: true }))"
        )


@pytest.fixture
def editor(browser):
    write("parts/styles.yaml", "styles:\n  dot: { color: red }\n")
    write("menu.csv", "item,price\nTea,2\n")
    with previewing(write("sign.yaml", SIGN), "--panel", "spi", "--renderer", "cpu") as url:
        yield Editor(browser, url)


def test_a_mistake_is_marked_as_it_is_typed_and_nothing_changes_until_the_save(editor):
    assert editor.code() == SIGN and not editor.warns_on_leaving()
    editor.replace("blue", "<b>cayn")
    wait_until(lambda: editor.faulty_lines() == [5])
    assert editor.text("#lines .fault") == "<b>cayn" and "sign.yaml:5:17" in editor.text(
        "#problems"
    )
    assert "Line 5" in editor.spoken("#summary") and "cayn" in editor.spoken("#at-caret")
    assert editor.warns_on_leaving()

    editor.replace("<b>cayn", "cyan")
    wait_until(lambda: editor.spoken("#summary") == "No problems.")
    assert editor.faulty_lines() == [] and editor.text("#state").endswith("Unsaved")
    assert Path("sign.yaml").read_text() == SIGN and editor.shows(160, 60, BLUE)

    editor.save()
    assert Path("sign.yaml").read_text() == SIGN.replace("blue", "cyan")
    wait_until(lambda: editor.shows(160, 60, CYAN))
    assert not editor.warns_on_leaving()


def test_included_and_data_files_are_checked_together_and_saved_together(editor):
    files = Select(editor.find("#file"))
    assert [one.text for one in files.options] == ["sign.yaml", "parts/styles.yaml", "menu.csv"]
    files.select_by_value("parts/styles.yaml")
    editor.replace("color", "colr")
    files.select_by_value("sign.yaml")
    wait_until(lambda: "parts/styles.yaml:2:10" in editor.text("#problems"))
    assert editor.faulty_lines() == []

    editor.press(Keys.F8)
    assert editor.faulty_lines() == [2] and editor.text("#caret") == "Line 2, column 10"
    editor.replace("colr: red", "color: lime")
    files.select_by_value("menu.csv")
    editor.replace("Tea", '"Pie')
    wait_until(lambda: "never closed" in editor.text("#problems"))
    editor.replace('"', Keys.DELETE)
    assert editor.text("#state").endswith("2 files unsaved")

    editor.find("#save").click()
    wait_until(lambda: editor.shows(125, 155, (0, 255, 0)))
    assert Path("menu.csv").read_text() == "item,price\nPie,2\n"


def test_a_file_that_a_draft_names_can_be_made(editor):
    editor.replace("parts/styles.yaml", "[parts/styles.yaml, more.yaml]")
    wait_until(lambda: "more.yaml (new)" in editor.text("#file"))
    Select(editor.find("#file")).select_by_value("more.yaml")
    editor.replace("", "locale: de")
    editor.save()
    assert Path("more.yaml").read_text() == "locale: de"
    wait_until(lambda: editor.spoken("#summary") == "No problems.")


def test_a_change_on_disk_is_followed_but_never_replaces_a_draft_nor_is_overwritten_unasked(editor):
    write("sign.yaml", "# one\n" + SIGN)
    wait_until(lambda: editor.code().startswith("# one"))

    editor.replace("blue", "cyan")
    write("sign.yaml", "# two\n" + SIGN)
    editor.press("s", holding=Keys.CONTROL)
    wait_until(lambda: "changed on disk" in editor.text("#notice"))
    assert "cyan" in editor.code() and Path("sign.yaml").read_text() == "# two\n" + SIGN

    editor.find("#theirs").click()
    assert editor.code() == "# two\n" + SIGN and editor.text("#notice") == ""
    editor.press("z", holding=Keys.CONTROL)
    assert "cyan" in editor.code()

    write("sign.yaml", "# three\n" + SIGN)
    wait_until(editor.find("#mine").is_displayed)
    editor.find("#mine").click()
    wait_until(lambda: Path("sign.yaml").read_text() == "# one\n" + SIGN.replace("blue", "cyan"))


def test_the_keyboard_indents_and_is_never_trapped(editor):
    def focused():
        return editor.browser.switch_to.active_element

    editor.replace("layers:", "pages:", Keys.ENTER, "- layers:", Keys.ENTER, Keys.TAB, "a")
    assert "\npages:\n  - layers:\n        a\n" in editor.code()
    editor.press(Keys.TAB, holding=Keys.SHIFT)
    assert "\n  - layers:\n      a\n" in editor.code()
    editor.press(Keys.ESCAPE)
    editor.press(Keys.TAB, holding=Keys.SHIFT)
    assert focused().accessible_name == "Save"
    editor.press(Keys.TAB)
    assert (focused().aria_role, focused().accessible_name) == ("textbox", "The file's text")
    editor.press(Keys.TAB)
    assert focused() != editor.find("#code")

    controls = editor.browser.find_elements("css selector", "button, input, select, textarea")
    assert all(one.accessible_name for one in controls if one.is_displayed())
    editor.find("#revert").click()
    assert editor.code() == SIGN
