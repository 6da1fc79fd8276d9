"""The Constellation value, the catalogue of built-in ones, and bit labels."""

from .catalogue import PAPER_FORMATS, builtin_names
from .labels import optimize_labels
from .loading import ConstellationLike, load
from .value import Constellation, Powers

__all__ = [
    "PAPER_FORMATS",
    "Constellation",
    "ConstellationLike",
    "Powers",
    "builtin_names",
    "load",
    "optimize_labels",
]
