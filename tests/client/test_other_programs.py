"""Programs that know nothing of Vitrine, on the virtual panel."""

import json
import os
import subprocess
from pathlib import Path

from PIL import Image
from product import BUILD, commits, pixels, run, screen_colour, vitrine, wait_until, write

ON_THE_LAYER = {
    "VK_INSTANCE_LAYERS": os.environ.get("VK_INSTANCE_LAYERS", "") + ":VK_LAYER_VITRINE_display",
    "VITRINE_PANEL": "virtual",
    "VITRINE_CAPTURE": "capture",
}

# As a user would run a program. The validation layer is left out, as it would report the
# program's own mistakes.
IMPLICITLY = ON_THE_LAYER | {
    "VITRINE_LAYER": "1",
    "XDG_DATA_DIRS": str(BUILD / "share"),
    "VK_INSTANCE_LAYERS": "",
    "VITRINE_STRICT": "",
}

QML_CARD = """
import QtQuick
Window {
    visible: true
    visibility: Window.FullScreen
    color: "blue"
    Rectangle { width: 960; height: 540; color: "red" }
}
"""


def test_the_example_client_moves_its_square_without_damage():
    run(BUILD / "examples/two_planes", env=ON_THE_LAYER)
    screen = pixels("capture/screen.png")
    assert tuple(screen[300, 1800]) == (255, 153, 0) and tuple(screen[300, 1700]) == (0, 51, 102)
    assert len(commits()) == 61
    assert not any(plane["damage"] for commit in commits()[1:] for plane in commit["planes"])


def screen_of(command, environment):
    """Runs a program until it has shown something, and returns that picture and its log."""
    with open("log", "w") as log:
        program = subprocess.Popen(command, env=os.environ | environment, stdout=log, stderr=log)
    try:
        wait_until(lambda: program.poll() is not None or screen_colour() not in (None, (0, 0, 0)))
        assert program.poll() is None, Path("log").read_text()
        return pixels("capture/screen.png"), Path("log").read_text()
    finally:
        program.terminate()
        program.wait(60)


def test_the_implicit_layer_is_there_only_while_its_variable_is_set():
    example = BUILD / "examples/two_planes"
    run(example, env=IMPLICITLY)
    assert len(commits()) == 61

    for switched_off in ({"VITRINE_LAYER": "0"}, {"VITRINE_LAYER_DISABLE": "1"}):
        environment = os.environ | IMPLICITLY | {"VITRINE_CAPTURE": "unused"} | switched_off
        subprocess.run([example], env=environment, capture_output=True, timeout=60)
        assert not Path("unused").exists()


def test_a_program_may_have_the_layer_under_both_its_names():
    run(BUILD / "examples/two_planes", env=IMPLICITLY | ON_THE_LAYER)
    assert len(commits()) == 61


def test_mpv():
    image = Image.new("RGB", (192, 108), (0, 0, 255))
    image.paste((255, 0, 0), (0, 0, 96, 54))
    image.save("card.png")
    gpu = json.loads(vitrine("displays", "--panel", "virtual", "--json").stdout)["gpu"]
    flags = ["--no-config", "--vo=gpu-next", "--gpu-context=displayvk", "--keep-open"]
    on_lavapipe = ["--gpu-sw", f"--vulkan-device={gpu}"]

    screen, _ = screen_of(["mpv", *flags, *on_lavapipe, "card.png"], IMPLICITLY)
    assert tuple(screen[200, 400]) == (255, 0, 0) and tuple(screen[900, 1500]) == (0, 0, 255)


def test_qt():
    qml = ["/usr/lib/qt6/bin/qml", write("card.qml", QML_CARD)]
    on_vulkan = {"QT_QPA_PLATFORM": "vkkhrdisplay", "QSG_RHI_BACKEND": "vulkan"}
    no_input = {"QT_QPA_DISABLE_INPUT": "1"}

    screen, log = screen_of(qml, IMPLICITLY | on_vulkan | no_input)
    assert tuple(screen[200, 400]) == (255, 0, 0) and tuple(screen[900, 1500]) == (0, 0, 255)
    assert log.count("transform names no transform; using the identity") == 1, log
