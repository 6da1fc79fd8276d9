"""The integral behind every mutual information here, by the trapezoidal rule.

Lengths are in σ. For a set r of points, with p_i the Gaussian about point i and P_r = Σ p_i,

    T_r = Σ_i ∫ p_i ln(P_r / p_i) dy.

The integrand is analytic, so the rule converges exponentially. Gaussians factor by coordinate,
which makes P_r on a grid a matrix product. A crowded constellation shares one grid; a sparse one
has a small grid about each point, on which only its neighbours count.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..constellation.geometry import distances

# The grid's step in 1, 2 and 3 dimensions.
_STEPS = {1: 0.2, 2: 0.35, 3: 0.5}
# The shared grid must hold the tails to rounding, since the result is a small difference.
_SHARED_MARGIN, _OWN_MARGIN = 8.0, 5.6
# Points farther apart than this are never confused: Q(8) < 1e-15.
_REACH = 16.0
_BATCH = 2**17


class Mixtures:
    """T_r at any noise level. ``counts[r, i]`` is how often the distinct point i is in set r."""

    def __init__(self, points: np.ndarray, counts: np.ndarray) -> None:
        centred = points - points.mean(axis=0)
        _, spread, directions = np.linalg.svd(centred, full_matrices=False)
        self._points = centred @ directions[spread > 1e-13 * spread[0]].T
        self._counts, self._apart = counts, distances(points).astype(np.float32)
        self._dimensions = self._points.shape[1]
        self._step = _STEPS[self._dimensions]

    def integrals(self, sigma: float) -> np.ndarray:
        """T_r in nats, by whichever kind of grid is less work."""
        points, near = self._points / sigma, self._apart < np.float32(min(_REACH * sigma, 1e30))
        sets, size = self._counts.shape
        # In multiply-adds: a logarithm or an exponential is worth about 100, a call 10⁶.
        sides = (np.ptp(points, axis=0) + 2 * _SHARED_MARGIN) / self._step
        shared = sides.prod() * sets * (size + 100) + 100 * size * sides.sum()
        side, pairs = 2 * _OWN_MARGIN / self._step, np.count_nonzero(near)
        own = side**self._dimensions * (sets + 1) / 2 * (pairs + 100 * size)
        own += 100 * pairs * side * self._dimensions + 1e6 * size
        return self._on_shared_grid(points) if shared < own else self._on_own_grids(points, near)

    def _on_shared_grid(self, points: np.ndarray) -> np.ndarray:
        factors = []
        for x in points.T:
            nodes = (x.max() + x.min()) / 2 + self._nodes(np.ptp(x) / 2 + _SHARED_MARGIN)
            factors.append(_exp(-np.square(x[:, None] - nodes) / 2))
        total = np.zeros(len(self._counts))
        for _, mixture in _sums(self._counts, factors):
            total += np.einsum("rn,rn->r", mixture, np.log(mixture + 1e-300))
        volume = (self._step / math.sqrt(2 * math.pi)) ** self._dimensions
        return total * volume + self._counts.sum(axis=1) * self._dimensions / 2

    def _on_own_grids(self, points: np.ndarray, near: np.ndarray) -> np.ndarray:
        nodes = self._nodes(_OWN_MARGIN)
        bell = np.exp(-nodes * nodes / 2)
        weights = np.ones(1)
        for _ in range(self._dimensions):
            weights = np.outer(weights, bell / bell.sum()).ravel()
        total = np.zeros(len(self._counts))
        for i, point in enumerate(points):
            sets, others = np.flatnonzero(self._counts[:, i]), np.flatnonzero(near[i])
            copies = self._counts[sets, i]
            total[sets] += copies * np.log(copies)
            if len(others) > 1:
                # The ratios p_j / p_i, by coordinate.
                steps = (points[others] - point).T[:, :, None]
                factors = list(_exp(steps * (nodes - steps / 2)))
                shares = self._counts[np.ix_(sets, others)] / copies[:, None]
                for part, ratio in _sums(shares, factors):
                    total[sets] += copies * (np.log(ratio, out=ratio) @ weights[part])
        return total

    def _nodes(self, half_width: float) -> np.ndarray:
        count = int(half_width / self._step)
        return np.arange(-count, count + 1) * self._step


def _exp(exponents: np.ndarray) -> np.ndarray:
    """With a floor that keeps products of three clear of subnormal numbers, which are slow."""
    return np.exp(np.maximum(exponents, -200.0))


def _sums(counts: np.ndarray, factors: list[np.ndarray]) -> Iterator[tuple[slice, np.ndarray]]:
    """Σ_i counts[r, i]·Π_k factors[k][i, n_k], for one slice of the flattened grid at a time."""
    sets, size = counts.shape
    first, second, last = [np.ones((size, 1))] * (3 - len(factors)) + factors
    rows = first.shape[1] * second.shape[1]
    batch = max(_BATCH // (sets * max(size, last.shape[1])), 1)
    first, second = np.ascontiguousarray(first.T), np.ascontiguousarray(second.T)
    for start in range(0, rows, batch):
        a, b = np.divmod(np.arange(start, min(start + batch, rows)), len(second))
        weighted = counts[:, None, :] * (first[a] * second[b])
        sums = (weighted.reshape(-1, size) @ last).reshape(sets, -1)
        yield slice(start * last.shape[1], (start + len(a)) * last.shape[1]), sums
