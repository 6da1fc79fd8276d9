"""Bit labels that keep the bit error rate low."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError
from .geometry import distances
from .value import Constellation

# Labels are tuned for noise that puts the nearest pair this many σ apart: Q(7.4 / 2) ≈ 1e-4.
_DESIGN_DISTANCE_IN_SIGMA = 7.4


def hamming_distances(size: int) -> np.ndarray:
    """The size×size table of the number of bits in which two labels differ."""
    labels = np.arange(size, dtype=np.uint16)
    weights = np.array([label.bit_count() for label in range(2 * size)], dtype=np.uint8)
    return weights[labels[:, None] ^ labels]


def optimize_labels(c: Constellation, *, seed: int = 0, steps: int = 4000) -> Constellation:
    """Reorder the rows of ``c`` to lower the union bound on its BER; never to raise it.

    The search is binary switching with a tabu list, which lets it climb out of local minima.
    """
    from scipy.special import ndtr

    if not c.has_bit_labels:
        raise InputError(f"{c.name} has {len(c)} points; bit labels need a power of two")
    apart = distances(c.points)
    confusion = ndtr(-_DESIGN_DISTANCE_IN_SIGMA / 2 * apart / apart[apart > 0].min())
    np.fill_diagonal(confusion, 0.0)
    labels = _tabu_search(confusion, np.random.default_rng(seed), steps)
    # Flipping a bit in every label changes no error count: give the darkest point label 0.
    labels ^= labels[c.points[:, 0].argmin()]
    return replace(c, points=c.points[np.argsort(labels)])


def _tabu_search(confusion: np.ndarray, rng: np.random.Generator, steps: int) -> np.ndarray:
    size = len(confusion)
    labels = np.arange(size)
    differing = hamming_distances(size).astype(float)
    cost = best_cost = float((confusion * differing).sum()) / 2
    best = labels.copy()
    barred_until = np.zeros((size, size))
    for step in range(steps):
        # share[i, j] is what point i would cost with the label of point j.
        share = confusion @ differing
        gain = share - share.diagonal()[:, None] + confusion * differing
        change = gain + gain.T
        barred = barred_until[:, labels] > step
        change[barred & barred.T & (cost + change >= best_cost * (1 - 1e-9))] = np.inf
        np.fill_diagonal(change, np.inf)
        i, j = divmod(int(change.argmin()), size)
        if np.isinf(change[i, j]):
            continue
        cost += change[i, j]
        barred_until[[i, j], labels[[i, j]]] = step + rng.integers(1, 3 * size, 2)
        labels[[i, j]] = labels[[j, i]]
        differing[[i, j]] = differing[[j, i]]
        differing[:, [i, j]] = differing[:, [j, i]]
        if cost < best_cost * (1 - 1e-9):
            best, best_cost = labels.copy(), cost
    return best
