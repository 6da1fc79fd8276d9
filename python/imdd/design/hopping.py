"""One worker's share of a search: basin hopping from one start."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .descent import Relaxer
from .energy import ELECTRICAL, OPTICAL
from .moves import extent, moved, random_state, spliced

# About the overlap of the most loaded spheres. Soft ones have fewer minima; hard ones rank true.
_SOFTNESSES = (0.015, 0.025, 0.04, 0.06, 0.09)
_TEMPERATURE = 0.1


class Packing(NamedTuple):
    """A state, and the power that it would have with hard spheres."""

    power: float
    state: np.ndarray


class Walk(NamedTuple):
    """A task. It starts at random, from one parent, or from two spliced together."""

    size: int
    criterion: int
    seed: tuple[int, ...]
    evaluations: int
    parents: tuple[np.ndarray, ...]


def walk(task: Walk) -> Packing:
    """The best packing met within the task's number of energy evaluations."""
    size, criterion = task.size, task.criterion
    rng, relaxer = np.random.default_rng(task.seed), Relaxer(size, criterion)
    weight = rng.choice(_SOFTNESSES) * _unit_weight(size, criterion)
    # Electrical power goes as the square of a length, the other two as a length.
    order, tolerance = (2, 0.03 * extent(size)) if criterion == ELECTRICAL else (1, 0.015)
    if len(task.parents) == 2:
        state = spliced(task.parents[0], task.parents[1], criterion, rng)
    else:
        state = task.parents[0].copy() if task.parents else random_state(size, rng)
    power = least = relaxer.relax(state, weight, tolerance, 2000)
    best, promising = Packing(np.inf, state), [Packing(power, state)]
    while relaxer.evaluations < task.evaluations:
        trial = moved(state, criterion, weight, rng)
        reached = relaxer.relax(trial, weight, tolerance, 1000)
        if reached < power * (1 + _TEMPERATURE * order / size * rng.random()):
            state, power, least = trial, reached, min(least, reached)
            if power < least * (1 + _TEMPERATURE * order / size):
                promising.append(Packing(power, state))
    for _, state in distinct_best(promising, 6, 1e-4):
        state = state.copy()
        for stiffer in (4, 20, 100):
            power = relaxer.relax(state, weight / stiffer, 0.003, 2000)
        if power < best.power:
            best = Packing(power, state)
    return best


def harden(task: tuple[int, np.ndarray]) -> np.ndarray:
    """Take the load off a state, until its spheres overlap by about 1e-12."""
    criterion, state = task[0], task[1].copy()
    size = len(state) // 3
    relaxer, weight = Relaxer(size, criterion), 1e-3 * _unit_weight(size, criterion)
    for _ in range(16):
        relaxer.relax(state, weight, max(1e-6, 1e-15 / weight), 3000)
        weight /= 4
    return state


def distinct_best(packings: list[Packing], count: int, apart: float) -> list[Packing]:
    """The best ``count`` packings whose powers differ by more than this share."""
    kept: list[Packing] = []
    for packing in sorted(packings, key=lambda packing: packing.power):
        if len(kept) < count and (not kept or packing.power > kept[-1].power * (1 + apart)):
            kept.append(packing)
    return kept


def _unit_weight(size: int, criterion: int) -> float:
    """The weight at which the whole load on a sphere is about 1."""
    side = extent(size)
    return 1 / {ELECTRICAL: 2 * side * side, OPTICAL: side}.get(criterion, 2 * side)
