"""A block that may hold samples back, and still gives them all when its input ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import blocks

from ._base import DONE, Block, HierBlock

Convert = Callable[[np.ndarray], np.ndarray]


class FlushingBlock(HierBlock):
    """Passes the stream through ``convert``, and appends what ``finish`` returns.

    Tags keep their index. A Python block cannot ask whether its input has ended, but it can ask
    a block that it knows; hence the copy in front.
    """

    def __init__(
        self,
        source: Any,
        result: Any,
        convert: Convert,
        finish: Callable[[], np.ndarray],
        items: int,
    ) -> None:
        super().__init__([source], [result])
        entry = blocks.copy(np.dtype(source).itemsize)
        entry.set_min_output_buffer(0, items)
        self.worker = _Worker(entry, source, result, convert, finish)
        self.worker.set_buffer(items)
        self.connect(self, entry, self.worker, self)


class _Worker(Block):
    def __init__(
        self,
        entry: Any,
        source: Any,
        result: Any,
        convert: Convert,
        finish: Callable[[], np.ndarray],
    ) -> None:
        super().__init__([source], [result])
        self._entry, self._convert, self._finish = entry, convert, finish
        self._ready, self._finished = np.empty(0, result), False

    def handle_forecast(self, wanted: int, ports: int) -> list[int]:
        return [0 if len(self._ready) or self._entry.detail().done() else 1]

    def general_work(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int:
        if not len(self._ready):
            if self._finished:
                return DONE
            if len(inputs[0]):
                self._ready = self._convert(inputs[0])
                self.gateway.consume_each(len(inputs[0]))
            elif self._entry.detail().done() and self._has_read_all():
                self._ready, self._finished = self._finish(), True
        count = min(len(self._ready), len(outputs[0]))
        outputs[0][:count], self._ready = self._ready[:count], self._ready[count:]
        return count

    def _has_read_all(self) -> bool:
        return self.gateway.nitems_read(0) == self._entry.nitems_written(0)
