"""The gallery's signs fit in the scanout memory of a small board."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from product import SOURCE, commits, vitrine

SCREEN_BYTES = 1920 * 1080 * 4


def run_at_rest(layout, renderer):
    """Runs a sign over the turn of a second, so that whatever ticks gets its second buffer."""
    vitrine(
        *("run", layout, "--panel", "rpi4", "--renderer", renderer, "--for", "1s"),
        *("--at", "2026-03-14T09:41:57Z", "--capture", layout.stem),
        *("--stats", f"{layout.stem}.json"),
    )
    return json.loads(Path(f"{layout.stem}.json").read_text())["scanout_bytes"]


@pytest.mark.parametrize("renderer", ["cpu", "vulkan"])
def test_every_gallery_sign_rests_within_32_megabytes(renderer):
    layouts = sorted((SOURCE / "configs").glob("*.yaml"))
    with ThreadPoolExecutor(3) as pool:
        sizes = pool.map(lambda layout: run_at_rest(layout, renderer), layouts)
        held = {layout.stem: size for layout, size in zip(layouts, sizes)}
    print(held)

    assert len(held) >= 9
    assert {name: size for name, size in held.items() if size > 32_000_000} == {}
    assert held["lobby"] > SCREEN_BYTES
    planes = commits("lobby")[0]["planes"]
    assert (planes[0]["format"], planes[0]["alpha"]) == ("XR24", 1)
    assert planes[-1]["format"] == "AR24"
