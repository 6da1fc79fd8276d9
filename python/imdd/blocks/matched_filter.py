"""Samples to points in signal space."""

from __future__ import annotations

import numpy as np

from ..dsp.detection import MatchedFilter
from ..dsp.waveform import DEFAULT_SPS
from ._base import RateBlock, buffer_symbols


class matched_filter(RateBlock):
    """``sps`` floats in, one vector (s1, s2, s3) out. A NaN sample spoils its own symbol only."""

    def __init__(self, sps: int = DEFAULT_SPS, *, symbol_rate: float = 0.0) -> None:
        matched = MatchedFilter(sps)
        super().__init__(np.float32, (np.float32, 3), take=matched.sps)
        self._filter = matched
        # A buffer is whole pages and whole items; other sizes draw a warning on standard output.
        self.set_buffer(-(-buffer_symbols(sps, symbol_rate) // 16384) * 16384)

    def process(self, items: np.ndarray, out: np.ndarray) -> None:
        self._filter(items, out)
