"""What a system image shows: its starter sign or a USB stick, turned, and beneath any notices."""

import json
import shutil
from pathlib import Path

import pytest
from devices import listening
from pairing_screen import PANEL, text_on, wait_for_code
from PIL import Image
from product import BUILD, SOURCE, pixels, render, run, vitrine, write

STARTER = SOURCE / "systemd/setup/starter.yaml"
RED, LIME, NOTICE = (255, 0, 0), (0, 255, 0), (255, 217, 176)
CORNER = (
    "layers: [{ background: lime, widgets: [{ type: box, rect: [0, 0, 50%, 50%], color: red }] }]"
)


def compose(settings=None):
    """Returns the notices."""
    setup = BUILD / "bin/vitrine-setup"
    if settings is not None:
        file = write("settings.txt", settings)
        run(setup, "apply", "--file", file, "--store", "store", "--run", "run")
    folders = "--run", "run", "--sticks", "sticks", "--starter", STARTER
    run(setup, "compose", *folders, "--output", "sign.yaml")
    assert vitrine("check", "sign.yaml").stderr == ""
    layers = json.loads(Path("sign.yaml").read_text()).get("layers", [])
    return "".join(layer["widgets"][0]["text"] for layer in layers if "name" in layer)


def photo(path, colour):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Image.new("RGB", (32, 18), colour).save(path, "PNG")


def middle():
    picture = render("sign.yaml")
    return tuple(picture[picture.shape[0] // 2, picture.shape[1] // 2])


def shows_the_starter():
    return (render("sign.yaml")[300:] == render(STARTER)[300:]).all()


def on_screen():
    vitrine("run", "sign.yaml", "--panel", "virtual", "--for", "1ms", "--capture", "capture")
    return pixels("capture/screen.png")


def test_a_stick_plays_only_if_the_settings_allow_it_and_until_it_is_pulled_out():
    photo("sticks/sda1/Été {{ 1 }}.PNG", RED)
    assert compose("USB stick: no") == "" and shows_the_starter()
    assert compose("USB stick: yes") == "" and middle() == RED
    shutil.rmtree("sticks/sda1")
    assert compose() == "" and shows_the_starter()


def test_a_macs_empty_partition_and_hidden_files_are_passed_over():
    Path("sticks/sda1").mkdir(parents=True)
    photo("sticks/sda2/.Trashes/501/old.png", RED)
    write("sticks/sda2/._sign.yaml", "\0\5\26\7")
    assert "has no pictures" in compose("USB stick: yes") and shows_the_starter()
    photo("sticks/sda2/Offers/1.png", LIME)
    assert compose() == "" and middle() == LIME


@pytest.mark.parametrize("name", ["sign.yaml", "SIGN.YML", "sign.yaml.txt"])
def test_a_layout_on_the_stick_comes_before_its_pictures_and_finds_them(name):
    photo("sticks/sda1/a.png", RED)
    photo("sticks/sda1/more/b.png", LIME)
    write(f"sticks/sda1/{name}", "layers: [{ widgets: [{ type: image, file: more/b.png }] }]")
    assert compose("USB stick: yes") == "" and middle() == LIME


def test_a_broken_layout_on_the_stick_is_explained_over_the_usual_content():
    write("sticks/sda1/sign.yaml", "layers:\n  - background: '{{ gren'\n")
    assert compose("USB stick: yes").startswith("On the USB stick, sign.yaml:2:")
    assert shows_the_starter() and tuple(render("sign.yaml")[4, 4]) == NOTICE


@pytest.mark.parametrize(
    "own, corner",
    [
        ("canvas: 1080x1920", (100, -100)),
        ("display: { rotate: 180 }", (-100, -100)),
        ("displays: [{ rotate: 0 }]", (100, 100)),
    ],
)
def test_a_sticks_layout_is_turned_unless_it_sets_up_the_screen_itself(own, corner):
    write("sticks/sda1/sign.yaml", f"{own}\n{CORNER}")
    assert compose("USB stick: yes\nRotation: 90") == ""
    assert tuple(on_screen()[corner]) == RED


def test_mistakes_lie_along_the_top_of_a_turned_screen():
    notices = compose("Rotation: 270\nName: {{ a }}\n" + "what?\n" * 9)
    assert notices.startswith("settings.txt, line 2: Name") and notices.endswith("and 7 more")
    screen = on_screen()
    assert tuple(screen[4, 4]) == tuple(screen[-4, 4]) == NOTICE != tuple(screen[4, -4])


def test_a_mistake_is_not_hidden_by_the_pairing_screen_nor_hides_its_code():
    compose("Rotation: left\n" + "what?\n" * 9)
    with listening("--pair", "--renderer", "cpu", panel=PANEL) as device:
        wait_for_code(device)
        assert "180 or 270" in text_on(device.screen_file)
