"""Products of vectors as a geometer would say them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ga.layout import multiple, signed_sum
from theorems.checker.vectors import Product

Arrow = tuple[int, int]

# For each lemma, what it shows before its equations (if anything), and why. {0} is its point A, {1} is B...
LEMMA_WORDS = {
    "line": ("{0}, {1}, {2} are collinear", ""),
    "circle": ("{0}, {1}, {2}, {3} are concyclic", "inscribed angles"),
    "ratio": ("", "subtract"),
    "midpoint": ("{0} is the midpoint of {1}{2}", ""),
    "midline": ("", "midline of triangle {0}{1}{2}"),
    "parallelogram": ("", "{0}{1}{2}{3} is a parallelogram"),
    "translation": ("", "{0}{1}{2}{3} is a parallelogram"),
    "diagonals": ("", "diagonals of parallelogram {0}{1}{2}{3}"),
    "bisected diagonals": ("", "the diagonals of {0}{1}{2}{3} bisect each other"),
    "isosceles": ("", "triangle {0}{1}{2} is isosceles"),
    "base angles": ("", "equal base angles"),
    "kite": ("", "{0}{3} is the perpendicular bisector of {1}{2}"),
    "axis": ("", "{0}{3} is the perpendicular bisector of {1}{2}"),
    "diameter": ("", "angle in a semicircle"),
    "hypotenuse": ("", "median to the hypotenuse of {1}{3}{2}"),
    "radius": ("", "{0} is the centre of circle {1}{2}{3}"),
    "radii": ("{1}, {2}, {3}, {4} are concyclic", "centre {0}"),
    "same circle": ("", "{4} is on circle {1}{2}{3}, whose centre is {0}"),
    "central angle": ("", "the angle at the centre {0} is twice that at {3}"),
    "altitudes": ("", "{3} is the orthocentre of {0}{1}{2}"),
    "bisectors": ("", "the bisectors of {0}{1}{2} meet in {3}"),
    "sides": ("triangles {0}{1}{2} and {3}{4}{5} are directly similar", "side, angle, side"),
    "mirrored sides": ("triangles {0}{1}{2} and {3}{4}{5} are oppositely similar", "side, angle, side"),
    "angles": ("triangles {0}{1}{2} and {3}{4}{5} are directly similar", "two angles"),
    "mirrored angles": ("triangles {0}{1}{2} and {3}{4}{5} are oppositely similar", "two angles"),
    "three sides": ("triangles {0}{1}{2} and {3}{4}{5} are directly similar", "three sides, same sense"),
    "mirrored three sides": (
        "triangles {0}{1}{2} and {3}{4}{5} are oppositely similar",
        "three sides, opposite senses",
    ),
}


def kind(product: Product) -> str:
    """Whether the fact is about angles, about lengths, or about vectors, which have both."""
    if all(m == -n for _, _, m, n in product.factors):
        return "angles"
    return "lengths" if all(m == n for _, _, m, n in product.factors) else "vectors"


class FactWording:
    """Writes facts about the points of these names."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names

    def say(self, product: Product) -> str:
        about = kind(product)
        if about == "vectors":
            return self._vectors(product)
        left = [(p, q) for p, q, m, _ in product.factors for _ in range(m)]
        right = [(p, q) for p, q, m, _ in product.factors for _ in range(-m)]
        for arrow in list(left):
            if same := next((other for other in right if {*other} == {*arrow}), None):
                left.remove(arrow)
                right.remove(same)
        if about == "angles":
            return self._angles(left, right, -90 * product.turn % 180)
        return self._lengths(left, right, 1 / Fraction(product.size))

    def _arrow(self, arrow: Arrow) -> str:
        return self.names[arrow[0]] + self.names[arrow[1]]

    def _angle(self, start: Arrow, end: Arrow) -> str:
        shared = {*start} & {*end}
        if len(shared) != 1:
            return f"∠({self._arrow(start)}, {self._arrow(end)})"
        (vertex,) = shared
        return "∠" + "".join(self.names[k] for k in (sum(start) - vertex, vertex, sum(end) - vertex))

    def _angles(self, left: list[Arrow], right: list[Arrow], degrees: Fraction | int) -> str:
        """The directions on the left exceed those on the right by `degrees` in all."""
        if len(left) == len(right) == 1:
            ends = dict.fromkeys((*right[0], *left[0]))
            if degrees == 0 and len(ends) == 3:
                return f"{', '.join(self.names[k] for k in ends)} are collinear"
            if degrees in (0, 90):
                return f"{self._arrow(left[0])} {'⊥' if degrees else '∥'} {self._arrow(right[0])}"
        if len(left) == len(right) == 2:
            right = max(right, right[::-1], key=lambda order: sum(map(_meet, left, order)))
            if degrees == 0:
                return f"{self._angle(right[0], left[0])} = {self._angle(left[1], right[1])}"
        return f"{signed_sum(map(self._angle, right, left)) if left else '0°'} = {degrees}°"

    def _lengths(self, left: list[Arrow], right: list[Arrow], square: Fraction) -> str:
        """The squares on the left multiply to `square` times those on the right."""
        first, second = ([f"|{self._arrow(arrow)}|" for arrow in side] for side in (left, right))
        if len(left) == len(right) == 2 and square == 1:
            return f"{first[0]} : {second[0]} = {second[1]} : {first[1]}"
        root = Fraction(round(square.numerator**0.5), round(square.denominator**0.5))
        if square != 1 or not second:
            second.insert(0, str(root) if root**2 == square else f"√({square})")
        return f"{' '.join(first) or 1} = {' '.join(second)}"

    def _vectors(self, product: Product) -> str:
        left = [(p, q, m, n) for p, q, m, n in product.factors if (m, n) > (0, 0)]
        right = [(p, q, -m, -n) for p, q, m, n in product.factors if (m, n) < (0, 0)]
        ratio = 1 / Fraction(product.size)
        degrees = (180 - 180 * product.turn) % 360 - 180
        powers = [factor[2:] for factor in left + right]
        arrows = [factor[:2] for factor in left + right]
        names = list(map(self._arrow, arrows))
        if len(left) == len(right) == 1 and powers == [(1, 0)] * 2:
            return self._multiple(arrows[0], arrows[1], ratio, degrees)
        if len(left) == len(right) == 2 and ratio == 1 and not degrees and powers[:2] == powers[2:]:
            if powers[1] == (1, -1):
                return f"{names[0]}/{names[2]} is a turn through 2{self._angle(arrows[1], arrows[3])}"
            if powers[0] == (1, 0) and powers[1] in ((1, 0), (0, 1)):
                quotient = f"{names[3]}/{names[1]}"
                return f"{names[0]}/{names[2]} = {quotient if powers[1] == (1, 0) else f'conj({quotient})'}"
        return f"{self.say(product.power(1, 1))} and {self.say(product.power(1, -1))}"

    def _multiple(self, first: Arrow, second: Arrow, ratio: Fraction, degrees: Fraction | int) -> str:
        """The first vector is `ratio` times the second, turned through `degrees`."""
        if degrees == -180:
            return self._multiple(first, second[::-1], ratio, 0)
        if not degrees and (middle := _midpoint(first, second, ratio)):
            return "{} is the midpoint of {}{}".format(*(self.names[k] for k in middle))
        text = f"{self._arrow(first)} = {multiple(ratio, self._arrow(second), ' ')}"
        return f"{text} turned through {degrees}°" if degrees else text


def _meet(first: Arrow, second: Arrow) -> bool:
    return len({*first} & {*second}) == 1


def _midpoint(first: Arrow, second: Arrow, ratio: Fraction) -> tuple[int, int, int] | None:
    """The midpoint and the two ends, if `first` = ratio·`second` says plainly that there is one."""
    if ratio == 1 and first[1] == second[0]:
        return first[1], first[0], second[1]
    if ratio == 1 and first[0] == second[1]:
        return first[0], first[1], second[0]
    if ratio == Fraction(1, 2) and first[0] == second[0]:
        return first[1], *second
    return None
