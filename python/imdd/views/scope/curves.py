"""Measured error rates on top of their theory curves."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterable, Sequence

import numpy as np

from ...theory.intervals import Estimate
from .plot import COLOURS, Frame, Plot
from .qt import Qt, pg
from .traces import Trace

# Each axis's label, and the range that is shown at first.
AXES = {
    "ebn0_db": ("Eb/N0 (dB)", (0.0, 20.0)),
    "optical_snr_db": ("Average optical SNR (dB)", (-2.0, 12.0)),
    "peak_snr_db": ("Peak optical SNR (dB)", (0.0, 14.0)),
    "photons_per_bit": ("Photons per bit", (0.0, 50.0)),
    "rx_power_dbm": ("Received power (dBm)", (-30.0, -10.0)),
}
MEASURES = ("ber", "ser")
_DECADES = 8
_CURVE_POINTS = 57


class RatePlot(Plot):
    """``curves`` holds each trace's theory as (x, rate), once a thread has worked it out."""

    def __init__(self, title: str, axis: str, measure: str, sps: int = 8, modes: int = 1) -> None:
        super().__init__(title, AXES[axis][0], measure.upper())
        self._axis, self._measure, self._channel = axis, measure, (sps, modes)
        self._traces: Sequence[Trace] = ()
        self._span = AXES[axis][1]
        self._items: list[pg.PlotCurveItem] = []
        self._worker: threading.Thread | None = None
        self._solved: tuple[object, list[np.ndarray]] = (None, [])
        self._drawn: object = None
        self.curves: list[np.ndarray] = []
        ticks = [(-n, f"1e-{n}" if n else "1") for n in range(16)]
        self.plotItem.getAxis("left").setTicks([ticks, []])
        self.plotItem.showGrid(True, True, 0.12)
        self.setMinimumSize(380, 340)
        self.set_home(self._span, (-_DECADES, 0))

    def set_traces(self, traces: Sequence[Trace]) -> None:
        """Draw the theory of these."""
        self._traces = tuple(traces)

    @property
    def has_theory(self) -> bool:
        """Whether the curves on show are those of the present traces."""
        return self._drawn == (self._traces, self._span)

    def show_rates(
        self, rates: Iterable[tuple[int, float, Estimate]], text: Sequence[tuple[str, str]]
    ) -> None:
        """Show each (index of the trace, x, estimate), and the lines of ``text``."""
        bars = []
        for index, x, estimate in rates:
            rate = getattr(estimate, self._measure)
            if rate is not None:
                low, high = map(_decades, getattr(estimate, f"{self._measure}_interval"))
                bars.append((x, _decades(rate) if rate else None, low, high, colour_of(index)))
                self._include(x)
        self._update_theory()
        self.show_frame(Frame(bars=bars, text=text))

    def _include(self, x: float) -> None:
        low, high = self._span
        if not low <= x <= high:
            self._span = (min(low, 5 * math.floor(x / 5)), max(high, 5 * math.ceil(x / 5)))
            self.set_home(self._span, (-_DECADES, 0))

    def _update_theory(self) -> None:
        """A curve for many points takes seconds, which the window must not wait for."""
        wanted = (self._traces, self._span)
        solved, curves = self._solved
        if solved != wanted and not (self._worker and self._worker.is_alive()):
            self._worker = threading.Thread(target=self._solve, args=wanted, daemon=True)
            self._worker.start()
        if solved == wanted != self._drawn:
            self._drawn, self.curves = solved, curves
            for item in self._items:
                self.removeItem(item)
            self._items = [
                pg.PlotCurveItem(
                    x,
                    np.log10(np.maximum(rate, 1e-30)),
                    pen=pg.mkPen(colour_of(n), style=Qt.DashLine if trace.code else Qt.SolidLine),
                    antialias=True,
                )
                for n, (trace, (x, rate)) in enumerate(zip(self._traces, curves, strict=True))
            ]
            for item in self._items:
                self.addItem(item)

    def _solve(self, traces: Sequence[Trace], span: tuple[float, float]) -> None:
        curves = []
        for trace in traces:
            points = []
            for x in np.linspace(*span, _CURVE_POINTS).tolist():
                if x <= 0 and self._axis == "photons_per_bit":
                    continue
                rate = trace.theory(self._axis, x, *self._channel)[self._measure]
                if rate is None:
                    break
                points.append((x, rate))
                if rate < 1e-16:
                    break
            curves.append(np.reshape(points, (-1, 2)).T)
        self._solved = ((traces, span), curves)


def colour_of(index: int) -> str:
    """The colour of a trace."""
    return COLOURS[index % len(COLOURS)]


def describe(estimate: Estimate) -> list[str]:
    """A line for each rate, with its interval."""
    return str(estimate).split(", ") if estimate.ser_interval or estimate.ber_interval else []


def _decades(rate: float) -> float:
    return math.log10(max(rate, 1e-30))
