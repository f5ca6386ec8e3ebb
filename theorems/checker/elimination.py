"""Replaying a proof by rewriting: each step, and the goal, is evaluated on a general Cartesian figure.

No rule of the prover is trusted. A root is a variable of known square, so both of its signs are covered.
"""

from __future__ import annotations

from fractions import Fraction
from math import prod
from typing import Any

from euclid_ring.cartesian import OPERATIONS, cross, dot, minus, on_unit_sphere, plus, scale
from euclid_ring.operators import Op
from ga.scalars.field import Exact, Field
from rewriting import Term, walk
from theorems.checker.claim import Claim
from theorems.checker.frame import BUDGET, LARGEST_EXPONENT
from theorems.checker.rejection import at, need

_LEAVES = (Op.FREE_POINT, Op.FREE_VECTOR, Op.RADIAL, Op.SYMBOL, Op.ALONG, Op.SIGN, Op.COS, Op.SQRT, Op.EITHER)


def _is_square(term: Term) -> bool:
    return term.op == Op.DOT and term.args == term.args[:1] * 2


class _Figure:
    """`numbers` holds the scalar behind each leaf; `roots` lists (variable, square, is it not negative)."""

    def __init__(self, claim: Claim, seconds: list[list[int]]) -> None:
        self.claim, self.seconds = claim, {claim.term(either): claim.term(old) for either, old in seconds}
        self.field = Field(claim.dimension * sum(term.op in _LEAVES for term in claim.terms), 1, BUDGET)
        self.values, self.numbers, self.used, self.placed = dict[Term, Any](), dict[Term, Exact](), 0, 0
        self.roots, self.divisors = list[tuple[int, Exact, bool]](), list[Exact]()

    def value(self, root: Term) -> Any:
        for term in walk(root, stop=self.values.__contains__):
            if term not in self.values:
                self.values[term] = self._compute(term, [self.values[arg] for arg in term.args])
        return self.values[root]

    def vanish(self, *numbers: Exact) -> bool:
        """Whether these are zero on each branch, apart from those on which some divisor is zero."""
        return all(self.is_zero(x) or self.is_zero(x, *self.divisors) for x in numbers)

    def is_zero(self, *factors: Exact) -> bool:
        poly: Any = prod(factor.parts.get(0, 0) for factor in factors)
        for k, square, _ in reversed(self.roots):
            while poly and poly.degrees()[k] > 1:
                self.field.meter.spend(len(poly) * len(square))
                quotient, rest = divmod(poly, self.field.context.gen(k) ** 2)
                poly = quotient * square.parts[0] + rest * square.denominator
        return not poly

    def _variables(self, count: int) -> list[Exact]:
        self.used += count
        return [self.field.variable(k) for k in range(self.used - count, self.used)]

    def _root(self, square: Exact, positive: bool = True) -> Exact:
        for k, known, shared in self.roots:
            if positive and shared and self.is_zero(known - square):
                return self.field.variable(k)
        if self.is_zero(square):
            return self.field.zero
        self.roots.append((self.used, square, positive))
        return self._variables(1)[0]

    def _compute(self, term: Term, args: list[Any]) -> Any:
        op, dimension = term.op, self.claim.dimension
        if op == Op.DIV:
            self.claim.assume(term.args[1])
            self.divisors += args[1:]
        if op in OPERATIONS or op == Op.NUMBER:
            return self.field.number(term.value) if op == Op.NUMBER else OPERATIONS[op](*args)
        need(op in _LEAVES, f"rewriting has no rule for a {op}")
        if op in (Op.FREE_POINT, Op.FREE_VECTOR):  # a motion takes the first points to the origin and an axis
            count = min(self.placed, dimension) if op == Op.FREE_POINT else dimension
            self.placed += op == Op.FREE_POINT
            return (*self._variables(count), *[self.field.zero] * (dimension - count))
        if op == Op.RADIAL:
            unit = on_unit_sphere(*self._variables(dimension - 1))
            if dimension == 3 or not _is_square(term.args[0]):
                return scale(self._root(args[0]), unit)
            radius = self.values[term.args[0].args[0]]
            return plus(scale(unit[0], radius), scale(unit[1], OPERATIONS[Op.PERP](radius)))
        if op == Op.EITHER and (old := self.seconds.get(term)):
            owner = next((point for point in self.claim.relations if point.args[0] is term), term)
            self.claim.assume(Term(Op.MINUS, old, owner))
            reach, length = minus(args[0], self.value(old)), dot(args[1], args[1])
            gaps = dot(reach, args[1]) ** 2 - args[2] * length**2, dot(reach, reach) - args[2] * length
            need(self.vanish(*gaps), "the other intersection is wrong")
            return plus(args[0], reach)
        x = self.numbers[term] = self._number(term, args)
        return (
            scale(x, args[0])
            if op == Op.ALONG
            else plus(args[0], scale(x, args[1]))
            if op == Op.EITHER
            else x
        )

    def _number(self, term: Term, args: list[Any]) -> Exact:
        if term.op in (Op.SYMBOL, Op.ALONG):
            return self._variables(1)[0]
        if term.op == Op.COS:
            need(term.value.denominator in (4, 6) and 0 < term.value < 1, "the angle is out of scope")
            return self._root(self.field.number(term.value.denominator // 2)) / (
                2 if term.value < 0.5 else -2
            )
        if term.op == Op.SQRT and term.args[0].op == Op.DIV and all(map(_is_square, term.args[0].args)):
            above, below = (self._root(self.values[square]) for square in term.args[0].args)
            return above / below
        return self._root(args[-1] if args else self.field.one, term.op == Op.SQRT)


def replay(claim: Claim, derivation: dict[str, Any]) -> None:
    """The first free point is put at the origin, so the others are their offsets from it."""
    figure = _Figure(claim, derivation["seconds"])
    field, vectors = figure.field, [figure.value(claim.term(index)) for index in derivation["vectors"]]

    def factor(op: str, indices: list[int], power: int) -> Any:
        need(op in ("scalar", Op.DOT, Op.BRACKET) and 0 < power < LARGEST_EXPONENT, "a factor is ill-formed")
        if op == "scalar":
            figure.value(claim.term(indices[0]))
            return figure.numbers[claim.term(indices[0])] ** power
        return OPERATIONS[op](*[vectors[k] for k in indices]) ** power

    def polynomial(saved: list[Any]) -> Any:
        terms = (
            prod([factor(*f) for f in factors], start=Fraction(int(p), int(q))) for p, q, factors in saved
        )
        return sum(terms, field.zero)

    def parts(term: Term) -> Any:
        return [figure.value(term)] if claim.sorts[term] == "s" else figure.value(term)

    for number, step in enumerate(derivation["steps"], 1):
        with at(f"step {number}"):
            value, over = parts(claim.term(step["term"])), polynomial(step["over"])
            rest = scale(over, value)
            for key, part in step["parts"]:
                u, *v = [vectors[k] for k in key] or [[field.one]]
                unit = u if not v else OPERATIONS[Op.PERP](u) if claim.dimension == 2 else cross(u, *v)
                rest = minus(rest, scale(polynomial(part), unit))
            holds = len(rest) == len(value) and figure.vanish(*rest) and not figure.is_zero(over)
            need(holds, "it does not have the value given")
    with at("goal"):
        for atom in claim.goal:
            need(figure.vanish(*parts(atom[0])), f"{claim.say(atom)} does not follow")
