"""The pixels that a shim cannot give, from Debian 13's lavapipe.

That lavapipe imports any file that it can map as a dma-buf. It is made to lack what v3dv lacks, so
that it takes the same paths.
"""

import pytest
from driver_probe import debian_13, probe
from product import BUILD

YELLOW, GREEN, RED, BLUE = 0xFFFF00, 0x00FF00, 0xFF0000, 0x0000FF


def distance(a, b):
    return max(abs((a >> shift & 255) - (b >> shift & 255)) for shift in (0, 8, 16))


@pytest.mark.parametrize("lacks", ["", "foreign-queue", "linear-sampling"])
def test_the_picture_is_right_and_the_cpu_reads_no_video(lacks):
    tree, launcher = debian_13()
    launcher += ["--preload", BUILD / "tests/drivers/libudmabuf_stand_in.so"]
    driver = tree / "usr/lib/x86_64-linux-gnu/libvulkan_lvp.so"
    modes, log = probe(BUILD, launcher, driver, lacks, {}, modes=["326x240"])
    assert len(modes) == 1 and "vitrine:" not in log, log
    for mode in modes:
        assert (mode["buffers"], mode["cpu_reads"]) == ("dma-buf", 0)
        assert len(mode["colours"]) == 4
        assert max(map(distance, mode["colours"], (YELLOW, GREEN, RED, BLUE))) <= 2, mode
