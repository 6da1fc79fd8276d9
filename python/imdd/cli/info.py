"""``gr-imdd info``."""

from __future__ import annotations

import click

from ._constellation import print_summary, summary
from ._options import json_option
from ._output import print_json


@click.command("info")
@click.argument("constellation", metavar="C")
@json_option
def command(constellation: str, as_json: bool) -> None:
    """Show a constellation's points, labels and powers.

    \b
    Example:
      gr-imdd info c8-optical
    """
    from ..constellation import load

    c = load(constellation)
    if as_json:
        print_json(summary(c))
    else:
        print_summary(c)
