"""`gaprove export`."""

from __future__ import annotations

import os
import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from theorems.errors import InputError
from theorems.files import read_bytes, write_atomically

if TYPE_CHECKING:
    from collections.abc import Callable

    from theorems.core.options import Options
    from theorems.core.result import Result
    from theorems.proving.prover import Attempt

    Found = tuple[str, Callable[[], Attempt]]


@click.command("export")
@click.argument("file")
@click.option(
    "--to", "target", type=click.Choice(["singular", "smt2", "sympy"]), required=True, help="The language."
)
@click.option(
    "--problem", metavar="NAME", help="Export only the problem with this name, or this number from 1."
)
@click.option("--output", metavar="FILE", help="Write the script to this new file.")
def command(file: str, target: str, problem: str | None, output: str | None) -> None:
    """Write the theorems of a problem file or Python script as one script for another system.

    A problem that cannot be exported is reported and left out, and the exit status is then 2.
    """
    from theorems.proving.exporting import document, section

    if output and os.path.lexists(output):
        raise InputError("this file exists already, and is not overwritten", output)
    found = list(_in_script(file) if file.lower().endswith(".py") else _in_problem_file(file))
    if problem is not None:
        numbered = [each for number, each in enumerate(found, 1) if str(number) == problem]
        if not (found := [each for each in found if each[0] == problem] or numbered):
            raise InputError(f"no problem has the name or number {problem!r}", file)
    sections = []
    for name, attempt in found:
        try:
            sections.append(section(attempt(), target, name))
        except ValueError as error:
            click.echo(f"error: {error}", err=True)
    if sections and output:
        write_atomically(output, document(sections, target).encode())
    elif sections:
        click.echo(document(sections, target), nl=False)
    raise click.exceptions.Exit(0 if sections and len(sections) == len(found) else 2)


def _in_problem_file(file: str) -> Iterator[Found]:
    from theorems.formats import Problem, read_problems
    from theorems.proving.prover import decide

    def attempt(problem: Problem) -> Attempt:
        return partial(decide, problem.statement())

    return ((problem.name, partial(attempt, problem)) for problem in read_problems(file))


def _in_script(file: str) -> Iterator[Found]:
    """The claims that the script passes to `prove`, or else the goals that its variables hold."""
    from euclid_ring import Point, Predicate
    from theorems.core.statement import Statement
    from theorems.proving.prover import decide, intercepting

    attempts: list[Attempt] = []

    def keep(attempt: Attempt, options: Options) -> Result:
        attempts.append(attempt)
        return attempt(options)

    read_bytes(file)
    sys.path.insert(0, os.path.dirname(os.path.abspath(file)))
    variables = {}
    try:
        with intercepting(keep), redirect_stdout(sys.stderr):
            variables = runpy.run_path(file, run_name="__main__")
    except (Exception, SystemExit) as error:
        if not isinstance(error, SystemExit) or error.code not in (0, None):
            lines = [
                frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
            ]
            line = lines[-1] if lines else getattr(error, "lineno", None)
            raise InputError(f"{type(error).__name__}: {error}", file, line) from None
    public = {name: value for name, value in variables.items() if not name.startswith("_")}
    names = {value: name for name, value in reversed(public.items()) if isinstance(value, Point)}
    for name, goal in () if attempts else public.items():
        if isinstance(goal, Predicate | Statement):
            attempts.append(
                partial(
                    decide, goal if isinstance(goal, Statement) else Statement(goal, name=name, names=names)
                )
            )
    if not attempts:
        raise InputError(
            "nothing to export: the script never calls prove(), and no variable of it holds a goal", file
        )
    for number, attempt in enumerate(attempts, 1):
        own = attempt.args[0].name if isinstance(attempt.args[0], Statement) else attempt.args[-1]
        yield own or Path(file).stem + f" #{number}" * (number > 1), partial(lambda kept: kept, attempt)
