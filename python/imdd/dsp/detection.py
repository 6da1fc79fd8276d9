"""The matched filter and the nearest-point decision: maximum likelihood on AWGN."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..constellation import Constellation, ConstellationLike, load
from . import simd
from .jit import inlined, kernel
from .simd import LANES, floats, fma, select
from .waveform import DEFAULT_SPS, as_samples, basis, require_sps

# Symbols filtered at a time, so that their three rows of coordinates stay in the nearest cache.
BATCH = 512


@kernel
def _project(y: np.ndarray, taps: np.ndarray, count: int, rows: np.ndarray) -> None:
    """Filter ``count`` symbols, rounded up to whole vectors. Reads up to 3 samples past them."""
    sps = taps.shape[0]
    for k in range(0, count, LANES):
        s1 = s2 = s3 = floats(0.0)
        for n in range(0, sps, 4):
            columns = simd.load_columns(y, k * sps + n, sps)
            for j in range(4):
                # A sample of the next symbol may be NaN, so a zero tap would not hide it.
                if n + j < sps:
                    s1 = fma(columns[j], taps[n + j, 0], s1)
                    s2 = fma(columns[j], taps[n + j, 1], s2)
                    s3 = fma(columns[j], taps[n + j, 2], s3)
        simd.store(rows, k, s1)
        simd.store(rows, BATCH + k, s2)
        simd.store(rows, 2 * BATCH + k, s3)


@kernel
def project_batch(y: np.ndarray, taps: np.ndarray, count: int, rows: np.ndarray) -> None:
    """Put the first ``count`` ≤ BATCH symbols' coordinates in ``rows`` (3×BATCH float32)."""
    reach = (count + LANES) * taps.shape[0] + 3
    if len(y) < reach:
        padded = np.zeros(reach, np.float32)
        for n in range(len(y)):
            padded[n] = y[n]
        _project(padded, taps, count, rows)
    else:
        _project(y, taps, count, rows)


@inlined
def squared_distance(points: np.ndarray, m: int, s1: Any, s2: Any, s3: Any) -> Any:
    """‖s − points[m]‖² in each lane."""
    d1, d2, d3 = s1 - points[m, 0], s2 - points[m, 1], s3 - points[m, 2]
    return fma(d3, d3, fma(d2, d2, d1 * d1))


@inlined
def nearest(points: np.ndarray, s1: Any, s2: Any, s3: Any) -> Any:
    """The label of the nearest point in each lane: the lowest on a tie, and 0 for NaN."""
    least, label = floats(np.inf), simd.words(0)
    for m in range(len(points)):
        distance = squared_distance(points, m, s1, s2, s3)
        closer = distance < least
        least, label = select(closer, distance, least), select(closer, m, label)
    return label


@kernel
def _correlate(y: np.ndarray, taps: np.ndarray, out: np.ndarray) -> None:
    rows = np.empty((3, BATCH), np.float32)
    for first in range(0, len(out), BATCH):
        count = min(BATCH, len(out) - first)
        project_batch(y[first * len(taps) :], taps, count, rows)
        for k in range(count):
            for axis in range(3):
                out[first + k, axis] = rows[axis, k]


@kernel
def _decide(y: np.ndarray, taps: np.ndarray, points: np.ndarray, out: np.ndarray) -> None:
    rows, edge = np.empty((3, BATCH), np.float32), np.empty(BATCH, np.uint8)
    for first in range(0, len(out), BATCH):
        count = min(BATCH, len(out) - first)
        project_batch(y[first * len(taps) :], taps, count, rows)
        labels = out[first:] if count == BATCH else edge
        for k in range(0, count, LANES):
            s1, s2 = simd.load(rows, k), simd.load(rows, BATCH + k)
            simd.store(labels, k, nearest(points, s1, s2, simd.load(rows, 2 * BATCH + k)))
        if count < BATCH:
            for k in range(count):
                out[first + k] = edge[k]


class MatchedFilter:
    """The mean over each symbol of the samples times each basis function."""

    def __init__(self, sps: int) -> None:
        self.sps = require_sps(sps)
        self.taps = np.ascontiguousarray(basis(self.sps).T / self.sps, dtype=np.float32)

    def __call__(self, y: np.ndarray, out: np.ndarray) -> None:
        """Fill ``out`` (N×3 float32) from N·sps float32 samples."""
        _correlate(y.reshape(len(out) * self.sps), self.taps, out)


class NearestPoint:
    """The matched filter and the decision in one pass. ``offset`` is known light to ignore."""

    def __init__(self, c: Constellation, sps: int, offset: float = 0.0) -> None:
        c.require_streamable()
        self._filter = MatchedFilter(require_sps(sps, c))
        self.sps = self._filter.sps
        self._points = (c.points + np.array([offset, 0.0, 0.0])).astype(np.float32)

    def __call__(self, y: np.ndarray, out: np.ndarray) -> None:
        """Fill ``out`` (N uint8) from N·sps float32 samples."""
        _decide(y.reshape(len(out) * self.sps), self._filter.taps, self._points, out)


def correlate(samples: ArrayLike, sps: int = DEFAULT_SPS) -> np.ndarray:
    """The matched filter's output, a row (s1, s2, s3) for each whole symbol in ``samples``."""
    y, matched = as_samples(samples), MatchedFilter(sps)
    out = np.empty((len(y) // matched.sps, 3), np.float32)
    matched(y[: len(out) * matched.sps], out)
    return out


def demodulate(c: ConstellationLike, samples: ArrayLike, sps: int = DEFAULT_SPS) -> np.ndarray:
    """The label of the nearest point for each whole symbol in ``samples``.

    >>> demodulate("pam4", [0.1, 2.2, 2.9], sps=1).tolist()
    [0, 3, 2]
    """
    y, decide = as_samples(samples), NearestPoint(load(c), sps)
    out = np.empty(len(y) // decide.sps, np.uint8)
    decide(y[: len(out) * decide.sps], out)
    return out
