"""Elementary functions on SIMD vectors, good to a few float32 roundings.

The coefficients are Chebyshev interpolants, lowest power first.
"""

from __future__ import annotations

import math
from typing import Any

from .jit import inlined
from .simd import as_floats, as_words, fma, select, to_floats, to_words

_ONE_BITS, _ROOT_HALF_BITS = 0x3F800000, 0x3F3504F3
_LN2 = math.log(2.0)
# ln(1 + f) / f for 1 + f in [√½, √2]
_LOG = (
    0.999999968,
    -0.500003751,
    0.33334606,
    -0.24968907,
    0.199133479,
    -0.172782061,
    0.161262479,
    -0.0989535074,
)
# sin(πt/2) / t and cos(πt/2), in powers of t² for |t| ≤ 1
_SIN = (1.57079632, -0.64596376, 0.0796899183, -0.00467414384, 0.000151671704)
_COS = (0.999999953, -1.2336982, 0.253650674, -0.0208105152, 0.000858134467)
# (2^−f − 1) / f for f in [0, 1]
_EXP = (-0.693147175, 0.240226091, -0.0554992296, 0.00959703519, -0.00129163688, 0.00011491995)


@inlined
def cubic(x: Any, c0: float, c1: float, c2: float, c3: Any) -> Any:
    """c0 + c1·x + c2·x² + c3·x³."""
    return fma(fma(fma(c3, x, c2), x, c1), x, c0)


@inlined
def log(x: Any) -> Any:
    """ln x for positive, normal x. Exactly 0 at 1, and never positive below it."""
    shifted = as_words(x) + (_ONE_BITS - _ROOT_HALF_BITS)
    exponent = to_floats((shifted >> 23) - 127)
    f = as_floats((shifted & 0x7FFFFF) + _ROOT_HALF_BITS) - 1.0
    low = cubic(f, _LOG[0], _LOG[1], _LOG[2], _LOG[3])
    high = cubic(f, _LOG[4], _LOG[5], _LOG[6], _LOG[7])
    square = f * f
    return fma(fma(high, square * square, low), f, exponent * _LN2)


@inlined
def exp_of_minus(x: Any) -> Any:
    """e^−x for x ≥ 0. Beyond 80, and for NaN, it stays at e^−80."""
    halvings = select(x < 80.0, x, 80.0) * (1 / _LN2)
    whole = to_words(halvings)
    f = halvings - to_floats(whole)
    series = cubic(f, _EXP[0], _EXP[1], _EXP[2], fma(fma(_EXP[5], f, _EXP[4]), f, _EXP[3]))
    return as_floats(as_words(fma(series, f, 1.0)) - (whole << 23))


@inlined
def quarter_turns(t: Any) -> tuple[Any, Any]:
    """cos(πt/2) and sin(πt/2) for |t| ≤ 1."""
    square = t * t
    cosine = cubic(square, _COS[0], _COS[1], _COS[2], fma(_COS[4], square, _COS[3]))
    sine = cubic(square, _SIN[0], _SIN[1], _SIN[2], fma(_SIN[4], square, _SIN[3]))
    return cosine, sine * t
