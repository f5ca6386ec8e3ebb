"""Candidate values of an angle measure: some degrees, a sum of a triangle's angles, or an arccosine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from euclid_ring import AngleMeasure, GeometryError, Phrase, Point, Predicate, Vector, angle_measure, sqrt
from euclid_ring.angle_measures import as_measure
from euclid_ring.named import SUM, Wording
from euclid_ring.operators import Op
from euclid_ring.windings import Opening, Sum
from ga.layout import multiple, signed_sum
from rewriting import Term
from rewriting.budgets import GaveUp, TooLarge
from theorems.core.figures.sampling import Figures
from theorems.proving.evaluation.answers import Answer, Quantity
from theorems.proving.evaluation.formulas import Formula

Array = NDArray[np.float64]
LARGEST_DENOMINATOR = 100
TOLERANCE = 1e-4  # degrees
MAX_CORNERS = 6  # the named points among whose angles a formula is looked for


class MeasureQuantity(Quantity):
    """A sum of plain angles, as a real number of degrees."""

    def __init__(self, measure: AngleMeasure) -> None:
        self.measure = measure
        cosines = [each.part().real for each, _ in measure.total.multiples]
        super().__init__(measure.wording.phrase, cosines, _from_cosine, measure.wording.conditions)

    @property
    def terms(self) -> list[Term]:
        arms = [arm.term for each, _ in self.measure.total.multiples for arm in each.arms]
        return [*arms, *super().terms]

    def restated(self, terms: Sequence[Term], label: str, provisos: Sequence[Predicate]) -> Quantity:
        total = self.measure.total
        multiples = tuple(
            (Opening(terms[2 * k], terms[2 * k + 1], each.dimension), weight)
            for k, (each, weight) in enumerate(total.multiples)
        )
        wording = Wording.plain(Phrase("{}", label), conditions=provisos)
        return MeasureQuantity(AngleMeasure(Sum(multiples, total.constant), wording))

    def answers(self, figures: Figures) -> Iterator[Answer]:
        total = self.measure.total
        sizes = np.full(len(figures), float(total.constant))
        for each, weight in total.multiples:
            sizes += float(weight) * _degrees_between(figures.value(each.first), figures.value(each.second))
        if (constant := _fit(sizes, [])) is not None:
            yield self._equal_to(constant[0], f"{constant[0]}°")
        if found := _in_corner_angles(sizes, figures, total):
            yield self._equal_to(*found)
        if total.constant or [weight for _, weight in total.multiples] != [1]:
            raise GaveUp("out of scope: the sum is neither constant nor a sum of the angles of a triangle")
        yield from super().answers(figures)

    def _equal_to(self, value: AngleMeasure | Fraction, text: str) -> Answer:
        try:
            equal = self.measure == value
        except GeometryError as cause:
            raise TooLarge(f"out of size: {cause}") from None
        words = Phrase("{} = {}", self.label, text)
        return Answer((value,), (text,), Predicate("has_value", (), equal.atoms, words, equal.provisos))


def _degrees_between(u: Array, v: Array) -> Array:
    one, other = (arm / np.linalg.norm(arm, axis=1, keepdims=True).clip(1e-300) for arm in (u, v))
    halves = np.arctan2(np.linalg.norm(one - other, axis=1), np.linalg.norm(one + other, axis=1))
    return np.asarray(2 * np.degrees(halves))


def _fit(sizes: Array, angles: Sequence[Array]) -> list[Fraction] | None:
    """Simple fractions, a constant and then a weight for each angle, that give the sizes."""
    table = np.column_stack([np.ones(len(sizes)), *angles])
    if len(sizes) <= len(angles) or not np.isfinite(table).all() or not np.isfinite(sizes).all():
        return None
    found = np.linalg.lstsq(table, sizes, rcond=None)[0]
    weights = [Fraction(weight).limit_denominator(LARGEST_DENOMINATOR) for weight in found.tolist()]
    return weights if np.abs(table @ np.array(weights, float) - sizes).max() < TOLERANCE else None


def _in_corner_angles(sizes: Array, figures: Figures, asked: Sum) -> tuple[AngleMeasure, str] | None:
    """The sizes in one angle or else two of a triangle of the figure's first points, with their text."""
    statement = figures.program.statement
    named = sorted(statement.points, key=lambda point: (point.definition is not None, statement.say(point)))
    for count in range(1, min(len(asked.multiples), 2) + 1):
        for A, B, C in combinations(named[:MAX_CORNERS], 3):
            if any(corner.definition for corner in (A, B)):
                continue
            for corners in combinations([(B, A, C), (A, B, C), (A, C, B)], count):
                weights = _fit(sizes, [_angle_at(figures, *three) for three in corners])
                if weights is None or not all(weights[1:]):
                    continue
                angles = list(zip(weights[1:], [angle_measure(*three) for three in corners], strict=True))
                value = sum((weight * angle for weight, angle in angles), as_measure(weights[0]))
                if value.total.plus(asked.times(Fraction(-1))).multiples:
                    parts = [
                        multiple(weight, statement.say(angle.wording.full), " ") for weight, angle in angles
                    ]
                    text = signed_sum([f"{weights[0]}°", *parts] if weights[0] else parts)
                    return AngleMeasure(value.total, Wording.plain(Phrase("{}", text), SUM)), text
    return None


def _angle_at(figures: Figures, A: Point, B: Point, C: Point) -> Array:
    vertex = figures.value(B.term)
    return _degrees_between(figures.value(A.term) - vertex, figures.value(C.term) - vertex)


def _from_cosine(case: Sequence[Formula]) -> tuple[AngleMeasure, str]:
    cosine = case[0].value
    along, across = (Vector(Term(Op.AXIS, value=k), 2) for k in range(2))
    total = angle_measure(along, cosine * along + sqrt(1 - cosine**2) * across).total
    text = f"arccos({case[0].text})"
    return AngleMeasure(total, Wording.plain(Phrase("{}", text))), text
