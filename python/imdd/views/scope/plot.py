"""A pyqtgraph plot that is cheap to refresh.

Painting a scene runs much Python, during which no block can start its work. So the scene holds only
what seldom changes, and is kept as a picture; each frame copies that and draws the data on top.
"""

from __future__ import annotations

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..figure import series_style
from .pixels import move_dots, place_points
from .qt import Qt, QtCore, QtGui, application, pg, sip

COLOURS = tuple(series_style(index)["color"] for index in range(6))
INK, FAINT = "#202020", "#b4b4b4"
_DOT_COLOURS = np.array([0xFF000000 | int(colour[1:], 16) for colour in COLOURS], np.uint32)
_MARGIN = 8


@dataclass(frozen=True)
class Frame:
    """What is drawn on top of the scene, in the units of the axes.

    ``dots`` is 2×N, with an index into COLOURS for each in ``shades``. ``lines`` is 2×K×N: K lines
    of N points. ``bars`` are (x, y or None, low, high, colour), ``text`` is (line, colour),
    and goes under the plot.
    """

    dots: np.ndarray | None = None
    shades: np.ndarray | None = None
    lines: np.ndarray | None = None
    bars: Sequence[tuple[float, float | None, float, float, str]] = ()
    text: Sequence[tuple[str, str]] = ()


class Plot(pg.PlotWidget):
    """The wheel zooms and dragging pans; a double click goes back to the automatic range."""

    def __init__(
        self, title: str, x_label: str = "", y_label: str = "", opacity: int = 255
    ) -> None:
        application()
        super().__init__(background="w", enableMenu=False)
        self.box = self.plotItem.getViewBox()
        self.frame, self.frames_painted, self._text_lines = Frame(), 0, 0
        self._home: tuple[Any, Any] = ((0.0, 1.0), (0.0, 1.0))
        self._zoomed, self._stale = False, True
        colour = QtGui.QColor(COLOURS[0])
        colour.setAlpha(opacity)
        self._pen = QtGui.QPen(colour, 0)
        self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(1, 1, _MARGIN, 1)
        self.plotItem.setTitle(html.escape(title), color=INK, size="10pt")
        # A title would otherwise set the least width of the plot.
        self.plotItem.titleLabel.updateMin = lambda: None
        self.plotItem.titleLabel.setMinimumWidth(0)
        for side, label in (("bottom", x_label), ("left", y_label)):
            axis = self.plotItem.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(textFillLimits=[(0, 0.55)])
            axis.setPen("#707070")
            axis.setTextPen(INK)
            axis.setLabel(label, color=INK)
        self.setMinimumSize(240, 210)
        self.setAntialiasing(True)
        self.viewport().setAttribute(Qt.WA_OpaquePaintEvent)
        self.scene().changed.connect(self._scene_changed)
        self.box.sigRangeChangedManually.connect(self._user_zoomed)

    def show_frame(self, frame: Frame) -> None:
        """Paint ``frame`` as soon as Qt is idle. One that was not painted yet is dropped."""
        self.frame = frame
        if len(frame.text) > self._text_lines:
            self._text_lines = len(frame.text)
            below = self._text_lines * self.fontMetrics().height() + _MARGIN
            self.plotItem.layout.setContentsMargins(1, 1, _MARGIN, below)
        self.viewport().update()

    def set_home(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        """Show this range, unless the user has zoomed."""
        self._home = (x, y)
        if not self._zoomed:
            self.box.setRange(xRange=x, yRange=y, padding=0)
            self._stale = True

    def follow(self, x: tuple[float, float], low: float, high: float) -> None:
        """Keep ``low`` to ``high`` in view, moving the axis only when they leave it or shrink."""
        span = high - low or abs(high) or 1.0
        bottom, top = self._home[1]
        if x != self._home[0] or low < bottom or high > top or top - bottom > 2.5 * span:
            self.set_home(x, (low - 0.15 * span, high + 0.25 * span))

    def to_pixels(self, xy: np.ndarray) -> np.ndarray:
        """Points 2×… in the units of the axes, as positions in the widget."""
        pixels = np.empty((xy[0].size, 2))
        place_points(np.ascontiguousarray(xy, float).reshape(2, -1), self._view, pixels)
        return pixels.T.reshape(xy.shape)

    def decorate(self, painter: Any) -> None:
        """For a subclass: paint what changes only with the scene."""

    def sizeHint(self) -> Any:
        return self.minimumSize() + QtCore.QSize(50, 110)

    def mouseDoubleClickEvent(self, event: Any) -> None:
        self._zoomed = False
        self.set_home(*self._home)

    def paintEvent(self, event: Any) -> None:
        ratio, size = self.devicePixelRatioF(), self.viewport().size()
        shape = (int(size.height() * ratio + 0.999), int(size.width() * ratio + 0.999))
        if self._stale or shape != self._backdrop.shape:
            self._paint_scene(shape, ratio)
        frame, painter = self.frame, QtGui.QPainter(self.viewport())
        if frame.dots is not None and frame.shades is not None:
            self._put_dots(frame.dots, frame.shades, ratio)
        painter.drawImage(0, 0, self._image)
        self._draw_text(painter, frame.text)
        painter.setClipRect(self._inside)
        if frame.lines is not None:
            self._draw_lines(painter, frame.lines)
        if frame.bars:
            self._draw_bars(painter, frame.bars)
        painter.end()
        self.frames_painted += 1

    def _scene_changed(self, regions: Any) -> None:
        self._stale = True
        self.viewport().update()

    def _user_zoomed(self, axes: Any) -> None:
        self._zoomed = True

    def _paint_scene(self, shape: tuple[int, int], ratio: float) -> None:
        pixels = np.full(shape, 0xFFFFFFFF, np.uint32)
        image = QtGui.QImage(
            sip.voidptr(pixels.ctypes.data), shape[1], shape[0], QtGui.QImage.Format_RGB32
        )
        image.setDevicePixelRatio(ratio)
        painter = QtGui.QPainter(image)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        self.render(painter, QtCore.QRectF(self.viewport().rect()), self.viewport().rect())
        place = self.box.childGroup.sceneTransform() * self.viewportTransform()
        self._view = np.array([[place.m11(), place.dx()], [place.m22(), place.dy()]])
        self._inside = self.mapFromScene(self.box.sceneBoundingRect()).boundingRect()
        self._inside &= self.viewport().rect()
        painter.setClipRect(self._inside)
        self.decorate(painter)
        painter.end()
        self._image, self._pixels, self._backdrop = image, pixels, pixels.copy()
        self._dotted, self._stale = np.zeros((0, 2), np.intp), False

    def _put_dots(self, dots: np.ndarray, shades: np.ndarray, ratio: float) -> None:
        colours, edges = _DOT_COLOURS.take(shades, mode="wrap"), np.array(self._inside.getCoords())
        self._dotted = move_dots(
            *(np.ascontiguousarray(dots, float), colours, self._view * ratio, edges * ratio),
            *(round(2 * ratio), self._backdrop, self._pixels, self._dotted),
        )

    def _draw_lines(self, painter: Any, lines: np.ndarray) -> None:
        count, length = lines.shape[1:]
        polygon = pg.functions.create_qpolygonf(count * length)
        pg.functions.ndarray_from_qpolygonf(polygon)[:] = self.to_pixels(lines.reshape(2, -1)).T
        painter.setPen(self._pen)
        for first in range(0, count * length, length):
            painter.drawPolyline(polygon.mid(first, length))

    def _draw_bars(self, painter: Any, bars: Sequence[Any]) -> None:
        """A point with its interval; without a point, a triangle under the upper end."""
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        places = [[[bar[0]] * 3 for bar in bars], [[bar[1] or 0, *bar[2:4]] for bar in bars]]
        xs, ys = self.to_pixels(np.array(places)).tolist()
        for (x, *_), (y, low, high), bar in zip(xs, ys, bars, strict=True):
            colour = QtGui.QColor(bar[4])
            painter.setPen(QtGui.QPen(colour, 1))
            painter.setBrush(Qt.NoBrush if bar[1] is None else colour)
            if bar[1] is None:
                corners = ((x - 4, high), (x + 4, high), (x, high + 8))
                painter.drawPolygon(*(QtCore.QPointF(*corner) for corner in corners))
                continue
            painter.drawEllipse(QtCore.QPointF(x, y), 3, 3)
            if low - high > 4:
                ends = ((x, low, x, high), (x - 3, low, x + 3, low), (x - 3, high, x + 3, high))
                painter.drawLines([QtCore.QLineF(*line) for line in ends])

    def _draw_text(self, painter: Any, text: Sequence[tuple[str, str]]) -> None:
        step = self.fontMetrics().height()
        top = self.viewport().height() - step * self._text_lines - _MARGIN
        for row, (line, colour) in enumerate(text):
            painter.setPen(QtGui.QColor(colour))
            painter.drawText(_MARGIN, top + step * row + self.fontMetrics().ascent(), line)
