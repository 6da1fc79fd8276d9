"""``gr-imdd doctor``."""

from __future__ import annotations

import click

from ._options import json_option
from ._output import print_json


@click.command("doctor")
@json_option
def command(as_json: bool) -> int:
    """Check the installation, and print the cure for each fault.

    The exit status is 1 if there is a fault. The first run compiles some kernels.

    \b
    Example:
      gr-imdd doctor
    """
    from ..diagnosis import diagnose

    findings = []
    for finding in diagnose():
        findings.append(finding)
        if not as_json:
            click.echo(f"{finding.status:<6} {finding.check:<13} {finding.detail}")
            if finding.cure:
                click.echo(f"{'':<20} {finding.cure}")
    if as_json:
        print_json({"checks": [finding._asdict() for finding in findings]})
    return int(any(finding.status == "fault" for finding in findings))
