"""The impairments of real converters and amplifiers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import gr

from ..dsp.waveform import DEFAULT_SPS
from ..link.impairments import IMPAIRMENTS, FrontEnd
from ._base import Block, buffer_symbols


class front_end(Block):
    """Puts a float stream through filters, gain, echo, a second clock, a converter and dropouts.

    The keywords are those of ``link.impairments.Impairments``. Each has a setter that works while
    running, such as ``set_gain_db``. The input has ``sps`` samples a symbol and the output
    ``output_sps`` (the same if None or 0). Tags are not passed on, and the last 64 samples or so
    of a finite stream stay in the filters.
    """

    def __init__(
        self,
        sps: float = DEFAULT_SPS,
        output_sps: float | None = None,
        seed: int = 0,
        *,
        symbol_rate: float = 0.0,
        **impairments: Any,
    ) -> None:
        super().__init__([np.float32], [np.float32])
        self.chain = FrontEnd(sps, output_sps, seed, **impairments)
        self._ratio = self.chain.output_sps / self.chain.sps
        self._ready, self._taken = np.zeros(0, np.float32), 0
        self.set_relative_rate(self._ratio)
        self.set_tag_propagation_policy(gr.TPP_DONT)
        rate = self.chain.output_sps
        self.set_buffer(int(rate * buffer_symbols(rate, symbol_rate)))

    def general_work(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int:
        out = outputs[0]
        if not self._taken:
            self._taken = min(len(inputs[0]), max(1, int(len(out) / self._ratio)))
            self._ready = self.chain.push(inputs[0][: self._taken])
        count = min(len(out), len(self._ready))
        out[:count], self._ready = self._ready[:count], self._ready[count:]
        # The input is kept until its output has gone, or the end of a stream would cut that off.
        if not len(self._ready):
            self.gateway.consume_each(self._taken)
            self._taken = 0
        return count


def _setter(name: str) -> Callable[[front_end, Any], None]:
    def set_impairment(self: front_end, value: Any) -> None:
        self.chain.change(**{name: value})

    set_impairment.__doc__ = f"Change ``{name}``, also while running."
    return set_impairment


for _name in IMPAIRMENTS:
    setattr(front_end, f"set_{_name}", _setter(_name))
