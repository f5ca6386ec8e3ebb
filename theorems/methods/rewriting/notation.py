"""Forms written in the figure's own names: factored, with differences of points kept whole."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, combinations_with_replacement, compress
from typing import Any

from flint import fmpq

from euclid_ring.operators import Op
from ga.superscripts import superscript
from rewriting import Term
from theorems.methods.rewriting.forms import SCALAR, Algebra, Form
from theorems.methods.rewriting.invariants import Indices, Invariants, Poly
from theorems.methods.rewriting.rules import Elimination

Arrow = tuple[int, int]  # from one free point to another, by index of its vector; BASE is the base point
Whole = tuple[str, tuple[Arrow, ...], Any]  # "dot" or "bracket", of these arrows, and its leading coefficient
BASE = -1
MAX_KEPT_WHOLE = 6  # vectors
MAX_GATHERED = 40  # terms


@lru_cache(maxsize=64)
def _wholes(ring: Invariants, points: int) -> dict[str, Whole]:
    """The inner products and brackets of differences, by the text of their monic expansions."""
    algebra = Algebra(ring, 10**9)
    arrows = {(BASE, k): Form({(k,): ring.one}, ring.one) for k in range(ring.vectors)}
    for j, k in combinations(range(points), 2):
        arrows[j, k] = Form({(j,): -ring.one, (k,): ring.one}, ring.one)
    found: dict[str, Whole] = {}

    def note(op: str, group: tuple[Arrow, ...], form: Form) -> None:
        for poly in form.parts.values():
            lead = poly.leading_coefficient()
            found.setdefault(str(poly / lead), (op, group, lead))

    for pair in combinations_with_replacement(arrows, 2):
        note("dot", pair, algebra.dot(arrows[pair[0]], arrows[pair[1]]))
    for group in sorted(combinations(arrows, ring.dimension), key=lambda g: len({arrow[0] for arrow in g})):
        u, v, *w = (arrows[arrow] for arrow in group)
        note(
            "bracket", group, algebra.dot(algebra.cross(u, v), w[0]) if w else algebra.dot(algebra.perp(u), v)
        )
    return found


class Notation:
    """`names` has the name of each free point, vector and scalar."""

    def __init__(self, elimination: Elimination, names: Mapping[Term, str]) -> None:
        self.ring = elimination.ring
        self.points = sum(term.op == Op.FREE_POINT for term in elimination.vectors)
        self.vectors = [names[term] for term in elimination.vectors]
        self.vectors.append(names[elimination.base] if elimination.base else "")  # at index BASE
        self.scalars = [names[term] for term in elimination.scalars]
        self.factored: dict[str, tuple[Any, list[str]]] = {}
        self.wholes = _wholes(self.ring, self.points) if self.ring.vectors <= MAX_KEPT_WHOLE else {}

    def show(self, form: Form) -> str:
        """A scalar or a vector."""
        if SCALAR in form.parts:
            text = self._quotient(form.parts[SCALAR], "", form.denominator)
            return _unenclosed(text)
        terms = self._terms(form)
        if not terms:
            return "0"
        whole = self._combination(terms, form.denominator)
        groups: dict[str, list[tuple[Poly, str]]] = defaultdict(list)
        for part, vector in terms:
            groups[str(part.gcd(form.denominator))].append((part, vector))
        if len(groups) == 1:
            return whole
        return min(
            whole, _sum([self._combination(group, form.denominator) for group in groups.values()]), key=len
        )

    def _combination(self, terms: list[tuple[Poly, str]], denominator: Poly) -> str:
        """Multiples of vectors over one denominator, with their common factor taken out."""
        common = terms[0][0]
        for part, _ in terms:
            common = common.gcd(part)
        if not (shared := common.gcd(denominator)).is_constant():
            return self._combination(
                [(part / shared, vector) for part, vector in terms], denominator / shared
            )
        if len(terms) == 1:
            return self._quotient(*terms[0], denominator)
        common *= _content(coefficient for part, _ in terms for coefficient in (part / common).coeffs())
        summands = [self._quotient(part / common, vector, self.ring.one) for part, vector in terms]
        if all(summand.startswith("-") for summand in summands):
            common, summands = -common, [summand[1:] for summand in summands]
        if common.is_one() and denominator.is_one():
            return _sum(summands)
        return self._quotient(common, f"({_sum(summands)})", denominator)

    def place(self, form: Form) -> str:
        """A point, as a mean of free points or as the nearest free point plus a vector."""
        ring, one = self.ring, form.denominator
        weights = {k: form.parts.get((k,), ring.zero) for k in range(self.points)}
        weights = {BASE: one - sum(weights.values()), **weights}
        affine = all(len(key) == 1 and key[0] < self.points for key in form.parts)
        if affine and one.is_one() and all(weight.is_constant() for weight in weights.values()):
            numbers = {k: weight.leading_coefficient() for k, weight in weights.items() if weight}
            unit = _content(numbers.values())
            text = _sum([_product(number / unit, [self.vectors[k]]) for k, number in numbers.items()])
            return text if unit == 1 else f"({text})/{1 / unit}"
        start = min(weights, key=lambda k: (bool(weights[k] - one), -len(weights[k])))
        parts = form.parts if start == BASE else {**form.parts, (start,): weights[start] - one}
        offset = self.show(Form({key: part for key, part in parts.items() if part}, one))
        if offset == "0":
            return self.vectors[start]
        return f"{self.vectors[start]} {'- ' + offset[1:] if offset[0] == '-' else '+ ' + offset}"

    def _terms(self, form: Form) -> list[tuple[Poly, str]]:
        """Multiples of differences, leaving out the point whose weight is the most cumbersome."""
        terms = []
        for turned in (1, 2) if self.ring.dimension == 2 else (1,):
            suffix = "⊥" * (turned - 1)
            parts = {key[0]: part for key, part in sorted(form.parts.items()) if len(key) == turned}
            weights = {k: part for k, part in parts.items() if k < self.points}
            weights = {BASE: -sum(weights.values(), self.ring.zero), **weights}
            start = max(weights, key=lambda k: len(weights[k]))
            terms += [(part, self._arrow((start, k)) + suffix) for k, part in weights.items() if k != start]
            terms += [(part, self.vectors[k] + suffix) for k, part in parts.items() if k >= self.points]
        if self.ring.dimension == 3:
            crosses = {key: part for key, part in sorted(form.parts.items()) if len(key) == 2}
            terms += [(part, "×".join(self._arrow((BASE, k)) for k in key)) for key, part in crosses.items()]
        terms = [(self.ring.tidy(part), vector) for part, vector in terms]
        return [(part, vector) for part, vector in terms if part]

    def _arrow(self, arrow: Arrow) -> str:
        start, end = arrow
        return self.vectors[end] if end >= self.points else self.vectors[start] + self.vectors[end]

    def _quotient(self, above: Poly, vector: str, below: Poly) -> str:
        bottom, divisors = self._factors(below)
        ratio, factors = self._factors(above / bottom)
        text = _product(fmpq(ratio.p), [*factors, vector] if vector else factors)
        if ratio.q == 1 and not divisors:
            return text
        under = _product(fmpq(ratio.q), divisors)
        simple = len(divisors) + (ratio.q != 1) == 1 and (under[0] in "([" or "·" not in under)
        return f"{_enclosed(text)}/{under}" if simple else f"{_enclosed(text)}/({under})"

    def _factors(self, poly: Poly) -> tuple[Any, list[str]]:
        """A number, positive if a difference can take the sign, and the texts of the other factors."""
        if len(poly) == 1:
            return poly.leading_coefficient(), self._monomial(poly.monomial(0))
        text = str(poly)
        if text not in self.factored:
            self.factored[text] = self._factor(poly)
        return self.factored[text]

    def _factor(self, poly: Poly) -> tuple[Any, list[str]]:
        number, factors = poly.factor()
        texts, sums = [], []
        for factor, power in sorted(factors, key=lambda entry: len(entry[0])):
            lead = factor.leading_coefficient()
            if len(factor) == 1:
                texts += self._monomial([k * power for k in factor.monomial(0)])
            elif whole := self.wholes.get(str(factor / lead)):
                number *= (lead / whole[2]) ** power
                texts.append(_power(self._invariant(*whole[:2]), power))
            else:
                sums.append((factor, power))
        for factor, power in sums:
            if number < 0 and power % 2 and min(factor.coeffs()) < 0:
                number, factor = -number, -factor
            text = self._expanded(factor)
            if text[0] == "-":
                number, text = number * (-1) ** power, self._expanded(-factor)
            texts.append(_power(f"({text})", power))
        return number, texts

    def _expanded(self, poly: Poly) -> str:
        """An irreducible polynomial, gathered by its scalars or commonest variable if that is shorter."""
        terms, first = list(poly.terms()), self.ring.index["scalar", (0,)]
        plain = _sum([_product(coefficient, self._monomial(powers)) for powers, coefficient in terms])
        if not 2 < len(terms) <= MAX_GATHERED:
            return plain
        keys: list[object] = [powers[first:] for powers, _ in terms]
        if not 1 < len(set(keys)) < len(keys):
            counts = [sum(map(bool, column)) for column in zip(*poly.monoms(), strict=True)]
            keys = [powers[counts.index(max(counts))] > 0 for powers, _ in terms]
            if not 1 < max(counts) < len(terms):
                return plain
        groups: dict[object, dict[Indices, Any]] = defaultdict(dict)
        for key, (powers, coefficient) in zip(keys, terms, strict=True):
            groups[key][powers] = coefficient
        texts = []
        for part in map(self.ring.context.from_dict, groups.values()):
            factors = part.factor()[1]
            bare = (
                len(factors) == 1 == factors[0][1]
                and str(part / part.leading_coefficient()) not in self.wholes
            )
            texts.append(self._expanded(part) if bare else self._quotient(part, "", self.ring.one))
        return min(plain, _sum(texts), key=len)

    def _monomial(self, powers: Sequence[int]) -> list[str]:
        scalars, invariants = [], []
        for (op, indices), power in compress(zip(self.ring.atoms, powers, strict=True), powers):
            if op == "scalar":
                scalars.append(_power(self.scalars[indices[0]], power))
            else:
                invariants.append(_power(self._invariant(op, [(BASE, k) for k in indices]), power))
        return scalars + invariants

    def _invariant(self, op: str, arrows: Sequence[Arrow]) -> str:
        names = [self._arrow(arrow) for arrow in arrows]
        if op == Op.DOT:
            return f"{names[0]}²" if arrows[0] == arrows[1] else f"{names[0]}·{names[1]}"
        if all(start == arrows[0][0] and end < self.points for start, end in arrows):
            return f"[{names[0]}{''.join(self.vectors[end] for _, end in arrows[1:])}]"
        return f"[{', '.join(names)}]"


def _content(numbers: Iterable[Any]) -> Any:
    content = fmpq(0)
    for number in numbers:
        content = content.gcd(number)
    return content


def _enclosed(factor: str) -> str:
    """Parentheses for a bare inner product."""
    return re.sub(r"^(-?)([^\s(]+·[^\s)]+)$", r"\1(\2)", factor) if "·" in factor else factor


def _unenclosed(text: str) -> str:
    depths = list(accumulate((letter == "(") - (letter == ")") for letter in text))
    return text[1:-1] if text[0] == "(" and all(depths[:-1]) else text


def _power(text: str, power: int) -> str:
    if power > 1 and text.endswith("²"):
        text, power = text[:-1], 2 * power
    return text if power == 1 else _enclosed(text) + superscript(power)


def _product(number: Any, factors: Sequence[str]) -> str:
    text = " ".join(map(_enclosed, factors)) if len(factors) > 1 else "".join(factors)
    return f"{number} {text}".strip() if abs(number) != 1 or not text else "-" * (number < 0) + text


def _sum(summands: Sequence[str]) -> str:
    """The sum, led by a positive term if it has one."""
    first = next((k for k, text in enumerate(summands) if text[0] != "-"), 0)
    rest = [*summands[:first], *summands[first + 1 :]]
    return summands[first] + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in rest)
