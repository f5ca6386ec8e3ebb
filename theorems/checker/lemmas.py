"""The lemmas of proofs by products. The search uses this same table.

Each is written `premises => conclusions`, with A, B, C... for any points:

    AB    the vector from A to B, as a complex number        ~AB   its conjugate
    |AB   its square AB·~AB                                   <AB   its slope AB/~AB
    k     any rational number but 0 and 1                     l     1 - k

Equal slopes mean parallel lines, and opposite slopes perpendicular ones. No vector of a lemma may be zero.
After "!" comes a triangle that must be proper, or two that must turn the same way. The comment on each
lemma says why it holds, and the tests try each on every figure of a grid, the degenerate ones included.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from theorems.checker.vectors import Product, constant, multiply

LEMMAS = {
    # AC is a real multiple of AB, and so is BC = AC - AB.
    "line": "<AB = <AC => <BA = <BC, <CA = <CB",
    # A cross-ratio x of the four points is real, and so are the others, such as 1 - x.
    "circle": "<CA <DB = <CB <DA => <AB <DC = <AC <DB, <AB <CD = <AD <CB",
    # BC = AC - AB.
    "ratio": "AB = k AC => BC = l AC, k BC = l AB",
    # AB = ±AC, and B differs from C.
    "midpoint": "|AB = |AC, <AB = <AC => BA = AC, BC = 2 BA, BC = 2 AC",
    # BC = AC - AB = 2 AE - 2 AD.
    "midline": "AD = DB, AE = EC => BC = 2 DE",
    # AB + BC = AD + DC, and a vector splits in only one way along two directions.
    "parallelogram": "<AB = <DC, <AD = <BC => AB = DC, AD = BC !ABC",
    # Both say that A + C = B + D.
    "translation": "AB = DC => AD = BC",
    # The diagonals are not parallel, so their only common point is their common midpoint.
    "diagonals": "AB = DC, <AE = <AC, <BE = <BD => AE = EC, BE = ED !ABC",
    # A + C = 2E = B + D.
    "bisected diagonals": "AE = EC, BE = ED => AB = DC, AD = BC",
    # The mirror that swaps B and C keeps A, so it swaps the lines BA and CA.
    "isosceles": "|AB = |AC => <BA <CA = <BC <CB",
    # That mirror swaps the lines BA and CA, so it keeps their only common point.
    "base angles": "<BA <CA = <BC <CB => |AB = |AC !ABC",
    # In the next two, (|DB - |DC) - (|AB - |AC) is twice the inner product of AD and BC.
    "kite": "|AB = |AC, |DB = |DC => <AD = -1 <BC",
    "axis": "|AB = |AC, <AD = -1 <BC => |DB = |DC",
    # In the next two, the inner product of DB and DC is |AD - |AB.
    "diameter": "BA = AC, |AD = |AB => <DB = -1 <DC",
    "hypotenuse": "BA = AC, <DB = -1 <DC => |AD = |AB, |AD = |AC",
    # In the next two, a chord PQ of a circle of radius r about A has the slope -AP·AQ/r².
    "radius": "|AB = |AC, |AB = |AD => <BA <DC = -1 <BC <DB",
    "radii": "|AB = |AC, |AB = |AD, |AB = |AE => <DB <EC = <DC <EB, <BC <ED = <BD <EC, <BC <DE = <BE <DC",
    # The cross-ratio is real, so E is on the one circle through B, C and D.
    "same circle": "|AB = |AC, |AB = |AD, <DB <EC = <DC <EB => |AE = |AB !BCD",
    # One point turns B to C through twice the angle BDC, and the centre of circle BCD does.
    "central angle": "AC <DB = AB <DC => |AD = |AB !BCD",
    # The inner products of AD with BC, of BD with CA and of CD with AB add up to zero.
    "altitudes": "<AD = -1 <BC, <BD = -1 <AC => <CD = -1 <AB",
    # D is as far from the line AB as from AC and from BC.
    "bisectors": "<AD <AD = <AB <AC, <BD <BD = <BA <BC => <CD <CD = <CA <CB !ABC",
    # In the next two, AC/AB is DF/DE or its conjugate, and BC/AB is that minus 1.
    "sides": "AB DF = AC DE => BA EF = BC ED, CA FE = CB FD",
    "mirrored sides": "AB ~DF = AC ~DE => BA ~EF = BC ~ED, CA ~FE = CB ~FD",
    # In the next two, the slopes of z = AC/AB and of z - 1 fix z, as it is not real.
    "angles": "<AB <DF = <AC <DE, <BA <EF = <BC <ED => AB DF = AC DE, BA EF = BC ED, CA FE = CB FD !ABC",
    "mirrored angles": "<AB <DE = <AC <DF, <BA <ED = <BC <EF"
    " => AB ~DF = AC ~DE, BA ~EF = BC ~ED, CA ~FE = CB ~FD !ABC",
    # In the last two, the sizes of z and z - 1 fix z up to conjugation, and the sense decides that.
    "three sides": "|AB |DF = |AC |DE, |BA |EF = |BC |ED"
    " => AB DF = AC DE, BA EF = BC ED, CA FE = CB FD !ABCDEF",
    "mirrored three sides": "|AB |DF = |AC |DE, |BA |EF = |BC |ED"
    " => AB ~DF = AC ~DE, BA ~EF = BC ~ED, CA ~FE = CB ~FD !ABCDFE",
}
_POWERS = {"": (1, 0), "~": (0, 1), "<": (1, -1), "|": (1, 1)}  # of the vector, and of its conjugate


class Lemma(NamedTuple):
    """A lemma about the points 0, 1, 2... `corners` holds those of its triangles: none, three or six."""

    premises: tuple[Product, ...]
    conclusions: tuple[Product, ...]
    corners: tuple[int, ...]


@lru_cache(maxsize=1024)
def lemma(name: str, ratio: Fraction = Fraction(2)) -> Lemma:
    """The lemma of this name, with `ratio` for k."""
    text, _, corners = LEMMAS[name].partition("!")
    premises, conclusions = (
        tuple(_equation(equation, ratio) for equation in side.split(",")) for side in text.split("=>")
    )
    return Lemma(premises, conclusions, tuple(map(_point, corners)))


def _equation(text: str, ratio: Fraction) -> Product:
    left, right = (multiply(_factor(word, ratio) for word in side.split()) for side in text.split("="))
    return left.over(right)


def _factor(word: str, ratio: Fraction) -> Product:
    if word == "k":
        return constant(ratio)
    if word == "l":
        return constant(1 - ratio)
    if not word[-1].isupper():
        return constant(Fraction(word))
    return Product(((_point(word[-2]), _point(word[-1]), *_POWERS[word[:-2]]),))


def _point(letter: str) -> int:
    return ord(letter) - ord("A")
