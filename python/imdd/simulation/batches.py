"""Cutting a run into pieces of a useful size."""

from __future__ import annotations

import operator
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from typing import TypeVar

from .point import Point

Tally = TypeVar("Tally")
Batch = Callable[[int, int], Tally]


def nanoseconds_per_symbol(point: Point) -> float:
    """A rough cost on one core. It decides where chunks end, so changing it changes counts."""
    scenario, size = point.scenario, len(point.constellation)
    if scenario.method == "importance":
        return 500.0 + 20 * size if scenario.channel == "awgn" else scenario.sps * (400.0 + size)
    if scenario.code:
        bits = point.constellation.bits_per_symbol
        return bits * (30 + size) + scenario.sps * (
            2 * (scenario.modes or 1) + size * bool(scenario.modes)
        )
    if scenario.channel == "chi2":
        return scenario.sps * (
            1.5 * (scenario.modes or 1) + (size if scenario.detector == "ml" else 1)
        )
    if scenario.method == "vector":
        return 3 + size / 8
    return scenario.sps * (20.0 if scenario.link else 1.5) + size / 8


def run_batches(
    batch: Batch[Tally],
    start: int,
    symbols: int,
    size: int,
    threads: int,
    report: Callable[[int], None],
) -> Tally:
    """The sum, in order, of ``batch(first, count)`` over pieces of ``size`` symbols."""
    firsts = range(start, start + symbols, size)
    pool, tallies = ThreadPoolExecutor(threads), []
    try:
        for tally in pool.map(batch, firsts, [min(size, start + symbols - n) for n in firsts]):
            tallies.append(tally)
            report(min(len(tallies) * size, symbols))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return reduce(operator.add, tallies)
