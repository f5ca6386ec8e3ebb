"""Li's sign tests for two and three objects, against coordinates."""

from fractions import Fraction

import pytest

from ga.models import Conformal
from tests.ga.models.figures import circumcenter, det, draw, norm2

plane, space = Conformal(2), Conformal(3)


def sign(x):
    return bool(x > 0) - bool(x < 0)


class Circle:
    def __init__(self, *xs):
        self.own, self.center = plane.circle(*xs), circumcenter(*xs)
        self.r2 = norm2(xs[0] - self.center)

    def inside(self, x):
        return sign(self.r2 - norm2(x - self.center))

    def near(self, other):
        return (self.r2 + other.r2 - norm2(self.center - other.center)) / 2


class Line:
    def __init__(self, a, b):
        self.own, self.start, self.step = plane.line(a, b), a, b - a

    def side(self, x):
        return sign(det([self.step, x - self.start]))


@pytest.mark.parametrize("seed", range(10))
def test_two_and_three_objects(seed):
    p, q, *xs = draw(seed, 15, 2, spread=300)
    c, d, e, l, m = Circle(*xs[:3]), Circle(*xs[3:6]), Circle(*xs[6:9]), Line(*xs[9:11]), Line(*xs[11:])

    def s(*objects):
        return sign(plane.triple(*(getattr(x, "own", x) for x in objects)))

    assert plane.inside(p, c.own) == (c.inside(p) > 0)
    assert plane.nearness(c.own, d.own) == c.near(d)
    meets = c.near(d) ** 2 < c.r2 * d.r2
    assert plane.relation(c.own, d.own) == ("intersecting" if meets else "disjoint")
    cuts = det([l.step, c.center - l.start]) ** 2 < c.r2 * norm2(l.step)
    assert plane.relation(l.own, c.own) == ("intersecting" if cuts else "disjoint")
    assert plane.limiting_points(c.own, d.own).kind == "imaginary " * meets + "point pair"

    assert (s(p, q, l) > 0) == (l.side(p) != l.side(q)) == plane.separates(l.own, p, q)
    assert (s(p, q, c) > 0) == (c.inside(p) != c.inside(q)) == plane.separates(c.own, p, q)
    beside = Line(xs[11], xs[11] + (-1) ** seed * l.step)
    for thing, x in ((p, p), (c, c.center)):
        shape = getattr(thing, "own", thing)
        within = l.side(x) == l.side(beside.start) and beside.side(x) == beside.side(l.start)
        assert (s(thing, l, beside) < 0) == within == plane.between(shape, l.own, beside.own)
        # x = crossing + u l + v m is in an acute angle when u l and v m make one.
        u, v = det([x - m.start, m.step]), det([l.step, x - l.start])
        acute = u * v * (l.step @ m.step) > 0
        assert (s(thing, l, m) < 0) == acute == plane.between(shape, l.own, m.own)
    assert s(p, l, c) == c.inside(p) * l.side(p) * l.side(c.center)
    assert s(p, c, d) == c.inside(p) * d.inside(p) * sign(c.near(d))
    assert s(l, c, d) == l.side(c.center) * l.side(d.center) * sign(c.near(d))
    assert s(c, d, e) == sign(c.near(d) * d.near(e) * e.near(c))


def test_limiting_points_are_inverse_in_both_circles():
    first, second = plane.circle(center=(0, 0), radius=1), plane.circle((3, 0), (7, 1), (4, 3))
    p, q = plane.limiting_points(first, second).points
    assert all(plane.inversion(circle)(p).equals(q) for circle in (first, second))
    concentric = plane.limiting_points(first, plane.circle(center=(0, 0), radius=2))
    assert str(concentric) == "point (0, 0)"


def test_relations_in_space():
    ball = space.sphere((1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, 0, 0))
    for height, expected in ((Fraction(1, 2), "intersecting"), (1, "tangent"), (2, "disjoint")):
        others = (
            space.plane(normal=(0, 0, 1), offset=height),
            space.line((0, 0, height), direction=(1, 2, 0)),
            space.sphere(center=(0, 0, height + 3), radius=3),
            space.circle((0, 0, height), (1, 0, height + 1), (-1, 0, height + 1)),
        )
        assert [space.relation(other, ball) for other in others] == [expected] * 4
        assert space.inside((0, 0, height), ball) == (expected == "intersecting")
    floor = space.plane(normal=(0, 0, 1), offset=0)
    assert space.relation(floor, space.line((0, 0, 1), (1, 0, 1))) == "parallel"
    assert space.relation(floor, space.line((0, 0, 1), (1, 0, 2))) == "intersecting"
