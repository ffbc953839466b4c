"""Compares a picture with a stored one, strictly enough to find one wrong digit."""

import ctypes

import numpy

WINDOW = 3

# From 1.18 Cairo places glyphs between pixels. The stored pictures were made with 1.16.
GLYPHS_MAY_SHIFT = ctypes.CDLL("libcairo.so.2").cairo_version() >= 11800


def shifted_copies(picture, side):
    """Yields the picture at each offset within a square of `side` pixels."""
    height, width = picture.shape[:2]
    padded = numpy.pad(picture, [(side // 2, side // 2)] * 2 + [(0, 0)], mode="edge")
    for y, x in numpy.ndindex(side, side):
        yield padded[y : y + height, x : x + width]


def beyond_neighbours(picture, other):
    """How far each value lies outside the range that `other` has within one pixel of it."""
    lowest, highest = other.copy(), other.copy()
    for copy in shifted_copies(other, 3):
        numpy.minimum(lowest, copy, out=lowest)
        numpy.maximum(highest, copy, out=highest)
    return numpy.maximum(lowest - picture, picture - highest).clip(0)


def worst_window(actual, expected, allow_shift=GLYPHS_MAY_SHIFT):
    """Returns the largest mean error of any square of WINDOW pixels a side, and its x and y."""
    assert actual.shape == expected.shape
    actual, expected = actual.astype("int16"), expected.astype("int16")
    if allow_shift:
        error = numpy.maximum(
            beyond_neighbours(actual, expected), beyond_neighbours(expected, actual)
        )
    else:
        error = numpy.abs(actual - expected)
    sums = sum(shifted_copies(error, WINDOW))
    y, x, _ = numpy.unravel_index(sums.argmax(), sums.shape)
    return sums.max() / WINDOW**2, x, y


def assert_same_picture(actual, expected, allow_shift=GLYPHS_MAY_SHIFT):
    """Allows for the rounding in which renderers differ, but for no local mistake."""
    level, x, y = worst_window(actual, expected, allow_shift)
    assert level <= 16, f"the pictures differ by {level:.0f} of 255 around x={x}, y={y}"
