"""Reading an equation as the line or circle to which it confines one of its points.

A usual predicate gives its usual locus. Any other equation of the form a·Y² + b·Y + c = 0 in the point Y
has its coefficients read off from its values at a few places.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import euclid_ring as ring
from euclid_ring import Circle, GeometryError, Line, Locus, Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.operators import SCALAR_OPS, Leaf, Op, is_point
from euclid_ring.point import shifted
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar, is_square
from rewriting import Term, walk
from rewriting.budgets import GaveUp
from theorems.core.statement import Statement
from theorems.core.substitution import Substitution
from theorems.methods.polynomial.arithmetic import coefficients, degree_in
from theorems.methods.polynomial.translation import translate
from theorems.proving.hypotheses.sides import SidedEquation, SidedLine


class Way(NamedTuple):
    """An equation takes `freedoms` from a point's two, and is `curved` if it gives a circle."""

    freedoms: int
    curved: bool


def way(equation: Predicate, point: Term) -> Way | None:
    """None unless the equation is that of a line, a circle or a single point."""
    if isinstance(equation, SidedEquation) and (locus := equation.locus(Point(point, 2))):
        return Way(1, isinstance(locus, Circle))
    root = equation.atoms[0].term
    others = [term for term in walk(root, stop=is_point) if is_point(term) and term is not point]
    loosen = Substitution(
        {other: ring.points(f"P{k}")[0].term for k, other in enumerate(others)} | {point: _PROBE.term}
    )
    root = loosen(root)
    for term in walk(root):
        operands = term.args[1:] if term.op == Op.DIV else term.args  # a numerator may hold the point
        if term.op in (Op.DIV, Op.SQRT, Op.TRISECTOR) and _PROBE.term in walk(*operands):
            return None
    try:
        system = translate(Statement(Predicate("probe", (), [Atom(root, "=")], Phrase(""))))
    except GaveUp:
        return None
    x, y = next(unknown.variables for unknown in system.points if unknown.key is _PROBE.term)
    polys = [fact.poly for fact in system.conclusions]
    highest = max(degree_in(poly, (x, y)) for poly in polys)
    if highest == 1:
        return Way(len(polys), False)
    if highest == 2 and len(polys) == 1:
        along, across = coefficients(polys[0], x), coefficients(polys[0], y)
        if along[2:] and along[2:] == across[2:] and not polys[0].derivative(x).derivative(y):
            return Way(1, True)
    return None


[_PROBE] = ring.points("X")


def place(
    point: Point,
    equations: Sequence[Predicate],
    change: Substitution,
    earlier: Sequence[Point],
) -> Point:
    """The general point that meets the equations, once `change` has placed their other points."""
    if equations[0].kind == "is_midpoint" and len(equations) == 1:
        middle, *ends = _points(equations[0])
        others = change([end for end in ends if end.term is not point.term])
        if (middle.term is point.term) == (len(others) == 2) and others:
            return (
                ring.midpoint(*others)
                if middle.term is point.term
                else ring.mirror(others[0], change(middle))
            )
    if weight := _weight(equations[0].atoms[0].term, point.term):
        return _balanced(equations[0], point, weight, change, earlier)
    loci: list[Locus] = []
    for equation in equations:
        shape = way(equation, point.term)
        named = _named_locus(_usual(equation), point)
        if named and shape and isinstance(named, Circle) == shape.curved:
            loci.append(change(named))
        else:
            loci += _measured_loci(equation, point, bool(shape and shape.curved), change, earlier)
    if len(loci) == 1:
        return ring.point_on(loci[0])
    for arm, rim in (loci, loci[::-1]):
        if isinstance(arm, SidedLine) and isinstance(rim, Circle) and rim.center.term is arm.base.term:
            return ring.intersections(arm, rim)[1]  # the other lies behind the vertex
    return ring.intersection(*loci, other_than=earlier)


def _points(equation: Predicate) -> list[Point]:
    return [arg for arg in equation.args if isinstance(arg, Point)]


def _weight(root: Term, point: Term) -> Fraction | None:
    """The number k, where the term is k times the point plus something that does not depend on it."""
    weights: dict[Term, Fraction] = {point: Fraction(1)}
    for term in walk(root, stop=is_point):
        if is_point(term) or weights.keys().isdisjoint(term.args):
            continue
        if term.op not in (Op.PLUS, Op.MINUS) and (term.op != Op.SCALE or term.args[0].op != Op.NUMBER):
            return None
        first, second = (weights.get(arg, Fraction(0)) for arg in term.args)
        if term.op == Op.SCALE:
            weights[term] = term.args[0].value * second
        else:
            weights[term] = first + second if term.op == Op.PLUS else first - second
    return weights.get(root)


def _balanced(
    equation: Predicate, point: Point, weight: Fraction, change: Substitution, earlier: Sequence[Point]
) -> Point:
    """The one point that meets a linear equation between vectors."""
    base = _anchors(equation, point, change, earlier)[0]
    value_at, said = _probing(equation, point, change)
    return ring.define(
        "solution",
        shifted(base, Vector(value_at(base), 2) / -weight),
        Phrase("the point for which {}", said),
        lambda X: [Vector(value_at(X), 2) == 0],
    )


def _anchors(
    equation: Predicate, point: Point, change: Substitution, earlier: Sequence[Point]
) -> list[Point]:
    """The points placed so far, led by those of the equation."""
    terms = walk(equation.atoms[0].term, stop=is_point)
    named = [Point(term, 2) for term in terms if is_point(term) and term is not point.term]
    if not named and not earlier:
        raise GeometryError("the first point of a construction is free")
    return list({each.term: each for each in (*change(named), *earlier)}.values())


def _probing(
    equation: Predicate, point: Point, change: Substitution
) -> tuple[Callable[[Point], Term], Phrase]:
    """The equation's value with the point at any place, and its words."""
    placed, root = dict(change.terms), equation.atoms[0].term
    # The words of a locus cannot mention the point that is about to be put on it, so a symbol stands in.
    # Nor can they mention one that may be placed later, as the third corner in "c = 3 in triangle ABC".
    unplaced = {point.term, *equation.words.points()} - (set(walk(root)) - {point.term})
    stand_ins = {term: Term(Op.SYMBOL, value=Leaf(term.value.name or term.value.letter)) for term in unplaced}
    said = Substitution(placed | stand_ins)(equation.words)
    return lambda place: Substitution(placed | {point.term: place.term})(root), said


def _usual(equation: Predicate) -> Predicate:
    """The named predicate that an equation written in algebra amounts to, if there is one."""
    root = equation.atoms[0].term
    if equation.kind == "equal" and (length := _fixed_length(root)) is not None:
        return length
    squares = root.op == Op.SUB and all(
        side.op == Op.DOT and side.args == side.args[:1] * 2 for side in root.args
    )
    factors = root.args if root.op in (Op.DOT, Op.BRACKET) else ()
    lines = [side.args[0] for side in root.args] if squares else factors
    ends = [end for line in lines if line.op == Op.MINUS for end in line.args[::-1] if is_point(end)]
    if equation.kind != "equal" or len(lines) != 2 or len(ends) != 4:
        return equation
    predicate = {Op.SUB: ring.equal_lengths, Op.DOT: ring.perpendicular, Op.BRACKET: ring.parallel}[root.op]
    return predicate(*(Point(end, 2) for end in ends))


def _fixed_length(root: Term) -> Predicate | None:
    """The claim that a segment has a length, if the term is its square less a number, or the reverse."""
    if root.op != Op.SUB:
        return None
    for square, number in (root.args, root.args[::-1]):
        if square.op == Op.DOT and is_square(square) and number.op == Op.NUMBER and number.value > 0:
            arm = square.args[0]
            if arm.op == Op.MINUS and all(map(is_point, arm.args)):
                return ring.has_length(Point(arm.args[1], 2), Point(arm.args[0], 2), ring.sqrt(number.value))
    return None


def _named_locus(equation: Predicate, point: Point) -> Locus | None:
    """The usual locus, where the equation is a usual one. It has just the equation's solutions."""
    if isinstance(equation, SidedEquation):
        return equation.locus(point)
    corners = _points(equation)
    others = [corner for corner in corners if corner.term is not point.term]
    if equation.kind in ("collinear", "concyclic") and len(others) == len(corners) - 1:
        return ring.line(*others) if equation.kind == "collinear" else ring.circumcircle(*others)
    if equation.kind not in (
        "parallel",
        "perpendicular",
        "equal_lengths",
        "equal_angles",
        "has_length",
        "has_angle",
    ):
        return None
    pairs = list(zip(corners[::2], corners[1::2], strict=True))
    moving = [k for k, pair in enumerate(pairs) if any(end.term is point.term for end in pair)]
    pivots = [end for k in moving for end in pairs[k] if end.term is not point.term]
    if len(pivots) != len(moving):
        return None
    match equation.kind, moving:
        case "equal_angles", [k]:
            # The angle from line 0 to 1 is that from 2 to 3: turn the moving line's partner by the other.
            start, end = pairs[k ^ 3], pairs[k ^ 2]
            return ring.line_at_equal_angle(pivots[0], *pairs[k ^ 1], *start, *end)
        case "has_length", _ if _is_fixed(length := as_scalar(equation.args[2])):
            return ring.circle(pivots[0], radius=length)
        case "has_angle", [k] if isinstance(size := equation.args[4], Fraction):
            return ring.line_at_angle(pivots[0], *pairs[1 - k], size if k else -size)
        case "parallel", [k]:
            return ring.parallel_line(pivots[0], *pairs[1 - k])
        case "perpendicular", [k]:
            return ring.perpendicular_line(pivots[0], *pairs[1 - k])
        case "equal_lengths", [k]:
            rim = [end for end in pairs[1 - k] if end.term is not pivots[0].term]
            return (
                ring.circle(pivots[0], rim[0])
                if len(rim) == 1
                else ring.compass_circle(pivots[0], *pairs[1 - k])
            )
        case "parallel", _:
            return ring.line(*pivots)
        case "perpendicular", _:
            return ring.diameter_circle(*pivots)
        case "equal_lengths", _:
            return ring.perpendicular_bisector(*pivots)
    return None


def _is_fixed(length: Scalar) -> bool:
    term = length.term.args[0] if length.term.op == Op.SQRT else length.term
    return term.op == Op.NUMBER


def _measured_loci(
    equation: Predicate, point: Point, curved: bool, change: Substitution, earlier: Sequence[Point]
) -> list[Locus]:
    """Find a·Y² + b·Y + c from its values at a few points, where Y is the point less a base point."""
    anchors = _anchors(equation, point, change, earlier)
    value_at, said = _probing(equation, point, change)
    base = anchors[0]
    u = anchors[1] - base if len(anchors) > 1 else ring.vectors("direction")[0]
    proper = [ring.distinct(base, anchors[1])] if len(anchors) > 1 else [u != 0]

    parts: list[Callable[[Point], Scalar]] = (
        [lambda X: Scalar(value_at(X))]
        if equation.atoms[0].term.op in SCALAR_OPS
        else [lambda X: Vector(value_at(X), 2) | u, lambda X: Vector(value_at(X), 2) | u.perp]
    )
    return [_through(part, base, u, curved, said, proper) for part in parts]


def _through(
    value: Callable[[Point], Scalar],
    base: Point,
    u: Vector,
    curved: bool,
    said: Phrase,
    proper: list[Predicate],
) -> Locus:
    c, ahead, aside = (value(place) for place in (base, shifted(base, u), shifted(base, u.perp)))

    def contains(X: Point) -> Predicate:
        return Predicate("equal", (), [Atom(value(X).term, "=")], said)

    words = Phrase("the {} where {}", "circle" if curved else "line", said)
    bend = (ahead + value(shifted(base, -u))) / 2 - c
    slope = (
        (ahead - c - bend) * u + (aside - c - bend) * u.perp
        if curved
        else (ahead - c) * u + (aside - c) * u.perp
    )
    genuine = Predicate(
        "proper_locus",
        (),
        [Atom((bend if curved else slope).term, "!=")],
        Phrase("{} is a proper one", words),
    )
    if curved:
        reach = slope / (-2 * bend)
        return Circle(
            shifted(base, reach), reach.square - c * u.square / bend, words, contains, [*proper, genuine]
        )
    return Line(
        shifted(base, -c * u.square / slope.square * slope), slope.perp, words, contains, [*proper, genuine]
    )
