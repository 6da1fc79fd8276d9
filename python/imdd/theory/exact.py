"""Exact error rates of nearest-point decisions on AWGN, for any constellation at any SNR.

Follow the straight line from the sent point to the received one. Each face between decision
regions that it crosses changes the number of wrong bits by a known step, so the BER is the sum
over faces of that step times the chance of crossing; the SER is the sum over the sent point's own
faces. In polar coordinates on a face at height h (in σ) the radial integral is elementary, which
leaves one smooth integral around the rim:

    P(cross) = (h / 2π) ∮ [Q(R₀)/R₀ − Q(R)/R] dφ,

with R the distance to the rim and R₀ the least distance to the face.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ..constellation import Constellation, ConstellationLike, load
from ..constellation.labels import hamming_distances
from ..dsp.jit import kernel
from .bounds import ErrorRates
from .snr import dimension_sigma
from .voronoi import Faces, along, faces

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
# A term whose R² exceeds the leading term's by this much is below 1e-13 of it.
_NEGLIGIBLE = 60.0
# Q(40) underflows.
_HORIZON = 40.0
# With more noise than this, in spans of the constellation, the faces lose digits; but the rates
# then differ from those of guessing by a term in 1/σ alone.
_MOST_NOISE = 1e4


def exact_error_rates(c: ConstellationLike, n0: float) -> ErrorRates:
    """SER and BER of the ML demodulator, to about eight digits, down to 1e-300.

    Of coincident points the lowest label is always decided, as in ``demodulator``.

    >>> f"{exact_error_rates('ook', n0=0.05).ber:.4e}"
    '7.8270e-04'
    """
    c = load(c)
    points, labels, cell_of, size = _distinct(c)
    sigma = min(dimension_sigma(n0) / size, _MOST_NOISE)
    guessing = 1 - sigma / (dimension_sigma(n0) / size)
    # Rounded up, so that a sweep of SNRs shares one set of faces.
    rim = _faces(c, 256.0 ** math.ceil(math.log(4 + _HORIZON * sigma, 256)))
    wrong_bits = hamming_distances(len(c)) if c.has_bit_labels else None
    symbol_errors, bit_errors = float(len(c) - len(points)), 0.0
    for cell, label in enumerate(labels):
        # Wrong bits in each region, summed over the labels that share this point.
        if wrong_bits is None:
            cost = (labels != label).astype(float)
        else:
            cost = wrong_bits[cell_of == cell].sum(axis=0, dtype=float)[labels]
        leaving, added = _crossings(points[cell], cell, cost, sigma, *rim)
        symbol_errors += leaving
        bit_errors += cost[cell] + added
    ser, ber = symbol_errors / len(c), float(bit_errors) / (len(c) * c.bits_per_symbol)
    ser, ber = ser + guessing * (1 - 1 / len(c) - ser), ber + guessing * (0.5 - ber)
    return ErrorRates(ser, ber if c.has_bit_labels else None)


@lru_cache(maxsize=32)
def _distinct(c: Constellation) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """The distinct points scaled to a span of about 1, their lowest labels, each label's point
    and the scale."""
    points, labels, cell_of = np.unique(c.points, axis=0, return_index=True, return_inverse=True)
    size = 2.0 ** math.ceil(math.log2(np.ptp(points, axis=0).max()))
    return np.ascontiguousarray(points / size), labels, cell_of.ravel(), size


@lru_cache(maxsize=32)
def _faces(c: Constellation, reach: float) -> Faces:
    return faces(_distinct(c)[0], reach)


@kernel
def _crossings(
    sent: np.ndarray,
    cell: int,
    cost: np.ndarray,
    sigma: float,
    pairs: np.ndarray,
    frames: np.ndarray,
    corners: np.ndarray,
    ends: np.ndarray,
) -> tuple[float, float]:
    """The chance of leaving the sent point's region, and the expected rise in ``cost``."""
    own_height = np.inf
    for f in range(len(pairs)):
        if cell in (pairs[f, 0], pairs[f, 1]):
            own_height = min(own_height, abs(along(sent, frames[f, 0], frames[f, 1])) / sigma)
    horizon = min(_HORIZON**2, own_height**2 + _NEGLIGIBLE)
    leaving = added = 0.0
    for f in range(len(pairs)):
        middle, step = frames[f, 0], cost[pairs[f, 1]] - cost[pairs[f, 0]]
        own = cell in (pairs[f, 0], pairs[f, 1])
        height = along(middle, sent, frames[f, 1]) / sigma
        if (own or step != 0) and 0 < height**2 < horizon:
            x, y = along(sent, middle, frames[f, 2]), along(sent, middle, frames[f, 3])
            chance = _crossing(abs(height), corners[ends[f] : ends[f + 1]], x, y, sigma, horizon)
            leaving += chance if own else 0.0
            added += chance * (step if height > 0 else -step)
    return leaving, added


@kernel
def _edge(
    polygon: np.ndarray, n: int, x: float, y: float, sigma: float
) -> tuple[float, float, float]:
    """Edge n seen from (x, y), in σ: its line's signed distance, and its ends along that line."""
    x0, y0 = (polygon[n - 1, 0] - x) / sigma, (polygon[n - 1, 1] - y) / sigma
    x1, y1 = (polygon[n, 0] - x) / sigma, (polygon[n, 1] - y) / sigma
    length = math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2)
    # An edge as short as the rounding of its ends has no direction.
    if length <= 1e-11 * (abs(x0) + abs(y0)):
        return 0.0, np.inf, np.inf
    return (
        (x0 * y1 - x1 * y0) / length,
        (x0 * (x1 - x0) + y0 * (y1 - y0)) / length,
        (x1 * (x1 - x0) + y1 * (y1 - y0)) / length,
    )


@kernel
def _tail_over_radius(squared: float) -> float:
    radius = math.sqrt(squared)
    return math.erfc(radius * 0.5**0.5) / (2 * radius)


@kernel
def _crossing(
    height: float, polygon: np.ndarray, x: float, y: float, sigma: float, horizon: float
) -> float:
    """P(cross) for a polygon whose plane is nearest the sent point at (x, y)."""
    turn, gap = 0.0, np.inf
    for n in range(len(polygon)):
        p, t0, t1 = _edge(polygon, n, x, y, sigma)
        gap = min(gap, p * p + max(t0, -t1, 0.0) ** 2)
        if p != 0:
            turn += math.atan(t1 / p) - math.atan(t0 / p)
    # The rim turns once around (x, y) if that is inside, and not at all if it is outside.
    nearest = height**2 + (0.0 if turn > np.pi else gap)
    if nearest >= horizon:
        return 0.0
    total = turn * _tail_over_radius(nearest)
    for n in range(len(polygon)):
        p, t0, t1 = _edge(polygon, n, x, y, sigma)
        if p != 0:
            both = _rim(height, abs(p), max(t0, 0.0), t1, horizon) + _rim(
                height, abs(p), max(-t1, 0.0), -t0, horizon
            )
            total -= both if p > 0 else -both
    return height * total / (2 * np.pi)


@kernel
def _rim(height: float, p: float, t0: float, t1: float, horizon: float) -> float:
    """∫ Q(R)/R dφ from t0 ≥ 0 to t1 along a line at distance p, by t = p·sinh u in panels."""
    t1 = min(t1, math.sqrt(max(horizon - height**2 - p * p, 0.0)))
    if t1 <= t0:
        return 0.0
    u = math.asinh(t0 / p)
    last, total = min(math.asinh(t1 / p), u + 30.0), 0.0
    while u < last:
        # A panel spans at most 0.6 in u, and a fall of e² in the Gaussian.
        end = min(last, u + 0.6, math.asinh(math.sqrt(math.sinh(u) ** 2 + 4 / (p * p))))
        end = max(end, u + 1e-6) if end < last else last
        for n in range(len(_NODES)):
            stretch = math.cosh((u + end + (end - u) * _NODES[n]) / 2)
            value = _tail_over_radius(height**2 + (p * stretch) ** 2) / stretch
            total += _WEIGHTS[n] * (end - u) / 2 * value
        u = end
    return total
