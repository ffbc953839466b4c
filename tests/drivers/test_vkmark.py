"""Debian 13's vkmark, unmodified and with its default present mode, which is mailbox."""

from driver_probe import debian_13, driver_manifest
from product import BUILD, commits, pixels, run, write

PANEL = "connectors: [{ name: HDMI-A-1, modes: [320x240@20] }]\nplanes: [{ count: 2 }]"


def test_vkmark_draws_its_cube():
    tree, launcher = debian_13()
    libraries = tree / "usr/lib/x86_64-linux-gnu"
    environment = {
        "VK_ICD_FILENAMES": driver_manifest(libraries / "libvulkan_lvp.so"),
        "VK_INSTANCE_LAYERS": "",
        "VK_LAYER_PATH": "/nonexistent",
        "XDG_DATA_DIRS": str(BUILD / "share"),
        "VITRINE_LAYER": "1",
        "VITRINE_STRICT": "0",
        "VITRINE_PANEL": write("./panel.yaml", PANEL),
        "VITRINE_CAPTURE": "capture",
    }
    folders = ["--winsys-dir", libraries / "vkmark", "--data-dir", tree / "usr/share/vkmark"]
    flags = ["--winsys", "display", "--benchmark", "cube:duration=1"]
    done = run(*launcher, tree / "usr/bin/vkmark", *folders, *flags, env=environment)
    assert "vkmark Score" in done.stdout and len(commits()) > 1, done.stdout + done.stderr

    # The cube is coloured, and turns in the middle of a grey screen.
    screen = pixels("capture/screen.png")
    saturation = screen.max(axis=2) - screen.min(axis=2)
    assert (saturation[80:160, 120:200] > 30).mean() > 0.5
    assert saturation[:, :20].max() == 0 and screen[0, 0].min() > 0
