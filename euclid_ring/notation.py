"""Forms written in the figure's own names: factored, with differences of points kept whole."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, combinations_with_replacement, compress
from math import inf
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from euclid_ring.elimination import Elimination
from euclid_ring.words import Names
from ga import layout
from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.forms import Form, Ring
from ga.symbolic.invariants import BRACKET, DOT, SCALAR, Indices, Invariants
from ga.symbolic.meter import Meter

Arrow = tuple[int, int]  # from one free point to another, by index of its vector; BASE is the base point
Multiple = tuple[fmpq_mpoly, str]  # a coefficient, and the text of a vector
BASE = -1
MAX_KEPT_WHOLE = 6  # vectors
MAX_GATHERED = 40  # terms


class _Whole(NamedTuple):
    """An inner product or bracket of arrows, and the leading coefficient of its expansion."""

    kind: str
    arrows: tuple[Arrow, ...]
    lead: fmpq


@lru_cache(maxsize=64)
def _wholes(algebra: Algebra, invariants: Invariants, vectors: int, points: int) -> dict[str, _Whole]:
    """The inner products and brackets of differences, by the text of their monic expansions."""
    ring = Ring(algebra, invariants, [ops.vector(f"v{k}") for k in range(vectors)], Meter(inf), compact=True)
    arrows = {(BASE, k): ring.vector(k) for k in range(vectors)}
    for j, k in combinations(range(points), 2):
        arrows[j, k] = ring.add(ring.vector(k), -ring.vector(j))
    found: dict[str, _Whole] = {}

    def note(kind: str, group: tuple[Arrow, ...], form: Form) -> None:
        for poly in form.coefficients:
            lead = poly.leading_coefficient()
            found.setdefault(str(poly / lead), _Whole(kind, group, lead))

    for pair in combinations_with_replacement(arrows, 2):
        note(DOT, pair, ring.inner(arrows[pair[0]], arrows[pair[1]]))
    # Arrows from one point come first, since their bracket is written the shortest.
    groups = combinations(arrows, algebra.dimension or 0)
    for group in sorted(groups, key=lambda group: len({start for start, _ in group})):
        note(BRACKET, group, ring.bracket(*(arrows[arrow] for arrow in group)))
    return found


class Notation:
    """`names` has the name of each free point, vector and scalar.

    `tidied` lists the coefficients that identities shortened while they were written, before and after.
    """

    def __init__(self, elimination: Elimination, names: Names) -> None:
        self.elimination = elimination
        self.ring = elimination.ring
        self.invariants = self.ring.invariants
        self.points = elimination.points
        self.vectors = [names[term] for term in elimination.vectors]
        self.vectors.append(names[elimination.base] if elimination.base else "")  # at index BASE
        self.scalars = [names[term] for term in elimination.scalars]
        self.tidied: list[tuple[fmpq_mpoly, fmpq_mpoly]] = []
        self._factored: dict[str, tuple[fmpq, list[str]]] = {}
        self._wholes: dict[str, _Whole] = {}
        if len(elimination.vectors) <= MAX_KEPT_WHOLE:
            self._wholes = _wholes(self.ring.algebra, self.invariants, len(elimination.vectors), self.points)

    def show(self, form: Form) -> str:
        """A scalar or a vector."""
        if 0 in form.plain:
            return _unenclosed(self._quotient(form.plain[0], "", form.denominator))
        multiples = self._multiples(form)
        if not multiples:
            return "0"
        whole = self._combination(multiples, form.denominator)
        groups: dict[str, list[Multiple]] = defaultdict(list)
        for part, vector in multiples:
            groups[str(part.gcd(form.denominator))].append((part, vector))
        if len(groups) == 1:
            return whole
        apart = _sum([self._combination(group, form.denominator) for group in groups.values()])
        return min(whole, apart, key=len)

    def place(self, form: Form) -> str:
        """A point, as a mean of free points or as the nearest free point plus a vector."""
        one = form.denominator
        weights = self._weights(form.plain, one)
        affine = not form.dual and all(mask >> self.points == 0 for mask in form.plain)
        if affine and form.is_constant:
            numbers = {k: weight.leading_coefficient() for k, weight in weights.items() if weight}
            unit = content(numbers.values())
            text = _sum([_product(number / unit, [self.vectors[k]]) for k, number in numbers.items()])
            return text if unit == 1 else f"({text})/{1 / unit}"
        start = min(weights, key=lambda k: (weights[k] != one, -len(weights[k])))
        plain = form.plain if start == BASE else {**form.plain, 1 << start: weights[start] - one}
        offset = Form(self.ring, {mask: x for mask, x in plain.items() if x}, form.dual, form.below)
        return self._shifted(start, self.show(offset))

    def multiplied_out(self, form: Form, point: bool = False) -> str:
        """A scalar, vector or point as a sum of monomials over one denominator, with nothing factored."""
        # Whole numbers read best, with most signs of the denominator positive.
        scale = content(number for x in (form.denominator, *form.coefficients) for number in x.coeffs())
        if 2 * sum(number < 0 for number in form.denominator.coeffs()) > len(form.denominator):
            scale = -scale
        summands = []
        for key, part in sorted(self.elimination.parts(form).items()):
            unit = [self._unit(key)] if key else []
            for powers, number in part.terms():
                summands.append(_product(number / scale, self._monomial(powers) + unit))
        text = _sum(summands)
        below = self._term_by_term(form.denominator / scale)
        if below != "1":
            above = _enclosed(text) if len(summands) == 1 else f"({text})"
            text = f"{above}/({below})" if " " in below or "·" in below else f"{above}/{below}"
        return self._shifted(BASE, text) if point else text

    def _shifted(self, start: int, offset: str) -> str:
        return self.vectors[start] if offset == "0" else layout.signed_sum([self.vectors[start], offset])

    def _weights(self, parts: dict[int, fmpq_mpoly], total: fmpq_mpoly) -> dict[int, fmpq_mpoly]:
        """The weight of each free point. The base point takes what is left of the total."""
        zero = self.invariants.zero
        weights = {k: parts.get(1 << k, zero) for k in range(self.points)}
        return {BASE: total - sum(weights.values(), zero), **weights}

    def _multiples(self, form: Form) -> list[Multiple]:
        multiples = self._differences(form.plain, "")
        if self.ring.dimension == 2:
            multiples += self._differences(form.dual, "⊥")
        else:
            parts = sorted(self.elimination.parts(form).items())
            multiples += [(part, self._unit(key)) for key, part in parts if len(key) == 2]
        shortened = []
        for part, vector in multiples:
            tidied = self.invariants.tidy(part)
            if tidied != part:
                self.tidied.append((part, tidied))
            if tidied:
                shortened.append((tidied, vector))
        return shortened

    def _differences(self, parts: dict[int, fmpq_mpoly], suffix: str) -> list[Multiple]:
        """Multiples of arrows from the point whose weight is the most cumbersome, then of other vectors."""
        if not parts:
            return []
        weights = self._weights(parts, self.invariants.zero)
        start = max(weights, key=lambda k: len(weights[k]))
        multiples = [(x, self._arrow((start, k))) for k, x in weights.items() if x and k != start]
        for k in range(self.points, len(self.ring.vectors)):
            if 1 << k in parts:
                multiples.append((parts[1 << k], self.vectors[k]))
        return [(x, vector + suffix) for x, vector in multiples]

    def _combination(self, multiples: list[Multiple], denominator: fmpq_mpoly) -> str:
        """Multiples of vectors over one denominator, with their common factor taken out."""
        common = multiples[0][0]
        for part, _ in multiples:
            common = common.gcd(part)
        shared = common.gcd(denominator)
        if not shared.is_constant():
            reduced = [(part / shared, vector) for part, vector in multiples]
            return self._combination(reduced, denominator / shared)
        if len(multiples) == 1:
            return self._quotient(*multiples[0], denominator)
        common *= content(number for part, _ in multiples for number in (part / common).coeffs())
        summands = [self._quotient(part / common, vector, self.ring.one) for part, vector in multiples]
        if all(summand.startswith("-") for summand in summands):
            common = -common
            summands = [summand[1:] for summand in summands]
        if common.is_one() and denominator.is_one():
            return _sum(summands)
        return self._quotient(common, f"({_sum(summands)})", denominator)

    def _arrow(self, arrow: Arrow) -> str:
        start, end = arrow
        return self.vectors[end] if end >= self.points else self.vectors[start] + self.vectors[end]

    def _unit(self, key: Indices) -> str:
        """A vector, its quarter turn or a cross product, by its key in `Elimination.parts`."""
        arrows = [self._arrow((BASE, k)) for k in key]
        if len(key) == 2 and self.ring.dimension == 2:
            return arrows[0] + "⊥"
        return "×".join(arrows)

    def _quotient(self, above: fmpq_mpoly, vector: str, below: fmpq_mpoly) -> str:
        bottom, divisors = self._factors(below)
        ratio, factors = self._factors(above / bottom)
        text = _product(fmpq(ratio.p), [*factors, vector] if vector else factors)
        if ratio.q == 1 and not divisors:
            return text
        under = _product(fmpq(ratio.q), divisors)
        single = not divisors or (len(divisors) == 1 and ratio.q == 1)
        if single and (under[0] in "([" or "·" not in under):
            return f"{_enclosed(text)}/{under}"
        return f"{_enclosed(text)}/({under})"

    def _factors(self, poly: fmpq_mpoly) -> tuple[fmpq, list[str]]:
        """A number, positive if a difference can take the sign, and the texts of the other factors."""
        if poly.is_constant():
            return poly.leading_coefficient(), []
        if len(poly) == 1:
            return poly.leading_coefficient(), self._monomial(poly.monomial(0))
        text = str(poly)
        if text not in self._factored:
            self._factored[text] = self._factor(poly)
        return self._factored[text]

    def _factor(self, poly: fmpq_mpoly) -> tuple[fmpq, list[str]]:
        number, factors = poly.factor()
        texts = []
        sums = []
        for factor, power in sorted(factors, key=lambda entry: len(entry[0])):
            lead = factor.leading_coefficient()
            if len(factor) == 1:
                texts += self._monomial([k * power for k in factor.monomial(0)])
            elif whole := self._wholes.get(str(factor / lead)):
                number *= (lead / whole.lead) ** power
                texts.append(_power(self._invariant(whole.kind, whole.arrows), power))
            else:
                sums.append((factor, power))
        for factor, power in sums:
            if number < 0 and power % 2 and min(factor.coeffs()) < 0:
                number, factor = -number, -factor
            text = self._gathered(factor)
            if text[0] == "-":
                number *= (-1) ** power
                text = self._gathered(-factor)
            texts.append(_power(f"({text})", power))
        return number, texts

    def _term_by_term(self, poly: fmpq_mpoly) -> str:
        return _sum([_product(number, self._monomial(powers)) for powers, number in poly.terms()])

    def _gathered(self, poly: fmpq_mpoly) -> str:
        """An irreducible polynomial, with its terms in groups if that is shorter."""
        plain = self._term_by_term(poly)
        keys = self._group_keys(poly) if 2 < len(poly) <= MAX_GATHERED else None
        if keys is None:
            return plain
        groups: dict[object, dict[Indices, fmpq]] = defaultdict(dict)
        for key, (powers, number) in zip(keys, poly.terms(), strict=True):
            groups[key][powers] = number
        texts = []
        for part in map(self.invariants.context.from_dict, groups.values()):
            factors = part.factor()[1]
            irreducible = len(factors) == 1 and factors[0][1] == 1
            if irreducible and str(part / part.leading_coefficient()) not in self._wholes:
                texts.append(self._gathered(part))
            else:
                texts.append(self._quotient(part, "", self.ring.one))
        return min(plain, _sum(texts), key=len)

    def _group_keys(self, poly: fmpq_mpoly) -> Sequence[object] | None:
        """For each term, its powers of the scalars, or else whether it has the commonest variable."""
        monomials = poly.monoms()
        first = self.invariants.index[SCALAR, (0,)]
        keys = [powers[first:] for powers in monomials]
        if 1 < len(set(keys)) < len(keys):
            return keys
        counts = [sum(map(bool, column)) for column in zip(*monomials, strict=True)]
        if not 1 < max(counts) < len(monomials):
            return None
        commonest = counts.index(max(counts))
        return [powers[commonest] > 0 for powers in monomials]

    def _monomial(self, powers: Sequence[int]) -> list[str]:
        scalars = []
        invariants = []
        for (kind, indices), power in compress(zip(self.invariants.atoms, powers, strict=True), powers):
            if kind == SCALAR:
                scalars.append(_power(self.scalars[indices[0]], power))
            else:
                invariants.append(_power(self._invariant(kind, [(BASE, k) for k in indices]), power))
        return scalars + invariants

    def _invariant(self, kind: str, arrows: Sequence[Arrow]) -> str:
        names = [self._arrow(arrow) for arrow in arrows]
        if kind == DOT:
            return f"{names[0]}²" if arrows[0] == arrows[1] else f"{names[0]}·{names[1]}"
        if all(start == arrows[0][0] and end < self.points for start, end in arrows):
            return f"[{names[0]}{''.join(self.vectors[end] for _, end in arrows[1:])}]"
        return f"[{', '.join(names)}]"


def content(numbers: Iterable[fmpq]) -> fmpq:
    """The greatest positive number of which they are all whole multiples."""
    common = fmpq(0)
    for number in numbers:
        common = common.gcd(number)
    return common


def _enclosed(factor: str) -> str:
    """Parentheses for a bare inner product."""
    return re.sub(r"^(-?)([^\s(]+·[^\s)]+)$", r"\1(\2)", factor) if "·" in factor else factor


def _unenclosed(text: str) -> str:
    """The text without a pair of parentheses around the whole of it."""
    depths = list(accumulate((letter == "(") - (letter == ")") for letter in text))
    return text[1:-1] if text[0] == "(" and all(depths[:-1]) else text


def _power(text: str, power: int) -> str:
    if power == 1:
        return text
    if text.endswith("²"):
        return layout.power(text[:-1], 2 * power)
    return layout.power(_enclosed(text), power)


def _product(number: fmpq, factors: Sequence[str]) -> str:
    text = " ".join(map(_enclosed, factors)) if len(factors) > 1 else "".join(factors)
    return layout.multiple(number, text, " ")


def _sum(summands: Sequence[str]) -> str:
    """The sum, led by a positive term if it has one."""
    first = next((k for k, text in enumerate(summands) if text[0] != "-"), 0)
    return layout.signed_sum([*summands[first : first + 1], *summands[:first], *summands[first + 1 :]])
