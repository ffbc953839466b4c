import os
import signal
from pathlib import Path

from PIL import Image
from product import commits, run, running, screen_colour, wait_until, write

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)
ON_PANEL = ("--panel", "spi", "--capture", "capture")


def plain(colour):
    return f"canvas: 320x240\nlayers: [{{ background: {colour} }}]\n"


def shows(colour):
    return wait_until(lambda: screen_colour() == colour)


def logged(words):
    return wait_until(lambda: words in Path("log").read_text())


def test_every_way_of_saving_is_seen():
    write("one/sign.yaml", plain("red"))
    Path("current").symlink_to("one")
    with running("current/sign.yaml", *ON_PANEL) as process:
        shows(RED)
        write("one/sign.yaml", plain("lime"))
        shows(GREEN)
        os.rename("one/sign.yaml", "one/sign.yaml~")
        logged("cannot read the file")
        write("one/sign.yaml", plain("blue"))
        shows(BLUE)
        run("rsync", "--checksum", write("upload.yaml", plain("white")), "one/sign.yaml")
        shows(WHITE)
        write("two/sign.yaml", plain("red"))
        run("ln", "-sfn", "two", "current")
        shows(RED)

        frames, reloads = len(commits()), Path("log").read_text().count("reloaded")
        process.send_signal(signal.SIGHUP)
        wait_until(lambda: Path("log").read_text().count("reloaded") > reloads)
    assert len(commits()) == frames


def test_broken_layouts_assets_and_data_leave_the_sign_as_it_was():
    Image.new("RGB", (320, 240), RED).save("a.png")
    write("a.csv", "cover\nno\n")
    good = """canvas: 320x240
sources: { s: { file: a.csv } }
layers: [{ widgets: [{ type: image, file: a.png }] }, { background: blue, when: { if: s.cover == 'yes' } }]"""
    with running(write("sign.yaml", good), *ON_PANEL):
        shows(RED)
        write("sign.yaml", good[:-20])
        logged("sign.yaml:3:")
        write("sign.yaml", good)
        Path("a.png").write_bytes(Path("a.png").read_bytes()[:200])
        logged("damaged or cut short")
        write("a.csv", "")
        logged("a.csv:1:1: the file is empty")
        assert len(commits()) == 1

        Image.new("RGB", (320, 240), GREEN).save("a.png")
        shows(GREEN)
        write("a.csv", "cover\nyes\n")
        shows(BLUE)


def test_a_folder_is_followed_and_its_bad_items_skipped():
    write("photos/1.jpg", "not a picture")
    Image.new("RGB", (32, 24), RED).save("photos/2.png")
    layout = (
        "canvas: 320x240\nlayers: [widgets: [{ type: slideshow, folder: photos, duration: 1h }]]"
    )
    with running(write("sign.yaml", layout), *ON_PANEL, "--at", "2026-03-14T00:00:00Z"):
        shows(RED)
        logged("skipping 'photos/1.jpg'")
        Image.new("RGB", (32, 24), GREEN).save("photos/0.png")
        shows(GREEN)


def test_a_file_that_is_made_readable_late_is_taken():
    """`install` makes its file for the owner alone, and sets the mode last."""
    as_anyone = ("setpriv", "--bounding-set", "-dac_override,-dac_read_search")
    write("sign.yaml", plain("red"))
    with running("sign.yaml", *ON_PANEL, prefix=as_anyone if os.geteuid() == 0 else ()):
        shows(RED)
        os.chmod(write("next.yaml", plain("blue")), 0)
        os.rename("next.yaml", "sign.yaml")
        logged("Permission denied")
        os.chmod("sign.yaml", 0o644)
        shows(BLUE)
