"""CSV for waveform generators."""

from __future__ import annotations

import numpy as np

from ..address import Endpoint
from .base import FileWriter, require_rate


class CsvWriter(FileWriter):
    """A header and rows of time and value; or values alone, as many generators want them."""

    def __init__(self, endpoint: Endpoint) -> None:
        self._rate = None if endpoint.values_only else require_rate(endpoint)
        self._separator = "\t" if endpoint.target.lower().endswith(".tsv") else ","
        super().__init__(endpoint)

    def append(self, samples: np.ndarray) -> None:
        # Nine digits give back a float32 exactly.
        row, numbers = "%.9g\n", samples
        if self._rate:
            if not self.length:
                self.file.write(f"time_s{self._separator}amplitude\n".encode())
            times = (self.length + np.arange(len(samples))) / self._rate
            row, numbers = f"%.12g{self._separator}{row}", np.column_stack([times, samples])
        self.file.write((row * len(samples) % tuple(numbers.ravel().tolist())).encode())
