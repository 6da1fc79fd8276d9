"""Additive white Gaussian noise."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..errors import require_integer, require_number
from .jit import kernel
from .random import TILE, normal_tile, stream_key, tile_span
from .simd import LANES, floats, fma, load, store
from .waveform import DEFAULT_SPS, as_samples, require_sps

# The detector squares float32 samples, so the noise must stay far below 1e19.
MAX_N0 = 1e30


def sample_sigma(n0: float, sps: int) -> float:
    """The noise's standard deviation per sample, √(sps·N0/2): N0/2 in each dimension."""
    return math.sqrt(require_sps(sps) * require_number("n0", n0, 0.0, MAX_N0) / 2)


@kernel
def add_normals(x: np.ndarray, sigma: float, key: int, start: int, out: np.ndarray) -> None:
    """out = x + sigma·w, for the stream's unit normals w from index ``start`` on."""
    noise, edge = np.empty(TILE, np.float32), np.zeros(TILE, np.float32)
    scale = floats(sigma)
    done = 0
    while done < len(x):
        tile, offset, count = tile_span(start, done, len(x))
        normal_tile(key, tile, noise)
        if count == TILE:
            for n in range(0, TILE, LANES):
                store(out, done + n, fma(load(noise, n), scale, load(x, done + n)))
        else:
            # The same vector arithmetic on a copy, so that rounding does not depend on the cut.
            for n in range(count):
                edge[offset + n] = x[done + n]
            for n in range(0, TILE, LANES):
                store(edge, n, fma(load(noise, n), scale, load(edge, n)))
            for n in range(count):
                out[done + n] = edge[offset + n]
        done += count


def add_awgn(
    samples: ArrayLike, n0: float, sps: int = DEFAULT_SPS, seed: int = 0, start: int = 0
) -> np.ndarray:
    """What ``awgn_channel`` puts out for ``samples``, the first of which has index ``start``."""
    x = as_samples(samples)
    out = np.empty_like(x)
    add_normals(
        x, sample_sigma(n0, sps), stream_key(seed, "awgn"), require_integer("start", start), out
    )
    return out
