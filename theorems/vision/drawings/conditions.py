"""The conditions for a drawing to show a polyhedron, read back as geometry.

Propagation gives products of brackets that must vanish. Of each, the factors that vanish on an example of the
polyhedron are kept, and the others become provisos. A factor that is a join or meet of three things is then
read as a collinearity or a concurrence.

Reference: Li, "nD Polyhedral Scene Reconstruction from Single 2D Line Drawing by Local Propagation".
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from ga.brackets import BracketError, Expression, is_zero, join, nodes
from rewriting import Term
from theorems.core.projective.incidence import Incidence, collinear, concurrent
from theorems.core.projective.words import listed
from theorems.vision.drawings.calottes import Calotte
from theorems.vision.drawings.example import find_example
from theorems.vision.drawings.factored import Brackets, Product
from theorems.vision.drawings.propagation import Propagation
from theorems.vision.drawings.structure import Position, Structure

_SHOWN = 400  # characters of a formula

NEVER = Incidence("1 = 0", (Expression(nodes.number(1, 3)),))


@dataclass(frozen=True)
class Conditions:
    """A drawing that meets the `provisos` shows a polyhedron if and only if it meets the `equations`.

    For those equations that are also in `sampled`, "only if" rests on samples, and is not derived. `example`
    gives the vertices' positions in a drawing that meets every condition, if one was found.
    """

    equations: tuple[Incidence, ...]
    provisos: tuple[Incidence, ...] = field(repr=False)
    sampled: tuple[Incidence, ...]
    example: dict[str, Position] | None = field(repr=False)  # a drawing that meets them all

    def __str__(self) -> str:
        if NEVER in self.equations:
            lines = ["No drawing in general position shows a polyhedron."]
        elif self.equations:
            lines = ["A drawing in general position shows a polyhedron if and only if"]
            for equation in self.equations:
                note = "  (that this is needed was only sampled)" if equation in self.sampled else ""
                lines.append(f"  {equation}{note}")
        else:
            lines = ["Every drawing in general position shows a polyhedron."]
        lines.append(f"General position is {len(self.provisos)} provisos, such as: {self.provisos[0]}.")
        if self.example is None:
            lines.append(
                "No polyhedron with these faces was found, so it may be that no drawing meets all these."
            )
        return "\n".join(lines)


def derive(structure: Structure) -> Conditions:
    example = find_example(structure)
    brackets = Brackets(structure.vertices, example)
    solved = Propagation(structure, brackets)
    nonzero = solved.nonzero
    found: dict[frozenset[Term], tuple[Incidence, bool]] = {}
    for equation in sorted(solved.equations, key=lambda equation: not equation.necessary):
        if equation.product:
            factors = equation.product.numerator
            if equation.calotte is None:
                factors = [
                    part for factor in factors if factor not in nonzero for part in brackets.split(factor)
                ]
            kept = _essential([factor for factor in factors if factor not in nonzero], brackets)
            nonzero.update(dict.fromkeys(factor for factor in factors if factor not in kept))
            if frozenset(kept) not in found:
                words = _in_words(kept, equation.calotte, structure, brackets)
                found[frozenset(kept)] = words, equation.necessary
    return Conditions(
        tuple(dict.fromkeys(words for words, _ in found.values())),
        tuple(map(_proviso, nonzero)),
        tuple(words for words, necessary in found.values() if not necessary),
        example,
    )


def _is_plain_bracket(factor: Term) -> bool:
    return factor.op == nodes.BRACKET and all(map(nodes.is_point, factor.args))


def _essential(factors: list[Term], brackets: Brackets) -> list[Term]:
    """The factors that the example makes zero; with no example, those that say more than "collinear"."""
    zero = [factor for factor in factors if brackets.vanishes(Product(powers={factor: 1}))]
    compound = [factor for factor in factors if not _is_plain_bracket(factor)]
    return list(dict.fromkeys(zero or compound or factors))


def _in_words(
    factors: list[Term], calotte: Calotte | None, structure: Structure, brackets: Brackets
) -> Incidence:
    if not factors:
        return NEVER
    product = join(*map(Expression, factors))
    if len(factors) > 1:
        return Incidence(", or ".join(_read(factor).text for factor in factors), (product,))
    if calotte is None or product.term.op != nodes.SUM:
        return _read(product.term)
    for reading in _readings(calotte, structure, brackets):
        if any(is_zero(reading.equations[0] - sign * product) for sign in (1, -1)):
            return reading
    ring = f"the faces {listed(list(calotte.ring))} close up round {calotte.center}"
    return Incidence(f"{ring}: {_formula(product.term)} = 0", (product,))


def _readings(calotte: Calotte, structure: Structure, brackets: Brackets) -> Iterator[Incidence]:
    """Three planes share a point. In a ring of four, two opposite planes share a line."""

    def line(one: str, other: str) -> Expression:
        ends = nodes.points_in(*(brackets.points[end].term for end in structure.neighbours[one][other]))
        return join(*map(Expression, ends))

    ring, center = calotte.ring, calotte.center
    pairs = list(zip(ring, (*ring[1:], ring[0]), strict=True))
    if all(other in structure.neighbours[one] for one, other in pairs):
        seams = [line(*pair) for pair in pairs]
        with suppress(BracketError):
            if len(ring) == 2:
                yield concurrent(
                    *sorted([line(center, ring[0]), line(center, ring[1]), seams[0]], key=_order)
                )
            if len(ring) == 4:
                across = line(center, ring[0]) & line(center, ring[2])
                yield collinear(across, seams[0] & seams[1], seams[2] & seams[3])


def _order(line: Expression) -> list[object]:
    return [nodes.name_order(point.term) for point in line.points]


def _read(factor: Term) -> Incidence:
    parts = list(map(Expression, factor.args))
    if factor.op == nodes.BRACKET and len(parts) == 3:
        return collinear(*parts)
    if factor.op == nodes.MEET and len(parts) == 3:
        return concurrent(*parts)
    return Incidence(f"{_formula(factor)} = 0", (Expression(factor),))


def _formula(factor: Term) -> str:
    """A nested sum can be exponentially long when it is written out."""
    if all(part.op != nodes.SUM for summand in factor.args for part in summand.args):
        text = str(Expression(factor))
        if len(text) <= _SHOWN:
            return text
    return f"a long polynomial in the brackets of {', '.join(map(str, Expression(factor).points))}"


def _proviso(factor: Term) -> Incidence:
    if _is_plain_bracket(factor):
        text = f"{listed([point.value.label for point in factor.args])} are not collinear"
    else:
        text = f"{_formula(factor)} ≠ 0"
    return Incidence(text, nonzero=(Expression(factor),))
