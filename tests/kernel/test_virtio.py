import json
import re
import shutil
from pathlib import Path

import numpy
import pytest
from product import LOBBY, MORNING, SOURCE, commits, difference, pixels, render, write
from vm import in_vm, marks, newer_lavapipe, save_picture

SCENES = SOURCE / "tests/bench/scenes"
NEXT_MINUTE = "2026-03-14T09:42:00Z"
CLOCK = """canvas: 376x240
timezone: UTC
layers:
  - { widgets: [{ type: box, gradient: { colors: [navy, orange], angle: 120 } }] }
  - { dst: [200, 30, 170, 60], widgets: [{ type: clock, format: "%H:%M", size: 50 }] }
"""


@pytest.mark.parametrize("kernel", ["6.12", "6.1"])
def test_the_lobby_equals_its_render_and_the_console_comes_back(kernel):
    shutil.copytree(LOBBY.parent / "art", "art")
    write("lobby.yaml", "timezone: UTC\n" + LOBBY.read_text().replace("%H:%M:%S", "%H:%M"))
    save_picture("lobby", render("lobby.yaml"))
    in_vm(
        f"""has_text() {{ ! shows before blank; }}
        shot blank; echo 'the console' >/dev/tty0; await has_text
        start lobby.yaml --at {MORNING}; await shows sign lobby 1; stop; await shows after before""",
        "--kernel",
        kernel,
    )
    assert difference(pixels("sign.ppm"), pixels("lobby.ppm")).max() <= 1
    assert pixels("before.ppm").max() > 0
    assert difference(pixels("after.ppm"), pixels("before.ppm")).max() == 0


@pytest.mark.parametrize(
    "kernel, renderer", [("6.12", "vulkan"), ("6.1", "vulkan"), ("6.1", "cpu")]
)
def test_a_tick_sends_little_and_a_still_sign_nothing(kernel, renderer):
    """The still sign is watched for three seconds."""
    in_vm(
        f"""export VITRINE_RENDERER={renderer}
        start {SCENES}/clock.yaml --at {MORNING}; mark first; await committed 11; mark ticks; stop
        start {SCENES}/still.yaml; await resting; mark shown
        switches() {{ cat /proc/$sign/task/*/status | grep ctxt_switches; }}
        switches >before; sleep 3; switches >after; mark still; stop""",
        "--kernel",
        kernel,
    )
    ticks = marks()["ticks"]
    assert ticks["updates"] >= 8
    assert ticks["pixels"] / ticks["updates"] <= 7700
    assert marks()["still"]["updates"] == 0 and len(commits()) == 1
    assert Path("before").read_text() == Path("after").read_text()


@pytest.mark.parametrize("path", ["dma-buf", "host-pointer", "copy"])
def test_each_buffer_path_on_a_panel_with_a_padded_pitch(path):
    """The minute changes three seconds in, so the shot is of a second, partial frame."""
    save_picture("later", render(write("sign.yaml", CLOCK), NEXT_MINUTE))
    log = in_vm(
        (newer_lavapipe() if path == "dma-buf" else "")
        + f"""export VITRINE_BUFFERS={path}; vitrine displays --json >displays.json
        export VK_INSTANCE_LAYERS=VK_LAYER_VITRINE_display:VK_LAYER_KHRONOS_validation
        start sign.yaml --at 2026-03-14T09:41:57Z; await committed 2; await shows sign later 1; stop""",
        "--size",
        "376x240",
    )
    assert json.loads(Path("displays.json").read_text())["buffers"] == path
    assert "trying the" not in log
    assert difference(pixels("sign.ppm"), pixels("later.ppm")).max() <= 1


def test_with_no_gpu_the_cpu_paints_and_no_driver_is_loaded():
    write("sign.yaml", CLOCK + "displays: [{ connector: Virtual-1 }, { connector: Virtual-2 }]")
    save_picture("later", render(write("one.yaml", CLOCK), NEXT_MINUTE))
    log = in_vm(
        """unset VITRINE_RENDERER
        start sign.yaml --at 2026-03-14T09:41:57Z; await committed 2; await shows partial later 2
        plug off; await logged 'has gone'; plug on; await logged 'Virtual-1: showing' 2
        await shows replugged later 2; plug on 2; await logged 'Virtual-2: showing'
        cat /proc/$sign/maps >maps; stop""",
        *("--size", "376x240", "--heads", "2"),
    )
    assert "no hardware Vulkan driver, so the CPU paints" in log
    assert not re.search(r"libvulkan_|libLLVM|_dri\.so|VkLayer", Path("maps").read_text())
    for shot in ("partial.ppm", "replugged.ppm"):
        assert difference(pixels(shot), pixels("later.ppm")).max() <= 2


def test_two_screens_one_of_them_mounted_sideways():
    write(
        "sign.yaml",
        CLOCK + "displays: [{ connector: Virtual-1 }, { connector: Virtual-2, mode: 640x480 }]",
    )
    upright = render(write("large.yaml", CLOCK))
    save_picture("sideways", numpy.rot90(upright, -1))
    in_vm(
        f"""start sign.yaml --at {MORNING}; plug on 2; await committed 2; await resting
        await shows first sideways 1; shot second 1; stop""",
        *("--size", "240x376", "--heads", "2"),
        *("--append", "video=Virtual-1:panel_orientation=right_side_up"),
    )
    assert difference(pixels("first.ppm"), numpy.rot90(upright, -1)).max() <= 1
    second = pixels("second.ppm")
    assert second.shape == (480, 640, 3)
    assert second[:30].max() == 0 and difference(second[240, 320], upright[120, 188]).max() <= 2


def test_mpv():
    # No validation above the layer: it would report mpv's own render passes.
    in_vm(
        """gpu=$(vitrine displays | sed -n 's/^gpu *//p')
        export VK_INSTANCE_LAYERS=VK_LAYER_VITRINE_display VITRINE_CAPTURE=capture
        mpv "--vulkan-device=$gpu" --no-config --vo=gpu --gpu-context=displayvk --gpu-sw --gpu-dumb-mode=yes --keep-open \\
            av://lavfi:color=c=0xff8000:s=320x240:d=0.2,format=rgb24 >log 2>&1 &
        await committed 2; shot film; cat log""",
        "--size",
        "320x240",
    )
    assert difference(pixels("film.ppm")[120, 160], numpy.array([255, 128, 0])).max() <= 3
