"""The Raspberry Pi image's kernel, initrd and card under QEMU, which cannot run a Pi's firmware.

The file's name keeps it from ctest. `./dev image-test pi` makes the image and runs it.
"""

import re
from pathlib import Path

from browser import chromium
from machine import SLOW_MACHINE, Card, Machine, eventually
from owner import RED, pair, photo


def switch_on(card, hardware, terminal, **options):
    """Does the firmware's part: it loads the files that config.txt names."""
    configuration = card.read("config.txt").decode()
    Path("kernel").write_bytes(card.read(re.search(r"(?m)^kernel=(\S+)", configuration)[1]))
    Path("initrd").write_bytes(card.read(re.search(r"(?m)^initramfs (\S+)", configuration)[1]))
    command_line = card.read("cmdline.txt").decode().strip()
    command_line += f" systemd.debug_shell={terminal} {SLOW_MACHINE}"
    return Machine(
        f"qemu-system-aarch64 {hardware} -action watchdog=none -kernel kernel -initrd initrd",
        arguments=["-append", command_line],
        **options,
    )


def test_it_pairs_and_shows_a_photo_on_an_arm64_machine():
    hardware = """-M virt -cpu cortex-a72 -m 1024 -serial chardev:shell
        -device virtio-gpu-pci,xres=1920,yres=1080
        -drive if=none,format=raw,file=card,id=card -device virtio-blk-pci,drive=card"""
    with switch_on(Card("pi"), hardware, "ttyAMA0") as sign:
        sign.wait_until_started()
        with chromium() as browser:
            pair(sign, browser).upload(photo("today.jpg", RED))
        sign.wait_for_colour(RED)
        sign.report("First start, showing a photo")


def test_it_finds_its_sd_card_and_its_settings_on_an_emulated_pi_3():
    """That machine has no display that Linux can drive, so the sign itself cannot start."""
    card = Card("pi")
    card.set({"Wi-Fi name": "Shop", "Wi-Fi password": "open sesame"})
    Path("board.dtb").write_bytes(card.read("bcm2837-rpi-3-b.dtb"))
    hardware = """-M raspi3b -dtb board.dtb -drive if=sd,format=raw,file=card
        -serial null -serial chardev:shell"""
    with switch_on(card, hardware, "ttyS1", network=False):
        eventually(lambda: not card.boot_partition_has(b"open sesame"), pause=10)
    assert b"(stored in the sign)" in card.read("settings.txt")
