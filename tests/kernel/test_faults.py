"""What screens and boards do in the field, staged on virtio-gpu."""

from pathlib import Path

import pytest
from product import BUILD, difference, pixels, render, write
from vm import SOAK, in_vm, save_picture

SIGN = "canvas: 320x240\nlayers: [{ background: navy, widgets: [{ type: text, text: Open }] }]"
SMALL = ("--size", "320x240")


@pytest.fixture(autouse=True)
def sign(in_scratch_folder):
    save_picture("open", render(write("sign.yaml", SIGN)))


def shows_the_sign(shot):
    return difference(pixels(f"{shot}.ppm"), pixels("open.ppm")).max() <= 1


def test_a_screen_that_is_off_at_boot_needs_no_uevent():
    log = in_vm(
        """plug off; launch sign.yaml; await logged 'waiting for a screen'
        echo detect >/sys/class/drm/card0-Virtual-1/status; await shows sign open 1; stop""",
        *SMALL,
    )
    assert "/dev/dri/card0 (virtio_gpu) has Virtual-1" in log
    assert shows_the_sign("sign")


def test_a_television_that_returns_with_1024x768_first():
    in_vm(
        """is_large() { shot asleep; head -n 2 asleep.ppm | grep -qx '1024 768'; }
        start sign.yaml; plug off; await logged 'has gone'
        offer 1024x768; plug detect; await logged 'at 1024x768'; await is_large
        offer 320x240; await logged 'at 320x240' 2; await shows awake open 1; stop""",
        *SMALL,
    )
    assert pixels("asleep.ppm").shape == (768, 1024, 3)
    assert shows_the_sign("awake")


def test_taking_over_from_another_master_without_privileges():
    write("splash.yaml", "layers: [{ background: red }]")
    log = in_vm(
        """start splash.yaml; splash=$sign; chmod 666 /dev/dri/card0
        mkdir /run/copy; cp -r sign.yaml $(dirname $(which vitrine))/../{bin,lib,share} /run/copy; : >log
        (cd /run/copy; unset VK_LAYER_PATH VK_INSTANCE_LAYERS; HOME=/nonexistent exec setpriv --reuid=65534 --regid=65534 \\
            --clear-groups bin/vitrine run sign.yaml) >>log 2>&1 &
        sign=$!; await logged 'holds /dev/dri/card0'; shot held
        kill $splash; await logged 'showing at'; await shows sign open 1; stop""",
        *SMALL,
    )
    assert log.count("waiting for it to let go") == 1
    assert tuple(pixels("held.ppm")[120, 160]) == (255, 0, 0)
    assert shows_the_sign("sign")


def test_unplug_cycles_leak_nothing():
    """A short run finds a lost descriptor or buffer. Only a soak finds a few lost bytes."""
    warm_up, cycles = (50, 500) if SOAK else (5, 20)
    in_vm(
        f"probe={BUILD}/tests/libheap_probe.so warm_up={warm_up} cycles={cycles}"
        + """
        unset VK_INSTANCE_LAYERS  # the validation layer's own memory grows
        export GLIBC_TUNABLES=glibc.malloc.tcache_count=0  # freed blocks in that cache count as in use
        mkfifo /run/said; LD_PRELOAD=$probe vitrine run sign.yaml 2>/run/said & sign=$!; exec 7</run/said
        hear() { while read -r -t 60 line <&7; do [[ $line == *$1* ]] && return; done; return 1; }
        cycles() { for _ in $(seq $1); do plug off; hear gone; plug detect; hear showing; done; await resting; }
        census() {
            kill -USR2 $sign; hear 'heap in use'
            echo ${line##* } $(wc -l </proc/$sign/maps) $(ls /proc/$sign/fd | wc -l) \\
                $(grep -c . /sys/kernel/debug/dri/0/framebuffer) >$1
        }
        hear showing; cycles $warm_up; census before; cycles $cycles; census after
        await shows sign open 1; kill $sign; wait $sign""",
        *SMALL,
    )
    before, after = (
        [int(count) for count in Path(name).read_text().split()] for name in ("before", "after")
    )
    heap, mappings, descriptors, framebuffers = (b - a for a, b in zip(before, after, strict=True))
    assert (descriptors, framebuffers) == (0, 0)
    assert heap < 50_000
    assert mappings < 20  # neighbours may merge or not
    assert shows_the_sign("sign")
