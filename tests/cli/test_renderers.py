from pathlib import Path

import pytest
from product import MORNING, SOURCE, commits, difference, pixels, running, vitrine, wait_until

GALLERY = sorted(SOURCE.glob("configs/*.yaml"))


@pytest.mark.parametrize("sign", GALLERY, ids=lambda sign: sign.stem)
def test_both_renderers_paint_the_same_picture(sign):
    for renderer in ("vulkan", "cpu"):
        vitrine("render", sign, "--renderer", renderer, "--at", MORNING, "-o", f"{renderer}.png")
    apart = difference(pixels("cpu.png"), pixels("vulkan.png"))
    assert apart.max() <= 4 and apart.mean() < 0.5


def test_the_cpu_renderer_needs_no_vulkan_driver(monkeypatch):
    monkeypatch.setenv("VK_ICD_FILENAMES", "/dev/null")
    scene = SOURCE / "tests/bench/scenes/ticker.yaml"
    assert "--renderer cpu" in vitrine("run", scene, "--panel", "virtual", status=1).stderr
    with running(
        scene, "--panel", "virtual", "--renderer", "cpu", "--capture", "capture", "--stats", "stats"
    ):
        wait_until(lambda: len(commits()) > 10)
    assert '"renderer":"cpu"' in Path("stats").read_text()
    assert tuple(pixels("capture/screen.png")[1079, 0]) == (0xC0, 0x20, 0x20)


def test_no_layer_is_for_vulkan_alone():
    refusal = vitrine("displays", "--no-layer", "--renderer", "cpu", status=2)
    assert "--no-layer is for Vulkan" in refusal.stderr
