"""`gaprove export`."""

from __future__ import annotations

import os
import runpy
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import click

from euclid_ring import Point, Predicate
from theorems.cli.batch.scripts import numbered
from theorems.cli.prove import goal_option
from theorems.core.options import Options
from theorems.core.result import Result
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.files import read_bytes, write_atomically
from theorems.formats import Problem, read_problems
from theorems.formats.goals import refuse_script
from theorems.proving.claims import Claim
from theorems.proving.claims.figure import FigureClaim
from theorems.proving.exporting import document, section
from theorems.proving.prover import intercepting, stated_claim
from theorems.proving.route import decide

Found = tuple[str, Callable[[], Claim]]  # a name, and the way to its claim, which may turn out unreadable


@click.command("export")
@click.argument("file")
@click.option(
    "--to", "target", type=click.Choice(["singular", "smt2", "sympy"]), required=True, help="The language."
)
@goal_option
@click.option(
    "--problem", metavar="NAME", help="Export only the problem with this name, or this number from 1."
)
@click.option("--output", metavar="FILE", help="Write the script to this new file.")
def command(file: str, target: str, goals: tuple[str, ...], problem: str | None, output: str | None) -> None:
    """Write the theorems of a problem file or Python script as one script for another system.

    A problem that cannot be exported is reported and left out, and the exit status is then 2.
    """
    if output and os.path.lexists(output):
        raise InputError("this file exists already, and is not overwritten", output)
    is_script = file.lower().endswith(".py")
    if is_script and goals:
        raise refuse_script(file)
    found = list(_in_script(file) if is_script else _in_problem_file(file, goals))
    if problem is not None:
        by_number = [each for number, each in enumerate(found, 1) if str(number) == problem]
        if not (found := [each for each in found if each[0] == problem] or by_number):
            raise InputError(f"no problem has the name or number {problem!r}", file)
    sections = []
    for name, claim in found:
        try:
            sections.append(section(claim(), target, name))
        except ValueError as error:
            click.echo(f"error: {error}", err=True)
    if sections and output:
        write_atomically(output, document(sections, target).encode())
    elif sections:
        click.echo(document(sections, target), nl=False)
    raise click.exceptions.Exit(0 if sections and len(sections) == len(found) else 2)


def _in_problem_file(file: str, goals: tuple[str, ...]) -> Iterator[Found]:
    def claim(problem: Problem) -> Claim:
        return stated_claim(problem.statement())

    return ((problem.name, partial(claim, problem)) for problem in read_problems(file, goals=goals))


def _in_script(file: str) -> Iterator[Found]:
    """The claims that the script passes to `prove`, or else the goals that its variables hold."""
    claims: list[Claim] = []

    def keep(claim: Claim, options: Options) -> Result:
        claims.append(claim)
        return decide(claim, options)

    with intercepting(keep), redirect_stdout(sys.stderr):
        variables = _run(file)
    claims = claims or list(_held_goals(variables))
    if not claims:
        raise InputError(
            "nothing to export: the script never calls prove(), and no variable of it holds a goal", file
        )
    for position, claim in enumerate(claims):
        yield claim.name or numbered(Path(file).stem, position + 1), partial(claims.__getitem__, position)


def _run(file: str) -> dict[str, object]:
    """The script's variables, once it has run."""
    read_bytes(file)
    sys.path.insert(0, os.path.dirname(os.path.abspath(file)))
    try:
        return runpy.run_path(file, run_name="__main__")
    except (Exception, SystemExit) as error:
        if isinstance(error, SystemExit) and error.code in (0, None):
            return {}
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
        ]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        raise InputError(f"{type(error).__name__}: {error}", file, line) from None


def _held_goals(variables: dict[str, object]) -> Iterator[Claim]:
    public = {name: value for name, value in variables.items() if not name.startswith("_")}
    names = {value: name for name, value in reversed(public.items()) if isinstance(value, Point)}
    for name, goal in public.items():
        if isinstance(goal, Statement):
            yield FigureClaim(goal)
        elif isinstance(goal, Predicate):
            yield FigureClaim(Statement(goal, name=name, names=names))
