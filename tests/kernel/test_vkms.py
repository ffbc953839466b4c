"""vkms has overlays and a CRC of what it shows, but cannot scale."""

import json
from pathlib import Path

import numpy
import pytest
from product import MORNING, commits, pixels, render, vitrine, write
from vm import crc_of, crc_read, in_vm, newer_lavapipe, save_crc

# vkms blends at 16 bits, so an exact CRC needs pixels that are opaque or wholly transparent.
LAYERS = """canvas: 640x480
timezone: UTC
display: { mode: 640x480 }
layers:
  - { name: backdrop, widgets: [{ type: box, gradient: [navy, teal] }] }
  - { name: frame, dst: [40, 40, 300, 200], widgets: [{ type: box, border: { width: 9, color: gold } }] }
  - { name: clock, dst: [250, 150, 301, 90], background: maroon, widgets: [{ type: clock, size: 60 }] }
"""
NEXT_MINUTE = "2026-03-14T09:42:00Z"
SCALED = "  - { name: badge, size: 10x10, dst: [500, 20, 100, 60], background: lime }\n"


@pytest.mark.parametrize("kernel, path", [("6.12", "dma-buf"), ("backports", "host-pointer")])
def test_overlays_are_used_and_a_scaled_layer_is_composed(kernel, path):
    expected = crc_of(render(write("sign.yaml", LAYERS + SCALED), NEXT_MINUTE))
    log = in_vm(
        (newer_lavapipe() if path == "dma-buf" else "")
        + f"""vitrine displays --json >displays.json; vitrine plan sign.yaml --json >plan.json
        start sign.yaml --at 2026-03-14T09:41:57Z; await committed 2; await crc_is {expected}
        cat /sys/kernel/debug/dri/0/state >state; stop""",
        *("--card", "vkms", "--kernel", kernel),
    )
    assert json.loads(Path("displays.json").read_text())["buffers"] == path
    assert "trying the" not in log

    layers = json.loads(Path("plan.json").read_text())["screens"][0]["layers"]
    assert [layer["placement"] for layer in layers] == ["plane", "plane", "plane", "composed"]
    assert layers[3]["reason"] == "cannot_scale"
    assert [len(commit["planes"]) for commit in commits()] == [4, 4]
    assert Path("state").read_text().count("allocated by = vitrine") == 4


def test_the_cpu_renderer_uses_overlays_too():
    write("sign.yaml", LAYERS + SCALED)
    vitrine("render", "sign.yaml", "--renderer", "cpu", "--at", NEXT_MINUTE, "-o", "expected.png")
    in_vm(
        f"""start sign.yaml --renderer cpu --at 2026-03-14T09:41:57Z; await committed 2
        await crc_is {crc_of(pixels("expected.png"))}; stop""",
        *("--card", "vkms"),
    )
    assert [len(commit["planes"]) for commit in commits()] == [4, 4]


def test_rgb565_plane_rotation_power_and_vblank():
    cases = [("rgb565", 0), ("xrgb8888", 90), ("xrgb8888", 180), ("xrgb8888", 270)]
    log = in_vm(
        "".join(f"pattern_client {kind} {turn} '{save_crc(turn)}'\n" for kind, turn in cases),
        *("--card", "vkms"),
    )
    assert log.count("power 0: Off") == log.count("power 2: On") == len(cases)
    for _, turn in cases:
        picture = numpy.full((1024, 768, 3) if turn % 180 else (768, 1024, 3), (0, 0, 255))
        picture[7:47, 11:101] = (255, 0, 0)
        picture[90:150, 51:72] = (0, 255, 0)
        assert crc_read(turn) == crc_of(numpy.rot90(picture, -turn // 90)), turn


def test_the_display_is_card1_and_the_gpu_another_device():
    expected = crc_of(render(write("sign.yaml", LAYERS)))
    in_vm(
        newer_lavapipe()
        + f"plug off; start sign.yaml --at {MORNING}; await crc_is {expected} 1/crtc-0\n"
        + f"{save_crc('sign', 1)}; stop",
        *("--card", "virtio", "--card", "vkms"),
    )
    assert crc_read("sign") == expected
