"""The rows of Li's tables, against exact coordinates."""

from fractions import Fraction
from itertools import combinations

import pytest
import sympy

from ga import is_zero
from ga.models import Clifford, Conformal, Degenerate, Grassmann
from tests.ga.models.figures import at, circumcenter, cross, det, draw, foot, norm2, same

MODELS = [Conformal, Clifford, Grassmann, Degenerate]
plane, space = Conformal(2), Conformal(3)


@pytest.mark.parametrize(
    ("make", "n", "count"),
    [
        *((make, 2, 3) for make in MODELS),
        (Conformal, 2, 2),
        (Grassmann, 3, 2),
        (Conformal, 3, 3),
        (Conformal, 3, 4),
    ],
)
def test_centres_and_radii(make, n, count):
    model = make(n)
    *xs, other = draw(count, count + 1, n)
    shape = getattr(model, {2: "point_pair", 3: "circle", 4: "sphere"}[count])(*(model.point(*x) for x in xs))
    center = circumcenter(*xs)
    assert same(model, shape.center, center)
    assert shape.radius_squared == norm2(xs[0] - center) == shape.radius**2
    assert shape.power(other) == norm2(other - center) - shape.radius_squared
    assert all(x in shape for x in xs) and other not in shape
    if count > 2:
        on = at(model, shape.point_at(*[Fraction(2, 7), 5][: count - 2]))
        assert on in shape and norm2(on - center) == shape.radius_squared and tuple(on) not in map(tuple, xs)
        tangent = shape.tangent(xs[0])
        assert same(model, tangent.foot(center), xs[0])
    if count == n + 1:
        about = model.circle if n == 2 else model.sphere
        assert about(center=center, radius_squared=shape.radius_squared).same_as(shape)
        assert about(xs[1], center=center).same_as(shape) and not about(other, center=center).same_as(shape)
        assert about(xs[1], center=center).radius_squared == shape.radius_squared


@pytest.mark.parametrize("make", MODELS)
def test_lines_in_the_plane(make):
    model = make(2)
    a, b, c, d, e = draw(1, 5, 2)
    ab, cd = model.line(a, b), model.line(model.point(*c), direction=d - c)
    assert model.squared_distance(a, b) == norm2(a - b)
    assert model.signed_volume(a, b, c) == det([b - a, c - a]) / 2
    assert model.inner(ab, cd) == (b - a) @ (d - c)
    assert ab.signed_distance(c) == det([b - a, c - a]) / sympy.sqrt(norm2(b - a))
    assert same(model, ab.foot(c), foot(c, a, b))
    assert model.squared_distance(c, ab) == norm2(c - foot(c, a, b))
    assert same(model, ab.point_at(3), 3 * b - 2 * a)
    (crossing,) = (ab & cd).points
    x = a + (b - a) * det([c - a, d - c]) / det([b - a, d - c])
    assert same(model, crossing, x)
    assert model.concurrent(ab, cd, model.line(e, x)) == 0 != model.concurrent(ab, cd, model.line(e, a))
    along = model.line(c, c - 3 * (b - a))
    assert model.ratio(along, ab) == -3 and model.squared_distance(ab, along) == model.squared_distance(c, ab)
    assert model.parallel(ab, along) == 0 != model.parallel(ab, cd)
    assert model.perpendicular(ab, model.line(c, ab.foot(c))) == 0 != model.perpendicular(ab, cd)
    assert model.collinear(a, b, x) == 0 != model.collinear(a, b, c)
    wall = model.line(normal=(3, 4), offset=10)
    assert wall.signed_distance(a) == (3 * a[0] + 4 * a[1] - 10) / 5 and wall.normal == model.vector(3, 4)
    assert wall.same_as(model.line((2, 1), normal=(-6, -8))) and same(model, wall.foot((5, 5)), (2, 1))
    assert model.line((2, 1), direction=wall.direction).normal == wall.normal


@pytest.mark.parametrize("make", MODELS)
def test_flats_in_space(make):
    model = make(3)
    a, b, c, d, e = draw(2, 5, 3)
    abc, n = model.plane(a, b, c), cross(b - a, c - a)
    assert abc.normal == model.vector(*n) == model.circle(a, b, c).normal
    assert abc.signed_distance(d) == (d - a) @ n / sympy.sqrt(norm2(n))
    assert model.signed_volume(a, b, c, d) == det([b - a, c - a, d - a]) / 6
    for other in (
        model.plane(a, normal=n),
        model.plane(normal=n, offset=a @ n),
        model.plane(a, directions=[b - a, c - a]),
    ):
        assert other.blade.equals(abc.blade) and same(model, other.foot(d), foot(d, a, b, c))
    de = model.line(d, e)
    assert abc.projection(de).same_as(model.line(foot(d, a, b, c), foot(e, a, b, c)))
    assert same(model, (abc & de).points[0], d + (e - d) * ((a - d) @ n) / ((e - d) @ n))
    assert (abc & model.plane(a, b, d)).same_as(model.line(a, b))
    above = model.plane(d, d + 2 * (b - a), d - 3 * (c - a))
    assert model.ratio(above, abc) == -6
    assert model.squared_distance(above, abc) == norm2(d - foot(d, a, b, c))
    assert model.squared_distance(de, abc) == 0 == model.squared_distance(abc, model.plane(a, d, e))
    assert model.parallel(above, abc) == 0 != model.parallel(abc, model.plane(a, b, d))
    assert model.parallel(model.line(a, b), above) == 0 != model.parallel(de, above)
    assert model.perpendicular(model.line(d, d + n), abc) == 0 != model.perpendicular(de, abc)
    assert model.perpendicular(model.plane(d, e, d + n), abc) == 0 != model.perpendicular(above, abc)
    assert model.coplanar(a, b, c, a + b - c) == 0 != model.coplanar(a, b, c, d)


def test_skew_lines():
    a, b, c, d = draw(3, 4, 3)
    ab, cd, n = space.line(a, b), space.line(c, d), cross(b - a, d - c)
    assert space.squared_distance(ab, cd) == ((c - a) @ n) ** 2 / norm2(n)
    assert (ab & cd).kind == "point at infinity" and (ab & cd).points == ()
    first, second = space.line((0, 0, 0), (1, 0, 0)), space.line((3, 1, 2), (3, 5, 2))
    assert space.common_perpendicular(first, second).same_as(space.line((3, 0, 0), (3, 0, 1)))
    common = space.common_perpendicular(ab, cd)
    p, q = (at(space, (common & line).points[0]) for line in (ab, cd))
    assert (p - q) @ (b - a) == 0 == (p - q) @ (d - c) and norm2(p - q) == space.squared_distance(ab, cd)


def test_intersections_of_circles():
    circle = plane.circle(center=(0, 0), radius=2)
    pair = circle & plane.line((0, 1), (1, 1))
    assert {plane.coordinates(p) for p in pair.points} == {(sympy.sqrt(3), 1), (-sympy.sqrt(3), 1)}
    assert all(p in circle for p in pair.points)
    assert plane.coordinates(pair.other_point(pair.points[0])) == plane.coordinates(pair.points[1])
    a, b, c, d = draw(4, 4, 2)
    pair = plane.circle(a, b, c) & plane.circle(a, b, d)
    assert {plane.coordinates(p) for p in pair.points} == {tuple(a), tuple(b)}
    assert same(plane, pair.other_point(a), b) and pair.carrier.same_as(plane.line(a, b))
    for other in (plane.line((2, 5), (2, 7)), plane.circle((2, 0), (4, 0), (3, 1))):
        touch = circle & other
        assert touch.kind == "point" and same(plane, touch.points[0], (2, 0))
        assert touch.carrier.same_as(circle.tangent((2, 0))) and plane.touching(circle, other) == 0
    assert (circle & plane.line((3, 0), (3, 1))).kind == "imaginary point pair"
    assert (circle & plane.circle(center=(0, 0), radius=3)).kind == "empty"
    assert (plane.line((0, 0), (1, 0)) & plane.line((0, 1), (1, 1))).kind == "point at infinity"


def test_intersections_in_space():
    ball = space.sphere(center=(0, 0, 0), radius=5)
    floor = space.plane(normal=(0, 0, 1), offset=3)
    ring = space.circle(center=(0, 0, 3), radius=4, plane=floor)
    assert ring.same_as(ball & floor) and ring.same_as(ball & space.sphere(center=(0, 0, 6), radius=5))
    for other in (space.circle((4, 0, 3), (0, 4, 3), (0, 0, 5)), space.line((4, 0, 3), (0, 4, 3))):
        for pair in (ring & other, other & ring):
            assert {space.coordinates(p) for p in pair.points} == {(4, 0, 3), (0, 4, 3)}
    once = space.circle((4, 0, 3), (1, 1, 1), (0, 2, 7)) & ring
    assert once.kind == "point" and same(space, once.points[0], (4, 0, 3))
    assert (space.circle((5, 0, 3), (1, 1, 1), (0, 2, 7)) & ring).kind == "empty"
    assert (ball & space.plane(normal=(0, 0, 1), offset=5)).carrier.same_as(ball.tangent((0, 0, 5)))
    on = [(5, 0, 0), (0, 5, 0), (0, 0, 5), (0, -3, 4)]
    assert space.cospherical(*on, (-4, 3, 0)) == 0 != space.cospherical(*on, (1, 3, 0))


@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_cayley_menger(count):
    xs = draw(count, count, 3)
    bordered = [[0] + [1] * count, *([1, *(norm2(x - y) for y in xs)] for x in xs)]
    assert space.cayley_menger(*xs) == det(bordered)
    steps = [x - xs[0] for x in xs[1:]]
    gram = det([[u @ v for v in steps] for u in steps])
    assert space.squared_volume(*xs) * sympy.factorial(count - 1) ** 2 == gram


@pytest.mark.parametrize("make", MODELS)
def test_abstract_points_need_no_coordinates(make):
    model = make(2)
    A, B, C = model.points("A B C")
    x, y, z = (model.squared_distance(*pair) for pair in combinations((A, B, C), 2))
    heron = 2 * (x * y + y * z + z * x) - x * x - y * y - z * z
    assert is_zero(16 * model.squared_volume(A, B, C) - heron).method == "rewriting"
    assert not is_zero(15 * model.squared_volume(A, B, C) - heron)
    assert is_zero(16 * model.signed_volume(A, B, C) ** 2 - heron)
    circle = model.circle(A, B, C)
    assert is_zero(circle.radius_squared * heron - x * y * z)
    assert is_zero(model.squared_distance(circle.center, B) - circle.radius_squared)
    assert circle.kind == "circle" and str(circle).startswith("circle through")


def test_symbolic_formulas_agree_with_coordinates():
    A, B, C, D = plane.points("A B C D")
    xs = draw(5, 4, 2)
    values = {name: plane.point(*x) for name, x in zip((A, B, C, D), xs, strict=True)}
    assert same(plane, plane.circle(A, B, C).center.subs(values), circumcenter(*xs[:3]))
    assert same(plane, plane.line(A, B).foot(D).subs(values), foot(xs[3], *xs[:2]))
    for first, second in [("line", "line"), ("circle", "line")]:
        results = []
        for a, b, c, d in ((A, B, C, D), xs):
            one = plane.line(b, c) if first == "line" else plane.circle(a, b, c)
            meet = one & getattr(plane, second)(a, d)
            results.append(meet.points[0] if first == "line" else meet.other_point(a))
        assert plane.coordinates(results[0].subs(values)) == plane.coordinates(results[1])


def test_symbolic_coordinates_and_unit_directions():
    t = sympy.Symbol("t", positive=True)
    circle = plane.circle((0, 0), (2 * t, 0), (t, t))
    assert circle.radius.equals(t) and str(circle) == "circle, centre (t, 0), squared radius t**2"
    (A, B), (l,) = plane.points("A B"), plane.vectors("l", unit=True)
    line = plane.line(A, direction=l)
    assert is_zero(line.signed_distance(B) ** 2 - plane.squared_distance(B, line))


@pytest.mark.parametrize(
    ("shape", "text"),
    [
        (plane.circle((0, 0), (4, 0), (0, 3)), "circle, centre (2, 3/2), radius 5/2"),
        (plane.circle((0, 0), (0.1, 0.1), (0.3, 0.3)), "line through (0, 0), direction (3/500, 3/500)"),
        (plane.circle(center=(1 / 3, 0), radius_squared=2), "circle, centre (~0.333333, 0), radius sqrt(2)"),
        (
            plane.circle(center=(0, 0), radius_squared=-1),
            "imaginary circle, centre (0, 0), squared radius -1",
        ),
        (plane.point_pair((0, 1), (2, 3)), "point pair (0, 1) and (2, 3)"),
        (plane.shape(plane.point(1, 2)), "point (1, 2)"),
        (space.plane((0, 0, 1), (1, 0, 1), (0, 1, 1)), "plane through (0, 0, 1), normal (0, 0, 1)"),
        (
            space.circle((1, 0, 0), (0, 1, 0), (-1, 0, 0)),
            "circle, centre (0, 0, 0), radius 1, normal (0, 0, 2)",
        ),
        (plane.circle(*plane.points("A B C")), "circle through A, B, C"),
    ],
)
def test_shapes_say_what_they_are(shape, text):
    assert str(shape) == text


def test_a_small_circle_far_away_keeps_its_size():
    far = 1e9
    assert plane.circle((far, far), (far + 0.5, far + 0.5), (far + 1, far)).radius == Fraction(1, 2)


def test_the_corrections_to_the_printed_tables():
    f, o = plane.infinity, plane.origin
    xs = a, b, c, d, e, g = draw(6, 6, 2)
    A, B, C, D, E, G = (plane.point(*x) for x in xs)
    K, L, center, other = A ^ B ^ C, D ^ E ^ G, circumcenter(a, b, c), circumcenter(d, e, g)
    r2 = norm2(a - center)
    assert (f ^ K).dual().equals(det([b - a, c - a]))
    assert (-(K * K) / (f ^ K) ** 2).equals(r2)
    assert (r2 - 2 * (K ^ D) / (f ^ K)).equals(norm2(d - center))
    assert is_zero((K * K * f + 2 * (K | (f ^ K))) ^ plane.point(*center))
    assert (-(K | L) / ((f ^ K) | (f ^ L))).equals((r2 + norm2(d - other) - norm2(center - other)) / 2)
    for versor, image in ((1 + (o ^ plane.vector(1, 0)) / 2, Fraction(-10, 3)), (2 + (f ^ o), 15)):
        assert same(plane, (~versor * plane.point(5, 0) * versor).grade(1), (image, 0))
    f = space.infinity
    xs = a, b, c, d = draw(7, 4, 3)
    A, B, C, D = (space.point(*x) for x in xs)
    K, center = A ^ B ^ C ^ D, circumcenter(*xs)
    assert ((K * K) / (f ^ K) ** 2).equals(norm2(a - center))
    assert is_zero((K * K * f - 2 * (K | (f ^ K))) ^ space.point(*center))
    assert (f ^ K).dual().equals(det([b - a, c - a, d - a]))
    assert (-(space.origin ^ f ^ A ^ B ^ C).dual()).equals(a @ cross(b - a, c - a))
