"""Descent to the nearest minimum of the packing energy.

SciPy's L-BFGS-B spends far longer on a step than the energy takes, and its path depends on the
BLAS in use; hence this compiled one.
"""

from __future__ import annotations

import numpy as np

from ..dsp.jit import kernel
from .energy import energy, list_pairs

_MEMORY = 4
# Pairs are listed up to this far beyond contact, and again once a point has moved half as far.
_SKIN = 0.3
_LONGEST_STEP = 0.3


class Relaxer:
    """Relaxes states of one size for one criterion, and counts the energy evaluations spent."""

    def __init__(self, size: int, criterion: int) -> None:
        self.size, self.criterion, self.evaluations = size, criterion, 0
        self._pairs = np.zeros((size * size // 2 + 1, 2), np.int32)
        self._scratch = np.zeros((2 * _MEMORY + 6, 3 * size + 1))

    def relax(self, state: np.ndarray, weight: float, tolerance: float, steps: int) -> float:
        """Relax ``state`` in place; return the power that it would have with hard spheres.

        The estimate is right to first order in the weight: taking the load off costs twice the
        energy in the springs. ``tolerance`` is the r.m.s. force left, as a share of the weight.
        """
        load, springs, evaluations = _descend(
            state, self.criterion, weight, tolerance * weight, steps, self._pairs, self._scratch
        )
        self.evaluations += evaluations
        return (load + 2 * springs) / (weight * self.size)


@kernel
def _dot(x: np.ndarray, y: np.ndarray) -> float:
    """In four running sums, which the CPU overlaps."""
    a = b = c = d = 0.0
    for n in range(len(x) // 4):
        a += x[4 * n] * y[4 * n]
        b += x[4 * n + 1] * y[4 * n + 1]
        c += x[4 * n + 2] * y[4 * n + 2]
        d += x[4 * n + 3] * y[4 * n + 3]
    for n in range(len(x) // 4 * 4, len(x)):
        a += x[n] * y[n]
    return (a + b) + (c + d)


@kernel
def _add(out: np.ndarray, x: np.ndarray, factor: float, y: np.ndarray) -> None:
    for n in range(len(out)):
        out[n] = x[n] + factor * y[n]


@kernel
def _accumulate(out: np.ndarray, factor: float, y: np.ndarray) -> None:
    for n in range(len(out)):
        out[n] += factor * y[n]


@kernel
def _farthest(x: np.ndarray, y: np.ndarray) -> float:
    """The largest squared distance between a point of one state and the same of another."""
    most = 0.0
    for n in range(len(x) // 3):
        a, b, c = x[3 * n] - y[3 * n], x[3 * n + 1] - y[3 * n + 1], x[3 * n + 2] - y[3 * n + 2]
        most = max(most, a * a + b * b + c * c)
    return most


@kernel
def _descend(
    state: np.ndarray,
    criterion: int,
    weight: float,
    tolerance: float,
    steps: int,
    pairs: np.ndarray,
    scratch: np.ndarray,
) -> tuple[float, float, int]:
    """L-BFGS until the r.m.s. force is below ``tolerance``, or for ``steps`` evaluations."""
    gradient, old_gradient, old_state = scratch[0], scratch[1], scratch[2]
    uphill, listed, alpha = scratch[3], scratch[4], scratch[5]
    moves, changes = scratch[6 : 6 + _MEMORY], scratch[6 + _MEMORY :]
    curvature = np.empty(_MEMORY)
    count = stored = 0
    best_load = best_springs = np.inf
    step = slope = 0.0
    scale, evaluations = 0.2, 0
    while evaluations < steps:
        if evaluations == 0 or _farthest(state, listed) > _SKIN * _SKIN / 4:
            count = list_pairs(state, 1 + _SKIN, pairs)
            _add(listed, state, 0.0, state)
        load, springs = energy(state, criterion, weight, pairs, count, gradient)
        evaluations += 1
        # Where rounding hides the fall in energy, the gradient alone leads on.
        if not load + springs <= best_load + best_springs - 1e-4 * step * slope + 1e-14 * abs(load):
            step *= 0.3
            _add(state, old_state, -step, uphill)
            continue
        if evaluations > 1:
            slot = stored % _MEMORY
            _add(moves[slot], state, -1.0, old_state)
            _add(changes[slot], gradient, -1.0, old_gradient)
            curvature[slot] = _dot(moves[slot], changes[slot])
            if curvature[slot] > 0:
                scale = curvature[slot] / _dot(changes[slot], changes[slot])
                stored += 1
            else:
                stored, scale = 0, max(scale, 0.2)
        best_load, best_springs = load, springs
        for n in range(len(state)):
            old_state[n] = state[n]
        if _dot(gradient, gradient) <= tolerance * tolerance * len(state):
            break
        for n in range(len(state)):
            old_gradient[n] = uphill[n] = gradient[n]
        oldest = max(stored - _MEMORY, 0)
        for k in range(stored - 1, oldest - 1, -1):
            slot = k % _MEMORY
            alpha[slot] = _dot(moves[slot], uphill) / curvature[slot]
            _accumulate(uphill, -alpha[slot], changes[slot])
        for n in range(len(state)):
            uphill[n] *= scale
        for k in range(oldest, stored):
            slot = k % _MEMORY
            beta = _dot(changes[slot], uphill) / curvature[slot]
            _accumulate(uphill, alpha[slot] - beta, moves[slot])
        slope = _dot(uphill, gradient)
        step = min(1.0, _LONGEST_STEP / np.sqrt(_dot(uphill, uphill) * 8 / len(state)))
        _accumulate(state, -step, uphill)
    for n in range(len(state)):
        state[n] = old_state[n]
    return best_load, best_springs, evaluations
