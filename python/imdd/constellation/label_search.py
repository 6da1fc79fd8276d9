"""The search for labels that differ in few bits between points that are often confused.

With each label as a row B_i of ±1, two labels differ in (k − B_i·B_j)/2 bits. The expected number
of wrong bits is therefore least where the agreement Σ W_ij B_i·B_j is greatest, and the field
F = WB prices any swap of two labels in O(k).
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from .families import qam

# A step of the tabu search costs O(M²), and one of annealing O(M).
MAX_TABU_POINTS = 256
_BARRED = np.float32(1e9)


def search(points: np.ndarray, confusion: Any, rng: np.random.Generator, steps: int) -> np.ndarray:
    """The label of each point.

    ``confusion`` is W: symmetric, sparse, and 1 for a typical pair of nearest neighbours.
    """
    size = len(points)
    signs = 1.0 - 2.0 * (np.arange(size)[:, None] >> np.arange(size.bit_length() - 1) & 1)

    def agreement(labels: np.ndarray) -> float:
        bits = signs.take(labels, axis=0)
        return float((bits * (confusion @ bits)).sum())

    start = max([np.arange(size), _like_qam(points), *_gray_grids(points)], key=agreement)
    # Where every confusion costs one bit, nothing can be gained.
    if agreement(start) >= confusion.sum() * (signs.shape[1] - 2 - 1e-2):
        return start
    if size <= MAX_TABU_POINTS:
        found = _tabu_search(confusion.toarray(), signs, start, rng, steps * min(size, 16) // 16)
    else:
        found = _anneal(confusion, signs, start, rng, steps * 512 // size)
    return max(start, found, key=agreement)


def _like_qam(points: np.ndarray) -> np.ndarray:
    """The labels of the built-in QAM, matched column by column: slabs do badly on a cross."""
    labels = np.empty(len(points), int)
    labels[np.lexsort(points.T[:0:-1].round(3))] = np.lexsort(qam(len(points)).T[:0:-1])
    return labels


def _gray_grids(points: np.ndarray) -> Iterator[np.ndarray]:
    """Labellings that cut the points into equal slabs along three axes, numbered in Gray code.

    On a line, a ring or a square grid, one of them is the best there is.
    """
    bias, x, y = points.T
    plane = x + 1j * y - (x.mean() + 1j * y.mean())
    # The fourth power shows how a square grid is turned.
    turned = plane * np.exp(-0.25j * np.angle(-np.sum((plane / max(abs(plane).max(), 1)) ** 4)))
    angle, radius = np.angle(plane * np.exp(1e-3j)), np.abs(plane)
    frames = (
        (bias, x, y),
        (x, y, bias),
        (bias, turned.real, turned.imag),
        (bias, radius, angle),
        (angle, bias, radius),
        (angle, radius, bias),
    )
    size, bits = len(points), len(points).bit_length() - 1
    for axes in frames:
        ranks = [np.argsort(np.argsort(axis.round(6), kind="stable")) for axis in axes]
        for first, second in itertools.product(range(bits + 1), repeat=2):
            shares = (first, second, bits - first - second)
            # Very thin slabs are of use only where the points lie on a line or a ring.
            if shares[2] < 0 or (bits > 6 and bits - 2 > max(shares) > (bits + 3) // 2):
                continue
            labels, cells = np.zeros(size, int), 1
            for rank, share in zip(ranks, shares, strict=True):
                if share:
                    place = np.empty(size, int)
                    place[np.argsort(labels * size + rank)] = np.arange(size) % (size // cells)
                    cells <<= share
                    slab = place // (size // cells)
                    labels = labels << share | slab ^ slab >> 1
            yield labels


def _tabu_search(
    confusion: np.ndarray,
    signs: np.ndarray,
    start: np.ndarray,
    rng: np.random.Generator,
    steps: int,
) -> np.ndarray:
    """The best swap at each step that does not undo a recent one, even if it is a loss."""
    size, width = signs.shape
    labels, best = start.copy(), start
    weights = confusion.astype(np.float32)
    near = (weights > 1e-7) | np.eye(size, dtype=bool)
    bits = signs[labels].astype(np.float32)
    field, own = np.zeros_like(bits), np.zeros(size, np.float32)
    gain = np.zeros((size, size), np.float32)
    # When a point may have a label again, and when a pair of points may swap.
    label_free, swap_free = np.zeros((2, size, size), np.int16 if steps < 20_000 else np.int64)
    changed = np.arange(size)
    gained = best_gained = 0.0
    for step, tenures in enumerate(rng.integers(1, 2 * size, (steps, 2))):
        rows, mine = weights[changed], bits[changed]
        field[changed] = pull = rows @ bits
        own[changed] = (pull * mine).sum(axis=1)
        fresh = pull @ bits.T + mine @ field.T - 2 * rows * (width - mine @ bits.T)
        fresh -= own + own[changed, None]
        fresh[np.arange(len(changed)), changed] = -np.inf
        gain[changed], gain[:, changed] = fresh, fresh.T

        i, j = divmod(int(gain.argmax()), size)
        if swap_free[i, j] > step and gained + gain[i, j] <= best_gained + 1e-4:
            i, j = divmod(int((gain - _BARRED * (swap_free > step)).argmax()), size)
        gained += float(gain[i, j])
        label_free[i, labels[i]], label_free[j, labels[j]] = step + 1 + tenures
        labels[i], labels[j] = labels[j], labels[i]
        for point in (i, j):
            bits[point] = signs[labels[point]]
            free = np.minimum(label_free[point].take(labels), label_free[:, labels[point]])
            swap_free[point] = swap_free[:, point] = free
        changed = np.flatnonzero(near[i] | near[j])
        if gained > best_gained + 1e-4:
            best, best_gained = labels.copy(), gained
    return best


def _anneal(
    confusion: Any, signs: np.ndarray, start: np.ndarray, rng: np.random.Generator, steps: int
) -> np.ndarray:
    """Simulated annealing. A step weighs, all at once, every swap that flips the same few bits."""
    size, width = signs.shape
    weights = confusion.astype(np.float32)
    # Pairs that are confused a thousand times less than the rest only cost time.
    weights.data[weights.data < 1e-3] = 0
    weights.eliminate_zeros()
    rows, columns = weights.nonzero()
    labels, table = start.copy(), signs.astype(np.float32)
    bits, holder, everyone = table[labels], np.argsort(labels), np.arange(size)
    # Warm enough to mend faults, too cold to melt the order of the start.
    warmest = 0.35 * float(np.sqrt(np.median(weights @ np.ones(size))))
    for step, heat in enumerate(np.geomspace(max(warmest, 0.1), 0.1, steps)):
        mask = int(np.bitwise_or.reduce(1 << rng.integers(width, size=1 + (step % 3 == 0))))
        partner = holder.take(labels ^ mask)
        loss = (bits * (weights @ bits)) @ (table[mask] < 0).astype(np.float32)
        mutual = partner.take(rows) == columns
        loss[rows[mutual]] += weights.data[mutual] * mask.bit_count()
        loss += loss.take(partner)
        margin = (heat * rng.standard_exponential(size) - loss).take(np.minimum(everyone, partner))
        # Neighbours change each other's field, so of two that would move, only the keener does.
        here, there = margin.take(rows), margin.take(columns)
        yielding = rows[(here > 0) & (here < there)]
        margin[yielding] = margin[partner[yielding]] = 0
        movers = np.flatnonzero(margin > 0)
        labels[movers] ^= mask
        holder[labels[movers]] = movers
        bits[movers] = table[labels[movers]]
    return labels
