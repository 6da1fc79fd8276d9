"""Samples to symbols."""

from __future__ import annotations

import numpy as np

from ..constellation import ConstellationLike, load
from ..dsp.detection import NearestPoint
from ..dsp.waveform import DEFAULT_SPS
from ._base import RateBlock, buffer_symbols


class demodulator(RateBlock):
    """``sps`` floats in, the label of the likeliest point out.

    A tie goes to the lowest label. A symbol with a NaN or infinite sample gives label 0.
    """

    def __init__(
        self, constellation: ConstellationLike, sps: int = DEFAULT_SPS, *, symbol_rate: float = 0.0
    ) -> None:
        constellation = load(constellation)
        decide = NearestPoint(constellation, sps)
        super().__init__(np.float32, np.uint8, take=decide.sps)
        self.constellation, self._decide = constellation, decide
        self.set_buffer(2 * buffer_symbols(sps, symbol_rate))

    def process(self, items: np.ndarray, out: np.ndarray) -> None:
        self._decide(items, out)
