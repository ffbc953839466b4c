"""Programs that know nothing of Vitrine, on the virtual panel."""

import json
import os
import subprocess

from PIL import Image
from product import BUILD, commits, pixels, run, screen_colour, vitrine, wait_until

ON_THE_LAYER = {
    "VK_INSTANCE_LAYERS": os.environ.get("VK_INSTANCE_LAYERS", "") + ":VK_LAYER_VITRINE_display",
    "VITRINE_PANEL": "virtual",
    "VITRINE_CAPTURE": "capture",
}


def test_the_example_client_moves_its_square_without_damage():
    run(BUILD / "examples/two_planes", env=ON_THE_LAYER)
    screen = pixels("capture/screen.png")
    assert tuple(screen[300, 1800]) == (255, 153, 0) and tuple(screen[300, 1700]) == (0, 51, 102)
    assert len(commits()) == 61
    assert not any(plane["damage"] for commit in commits()[1:] for plane in commit["planes"])


def test_mpv():
    image = Image.new("RGB", (192, 108), (0, 0, 255))
    image.paste((255, 0, 0), (0, 0, 96, 54))
    image.save("card.png")
    gpu = json.loads(vitrine("displays", "--panel", "virtual", "--json").stdout)["gpu"]
    flags = [
        "--no-config",
        "--vo=gpu-next",
        "--gpu-context=displayvk",
        "--gpu-sw",
        f"--vulkan-device={gpu}",
    ]
    # No validation above the layer: it would report mpv's own render passes.
    alone = {**ON_THE_LAYER, "VK_INSTANCE_LAYERS": "VK_LAYER_VITRINE_display"}
    with subprocess.Popen(
        ["mpv", *flags, "--keep-open", "card.png"], env=os.environ | alone
    ) as mpv:
        try:
            wait_until(lambda: screen_colour() not in (None, (0, 0, 0)))
            screen = pixels("capture/screen.png")
        finally:
            mpv.terminate()
    assert tuple(screen[200, 400]) == (255, 0, 0) and tuple(screen[900, 1500]) == (0, 0, 255)
