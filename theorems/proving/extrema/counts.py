"""`count_figures`: for which values of some parameters a figure exists, and how many there are."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from flint import fmpq_mpoly

from euclid_ring import Point, Predicate, Scalar
from euclid_ring.figure import variable_names
from euclid_ring.operators import Op
from euclid_ring.predicate import as_list
from euclid_ring.scalar import Number, describe
from rewriting.budgets import GaveUp, Meter
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.methods.polynomial.answers import Unfinished
from theorems.methods.polynomial.confinement import MEGABYTES, SECONDS
from theorems.methods.polynomial.translation import translate
from theorems.methods.real.counting import classify
from theorems.methods.real.formulas import Formula
from theorems.methods.real.placements import Placements
from theorems.proving.extrema.regions import Comparison, Polynomial, Region, values_of
from theorems.proving.extrema.requests import check_limits, hypotheses_of, within

WORK = 40_000_000
MOST_PARAMETERS = 4
MOST_UNKNOWNS = 60
LONGEST_IN_PLACE = 44  # characters; a longer polynomial is given a name


@dataclass(frozen=True)
class _Request:
    given: tuple[Predicate, ...]
    parameters: tuple[Scalar, ...]
    names: Mapping[Point, str]
    timeout: float
    memory: float


@dataclass(frozen=True)
class FigureCounts:
    """The answer of `count_figures`. It prints as a table of conditions.

    `cases` maps each number of figures that occurs, which may be `math.inf`, to the region of the parameters
    where there are so many, and `exists` is the region where there is at least one. The regions leave out
    just the values at which a polynomial of `boundary` is zero; `at` counts there too. `up_to` says which
    figures count as one: "congruence", "motions" if a mirror image need not be a figure, or "" for none.
    """

    parameters: tuple[str, ...]
    cases: Mapping[float, Region]
    exists: Region
    boundary: tuple[Polynomial, ...]
    up_to: str
    _request: _Request | None = field(default=None, repr=False, compare=False)

    def at(self, /, *values: Number, **named: Number) -> float:
        """The exact number of figures for these values of the parameters, given in order or by name.

        It is a whole number, or `math.inf`. A value may be irrational, such as `sqrt(2)`. On the boundary the
        figures are counted afresh, which raises `Unfinished` at a limit.
        """
        numbers = values_of(self.parameters, values, named)
        if not all(comparison.holds(numbers) for comparison in self.exists.domain):
            return 0
        for count, region in self.cases.items():
            if region.holds(*numbers):
                return count
        assert self._request is not None
        fixed = [each == number for each, number in zip(self._request.parameters, numbers, strict=True)]
        answer = _answer(replace(self._request, given=(*self._request.given, *fixed), parameters=()))
        return next(iter(answer.cases), 0)

    def __str__(self) -> str:
        up_to = f", up to {self.up_to}" if self.up_to else ""
        if not self.parameters:
            return f"Figures{up_to}: {_amount(self.at())}"
        long = [poly for poly in self.boundary if len(str(poly)) > LONGEST_IN_PLACE]
        letter = next(letter for letter in "DEFGH" if not any(name[0] == letter for name in self.parameters))
        names = {poly: f"{letter}{k}" for k, poly in enumerate(long, 1)}
        lines = [f"Figures{up_to}, by {', '.join(self.parameters)}"]
        if self.exists.domain:
            lines[0] += f", given {' and '.join(each.say(names) for each in self.exists.domain)}"
        rows = [(_amount(count), region) for count, region in self.cases.items()]
        for title, region in [*rows, ("at least one", self.exists)]:
            first, *others = region.clauses_in_words(names)
            lines += [f"  {title}: {first}", *(f"    or {other}" for other in others)]
        if self.boundary:
            lines.append("Left undecided where")
            lines += [f"  {Comparison(poly, '=').say(names)}" for poly in self.boundary]
        if names:
            lines += ["Here", *(f"  {name} = {poly}" for poly, name in names.items())]
        return "\n".join(lines)


def _amount(count: float) -> str:
    return {0: "none", math.inf: "infinitely many"}.get(count, str(count))


def count_figures(
    given: Predicate | Iterable[Predicate],
    parameters: Scalar | Iterable[Scalar] = (),
    *,
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
) -> FigureCounts:
    """Find for which values of the parameters a figure meets the hypotheses, and how many figures do.

    The parameters are numbers made by `scalars`, at most four. A figure is a value for every other point and
    number in `given`; congruent figures count as one, unless a point has fixed coordinates. The answer has
    exact conditions on the parameters for each number of figures, and names the boundary that they leave out.

    It raises `Unfinished` after `timeout` seconds, at `memory` megabytes or at its limit of size.
    """
    check_limits(timeout, memory)
    chosen = as_list(parameters)
    for each in chosen:
        if not (isinstance(each, Scalar) and each.term.op == Op.SYMBOL):
            raise InputError(
                f"a parameter is a number made by scalars(), not {describe(each)}: "
                "give it a name, and an equation such as distance(A, B) == c"
            )
    if len({each.term for each in chosen}) < len(chosen):
        raise InputError("a parameter is listed twice")
    if len(chosen) > MOST_PARAMETERS:
        raise InputError(f"at most {MOST_PARAMETERS} parameters are allowed, not {len(chosen)}")
    hypotheses = hypotheses_of(given)
    if not hypotheses:
        raise InputError("there is nothing to count: the list of hypotheses is empty")
    names = variable_names(sys._getframe(1))
    return _answer(_Request(tuple(hypotheses), tuple(chosen), names, timeout, memory))


def _answer(request: _Request) -> FigureCounts:
    statement = Statement(None, request.given, names=request.names)
    for parameter in request.parameters:
        if parameter.term not in statement.names:
            raise InputError(f"the parameter {parameter} does not occur in the hypotheses")
    try:
        answer = within(lambda: _classified(statement, request.parameters), request.timeout, request.memory)
    except GaveUp as failure:
        raise Unfinished(str(failure)) from None
    return replace(answer, _request=request)


def _classified(statement: Statement, parameters: Sequence[Scalar]) -> FigureCounts:
    terms = [parameter.term for parameter in parameters]
    translation = translate(statement, also=terms, faithful=True)
    if translation.size > MOST_UNKNOWNS:
        raise Unfinished(f"out of size: the figure has more than {MOST_UNKNOWNS} coordinates and numbers")
    placements = Placements(translation, terms)
    meter = Meter(WORK, "out of size: the conditions on the parameters grew too large")
    counts = classify(placements.ring, len(terms), placements.domain, list(placements.parts()), meter)
    names = tuple(statement.names[term] for term in terms)

    def compared(poly: fmpq_mpoly, relation: str) -> Comparison:
        return Comparison(Polynomial.of(poly, names), relation)

    boundary = tuple(Polynomial.of(poly, names) for poly in counts.boundary)
    domain = tuple(dict.fromkeys(compared(poly, relation) for poly, relation in placements.domain))

    def region(formula: Formula) -> Region:
        clauses = [
            [compared(counts.polys[k], ">" if s > 0 else "<") for k, s in clause] for clause in formula
        ]
        return Region(names, tuple(map(tuple, clauses)), domain, boundary)

    cases = {count: region(formula) for count, formula in counts.cases.items()}
    return FigureCounts(names, cases, region(counts.exists), boundary, _sameness(placements))


def _sameness(placements: Placements) -> str:
    if placements.mirrored:
        return "congruence"
    return "motions" if placements.movable else ""
