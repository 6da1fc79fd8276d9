"""The paper's baseband channel."""

from __future__ import annotations

import numpy as np

from ..constellation import ConstellationLike, load
from ..dsp.noise import sample_sigma
from ..dsp.random import add_normals, stream_key
from ..dsp.waveform import DEFAULT_SPS, require_sps
from ..errors import InputError
from ..theory.snr import n0_from_snr
from ._base import RateBlock, buffer_symbols


class awgn_channel(RateBlock):
    """Adds Gaussian noise of variance sps·N0/2 to each float.

    Give ``n0``, or one of the three SNRs with the ``constellation`` that it refers to. Each has a
    setter that works while running. The noise depends on ``seed`` and the sample's index alone;
    ``start`` is the first index. NaN and infinity pass through.
    """

    def __init__(
        self,
        n0: float | None = None,
        sps: int = DEFAULT_SPS,
        seed: int = 0,
        *,
        constellation: ConstellationLike | None = None,
        ebn0_db: float | None = None,
        optical_snr_db: float | None = None,
        peak_snr_db: float | None = None,
        symbol_rate: float = 0.0,
        start: int = 0,
    ) -> None:
        super().__init__(np.float32, np.float32, start=start)
        self.constellation = None if constellation is None else load(constellation)
        self.sps = require_sps(sps, self.constellation)
        self._key = stream_key(seed, "awgn")
        levels = {
            "n0": n0,
            "ebn0_db": ebn0_db,
            "optical_snr_db": optical_snr_db,
            "peak_snr_db": peak_snr_db,
        }
        given = [name for name, level in levels.items() if level is not None]
        if len(given) != 1:
            raise InputError(f"awgn_channel takes exactly one of {', '.join(levels)}")
        getattr(self, f"set_{given[0]}")(levels[given[0]])
        self.set_buffer(self.sps * buffer_symbols(sps, symbol_rate))

    def set_n0(self, n0: float) -> None:
        """Set the noise density; each dimension of the matched filter gets variance N0/2."""
        self._sigma = sample_sigma(n0, self.sps)
        self.n0 = float(n0)

    def set_ebn0_db(self, ebn0_db: float) -> None:
        """Set the electrical SNR."""
        self._set_snr("ebn0_db", ebn0_db)

    def set_optical_snr_db(self, optical_snr_db: float) -> None:
        """Set the average optical SNR."""
        self._set_snr("optical_snr_db", optical_snr_db)

    def set_peak_snr_db(self, peak_snr_db: float) -> None:
        """Set the peak optical SNR."""
        self._set_snr("peak_snr_db", peak_snr_db)

    def _set_snr(self, axis: str, snr_db: float) -> None:
        if self.constellation is None:
            raise InputError(f"{axis} refers to a constellation's power: give constellation= too")
        self.set_n0(n0_from_snr(self.constellation, snr_db, axis))

    def process(self, items: np.ndarray, out: np.ndarray) -> None:
        add_normals(items, self._sigma, self._key, self.position, out)
