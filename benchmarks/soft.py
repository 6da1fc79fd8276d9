"""Max-log LLRs of 16 points at sps 8 against NumPy, both on one core; and a coded flowgraph."""

from __future__ import annotations

from functools import partial

import numpy as np
from gnuradio import imdd
from gnuradio.imdd.dsp.waveform import basis
from harness import rate, side_by_side

NAME, N0, SPS, SYMBOLS, BATCH = "c16-electrical", 0.1, 8, 2_000_000, 4000
POINTS, TAPS = imdd.load(NAME).points.astype(np.float32), (basis(SPS).T / SPS).astype(np.float32)
ONES = (np.arange(16) >> np.arange(4)[::-1, None] & 1) == 1


def numpy_llrs(y: np.ndarray) -> np.ndarray:
    """The usual way to write it: distances by broadcasting, in float32 and in batches."""
    out = []
    for batch in y.reshape(-1, BATCH, SPS):
        squares = np.square((batch @ TAPS)[:, None] - POINTS).sum(axis=2)
        out.append([squares[:, ~bit].min(axis=1) - squares[:, bit].min(axis=1) for bit in ONES])
    return np.hstack(out).T / N0


if __name__ == "__main__":
    y = imdd.add_awgn(imdd.modulate(NAME, np.random.default_rng(0).integers(0, 16, SYMBOLS)), N0)
    ours = partial(imdd.soft_demodulate, NAME, y, n0=N0, method="max-log")
    side_by_side(
        "max-log against NumPy",
        "Msymbol/s",
        lambda: rate(SYMBOLS, ours),
        lambda: rate(SYMBOLS, lambda: numpy_llrs(y)),
    )
    print(f"largest difference: {np.abs(ours() - numpy_llrs(y)).max():.1e}")
    print(f"exact LLRs: {rate(SYMBOLS, partial(ours, method='exact')):.0f} Msymbol/s")
    *_, result = imdd.ber(NAME, ebn0_db=[9, 10], code="cc", symbols=2e7)
    print(f"coded flowgraph: {result.bits / result.seconds / 1e6:.0f} Mbit/s of information")
