"""From the units of a plot's axes to pixels. These loops leave Python's lock to the stream."""

from __future__ import annotations

import numpy as np

from ...dsp.jit import inlined, kernel

# Looks white, but is not covered by dots.
BACKING = 0xFFFFFFFE
_FAR = 1e5  # pixels; Qt is slow to clip lines that end much further out


@inlined
def _pixel(value: float, scale: float, shift: float) -> float:
    """NaN becomes a place out of view."""
    place = value * scale + shift
    return max(place, -_FAR) if place < _FAR else _FAR


@kernel
def place_points(xy: np.ndarray, view: np.ndarray, out: np.ndarray) -> None:
    """2×N points to N×2 pixels. ``view`` has a row of scale and shift for each axis."""
    for n in range(len(out)):
        for axis in range(2):
            out[n, axis] = _pixel(xy[axis, n], view[axis, 0], view[axis, 1])


@kernel
def move_dots(
    xy: np.ndarray,
    colours: np.ndarray,
    view: np.ndarray,
    edges: np.ndarray,
    side: int,
    backdrop: np.ndarray,
    pixels: np.ndarray,
    old: np.ndarray,
) -> np.ndarray:
    """Wipe the dots at ``old``, draw squares of ``side`` pixels at 2×N points within ``edges``
    (left, top, right, bottom), and return their places. QPainter takes many times as long."""
    for column, row in old:
        for y in range(row, row + side):
            for x in range(column, column + side):
                pixels[y, x] = backdrop[y, x]
    places, count = np.empty((len(colours), 2), np.intp), 0
    for n in range(len(colours)):
        column = int(_pixel(xy[0, n], view[0, 0], view[0, 1]) - (side - 1) / 2)
        row = int(_pixel(xy[1, n], view[1, 0], view[1, 1]) - (side - 1) / 2)
        if edges[0] <= column < edges[2] - side and edges[1] <= row < edges[3] - side:
            places[count, 0], places[count, 1], count = column, row, count + 1
            for y in range(row, row + side):
                for x in range(column, column + side):
                    # What is dark stays on top: the ideal points and their labels.
                    if backdrop[y, x] & 0x80 and backdrop[y, x] != BACKING:
                        pixels[y, x] = colours[n]
    return places[:count]
