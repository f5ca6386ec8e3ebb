"""Replaying a proof by products of vectors. The search uses these same lemmas and readings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from euclid_ring.operators import HALF, Op
from rewriting import Term
from theorems.checker.claim import Claim
from theorems.checker.rejection import at, need

Factor = tuple[
    int, int, int, int
]  # (P, Q, m, n) is z^m·conj(z)^n, with z the vector Q - P as a complex number
_POWERS = {"": (1, 0), "~": (0, 1), "<": (1, -1), "|": (1, 1)}

# premises => conclusions, then after "!" a triangle that must be proper, or two that must turn the same way.
# AB is a vector, ~AB its conjugate, |AB its square, <AB its slope AB/~AB; k is any rational, l is 1 - k.
# No vector of a lemma may be zero.
LEMMAS = {
    "line": "<AB = <AC => <BA = <BC, <CA = <CB",
    "circle": "<CA <DB = <CB <DA => <AB <DC = <AC <DB, <AB <CD = <AD <CB",
    "ratio": "AB = k AC => BC = l AC, k BC = l AB",
    "midpoint": "|AB = |AC, <AB = <AC => BA = AC, BC = 2 BA, BC = 2 AC",
    "midline": "AD = DB, AE = EC => BC = 2 DE",
    "parallelogram": "<AB = <DC, <AD = <BC => AB = DC, AD = BC !ABC",
    "translation": "AB = DC => AD = BC",
    "diagonals": "AB = DC, <AE = <AC, <BE = <BD => AE = EC, BE = ED !ABC",
    "bisected diagonals": "AE = EC, BE = ED => AB = DC, AD = BC",
    "isosceles": "|AB = |AC => <BA <CA = <BC <CB",
    "base angles": "<BA <CA = <BC <CB => |AB = |AC !ABC",
    "kite": "|AB = |AC, |DB = |DC => <AD = -1 <BC",
    "axis": "|AB = |AC, <AD = -1 <BC => |DB = |DC",
    "diameter": "BA = AC, |AD = |AB => <DB = -1 <DC",
    "hypotenuse": "BA = AC, <DB = -1 <DC => |AD = |AB, |AD = |AC",
    "radius": "|AB = |AC, |AB = |AD => <BA <DC = -1 <BC <DB",
    "radii": "|AB = |AC, |AB = |AD, |AB = |AE => <DB <EC = <DC <EB, <BC <ED = <BD <EC, <BC <DE = <BE <DC",
    "same circle": "|AB = |AC, |AB = |AD, <DB <EC = <DC <EB => |AE = |AB !BCD",
    "central angle": "AC <DB = AB <DC => |AD = |AB !BCD",
    "altitudes": "<AD = -1 <BC, <BD = -1 <AC => <CD = -1 <AB",
    "bisectors": "<AD <AD = <AB <AC, <BD <BD = <BA <BC => <CD <CD = <CA <CB !ABC",
    "sides": "AB DF = AC DE => BA EF = BC ED, CA FE = CB FD",
    "mirrored sides": "AB ~DF = AC ~DE => BA ~EF = BC ~ED, CA ~FE = CB ~FD",
    "angles": "<AB <DF = <AC <DE, <BA <EF = <BC <ED => AB DF = AC DE, BA EF = BC ED, CA FE = CB FD !ABC",
    "mirrored angles": "<AB <DE = <AC <DF, <BA <ED = <BC <EF"
    " => AB ~DF = AC ~DE, BA ~EF = BC ~ED, CA ~FE = CB ~FD !ABC",
    "three sides": "|AB |DF = |AC |DE, |BA |EF = |BC |ED"
    " => AB DF = AC DE, BA EF = BC ED, CA FE = CB FD !ABCDEF",
    "mirrored three sides": "|AB |DF = |AC |DE, |BA |EF = |BC |ED"
    " => AB ~DF = AC ~DE, BA ~EF = BC ~ED, CA ~FE = CB ~FD !ABCDFE",
}


class Product(NamedTuple):
    """size·exp(iπ·turn) times the factors. As a fact, it says that this equals 1."""

    factors: tuple[Factor, ...] = ()
    size: Fraction = Fraction(1)
    turn: Fraction = Fraction(0)

    def power(self, times: int, conjugate: int = 0) -> Product:
        """This to the power `times`, multiplied by its conjugate to the power `conjugate`."""
        factors = [
            (p, q, m * times + n * conjugate, n * times + m * conjugate) for p, q, m, n in self.factors
        ]
        return Product(tuple(factors), self.size ** (times + conjugate), self.turn * (times - conjugate))

    def times(self, other: Product) -> Product:
        return Product(self.factors + other.factors, self.size * other.size, self.turn + other.turn)

    def is_one(self) -> bool:
        powers: Counter[tuple[int, int, bool]] = Counter()
        for p, q, m, n in self.factors:
            powers[min(p, q), max(p, q), False] += m
            powers[min(p, q), max(p, q), True] += n
        reversals = sum(m + n for p, q, m, n in self.factors if p > q)
        return self.size == 1 and (self.turn + reversals) % 2 == 0 and not any(powers.values())


def _constant(value: Fraction) -> Product:
    need(value, "a factor is zero")
    return Product((), abs(value), Fraction(value < 0))


@cache
def lemma(name: str, ratio: Fraction = Fraction(2)) -> tuple[list[Product], list[Product], list[int]]:
    """The premises, conclusions and proper triangle of a lemma, with A, B, ... as the points 0, 1, ..."""

    def word(text: str) -> Product:
        if text[-1].isupper():
            return Product(((ord(text[-2]) - ord("A"), ord(text[-1]) - ord("A"), *_POWERS[text[:-2]]),))
        return _constant(ratio if text == "k" else 1 - ratio if text == "l" else Fraction(text))

    def equation(text: str) -> Product:
        left, right = (multiply(map(word, side.split())) for side in text.split("="))
        return left.times(right.power(-1))

    text, _, corners = LEMMAS[name].partition("!")
    premises, conclusions = (list(map(equation, side.split(","))) for side in text.split("=>"))
    return premises, conclusions, [ord(corner) - ord("A") for corner in corners]


def multiply(products: Iterable[Product]) -> Product:
    total = Product()
    for product in products:
        total = total.times(product)
    return total


def placed(product: Product, points: Sequence[int]) -> Product:
    return product._replace(factors=tuple((points[p], points[q], m, n) for p, q, m, n in product.factors))


def _value(term: Term, places: Mapping[Term, int], depth: int = 10) -> Product:
    """A scalar or vector that is a product of differences and constants; else ValueError."""
    need(depth, "it is nested too deeply")
    match term.op, term.args:
        case "number", _:
            return _constant(term.value)
        case "minus", (end, start) if end in places and start in places:
            return Product(((places[start], places[end], 1, 0),))
        case (("mul" | "scale" | "div"), (x, y)):
            return _value(x, places, depth - 1).times(
                _value(y, places, depth - 1).power(-1 if term.op == Op.DIV else 1)
            )
        case "dot", (u, v) if u is v:
            return _value(u, places, depth - 1).power(1, 1)
        case "perp", (v,):
            return _value(v, places, depth - 1).times(Product(turn=Fraction(1, 2)))
        case "plus", (Term(op="scale", args=(x, v)), Term(op="scale", args=(y, w))) if w is Term(Op.PERP, v):
            cos, sin = (t.value if t.op == Op.COS else _arccos(t) for t in (x, y))
            for turn in (cos, -cos):
                if (Fraction(1, 2) - turn) % 2 in (sin % 2, -sin % 2):
                    return _value(v, places, depth - 1).times(Product(turn=turn))
    raise ValueError("it is not a product of vectors")


def _arccos(term: Term) -> Fraction:
    need(term.op == Op.NUMBER and abs(term.value) == HALF.value, "it is not a product of vectors")
    return Fraction(1 if term.value > 0 else 2, 3)


def read(atom: Term, beside: Sequence[Term], places: Mapping[Term, int]) -> list[Product]:
    """The facts in `atom` = 0, if it is a product. With no equations `beside` it, they also imply it."""
    with suppress(ValueError):
        match atom.op, atom.args:
            case "bracket", (
                Term(op="minus", args=(b, a)) as axis,
                Term(op="minus", args=(middle, start)),
            ) if (
                middle.op == Op.PLUS and start is a
            ):  # X mirrors P, if the middle of PX is on the axis AB and PX is perpendicular to that
                p = middle.args[0]
                for x in places:
                    step = Term(Op.MINUS, x, p)
                    if middle.args[1] is Term(Op.SCALE, HALF, step) and Term(Op.DOT, step, axis) in beside:
                        ratios = [
                            Term(Op.DIV, Term(Op.MINUS, x, end), Term(Op.MINUS, p, end)) for end in (a, b)
                        ]
                        return [_value(ratio, places).power(1, 1) for ratio in ratios]
            case (("bracket" | "dot"), vectors):
                turn = multiply(_value(v, places).power(k % 2, 1 - k % 2) for k, v in enumerate(vectors))
                return [turn.power(1, -1).times(Product(turn=Fraction(atom.op == Op.DOT)))]
            case (("sub" | "minus"), (x, y)):
                return [_value(x, places).times(_value(y, places).power(-1))]
    return []


def replay(claim: Claim, derivation: dict[str, Any]) -> None:
    """Each step adds facts: a hypothesis, or a lemma whose premises are products of earlier facts."""
    need(claim.dimension == 2, "products of vectors belong to the plane")
    places = {term: term.value for term in claim.terms if term.op in (Op.POINT, Op.FREE_POINT)}
    facts: list[list[Product]] = []

    def admit(products: list[Product]) -> list[Product]:
        for p, q in {(min(p, q), max(p, q)) for product in products for p, q, _, _ in product.factors}:
            need(claim.term(p) in places and claim.term(q) in places and p != q, "a vector needs two points")
            claim.assume(Term(Op.MINUS, claim.term(q), claim.term(p)))
        return products

    def confirm(wanted: list[Product], recipes: list[list[list[int]]]) -> None:
        for product, recipe in zip(admit(wanted), recipes, strict=True):
            need(
                all(type(n) is int and abs(n) < 10**4 for use in recipe for n in use), "a power is ill-formed"
            )
            found = multiply(facts[step][k].power(times, conjugate) for step, k, times, conjugate in recipe)
            need(found.times(product.power(-1)).is_one(), "the facts cited do not multiply to what is needed")

    for number, step in enumerate(derivation["steps"], 1):
        with at(f"step {number}"):
            if "lemma" not in step:
                source = claim.given if step["point"] is None else claim.relations[claim.term(step["point"])]
                atoms, atom = [term for term, relation in source if relation == "="], claim.term(step["atom"])
                need(atom in atoms, "this is not a hypothesis")
                facts.append(admit([read(atom, atoms, places)[step["part"]]]))
                continue
            premises, conclusions, corners = lemma(step["lemma"], Fraction(*step["ratio"]))
            ends = [claim.term(step["points"][corner]) for corner in corners]
            areas = [
                Term(Op.BRACKET, Term(Op.MINUS, b, a), Term(Op.MINUS, c, a))
                for a, b, c in zip(ends[::3], ends[1::3], ends[2::3], strict=True)
            ]
            if len(areas) == 2:
                need(
                    (Term(Op.MUL, *areas), ">") in claim.conditions,
                    "the sense of two triangles is not listed",
                )
            elif areas:
                claim.assume(*areas)
            confirm([placed(premise, step["points"]) for premise in premises], step["premises"])
            facts.append(admit([placed(conclusion, step["points"]) for conclusion in conclusions]))
    with at("goal"):
        goals = [read(atom, [], places) for atom, _ in claim.goal]
        need(all(goals), "the goal is not a product of vectors")
        confirm([product for products in goals for product in products], derivation["goal"])
