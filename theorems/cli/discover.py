"""`gaprove discover`."""

from __future__ import annotations

import sys
from contextlib import closing

import click

from theorems.cli.batch.journal import json_line
from theorems.cli.batch.searches import outcomes
from theorems.cli.prove import leaving_tidily, limit_options
from theorems.proving.discovery.request import Request


@click.command("discover", context_settings={"show_default": True})
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON line per figure.")
@click.option("--proofs", is_flag=True, help="Print each fact's proof.")
@click.option("--among", metavar="'A B ...'", help="Search only these points.")
@click.option("--brackets", metavar="N", type=click.IntRange(min=0), help="List N bracket relations, not 10.")
@click.option(
    "--component",
    "components",
    metavar="'A A B ...'",
    multiple=True,
    help="List the bracket relations of this homogeneous component.",
)
@limit_options
def command(
    files: tuple[str, ...],
    as_json: bool,
    proofs: bool,
    among: str | None,
    brackets: int | None,
    components: tuple[str, ...],
    timeout: float,
    memory: float,
    jobs: int,
    seed: int | None,
) -> None:
    """Find and prove the theorems of the figures in problem files and Python scripts.

    A FILE of - is standard input, and goals are ignored. The exit status is 0 if every search was complete,
    1 if something was left unproved or a figure does not exist, and 2 if some input could not be read.
    """
    request = Request(among, brackets, components, timeout, seed)
    status = 0
    with leaving_tidily(), closing(outcomes(files, request, proofs, jobs, memory)) as found:
        for count, outcome in enumerate(found):
            if as_json:
                click.echo(json_line(outcome.record), nl=False)
            else:
                click.echo(f"\n{outcome.text}" if count else outcome.text)
            if outcome.alarm:
                click.echo(outcome.alarm, err=True)
                status = 2
            elif not outcome.record["complete"]:
                status = max(status, 1)
    sys.exit(status)
