"""How a constellation variable reads on Companion's canvas."""

from __future__ import annotations

from ..constellation import Constellation


class _Named(Constellation):
    def __str__(self) -> str:
        return self.name


def on_canvas(c: Constellation) -> Constellation:
    """The same constellation, which prints as its name: a block has room for 14 letters."""
    return _Named(c.points, c.name, c.description, c.notes, c.path)
