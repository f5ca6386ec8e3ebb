import pickle
from fractions import Fraction

import pytest

from ga import AlgebraError, UndecidedError
from ga.models import Clifford, Conformal, Degenerate, DegenerateError, DualQuaternion, DualVector, Grassmann

plane, space = Conformal(2), Conformal(3)
A, B, C = plane.points("A B C")
(t,) = plane.scalars("t")
unit, axis = plane.circle(center=(0, 0), radius=1), plane.line((0, 0), (1, 0))
flat_circle = plane.circle((0, 0), (1, 1), (2, 2))
floor, pole = space.plane(normal=(0, 0, 1), offset=0), space.line((0, 0, 0), (0, 0, 1))
e1, e2, e3, inf, o = space.algebra.basis

DEGENERATE = [
    ("has no centre", lambda: flat_circle.center),
    ("has no radius", lambda: flat_circle.radius_squared),
    ("has no centre", lambda: plane.circle(A, B, plane.line(A, B).point_at(t)).center),
    ("has no centre", lambda: space.sphere((0, 0, 0), (1, 0, 0), (0, 1, 0), (3, 3, 0)).center),
    ("has no centre", lambda: (unit & plane.circle(center=(0, 0), radius=2)).center),
    ("has no inside", lambda: plane.inside((0, 1), flat_circle)),
    ("not real", lambda: plane.circle(center=(0, 0), radius_squared=-1).radius),
    ("coincide", lambda: plane.circle(A, B, A)),
    ("one circle", lambda: space.sphere((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0))),
    ("distinct", lambda: plane.line((1, 2), (1, 2))),
    ("one line", lambda: space.plane((0, 0, 0), (1, 1, 1), (2, 2, 2))),
    ("normal is zero", lambda: space.plane(normal=(0, 0, 0), offset=1)),
    ("lies in the other", lambda: axis & plane.line((5, 0), (7, 0))),
    ("lies in the other", lambda: floor & space.line((0, 0, 0), (1, 0, 0))),
    ("lies in the other", lambda: pole & pole),
    ("lies in the other", lambda: plane.circle(A, B, C) & plane.circle(B, C, A)),
    ("lies in the other", lambda: plane.relation(unit, unit)),
    ("to infinity", lambda: plane.inversion(unit)((0, 0))),
    ("at infinity", lambda: (axis & flat_circle).other_point((0, 0))),
    ("at infinity", lambda: plane.coordinates(plane.infinity)),
    ("circle or a sphere", lambda: plane.inversion(flat_circle)),
    ("circle or a sphere", lambda: plane.inversion(plane.circle(center=(0, 0), radius=0))),
    ("ratio 0", lambda: plane.dilation(0)),
    ("not on the circle", lambda: unit.tangent((2, 0))),
    ("parallel", lambda: plane.ratio(axis, flat_circle)),
    ("many common", lambda: space.common_perpendicular(pole, space.line((1, 0, 0), (1, 0, 1)))),
    ("collapses", lambda: floor.projection(pole)),
    ("not on its plane", lambda: space.circle(center=(0, 0, 1), radius=1, plane=floor)),
    ("zero is not", lambda: space.shape(e1 ^ e1)),
    ("no inverse", lambda: DualQuaternion((0, 0, 0, 0), (1, 0, 0, 0)).inverse()),
    ("screw", lambda: DualVector((1, 0, 0), (1, 1, 0)).line(space)),
]
MISUSED = [
    ("2 or 3", lambda: Conformal(4)),
    ("2 coordinates", lambda: plane.point(1, 2, 3)),
    ("finite", lambda: plane.point(float("nan"), 0)),
    ("real number", lambda: plane.point("1", 0)),
    ("sequence", lambda: plane.line("ab", (0, 0))),
    ("null vectors", lambda: plane.line(A, (A + B) / 2)),
    ("Euclidean vectors", lambda: Clifford(2).line(A, B)),
    ("o plus", lambda: Grassmann(2).line(A, B)),
    ("1 \\+ inf", lambda: Degenerate(2).line(A, B)),
    ("different algebras", lambda: space.line(A, B)),
    ("does not belong", lambda: axis & pole),
    ("difference of points", lambda: plane.translation(A)),
    ("negative", lambda: plane.circle(center=A, radius=-1)),
    ("one of radius", lambda: plane.circle(center=A)),
    ("three points", lambda: plane.circle(A, B)),
    ("needs plane=", lambda: space.circle(center=(0, 0, 0), radius=1)),
    ("three dimensions", lambda: plane.sphere(A, B, C, A)),
    ("square root", lambda: plane.circle(A, B, C).radius),
    ("not a point of the pair", lambda: (unit & axis).other_point((0, 1))),
    ("not a point, line", lambda: space.shape((e1 ^ e2) + (e3 ^ o))),
    ("not a point, line", lambda: space.shape(e1 + (e1 ^ e2))),
    ("name the model", lambda: Clifford(2).convert(A)),
    ("has symbols", lambda: plane.to_numeric(A)),
    ("no counterpart", lambda: Clifford(3).to_numeric(inf)),
    ("single numeric", lambda: plane.from_numeric(space.to_numeric(e1))),
    ("not finite", lambda: space.from_numeric(space.to_numeric(e1) * float("nan"))),
    ("only a rotation", lambda: DualQuaternion.of(space.dilation(2))),
    ("only a rotation", lambda: DualQuaternion.of(space.reflection(floor))),
    ("not orthogonal", lambda: DualQuaternion((1, 0, 0, 0), (1, 0, 0, 0)).motion(space)),
    ("about a line", lambda: space.rotation(1)),
    ("expected a dual vector", lambda: DualVector((1, 0, 0)).dot(3)),
    ("expected a dual vector", lambda: DualVector((1, 0, 0)).cross(floor)),
    ("Euclidean model", lambda: DualVector((1, 0, 0)).line(None)),
    ("Euclidean model", lambda: DualQuaternion((1, 0, 0, 0)).motion(3)),
    ("name the model", lambda: DualQuaternion.of((0, 0, 0), e1)),
    ("three in all", lambda: space.plane((0, 0, 0), directions=None)),
    ("list of vectors", lambda: space.plane((0, 0, 0), directions=e1)),
    ("too large to round", lambda: plane.rotation(10**400)),
    ("too large to round", lambda: plane.rotation(2**60 + 1)),
    ("too large for a float", lambda: plane.to_numeric(plane.point(10**400, 0))),
    ("a huge int", lambda: plane.line(10**5000, (0, 0))),
    ("expected a multivector", lambda: plane.shape(None)),
    ("names must be", lambda: plane.points(3)),
]


@pytest.mark.parametrize(("cause", "attempt"), DEGENERATE)
def test_degenerate_figures(cause, attempt):
    with pytest.raises(DegenerateError, match=cause):
        attempt()


@pytest.mark.parametrize(("cause", "attempt"), MISUSED)
def test_bad_input(cause, attempt):
    with pytest.raises(AlgebraError, match=cause):
        attempt()


def test_a_flat_circle_says_that_it_is_a_line():
    assert flat_circle.kind == "line" and flat_circle.same_as(plane.line((5, 5), (-1, -1)))


def test_a_sign_that_depends_on_symbols_is_not_guessed():
    with pytest.raises(UndecidedError, match="depends"):
        plane.inside(A, unit)


@pytest.mark.parametrize("size", [10**400, Fraction(1, 10**400)], ids=["long", "short"])
@pytest.mark.parametrize("axis", [(0, 0, 1), (1, 1, 1)])
def test_a_rotation_does_not_depend_on_the_length_of_its_axis(size, axis):
    lines = (space.line((0, 0, 0), direction=[scale * x for x in axis]) for scale in (1, size))
    usual, extreme = (
        list(map(float, space.coordinates(space.rotation(1, line)((1, 0, 0))))) for line in lines
    )
    assert extreme == pytest.approx(usual)


def test_shapes_pickle():
    assert pickle.loads(pickle.dumps(unit)) == unit != axis
