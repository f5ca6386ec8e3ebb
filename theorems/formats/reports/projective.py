"""A projective statement in Cartesian coordinates, so that it is drawn and dragged like any other."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from euclid_ring import Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.cartesian import cross
from euclid_ring.operators import ONE, Op, fresh
from euclid_ring.point import free_point, shifted
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar
from euclid_ring.vector import vector_sum
from ga.brackets import Expression, nodes
from ga.brackets.components import Components, components, vector
from rewriting import Term
from theorems.core.figures.floats import Draws, Reals
from theorems.core.projective.incidence import conic_through, spare_points
from theorems.core.projective.statement import ProjectiveStatement
from theorems.core.result import Coordinates
from theorems.core.statement import Statement
from theorems.formats.reports.shapes import Pen, Plan

_PERSPECTIVES = 400


class Chart:
    """Every named point gets weight 1. `statement` holds the equations, and `plan` the picture."""

    def __init__(self, source: ProjectiveStatement) -> None:
        self.rank = source.rank
        self.dimension = source.rank - 1
        self._spare = {point.term for point in spare_points(self.rank)}
        self._axes = [Vector(Term(Op.AXIS, value=k), self.dimension) for k in range(self.dimension)]
        self._origin = Point(Term(Op.ORIGIN), self.dimension)
        self._named = {point.term: free_point(str(point), self.dimension) for point in source.points}
        self._known: dict[Term, Components] = {
            term: vector(self._homogeneous(point - self._origin, 1)) for term, point in self._named.items()
        }
        drawn = [point.term for term, point in self._named.items() if term not in self._spare]
        self.plan = Plan(self.dimension, {point: point.value.name for point in drawn})
        for hypothesis in source.hypotheses:
            self._draw(hypothesis.term, Pen(self.plan, "plain"))
        for conclusion in source.conclusions:
            self._draw(conclusion.term, Pen(self.plan, "goal"))
        given = [self._vanishing(equation) for equation in source.hypotheses]
        given += [~self._vanishing(part) for part in source.nonzero]
        self.statement = Statement(self._vanishing(*source.conclusions), given, figure=self._named.values())

    def _homogeneous(self, offset: Vector, weight: int) -> list[Scalar]:
        return [*(offset | axis for axis in self._axes), as_scalar(weight)]

    def _components(self, term: Term) -> Components:
        return components(term, self._known, as_scalar)

    def _vanishing(self, *equations: Expression) -> Predicate:
        parts = [part for equation in equations for part in self._components(equation.term).values()]
        return Predicate(
            "vanishes", (), [Atom(part.term, "=") for part in parts or [as_scalar(0)]], Phrase("")
        )

    def _coordinates(self, term: Term) -> Sequence[Scalar]:
        """Of a point, or of a line in the plane."""
        parts = self._components(term)
        zero = as_scalar(0)
        if nodes.step_of(term) == 1:
            return [parts.get(1 << k, zero) for k in range(self.rank)]
        return parts.get(0b110, zero), -parts.get(0b101, zero), parts.get(0b011, zero)

    def _place(self, coordinates: Sequence[Scalar]) -> Point:
        *others, weight = coordinates
        offset = vector_sum(x * axis for x, axis in zip(others, self._axes, strict=True))
        # Built as a term, a division by a weight that is plainly zero gives no place rather than an error.
        inverse = Term(Op.DIV, ONE, weight.term)
        return shifted(self._origin, Vector(Term(Op.SCALE, inverse, offset.term), self.dimension))

    def _dot(self, term: Term) -> Point:
        if term in self._named:
            return self._named[term]
        place = self._place(self._coordinates(term))
        self.plan.names.setdefault(place.term, "")
        return place

    def _corners(self, term: Term) -> list[Point]:
        """The points whose join, bracket or sum the term is, less the auxiliary ones."""
        steps = set(map(nodes.step_of, term.args))
        simple = term.op in (nodes.JOIN, nodes.BRACKET, nodes.SUM) and steps == {1}
        return [self._dot(arg) for arg in term.args if arg not in self._spare] if simple else []

    def _draw(self, equation: Term, pen: Pen) -> None:
        whole = equation.args[0] if equation.op == nodes.BOUNDARY else equation
        plain = Pen(self.plan, "plain")
        six = conic_through(whole)
        for term in nodes.subterms(whole):
            if term.op == nodes.JOIN and nodes.step_of(term) == 2 and term is not whole:
                plain.join(*self._corners(term))
            elif term.op in (nodes.MEET, nodes.SUM) and nodes.step_of(term) == 1 and term is not whole:
                # Lines in space are crossed with the help of an auxiliary point.
                crossing = self._spare.intersection(nodes.subterms(term))
                flats = term.args if term.op == nodes.MEET else [term]
                self._through(self._dot(term), flats, pen if crossing else plain)
        marked = self._corners(whole)
        if six:
            self._conic(six, pen)
        elif whole.op == nodes.MEET and self.rank == 3 and set(map(nodes.step_of, whole.args)) == {2}:
            marked = [self._dot(nodes.meet(*whole.args[:2]))]
            self._through(marked[0], whole.args, pen)
        elif whole.op == nodes.MEET and (points := [x for x in whole.args if nodes.step_of(x) == 1]):
            marked = [self._dot(points[0])]
            self._through(marked[0], whole.args, pen)
        elif len(marked) > 3:
            pen.face(marked)
        else:
            pen.join(*marked)
        if pen.role == "goal":
            self.plan.goal.update(point.term for point in marked)

    def _through(self, point: Point, flats: Sequence[Term], pen: Pen) -> None:
        for corners in map(self._corners, flats):
            if len(corners) == 2:
                pen.join(*corners, point)
            elif corners:
                pen.face([*corners, point])

    def _conic(self, six: list[Term], pen: Pen) -> None:
        """By Pascal's theorem, the conic's other point on a line that turns about the first."""
        five = [self._coordinates(term) for term in six[:5]]
        on = [self._dot(term) for term in six if nodes.step_of(term) == 1]
        a, b, c, d, e = five if on else _contacts(five)

        def second_point(way: Vector) -> Sequence[Scalar]:
            turning = cross(a, self._homogeneous(way, 0))
            pascal = cross(cross(cross(a, b), cross(d, e)), cross(cross(c, d), turning))
            return cross(cross(cross(pascal, cross(b, c)), e), turning)

        leaf = Term(Op.RADIAL, ONE, value=fresh(2))
        x, y = self._axes
        pen.add("curve", (self._place(second_point(Vector(leaf, 2))), leaf), on)
        # The weight is a quadratic form in the direction, and on an ellipse it is never zero.
        first, last, both = (second_point(way)[2] for way in (x, y, x + y))
        self.plan.wishes += [(4 * first * last - (both - first - last) ** 2).term] * 8
        if pen.role == "goal":
            self.plan.goal.update(point.term for point in on)
        if not on:
            for side, contact in zip(six, (a, b, c, d, e), strict=False):
                self._through(self._place(contact), [side], Pen(self.plan, "faint"))

    def places(self, figure: Coordinates) -> dict[Term, Sequence[float]]:
        with np.errstate(all="ignore"):
            return {term: (at[:-1] / at[-1]).tolist() for term, at in self._lifted(figure).items()}

    def _lifted(self, figure: Coordinates) -> dict[Term, Reals]:
        points = [point.term for point in self._named.values()]
        return {point: np.array([*figure[point.value.name], 1.0][: self.rank]) for point in points}

    def perspectives(self, figure: Coordinates) -> Draws:
        """The figure itself, then its images under projective maps that spread its points."""
        lifted = self._lifted(figure)
        rays = np.array([at / np.linalg.norm(at) for at in lifted.values()])
        for _ in range(12):  # towards the position in which the rays point evenly in all directions
            sizes, axes = np.linalg.eigh(rays.T @ rays + 1e-9 * np.eye(self.rank))
            rays = rays @ axes / np.sqrt(sizes)
            rays /= np.linalg.norm(rays, axis=1, keepdims=True)
        turns = np.linalg.qr(np.random.default_rng(0).normal(size=(_PERSPECTIVES, self.rank, self.rank)))[0]
        images = np.concatenate([[list(lifted.values())], rays @ turns]).transpose(1, 2, 0)
        with np.errstate(all="ignore"):
            return dict(zip(lifted, (images / images[:, -1:])[:, :3], strict=True))


def _contacts(tangents: Sequence[Sequence[Scalar]]) -> list[Sequence[Scalar]]:
    """Where a conic touches five lines, by Brianchon's theorem."""
    corners = [cross(tangents[k - 1], tangents[k]) for k in range(5)]
    found: list[Sequence[Scalar]] = []
    for k, side in enumerate(tangents):
        start, stop, after, opposite, before = (corners[(k + step) % 5] for step in range(5))
        found.append(cross(side, cross(opposite, cross(cross(start, after), cross(stop, before)))))
    return found
