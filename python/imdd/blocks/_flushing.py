"""Blocks that may hold samples back, and still give them all when their input ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import blocks

from ._base import DONE, Block, HierBlock, whole_pages

Convert = Callable[[np.ndarray], np.ndarray]


class EndAwareBlock(Block):
    """A block that is called once more, with no items, when its one input has ended.

    A Python block cannot ask whether its input has ended, but it can ask a block that it knows:
    connect ``entry`` in front of it. It needs an output, or GNU Radio would not make that call.
    """

    def __init__(self, source: Any, result: Any, items: int) -> None:
        super().__init__([source], [result])
        self.entry = blocks.copy(np.dtype(source).itemsize)
        self.entry.set_min_output_buffer(0, whole_pages(items))

    def handle_forecast(self, wanted: int, ports: int) -> list[int]:
        return [0 if self.entry.detail().done() else 1]

    def input_ended(self) -> bool:
        """Whether all items have been consumed, and no more will come."""
        entry = self.entry
        return entry.detail().done() and self.gateway.nitems_read(0) == entry.nitems_written(0)


class FlushingBlock(HierBlock):
    """Passes the stream through ``convert``, and appends what ``finish`` returns.

    ``items`` is the size of the buffers. Tags keep their index.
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
        self.worker = _Worker(source, result, items, convert, finish)
        self.connect(self, self.worker.entry, self.worker, self)


class _Worker(EndAwareBlock):
    def __init__(
        self, source: Any, result: Any, items: int, convert: Convert, finish: Callable[[], Any]
    ) -> None:
        super().__init__(source, result, items)
        self.set_buffer(items)
        self._convert, self._finish = convert, finish
        self._ready, self._finished = np.empty(0, result), False

    def handle_forecast(self, wanted: int, ports: int) -> list[int]:
        return [0] if len(self._ready) else super().handle_forecast(wanted, ports)

    def general_work(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int:
        if not len(self._ready):
            if self._finished:
                return DONE
            if len(inputs[0]):
                self._ready = self._convert(inputs[0])
                self.gateway.consume_each(len(inputs[0]))
            elif self.input_ended():
                self._ready, self._finished = self._finish(), True
        count = min(len(self._ready), len(outputs[0]))
        outputs[0][:count], self._ready = self._ready[:count], self._ready[count:]
        return count
