"""Keeping matplotlib's 3-D axes usable where two matplotlibs are installed."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path


def use_matching_toolkits() -> None:
    """Take ``mpl_toolkits`` from beside the matplotlib that is imported.

    Debian's package binds that name to its own folder as Python starts. A newer matplotlib from
    pip then gets the old 3-D code, which fails to import, and is left with no "3d" projection.
    """
    toolkits, spec = sys.modules.get("mpl_toolkits"), importlib.util.find_spec("matplotlib")
    if toolkits is None or spec is None or spec.origin is None:
        return
    beside = Path(spec.origin).parents[1] / "mpl_toolkits"
    if not beside.is_dir() or list(toolkits.__path__)[:1] == [str(beside)]:
        return
    toolkits.__path__ = [str(beside), *toolkits.__path__]
    if "matplotlib.projections" in sys.modules:
        from matplotlib.projections import register_projection
        from mpl_toolkits.mplot3d import Axes3D

        register_projection(Axes3D)
