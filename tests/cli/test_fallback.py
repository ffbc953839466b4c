"""What a sign with a state folder shows when its layout is broken at the start."""

import json
import os
import shutil
from pathlib import Path

import pytest
from PIL import Image
from product import LOBBY, MORNING, difference, ink, pixels, running, screen_colour
from product import vitrine, wait_until, write

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
PROBLEM_CARD = (slice(420, 730), slice(180, 1740))


def flags(panel="spi"):
    return "signs/sign.yaml", "--panel", panel, "--capture", "capture", "--state", "state"


def boot(panel="spi"):
    shutil.rmtree("capture", ignore_errors=True)
    return vitrine("run", *flags(panel), "--for", "0s", "--at", MORNING).stderr


def plain(colour):
    write("signs/sign.yaml", f"canvas: 320x240\nlayers: [{{ background: {colour} }}]\n")


def break_it():
    write("signs/sign.yaml", "layers: [{ backgruond: red }]\n")


def stored():
    return {path: path.stat().st_mtime_ns for path in Path("state").rglob("*")}


def test_without_a_state_folder_a_broken_layout_ends_the_run():
    break_it()
    vitrine("run", "signs/sign.yaml", "--panel", "spi", status=2)


def test_the_last_good_lobby_outlives_its_whole_folder():
    shutil.copytree(LOBBY.parent, "signs")
    shutil.copy(LOBBY, "signs/sign.yaml")
    boot("imx8mp")
    before = pixels("capture/screen.png")
    shutil.rmtree("signs/art")
    os.remove("signs/sign.yaml")
    assert "showing the last good copy of signs/sign.yaml" in boot("imx8mp")
    assert difference(pixels("capture/screen.png"), before)[:960].max() == 0


def test_the_copy_has_its_own_includes_and_images_and_follows_live_data():
    write("signs/a.csv", "cover\nno\n")
    write("shared/base.yaml", "layers: [widgets: [{ type: image, file: a.png }]]")
    Image.new("RGB", (320, 240), RED).save("shared/a.png")
    write(
        "signs/sign.yaml",
        """canvas: 320x240
include: ../shared/base.yaml
sources: { s: { file: a.csv } }
layers: [{ background: blue, when: { if: s.cover == 'yes' } }]""",
    )
    boot()
    Path("shared/a.png").write_bytes(Path("shared/a.png").read_bytes()[:200])
    shutil.rmtree("capture")
    with running(*flags()):
        wait_until(lambda: screen_colour() == RED)
        write("signs/a.csv", "cover\nyes\n")
        wait_until(lambda: screen_colour() == BLUE)
        plain("lime")
        wait_until(lambda: screen_colour() == GREEN)
    break_it()
    assert "signs/sign.yaml:1:12: unknown key 'backgruond'" in boot()
    assert screen_colour() == GREEN
    assert len(stored()) == 3  # the folder, the index and the one file that it names


def test_the_copy_of_a_slideshow_finds_its_folder():
    write("signs/sign.yaml", "layers: [widgets: [{ type: slideshow, folder: . }]]")
    Image.new("RGB", (32, 24), RED).save("signs/a.png")
    boot()
    break_it()
    boot()
    assert screen_colour() == RED


def test_state_is_written_only_when_the_layout_changes():
    plain("red")
    boot()
    before = stored()
    plain("red")
    boot()
    break_it()
    boot()
    assert stored() == before


@pytest.mark.parametrize(
    "name, content, complaint",
    [
        ("index.json", '{"version": 1, "fil', "index.json is damaged"),
        ("index.json", json.dumps({"version": 2}), "is of version 2"),
        ("?" * 64, "layers: [{ background: red }]", "sign.yaml is damaged"),
    ],
)
def test_state_that_cannot_be_trusted_gives_the_error_screen_and_is_replaced(
    name, content, complaint
):
    plain("red")
    boot()
    next(Path("state").glob(f"*/{name}")).write_text(content)
    break_it()
    log = boot()
    assert complaint in log and "showing the error screen" in log
    assert screen_colour() not in (RED, (0, 0, 0))

    plain("red")
    boot()
    break_it()
    boot()
    assert screen_colour() == RED


def test_a_state_folder_that_cannot_be_written_costs_only_a_warning():
    plain("red")
    write("state", "a file is in the way")
    assert "cannot keep this layout" in boot()
    assert screen_colour() == RED


def test_the_error_screen_follows_the_error_and_gives_way_to_the_sign():
    def width_of_the_message():
        left, _, right, _ = ink(pixels("capture/screen.png")[PROBLEM_CARD])
        return right - left

    write("signs/sign.yaml", "{}")
    with running(*flags("imx8mp")):
        wait_until(screen_colour)
        short = width_of_the_message()
        write("signs/sign.yaml", '"{{ 1 + }} <b>&\'\\u0007é": 1\n')
        wait_until(lambda: width_of_the_message() > short)
        plain("lime")
        wait_until(lambda: screen_colour() == GREEN)


def test_a_layout_behind_a_link_that_leads_nowhere_yet_is_found(tmp_path):
    Path("media").mkdir()
    Path("signs").symlink_to(tmp_path / "media/stick")
    with running(*flags()):
        wait_until(screen_colour)
        Path("media/stick").mkdir()
        plain("lime")
        wait_until(lambda: screen_colour() == GREEN)
