"""Points to samples, at any real number of samples a symbol."""

from __future__ import annotations

import numpy as np

from ..dsp.jit import kernel
from ..dsp.waveform import basis

_PHASES = 4096


class Shaper:
    """At a whole ``sps``, the modulator's samples. At any other, the continuous waveform averaged
    under a triangle that reaches one sample each way: sampling its steps directly would move each
    by up to half a sample, and a sharper filter would make the intensity negative."""

    def __init__(self, sps: float) -> None:
        self.sps = sps
        # For each phase within a symbol: the weights of the symbol before, itself and the next.
        if sps.is_integer():
            self._table = np.zeros((int(sps), 9), np.float32)
            self._table[:, 3:6] = basis(int(sps)).T
        else:
            reach = _PHASES / sps
            triangle = 1 - np.abs(np.arange(-int(reach), int(reach) + 1)) / reach
            pulses = np.pad(basis(_PHASES), ((0, 0), (_PHASES, _PHASES)))
            smooth = np.array(
                [np.convolve(row, triangle / triangle.sum(), "same") for row in pulses]
            )
            parts = smooth.reshape(3, 3, _PHASES)[:, ::-1].transpose(2, 1, 0)
            self._table = np.ascontiguousarray(parts.reshape(_PHASES, 9), np.float32)

    def __call__(self, points: np.ndarray, first: float, out: np.ndarray) -> None:
        """Fill ``out`` from ``first`` samples after the start of ``points[1]`` on. The first and
        last of the float32 ``points`` are only neighbours."""
        _shape(points.reshape(-1), self._table, first, len(self._table) / self.sps, out)


@kernel
def _shape(
    points: np.ndarray, table: np.ndarray, first: float, step: float, out: np.ndarray
) -> None:
    phases, last = len(table), len(points) - 9
    symbol = int(first * step) // phases
    for n in range(len(out)):
        phase = int((first + n) * step) - symbol * phases
        if phase >= phases:
            symbol, phase = symbol + 1, phase - phases
        at, row = np.uint64(min(3 * symbol, last)), np.uint64(phase)
        value = np.float32(0.0)
        for k in range(9):
            value += points[at + np.uint64(k)] * table[row, k]
        out[n] = min(max(value, np.float32(0.0)), np.float32(1.0))
