"""Reads a sign's pairing screen as a person and a phone would, with Tesseract and ZBar."""

import re

import numpy
from PIL import Image
from product import pixels, run, wait_until

PANEL = """version: 1
connectors: [{ name: DSI-1, modes: [1280x720@60] }]
planes: [{ position: true, crop: true, premultiplied_alpha: true, count: 2 }]
"""
CODE_COLOUR = (244, 162, 89)


def read_ink(ink, *options):
    Image.fromarray((255 - ink).astype("uint8")).save("ocr.png")
    return run("tesseract", "ocr.png", "-", *options, env={"OMP_THREAD_LIMIT": "1"}).stdout


def text_on(screenshot):
    """What is written in light colours on dark ones."""
    return read_ink((pixels(screenshot)[:, :, 1] * 2 - 160).clip(0, 255), "--psm", "11")


def code_on(screenshot):
    """The code, or None if the screen shows none."""
    if not screenshot.exists():
        return None
    screen = pixels(screenshot)
    ink = 255 * (numpy.abs(screen - CODE_COLOUR).max(axis=2) < 40)[len(screen) // 10 :]
    rows, columns = numpy.nonzero(ink)
    if len(rows) == 0:
        return None

    # Codes are random, so a reading counts only when another at a different size agrees.
    readings = []
    for step in (2, 3, 1, 4):
        line = ink[rows.min() : rows.max() : step, columns.min() : columns.max() : step]
        text = read_ink(
            numpy.pad(line, 16), "--psm", "7", "-c", "tessedit_char_whitelist=0123456789 "
        )
        digits = re.sub(r"\s", "", text)
        if len(digits) == 8 and digits in readings:
            return digits
        readings.append(digits)
    return None


def wait_for_code(device):
    return wait_until(lambda: code_on(device.screen_file))


def address_on(screenshot):
    return run("zbarimg", "--quiet", "--raw", "--nodbus", screenshot).stdout.strip()
