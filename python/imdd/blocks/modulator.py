"""Symbols to samples."""

from __future__ import annotations

import numpy as np

from ..constellation import ConstellationLike, load
from ..dsp.waveform import DEFAULT_SPS, Modulator
from ._base import RateBlock, buffer_symbols


class modulator(RateBlock):
    """One byte in, ``sps`` nonnegative floats out. A byte that is no label gives ``sps`` zeros."""

    def __init__(
        self, constellation: ConstellationLike, sps: int = DEFAULT_SPS, *, symbol_rate: float = 0.0
    ) -> None:
        constellation = load(constellation)
        modulate = Modulator(constellation, sps)
        super().__init__(np.uint8, np.float32, give=modulate.sps)
        self.constellation, self._modulate = constellation, modulate
        self.set_buffer(modulate.sps * buffer_symbols(sps, symbol_rate))

    def process(self, items: np.ndarray, out: np.ndarray) -> None:
        self._modulate(items, out)
