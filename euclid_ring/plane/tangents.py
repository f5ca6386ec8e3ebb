"""Lines and circles that touch circles."""

from __future__ import annotations

from euclid_ring.locus import intersection
from euclid_ring.plane.circles import circle
from euclid_ring.plane.constructions import foot, incenter, mirror
from euclid_ring.plane.lines import Line, angle_bisector
from euclid_ring.plane.predicates import collinear, distinct, perpendicular
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import Scalar, sqrt
from euclid_ring.vector import bracket
from euclid_ring.words import Phrase


def _formula(point: Point) -> Point:
    """The place of a constructed point, for use in another formula without joining the figure."""
    return Point(point.term.args[0], point.dimension)


def _radius_ratio(O: Point, A: Point, W: Point, B: Point, internal: bool) -> Scalar:
    """The radii to the ends of a common tangent are parallel, and in this signed ratio."""
    ratio = sqrt((B - W).square / (A - O).square)
    return -ratio if internal else ratio


def common_tangent_point(O: Point, A: Point, W: Point, B: Point, *, internal: bool = False) -> Point:
    """Where an external or internal tangent shared with circle(W, B) touches circle(O, A).

    Which of the two tangents it is stays open; the other is its reflection in OW.
    """
    expect_points("common_tangent_point", O, A, W, B, dimension=2)
    first, second = circle(O, A), circle(W, B)
    axis = W - O
    reach = first.square * (1 - _radius_ratio(O, A, W, B, internal))
    kind = "internal" if internal else "external"
    chord = Line(
        shifted(O, reach / axis.square * axis),
        axis.perp,
        Phrase("its chord of contact with the {} tangents it shares with {}", kind, second),
        lambda X: ((X - O) | axis) == reach,
        [distinct(O, W), *second.conditions],
    )
    return intersection(first, chord)


def common_tangent_end(X: Point, O: Point, A: Point, W: Point, B: Point, *, internal: bool = False) -> Point:
    """Where the common tangent that touches circle(O, A) at X touches circle(W, B)."""
    expect_points("common_tangent_end", X, O, A, W, B, dimension=2)
    radius = _radius_ratio(O, A, W, B, internal) * (X - O)
    return define(
        "common_tangent_end",
        shifted(W, radius),
        Phrase("where the common tangent at {} touches {}", X, circle(W, B)),
        lambda Y: [radius == Y - W],
        [distinct(O, A), distinct(W, B)],
        args=(X, O, A, W, B),
        letter="T",
    )


def thebault_center(A: Point, B: Point, C: Point, O: Point) -> Point:
    """The centre of a circle in angle ACB that touches its arms and the circle about O through A and B.

    With C inside that circle or on it, the two circles touch internally on the arc within the angle.
    """
    expect_points("thebault_center", A, B, C, O, dimension=2)
    bisector = angle_bisector(A, C, B)
    arm = B - C
    along = bisector.direction
    # Sawayama's lemma: the chord of contact with the arms holds the incentre of A and the chord along BC.
    # Using it spares the nested root that the condition of tangency would need.
    chord_end = _formula(mirror(B, _formula(foot(O, B, C))))
    on_contact_chord = _formula(incenter(A, B, chord_end))
    place = shifted(C, ((on_contact_chord - C) | along) * arm.square / (arm | along) ** 2 * along)

    def relations(X: Point) -> list[Predicate]:
        large = (A - O).square
        small = bracket(arm, X - C) ** 2 / arm.square
        return [bisector.contains(X), (large + small - (X - O).square) ** 2 == 4 * large * small]

    return define(
        "thebault_center",
        place,
        Phrase("the centre of the circle in ∠{}{}{} that touches its arms and {}", A, C, B, circle(O, A)),
        relations,
        [~collinear(A, B, C), ~perpendicular(O, B, B, C)],
        args=(A, B, C, O),
        letter="I",
    )


def contact_point(O: Point, A: Point, W: Point, B: Point) -> Point:
    """Where circle(O, A) meets circle(W, B), given that they touch."""
    expect_points("contact_point", O, A, W, B, dimension=2)
    first, second = circle(O, A), circle(W, B)
    crossing = first.cross(second)
    assert crossing is not None
    return define(
        "contact_point",
        crossing.place,
        Phrase("where {} touches {}", first, second),
        lambda X: [collinear(O, W, X), (X - O).square - first.square == (X - W).square - second.square],
        [distinct(O, W)],
        args=(O, A, W, B),
        letter="T",
    )
