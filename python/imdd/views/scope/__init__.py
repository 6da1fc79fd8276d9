"""Live displays on pyqtgraph: sinks whose ``widget`` docks in a Qt window, and the scope.

Names are imported on first use, because Companion imports this package whenever it checks a block.
"""

from __future__ import annotations

import importlib
from typing import Any

_HOMES = {
    "cone_sink": "cone",
    "waveform_sink": "waveform",
    "eye_sink": "waveform",
    "spectrum_sink": "spectrum",
    "error_rate_sink": "error_rate",
    "Trace": "traces",
    "link_status_sink": "status",
    "show_scope": "window",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
