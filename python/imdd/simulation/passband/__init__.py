"""Links from a light source to a photodiode, described in physical units.

Reading a link needs neither Numba nor GNU Radio; only ``passband_chain`` needs the latter.
"""

from .chain import Chain, passband_chain
from .files import load_link, shipped_links
from .link import Link

__all__ = ["Chain", "Link", "load_link", "passband_chain", "shipped_links"]
