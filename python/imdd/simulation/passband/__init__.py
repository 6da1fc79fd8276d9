"""Links from a light source to a photodiode, described in physical units.

Reading a link needs neither Numba nor GNU Radio; only ``build`` needs the latter.
"""

from .chain import Chain, build
from .files import load_link, shipped_links
from .link import Link

__all__ = ["Chain", "Link", "build", "load_link", "shipped_links"]
