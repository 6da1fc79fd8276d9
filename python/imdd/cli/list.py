"""``gr-imdd list``."""

from __future__ import annotations

import click

from ._constellation import summary
from ._options import json_option
from ._output import print_json, print_table


@click.command("list")
@json_option
def command(as_json: bool) -> None:
    """List the built-in constellations.

    \b
    Example:
      gr-imdd list
    """
    from ..constellation import builtin_names, load

    catalogue = [load(name) for name in builtin_names()]
    if as_json:
        print_json({"constellations": [summary(c) for c in catalogue]})
        return
    print_table(
        ("name", "points", "bit/s/Hz", "electrical", "optical", "peak", "description"),
        (
            (
                c.name,
                str(len(c)),
                f"{c.spectral_efficiency:g}",
                *(f"{p:.4f}" for p in c.powers),
                c.description,
            )
            for c in catalogue
        ),
        left=(0, 6),
    )
    click.echo(
        "\nPowers are at unit distance. pamM, pskM, qamM, eM and oM come in other sizes M too."
    )
