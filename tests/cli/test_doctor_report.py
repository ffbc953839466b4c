"""`vitrine doctor --test`."""

import json
import re
import socket
from pathlib import Path

from product import BUILD, difference, pixels, vitrine, write

PATTERN = BUILD / "share/vitrine/test_pattern.yaml"
PANEL = """
connectors: [{ name: DSI-1, modes: [%s] }]
planes:
  - { count: 6, position: true, crop: true, upscale: 4, downscale: 4, premultiplied_alpha: true,
      plane_alpha: true }
"""


def run_test(profile, *flags, **options):
    panel = Path(write("Jane Doe/panel.yaml", profile)).resolve()
    done = vitrine("doctor", "--test", "--panel", panel, *flags, **options)
    text = Path("vitrine-report.json").read_text()
    assert "Jane" not in text and str(Path.cwd()) not in text and "/tmp" not in text
    assert not re.search(rf"\b{re.escape(socket.gethostname())}\b", text.replace("vitrine", ""))
    return done, {one["subject"]: one for one in json.loads(text)["passes"]}


def test_each_buffer_path_shows_planes_scaling_alpha_and_damage():
    done, passes = run_test(PANEL % "480x270", "--for", "1500ms")
    assert "written to vitrine-report.json" in done.stdout
    assert list(passes) == ["dma-buf", "host-pointer", "copy", "cpu"]
    assert not passes.pop("dma-buf")["shown"]  # this panel shares none
    for one in passes.values():
        assert (one["verdict"], one["shown"], one["log"]) == ("ok", True, [])
        counts = one["commits"]
        assert counts["most_planes"] == 6, one["plan"]
        assert min(counts[f"with_{x}"] for x in ("scaling", "plane_alpha", "partial_damage")) > 0


def test_the_three_tinted_bands_of_the_pattern_look_alike():
    panel = write("./panel.yaml", PANEL % "1920x1080")
    flags = ["--panel", panel, "--renderer", "cpu", "--for", "1ms", "--capture", "capture"]
    vitrine("run", PATTERN, *flags)
    card = pixels("capture/screen.png")[:, 1018:1342]
    painted, pixel_alpha, plane_alpha, between = (card[y] for y in (360, 460, 556, 412))
    assert difference(painted, pixel_alpha).max() <= 2
    assert difference(painted, plane_alpha).max() <= 2
    assert difference(painted, between).max() > 100


def test_a_display_that_shows_nothing_fails_and_is_still_reported():
    done, passes = run_test(PANEL % "160x90" + "fault: held", status=1)
    assert passes == {} and "could not be shown" in done.stdout


def test_without_a_vulkan_driver_the_cpu_is_still_tested():
    _, passes = run_test(
        PANEL % "160x90", "--for", "1ms", env={"VK_ICD_FILENAMES": "/nonexistent"}, status=1
    )
    assert [name for name, one in passes.items() if one["shown"]] == ["cpu"]


def test_the_report_flags_need_the_test():
    assert "--test" in vitrine("doctor", "-o", "report.json", status=2).stderr


def test_a_lack_of_scanout_memory_is_named_as_the_cause():
    profile = PANEL % "1280x720, 640x360" + "scanout_memory_mib: 3"
    done, passes = run_test(profile, "--renderer", "cpu", "--for", "300ms")
    assert passes["cpu"]["verdict"] == "warning"
    assert "too little scanout memory (CMA)" in done.stdout and "Raise cma=" in done.stdout
