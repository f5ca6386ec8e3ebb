"""`gaprove simplify`."""

from __future__ import annotations

import click

import ga
from theorems.errors import InputError


def _signature(text: str | None) -> list[int]:
    parts = [] if text is None else [part.strip() for part in text.split(",")]
    if len(parts) > 3 or not all(part.isascii() and part.isdigit() and len(part) < 9 for part in parts):
        raise InputError(
            f"--dim takes a dimension such as 3, or a signature such as 3,1 or 3,0,1, not {text!r}"
        )
    return [int(part) for part in parts]


# An expression may start with a minus sign, so there are no short options, and unknown ones are kept.
@click.command("simplify", context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("expression")
@click.option("--dim", metavar="N", help="The dimension, or a signature P,Q or P,Q,R.  [default: any]")
@click.option("--scalars", metavar="NAMES", default="", help="Names that are scalars.")
@click.option("--unit", metavar="NAMES", default="", help="Names that are unit vectors.")
@click.option("--null", metavar="NAMES", default="", help="Names that are null vectors.")
@click.option("--expand", is_flag=True, help="Expand in inner and outer products, even if that is longer.")
@click.option("--steps", is_flag=True, help="Print the rules applied before the result.")
@click.option(
    "--format", "style", type=click.Choice(["text", "unicode", "latex"]), default="text", show_default=True
)
def command(
    expression: str,
    dim: str | None,
    scalars: str,
    unit: str,
    null: str,
    expand: bool,
    steps: bool,
    style: str,
) -> None:
    """Simplify an expression of geometric algebra.

    Lower-case names are vectors and capitals are multivectors. With --dim, I is the pseudoscalar and
    e1, e2, ... are the basis. The result is the last line printed.
    """
    declared = f"{scalars} {unit} {null}".replace(",", " ").split()
    if repeated := [name for name in declared if declared.count(name) > 1]:
        raise InputError(f"{repeated[0]} is declared twice")
    try:
        algebra = ga.Algebra(*_signature(dim))
        algebra.scalars(scalars)
        if unit:
            algebra.vectors(unit, unit=True)
        if null:
            algebra.vectors(null, null=True)
        parsed = algebra.parse(expression)
        derivation = ga.rewrite(parsed) if expand else ga.explain(parsed)
    except ga.AlgebraError as error:
        raise InputError(str(error)) from error
    if steps:
        for step in derivation.steps:
            click.echo(step)
    result = derivation.result
    click.echo({"text": result.__str__, "unicode": result.unicode, "latex": result.latex}[style]())
