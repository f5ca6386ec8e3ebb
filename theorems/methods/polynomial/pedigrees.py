"""How each polynomial of a Gröbner basis came from the equations that were put in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from theorems.methods.polynomial.arithmetic import Poly, PolynomialMeter
from theorems.methods.polynomial.notes import Notes


@dataclass(frozen=True, eq=False)
class Pedigree:
    """A sum of multiples of earlier polynomials, over a `divisor`. One with no `parts` is `given`.

    `stage` counts the calls that added equations before this one was made.
    """

    stage: int
    parts: Sequence[tuple[Poly, Pedigree]] = ()
    divisor: Poly | None = None
    given: Poly | None = None


def note_pedigree(last: Pedigree, convert: Callable[[Poly, int], Poly], notes: Notes) -> None:
    """Note each step that `last` rests on. `convert` takes a polynomial of some stage to the notes' ring."""
    polys: dict[Pedigree, Poly] = {}
    meter, waiting = PolynomialMeter(), [last]
    while waiting:
        step = waiting.pop()
        if step in polys:
            continue
        if missing := [earlier for _, earlier in step.parts if earlier not in polys]:
            waiting += [step, *missing]
        elif step.given is not None:
            polys[step] = convert(step.given, step.stage)
        else:
            parts = [(convert(multiplier, step.stage), polys[earlier]) for multiplier, earlier in step.parts]
            divisor = notes.one if step.divisor is None else convert(step.divisor, step.stage)
            polys[step] = sum((meter.times(*part) for part in parts), notes.one * 0) / divisor
            notes.combination(polys[step], parts, [divisor])
