"""The paper's discrete model r = s + n, from random label to error count in one kernel."""

from __future__ import annotations

import numpy as np

from .counting import tally
from .detection import nearest
from .jit import kernel
from .random import TILE, add_normal_tile, label_tile, tile_span
from .simd import LANES, load, store


@kernel
def tally_vector_errors(
    points: np.ndarray,
    sigma: float,
    keys: np.ndarray,
    start: int,
    symbols: int,
    patterns: np.ndarray,
) -> None:
    """``tally`` the errors of ``symbols`` symbols from index ``start`` on.

    ``keys`` holds the labels' key, then one for each dimension that gets noise.
    """
    sent, decided = np.empty(TILE, np.uint32), np.empty(TILE, np.uint32)
    received, work = np.zeros((3, TILE), np.float32), np.empty(TILE, np.float32)
    done = 0
    while done < symbols:
        tile, offset, count = tile_span(start, done, symbols)
        label_tile(keys[0], tile, len(points), sent)
        for axis in range(len(keys) - 1):
            row = received[axis]
            for n in range(TILE):
                row[n] = points[sent[n], axis]
            add_normal_tile(keys[axis + 1], tile, row, sigma, row, work)
        for n in range(0, TILE, LANES):
            s1, s2, s3 = load(received, n), load(received, TILE + n), load(received, 2 * TILE + n)
            store(decided, n, nearest(points, s1, s2, s3))
        tally(sent[offset : offset + count], decided[offset : offset + count], patterns)
        done += count
