"""The Constellation value, the catalogue of built-in ones, files, and bit labels."""

from .catalogue import PAPER_FORMATS, builtin_names
from .labels import LabelGain, label_gain, optimize_labels
from .loading import ConstellationLike, load
from .saving import SAVE_SUFFIXES, save
from .value import Constellation, Powers

__all__ = [
    "PAPER_FORMATS",
    "SAVE_SUFFIXES",
    "Constellation",
    "ConstellationLike",
    "LabelGain",
    "Powers",
    "builtin_names",
    "label_gain",
    "load",
    "optimize_labels",
    "save",
]
