"""One door for everything that names a constellation."""

from __future__ import annotations

import difflib
import os

from ..errors import InputError
from .catalogue import builtin, builtin_names
from .value import Constellation

ConstellationLike = Constellation | str | os.PathLike


def load(source: ConstellationLike, **reading: object) -> Constellation:
    """Return the constellation that ``source`` names.

    >>> load("c4").points.shape
    (4, 3)
    """
    if isinstance(source, Constellation):
        return source
    found = builtin(str(source))
    if found is None:
        nearest = difflib.get_close_matches(str(source).lower(), builtin_names(), 1)
        hint = f"Did you mean {nearest[0]}?" if nearest else "'gr-imdd list' shows the names."
        raise InputError(f"no constellation is called {str(source)!r}. {hint}")
    return found
