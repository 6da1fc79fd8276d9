"""Cone packing as the energy of soft unit spheres under a load.

    energy = weight·M·power + ½ Σ overlap² + ½ Σ (distance outside the cone)²

As the weight goes to zero, its minima become the paper's hard packings. A state is the 3M
coordinates followed by a ceiling on the peak power, which is a second cone, upside down.

Only +, −, ×, ÷ and √ occur, in a fixed order, so that a search takes the same path on any CPU.
"""

from __future__ import annotations

import math

import numpy as np

from ..dsp.jit import kernel

# In the order of the fields of Powers.
ELECTRICAL, OPTICAL, PEAK = range(3)
_ROOT2 = math.sqrt(2.0)


@kernel
def outside(s1: float, s2: float, s3: float) -> tuple[float, float, float]:
    """The vector to a point from the nearest point of the cone."""
    squared = s2 * s2 + s3 * s3
    if s1 >= 0 and s1 * s1 >= 2 * squared:
        return 0.0, 0.0, 0.0
    radius = math.sqrt(squared)
    if _ROOT2 * s1 + radius <= 0:
        return s1, s2, s3
    depth = (_ROOT2 * radius - s1) / 3
    outward = _ROOT2 * depth / radius
    return -depth, outward * s2, outward * s3


@kernel
def list_pairs(state: np.ndarray, reach: float, pairs: np.ndarray) -> int:
    """Write the offsets in ``state`` of the pairs closer than ``reach``; return their number."""
    count = 0
    for i in range(0, len(state) - 1, 3):
        for j in range(0, i, 3):
            a, b, c = state[i] - state[j], state[i + 1] - state[j + 1], state[i + 2] - state[j + 2]
            pairs[count, 0], pairs[count, 1] = i, j
            count += a * a + b * b + c * c < reach * reach
    return count


@kernel
def energy(
    state: np.ndarray,
    criterion: int,
    weight: float,
    pairs: np.ndarray,
    count: int,
    gradient: np.ndarray,
) -> tuple[float, float]:
    """Fill ``gradient``; return the load's part of the energy and the springs' part."""
    last = len(state) - 1
    power = springs = 0.0
    gradient[last] = 0.0
    for i in range(0, last, 3):
        s1, s2, s3 = state[i], state[i + 1], state[i + 2]
        a, b, c = outside(s1, s2, s3)
        springs += a * a + b * b + c * c
        if criterion == ELECTRICAL:
            power += s1 * s1 + s2 * s2 + s3 * s3
            a, b, c = a + 2 * weight * s1, b + 2 * weight * s2, c + 2 * weight * s3
        elif criterion == OPTICAL:
            power += s1
            a += weight
        else:
            power += state[last]
            u, v, w = outside(state[last] - s1, s2, s3)
            springs += u * u + v * v + w * w
            gradient[last] += weight + u
            a, b, c = a - u, b + v, c + w
        gradient[i], gradient[i + 1], gradient[i + 2] = a, b, c
    # Unsigned indices spare Numba the test for a negative one.
    one, two = np.uint64(1), np.uint64(2)
    for n in range(count):
        p, q = np.uint64(pairs[n, 0]), np.uint64(pairs[n, 1])
        a, b = state[p] - state[q], state[p + one] - state[q + one]
        c = state[p + two] - state[q + two]
        apart = math.sqrt(a * a + b * b + c * c) + 1e-300
        overlap = max(1 - apart, 0.0)
        springs += overlap * overlap
        force = overlap / apart
        a, b, c = force * a, force * b, force * c
        gradient[p] -= a
        gradient[p + one] -= b
        gradient[p + two] -= c
        gradient[q] += a
        gradient[q + one] += b
        gradient[q + two] += c
    return weight * power, springs / 2


@kernel
def site_energies(
    state: np.ndarray, criterion: int, weight: float, sites: np.ndarray, out: np.ndarray
) -> None:
    """Move each site into the cone, and write what a sphere there adds to the energy.

    A site at one of the points does not feel that point.
    """
    last = len(state) - 1
    for n in range(len(sites)):
        s1, s2, s3 = sites[n, 0], sites[n, 1], sites[n, 2]
        a, b, c = outside(s1, s2, s3)
        s1, s2, s3 = s1 - a, s2 - b, s3 - c
        if criterion == PEAK:
            a, b, c = outside(state[last] - s1, s2, s3)
            s1, s2, s3, total = s1 + a, s2 - b, s3 - c, 0.0
        else:
            total = weight * (s1 if criterion == OPTICAL else s1 * s1 + s2 * s2 + s3 * s3)
        for i in range(0, last, 3):
            a, b, c = state[i] - s1, state[i + 1] - s2, state[i + 2] - s3
            squared = a * a + b * b + c * c
            if squared < 1 and state[i] != sites[n, 0]:
                overlap = 1 - math.sqrt(squared)
                total += overlap * overlap / 2
        sites[n, 0], sites[n, 1], sites[n, 2], out[n] = s1, s2, s3, total
