"""What to draw, whatever the figure: read from each point's definition and from the claim."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from typing import Literal, NamedTuple

from euclid_ring import Locus, Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.operators import Op, is_point
from euclid_ring.plane.circles import Circle, circumcircle
from euclid_ring.plane.lines import Line, line
from euclid_ring.point import shifted
from euclid_ring.solid.planes import Plane, cross
from euclid_ring.vector import bracket
from rewriting import Term, walk
from theorems.core.statement import Statement
from theorems.formats.reports.leaves import SLIDING, own_leaves

Role = Literal["faint", "plain", "goal"]
Part = Point | Vector | Scalar | Term
MAX_CORNERS = 8


class Shape(NamedTuple):
    """Something to draw, and the terms that place it.

    line     base, direction, then the places that it must reach
    circle   centre, square of the radius; in space, the outline of a sphere
    curve    a general point of a locus, and the leaf that moves it
    polygon  corners
    arc, right, tick, ticks, arrow   a mark: its place and one or two directions
    """

    kind: str
    terms: tuple[Term, ...]
    role: Role


@dataclass
class Plan:
    """The objects of a picture. `shapes` gives the points that belong to each shape.

    names   every point that gets a dot; one with an empty name gets no label
    shown   other places that should be in view
    wishes  scalars that are positive in the most natural figure; a repeated one counts for more
    sources the loci already drawn because others are built from them
    general a general point of each curve, by the curve's equation
    """

    dimension: int
    names: dict[Term, str]
    shapes: dict[Shape, set[Term]] = field(default_factory=dict)
    goal: set[Term] = field(default_factory=set)
    shown: list[Term] = field(default_factory=list)
    wishes: list[Term] = field(default_factory=list)
    sources: set[Locus] = field(default_factory=set)
    general: dict[object, Term] = field(default_factory=dict)

    @property
    def roots(self) -> list[Term]:
        drawn = [term for shape in self.shapes for term in shape.terms]
        return [*self.names, *drawn, *self.shown, *self.wishes]


def _pairs(points: Sequence[Point]) -> list[tuple[Point, Point]]:
    return list(zip(points[::2], points[1::2], strict=False))


def _term(part: Part) -> Term:
    return part if isinstance(part, Term) else part.term


class Pen:
    """Adds shapes of one role to a plan."""

    def __init__(self, plan: Plan, role: Role) -> None:
        self.plan = plan
        self.role = role

    def add(self, kind: str, parts: Iterable[Part], points: Iterable[Part], role: Role | None = None) -> None:
        """A shape that its parts place, and to which these points belong."""
        shape = Shape(kind, tuple(map(_term, parts)), role or self.role)
        terms = set(map(_term, points))
        self.plan.shapes.setdefault(shape, set()).update(terms & self.plan.names.keys())

    def join(self, *points: Point, role: Role | None = None) -> None:
        """The line through the first two points, as far as the others."""
        different = list({point.term: point for point in points}.values())
        covered = {point.term for point in different}
        if len(different) < 2 or any(
            shape.kind == "line" and shape.role == (role or self.role) and covered == set(shape.terms[2:])
            for shape in self.plan.shapes
        ):
            return
        self.add("line", (different[0], different[1] - different[0], *different), different, role)

    def outline(self, corners: Sequence[Point]) -> None:
        for P, Q in zip(corners, (*corners[1:], corners[0]), strict=True):
            self.join(P, Q)

    def face(self, corners: Sequence[Point]) -> None:
        self.add("polygon", corners[:MAX_CORNERS], corners)

    def locus(self, locus: Locus, *on: Point) -> None:
        """A locus, long enough to reach the points that are `on` it, and the loci that it is built from."""
        mentioned = [Point(term, self.plan.dimension) for term in locus.words.points()]
        plain = Pen(self.plan, "plain")
        for source in _loci_in(locus.words):
            if source not in self.plan.sources:
                self.plan.sources.add(source)
                plain.locus(source)
        if isinstance(locus, Circle):
            self.add("circle", (locus.center, locus.square), (*mentioned, *on))
            compass = self._ends(locus.square.term.args[0]) if locus.square.term.op == Op.DOT else []
            if all(end.term is not locus.center.term for end in compass):
                plain.join(*compass)
        elif isinstance(locus, Line):
            self._line(locus, on)
        elif isinstance(locus, Plane):
            self._plane(locus, on)
        elif not self._curve(locus, [*mentioned, *on]):
            self._reasons(locus, on)

    def _reasons(self, locus: Locus, on: Sequence[Point]) -> None:
        """What it means for the points to be on the locus, where that is more than a bare equation."""
        for point in on:
            relation = locus.contains(point)
            if relation.kind != "equal" and not any(isinstance(arg, Locus) for arg in relation.args):
                self.predicate(relation, point)

    def _line(self, locus: Line, on: Sequence[Point]) -> None:
        base = locus.base
        direction = locus.direction
        ends = self._ends(direction.term)
        if any(end.term is base.term for end in ends):
            self.join(*ends, *on)
            self.plan.wishes += [((P - ends[0]) | (ends[1] - P)).term for P in on]
            return
        reached = [base, *on]
        if (self.role == "goal" or not on) and len(self.plan.names) > 1:
            A, B = (Point(term, base.dimension) for term in list(self.plan.names)[:2])
            overhang = abs(B - A) / abs(direction) / 3 * direction
            reached += [shifted(P, way) for P in reached for way in (overhang, -overhang)]
        self.add("line", (base, direction, *reached), (*locus.words.points(), *on))
        if direction.term.op == Op.PERP:
            Pen(self.plan, "plain").join(*self._ends(direction.term.args[0]))
        if self.role != "goal":
            self._reasons(locus, on)

    def _plane(self, plane: Plane, on: Sequence[Point]) -> None:
        """A patch that holds the points on it."""
        corners = [plane.base, *(self._moved(plane.base, side) for side in plane.span)]
        if not plane.span:
            # The plane has no points of its own, so the patch reaches towards those of the figure.
            normal = plane.normal
            others = [Point(term, 3) for term in self.plan.names]
            away = next((P for P in (*on, *others) if P.term is not plane.base.term), plane.base) - plane.base
            u = away - (away | normal) / normal.square * normal
            v = cross(normal, u) / abs(normal) / 2
            corners += [
                shifted(plane.base, way) for way in (u + v / 2, u - v / 2, v / 2 - u / 2, -u / 2 - v / 2)
            ]
        self.face([*corners, *on])

    def _moved(self, base: Point, step: Vector) -> Point:
        """`base + step`, as a point of the figure if it plainly is one."""
        plain = step.term.op == Op.MINUS and step.term.args[1] is base.term
        return Point(step.term.args[0], base.dimension) if plain else shifted(base, step)

    def _curve(self, locus: Locus, points: Sequence[Point]) -> bool:
        """Trace any locus whose general point has one degree of freedom."""
        probe = Point(Term(Op.ORIGIN), self.plan.dimension)
        place = self.plan.general.setdefault(locus.contains(probe).atoms, locus.anywhere().term)
        leaves = [leaf for leaf in own_leaves(Term(Op.POINT, place)) if leaf.op in SLIDING]
        if len(leaves) != 1 or (leaves[0].op == Op.RADIAL and self.plan.dimension == 3):
            return False
        self.add("curve", (place, leaves[0]), points)
        return True

    def predicate(self, claim: Predicate, subject: Point | None = None) -> None:
        """What a predicate speaks of. One that is not known here shows the differences in its formula."""
        points = [arg for arg in claim.args if isinstance(arg, Point)]
        loci = [arg for arg in claim.args if isinstance(arg, Locus)]
        match claim.kind:
            case "and":
                for part in claim.parts:
                    self.predicate(part, subject)
            case "collinear" | "between":
                self.join(*points)
            case "is_midpoint":
                middle, A, B = points
                if self.role == "goal":  # the halves need not be in line in a counterexample
                    self._sides([A, middle, middle, B])
                    self._ticks([(A, middle), (middle, B)])
                else:
                    self.join(A, B, middle)
            case "equal_lengths" | "equal_ratios" | "has_length" | "has_ratio":
                self._sides(points)
                if claim.kind == "equal_lengths":
                    self._ticks(_pairs(points))
            case "parallel":
                self._sides(points)
                self._arrows(*points)
            case "perpendicular":
                self._sides(points)
                if corner := self._corner(points, subject):
                    self.add("right", corner, points)
            case "equal_angles" | "has_angle" | "angle_sum":
                self._sides(points)
                self._arcs(points, equal=claim.kind == "equal_angles")
            case "concyclic":
                self.locus(circumcircle(*list(dict.fromkeys(points))[:3]), *points)
            case "similar" | "congruent" | "same_orientation":
                self.face(points[:3])
                self.face(points[3:])
            case "coplanar":
                self.face(points)
            case "concurrent" if all(isinstance(each, Line) for each in loci):
                crossing = loci[0].cross(loci[1])
                common = [crossing.place] if crossing else []
                self.plan.shown += [place.term for place in common]
                for each in loci:
                    self.locus(each, *common)
            case "tangent" | "orthogonal":
                for each, other in (loci, loci[::-1]):
                    crossing = each.cross(other) or other.cross(each)
                    common = [crossing.place] if crossing else []
                    self.locus(each, *common)
            case _ if loci:
                for each in loci:
                    self.locus(each, *points)
            case _:
                self._differences(claim)

    def _differences(self, claim: Predicate) -> None:
        for term in walk(*(atom.term for atom in claim.atoms), stop=is_point):
            self.join(*self._ends(term))
        sides = [self._ends(arg.term) for arg in claim.args if isinstance(arg, Vector)]
        if claim.kind == "equal" and len(sides) == 2:
            for P, Q in zip(*sides, strict=False):  # equal vectors make a parallelogram
                self.join(P, Q)

    def _ends(self, term: Term) -> list[Point]:
        """The two points of the figure whose difference the term is, if it is one."""
        named = term.op == Op.MINUS and all(arg in self.plan.names for arg in term.args)
        return [Point(arg, self.plan.dimension) for arg in term.args[::-1]] if named else []

    def _sides(self, ends: Sequence[Point]) -> None:
        for P, Q in _pairs(ends):
            self.join(P, Q)

    def _ticks(self, sides: Sequence[tuple[Point, Point]]) -> None:
        marked = sum(shape.kind.startswith("tick") for shape in self.plan.shapes)
        if self.role != "goal" or marked >= 4:
            return
        for P, Q in sides:
            self.add("ticks" if marked else "tick", (shifted(P, (Q - P) / 2), Q - P), (P, Q))

    def _arrows(self, A: Point, B: Point, C: Point, D: Point) -> None:
        if self.role != "goal":
            return
        for P, Q in ((A, B), (C, D)):
            way = ((Q - P) | (B - A)) * (Q - P)
            self.add("arrow", (shifted(P, Fraction(9, 20) * (Q - P)), way), (P, Q))

    def _joined(self, *points: Point) -> bool:
        terms = {point.term for point in points}
        return any(shape.kind == "line" and terms <= set(shape.terms[2:]) for shape in self.plan.shapes)

    def _corner(self, ends: Sequence[Point], subject: Point | None) -> tuple[Point, Vector, Vector] | None:
        """Where lines AB and CD cross, and the way from there to each segment. Both are extended to it."""
        A, B, C, D = ends
        vertex = next((P for P in (A, B) if P.term in (C.term, D.term)), None)
        if (
            vertex is None
            and subject is not None
            and self._joined(subject, A, B)
            and self._joined(subject, C, D)
        ):
            vertex = subject
        if vertex is None and self.plan.dimension == 2:
            crossing = line(A, B).cross(line(C, D))
            assert crossing is not None
            vertex = crossing.place
            if self.role == "goal":
                self.plan.shown.append(vertex.term)
            self.join(A, B, vertex, role="faint")
            self.join(C, D, vertex, role="faint")
        vertex = vertex or subject
        if vertex is None:
            return None
        # The weights differ so that a midpoint, too, has a way to go.
        u, v = (100 * (P - vertex) + 101 * (Q - vertex) for P, Q in _pairs(ends))
        return vertex, u, v

    def _arcs(self, ends: Sequence[Point], equal: bool) -> None:
        if self.role != "goal" or self.plan.dimension != 2:
            return
        turn = None
        for four in (ends[start : start + 4] for start in range(0, len(ends), 4)):
            corner = self._corner(four, None)
            assert corner is not None
            vertex, u, v = corner
            if equal and turn is not None:
                # Angles between lines are equal modulo 180°: mark the one that is equal to the eye.
                agreement = turn * bracket(u, v)
                self.plan.wishes += [agreement.term] * 3
                v = agreement * v
            turn = bracket(u, v)
            self.add("arc", (vertex, u, v), four)


def _loci_in(words: Phrase) -> Iterator[Locus]:
    for arg in words.args:
        if isinstance(arg, Locus):
            yield arg
        elif isinstance(arg, Phrase):
            yield from _loci_in(arg)


def _draw_definition(pen: Pen, point: Point) -> None:
    definition = point.definition
    if definition is None:
        return
    loci = [arg for arg in definition.args if isinstance(arg, Locus)]
    if definition.kind in ("point_on", "intersection"):
        for locus in loci:
            pen.locus(locus, point)
        return
    for locus in loci:
        pen.locus(locus)
    corners = [arg for arg in definition.args if isinstance(arg, Point)]
    if len(corners) >= 3:
        for condition in definition.conditions:
            if condition.kind == "not_collinear":
                pen.outline([arg for arg in condition.args if isinstance(arg, Point)])
                break
    relations = [part for relation in definition.relations(point) for part in relation.parts]
    radii = [
        [end for end in relation.args if isinstance(end, Point) and end.term is not point.term]
        for relation in relations
        if relation.kind == "equal_lengths"
    ]
    if len(radii) == len(relations) > 1 and all(len(ends) == 2 for ends in radii):
        pen.add("circle", (point, (radii[0][0] - point).square), (point, *corners))
        return
    for relation in relations:
        pen.predicate(relation, point)


def plan_of(statement: Statement) -> Plan:
    plan = Plan(statement.dimension, {point.term: statement.names[point.term] for point in statement.points})
    pen = Pen(plan, "plain")
    free = [point for point in statement.points if point.definition is None]
    if len(free) == statement.dimension + 1 and not statement.given:
        for P, Q in combinations(free, 2):
            pen.join(P, Q)
    for point in statement.points:
        _draw_definition(pen, point)
    for hypothesis in statement.given:
        if all(atom.relation == "=" for atom in hypothesis.atoms):
            pen.predicate(hypothesis)
    if statement.goal is not None:
        Pen(plan, "goal").predicate(statement.goal)
        plan.goal = set(statement.goal.words.points()) & plan.names.keys()
    return plan
