"""`gaprove check`: replay saved proofs."""

from __future__ import annotations

from pathlib import Path

import click

from theorems.checker import Rejected, check
from theorems.checker.wording import PARTIAL
from theorems.errors import InputError

_REJECTED, _UNREADABLE = 1, 2


@click.command("check")
@click.argument("proofs", nargs=-1, required=True, type=click.Path(path_type=Path))
def command(proofs: tuple[Path, ...]) -> None:
    """Replay saved PROOFS (files, or folders of them) and print the statements that they prove.

    The exit status is 0 if all are accepted, 1 if one is rejected, and 2 if one cannot be read.
    """
    status = 0
    for path in proofs:
        for file in _files(path):
            try:
                lines = check(file)
                outcome = "accepted as a partial proof" if PARTIAL in lines else "accepted"
                click.echo("\n  ".join([f"{file}: {outcome}", *lines]))
            except Rejected as rejection:
                click.echo(f"{file}: rejected at {rejection}")
                status = max(status, _REJECTED)
            except InputError as error:
                click.echo(f"error: {error}", err=True)
                status = _UNREADABLE
    raise click.exceptions.Exit(status)


def _files(path: Path) -> list[Path]:
    """The proofs in a folder. A file stands for itself, and so does a folder with none, to be refused."""
    return sorted(path.glob("*.json")) or [path]
