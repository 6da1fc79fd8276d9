"""Thin GNU Radio blocks. Block NAME lives in NAME.py; modules that begin with _ support them."""

from ..errors import InputError

try:
    from gnuradio import gr  # noqa: F401
except ImportError as error:
    raise InputError(
        f"this needs GNU Radio 3.10, which this Python cannot import ({error}). It does not come "
        "from pip: install it with 'sudo apt install gnuradio' or 'conda install -c conda-forge "
        "gnuradio' and use that Python, or run ./gr-imdd in a checkout. Without it, list, info, "
        "convert, design, mi and 'ber --method vector' work."
    ) from None
