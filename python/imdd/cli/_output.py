"""Standard output holds results; progress and notes go to standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from rich.progress import Progress


def print_json(document: Any) -> None:
    """Print strict JSON: a value that does not apply is None, never NaN."""
    click.echo(json.dumps(document, indent=2, allow_nan=False))


def note(text: str) -> None:
    """Tell the user something that is not a result."""
    click.echo(text, err=True)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)
) -> None:
    """Print text cells, right-aligned but for the ``left`` columns. No cell is cut or styled."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False, show_header=any(header))
    for index, title in enumerate(header):
        table.add_column(Text(title), justify="left" if index in left else "right")
    for row in rows:
        table.add_row(*map(Text, row))
    console = Console(width=10_000)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def progress_bar() -> Progress:
    """A bar on standard error that shows on a terminal only, and leaves no trace.

    Lines printed to ``sys.stdout`` meanwhile appear above it.
    """
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        disable=not sys.stderr.isatty(),
    )
