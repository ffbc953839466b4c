"""Runs programs on Vulkan drivers of other Debian releases, which are unpacked and not installed."""

import json
from pathlib import Path

from product import SOURCE, run, write

# The first three are whole pages, which leaves a driver no slack. The rows of the last are not
# aligned as any GPU would like.
MODES = ["1280x720", "1920x1080", "3840x2160", "1366x768"]


def unpack_debian(suite, architecture, *packages):
    script = SOURCE / "tests/support/unpack-debian"
    return Path(run(script, suite, architecture, *packages, seconds=1500).stdout.strip())


def debian_13():
    """A tree with Debian 13's vkmark and lavapipe, and the words that start a program on it."""
    packages = ["vkmark", "mesa-vulkan-drivers", "vulkan-validationlayers"]
    tree = unpack_debian("trixie", "amd64", *packages)
    libraries = tree / "usr/lib/x86_64-linux-gnu"
    return tree, [libraries / "ld-linux-x86-64.so.2", "--library-path", libraries]


def driver_manifest(library):
    manifest = {"library_path": str(library), "api_version": "1.3.0"}
    write("driver.json", json.dumps({"file_format_version": "1.0.0", "ICD": manifest}))
    return str(Path("driver.json").resolve())


def probe(build, launcher, driver, lacks, variables, modes=MODES):
    """Runs tests/drivers/probe.cpp on a panel that shares dma-bufs. Returns its results and log."""
    connector = {"name": "HDMI-A-1", "modes": [mode + "@1000" for mode in modes]}
    profile = {"connectors": [connector], "planes": [{"crop": True}], "shares_dma_buf": True}
    altered = build / "tests/drivers/libaltered_driver.so"
    environment = {
        "VK_ICD_FILENAMES": driver_manifest(altered if lacks else driver),
        "REAL_DRIVER": str(driver),
        "DRIVER_LACKS": lacks,
        "VITRINE_PANEL": write("./panel.yaml", json.dumps(profile)),
        "VK_LAYER_PATH": "/usr/share/vulkan/explicit_layer.d",
        "VK_INSTANCE_LAYERS": "",
        "MESA_SHADER_CACHE_DISABLE": "true",
    }
    layers = build / "share/vulkan/explicit_layer.d"
    done = run(*launcher, build / "tests/drivers/driver_probe", layers, env=environment | variables)
    return [json.loads(line) for line in done.stdout.splitlines()], done.stderr
