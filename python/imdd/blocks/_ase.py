"""The noise level that the χ² channel and its detectors share."""

from __future__ import annotations

from ..constellation import Constellation
from ..errors import InputError
from ..theory.snr import n_ase_from_photons


class AseLevel:
    """For blocks whose amplifier noise is given as ``n_ase`` or as ``photons_per_bit``."""

    constellation: Constellation | None

    def set_n_ase(self, n_ase: float) -> None:
        """Set the noise density of one mode."""
        raise TypeError(f"{type(self).__name__} must define set_n_ase()")

    def set_photons_per_bit(self, photons_per_bit: float) -> None:
        """Set the noise by E[s1] / (log2 M · N_ase)."""
        self.set_n_ase(n_ase_of(self.constellation, None, photons_per_bit))


def n_ase_of(c: Constellation | None, n_ase: float | None, photons_per_bit: float | None) -> float:
    """N_ase from whichever of the two is given."""
    if n_ase is not None and photons_per_bit is None:
        return n_ase
    if n_ase is not None or photons_per_bit is None:
        raise InputError("the χ² channel is set by exactly one of n_ase and photons_per_bit")
    if c is None:
        raise InputError("photons_per_bit refers to a constellation's power: give constellation=")
    return n_ase_from_photons(c, photons_per_bit)
