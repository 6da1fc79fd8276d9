"""Counting errors without a flowgraph, on all cores."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..dsp.chi2 import Chi2Noise, mode_power
from ..dsp.counting import Counts, counts_from_patterns, tally
from ..dsp.detectors import detector_for
from ..dsp.random import TILE, fill_labels, stream_key
from ..dsp.vector_model import tally_vector_errors
from ..dsp.waveform import Modulator
from ..theory.snr import dimension_sigma
from .batches import Batch, nanoseconds_per_symbol, run_batches
from .point import Point

_BATCH_NANOSECONDS = 2e7
_CACHED_SAMPLES = 2**16


def count_errors(
    point: Point, start: int, symbols: int, threads: int, report: Callable[[int], None]
) -> Counts:
    """Simulate ``symbols`` symbols from index ``start`` on."""
    batch = _awgn(point) if point.scenario.channel == "awgn" else _chi2(point)
    size = min(_BATCH_NANOSECONDS / nanoseconds_per_symbol(point), symbols / threads)
    return run_batches(batch, start, symbols, -(-int(size + 1) // TILE) * TILE, threads, report)


def _awgn(point: Point) -> Batch[Counts]:
    c, seed, sigma = point.constellation, point.stream_seed, dimension_sigma(point.n0)
    points = c.points.astype(np.float32)
    purposes = ("symbols", "s1", "s2", "s3") if c.has_subcarrier else ("symbols", "s1")
    keys = np.array([stream_key(seed, purpose) for purpose in purposes])

    def batch(start: int, symbols: int) -> Counts:
        patterns = np.zeros(2 * len(c), np.int64)
        tally_vector_errors(points, sigma, keys, start, symbols, patterns)
        return counts_from_patterns(symbols, patterns, len(c))

    return batch


def _chi2(point: Point) -> Batch[Counts]:
    """No three numbers sum up a symbol here, so this is the flowgraph's chain, with its counts."""
    c, seed, scenario = point.constellation, point.stream_seed, point.scenario
    sps, modes = scenario.sps, scenario.modes or 1
    key, modulate, noise = stream_key(seed, "symbols"), Modulator(c, sps), Chi2Noise(modes, seed)
    decide = detector_for(c, sps, scenario.detector or "ml", point.n_ase, modes)
    power, step = mode_power(point.n_ase, sps), _CACHED_SAMPLES // sps

    def batch(start: int, symbols: int) -> Counts:
        patterns = np.zeros(256, np.int64)
        labels, samples = np.empty((2, step), np.uint8), np.empty(step * sps, np.float32)
        for first in range(start, start + symbols, step):
            count = min(step, start + symbols - first)
            sent, decided, y = labels[0, :count], labels[1, :count], samples[: count * sps]
            fill_labels(key, first, len(c), sent)
            modulate(sent, y)
            noise(y, power, first * sps, y)
            decide(y, decided)
            tally(sent, decided, patterns)
        return counts_from_patterns(symbols, patterns, len(c))

    return batch
