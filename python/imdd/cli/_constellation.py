"""How commands describe a constellation."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from ._output import print_table

if TYPE_CHECKING:
    from ..constellation import Constellation


def summary(c: Constellation) -> dict[str, Any]:
    """The JSON form of ``list``, ``info`` and ``design``."""
    return {
        "name": c.name,
        "description": c.description,
        "points": c.points.tolist(),
        "min_distance": c.min_distance,
        "powers": c.powers._asdict(),
        "bandwidth": c.bandwidth,
        "spectral_efficiency": c.spectral_efficiency,
    }


def print_summary(c: Constellation) -> None:
    """The same for people."""
    click.echo(f"{c.name}: {c.description}\n" if c.description else f"{c.name}\n")
    figures = {
        "points": str(len(c)),
        "minimum distance": f"{c.min_distance:.6g}",
        "average electrical power": f"{c.powers.electrical:.6g}",
        "average optical power": f"{c.powers.optical:.6g}",
        "peak optical power": f"{c.powers.peak:.6g}",
        "bandwidth (first null)": f"{c.bandwidth:g} × symbol rate",
        "spectral efficiency": f"{c.spectral_efficiency:.4g} bit/s/Hz",
    }
    print_table(("", ""), figures.items(), left=(0, 1))
    click.echo()
    print_table(
        ("label", "s1", "s2", "s3"),
        ((c.label(row), *(f"{s:.6g}" for s in point)) for row, point in enumerate(c.points)),
    )
