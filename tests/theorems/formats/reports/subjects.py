"""Results to draw, and plain coordinate checks of what was drawn."""

from functools import cache
from itertools import combinations

import euclid_ring as ring
from euclid_ring.plane.lines import angle_trisector
from theorems import Statement, catalogue, prove
from theorems.formats.reports.labels import LABEL_HEIGHT
from theorems.formats.reports.proportion import HEIGHT, WIDTH

AWKWARD = ["<b>", "$x$", "</script>", "a'\"&", r"\(y\)", r"$\frac{$"]
A, B, C = ring.points("A B C")


def euler_line():
    O, G, H = ring.circumcenter(A, B, C), ring.centroid(A, B, C), ring.orthocenter(A, B, C)
    return prove(ring.collinear(O, G, H), name="euler_line")


def refuted():
    P = ring.point_on(ring.circumcircle(A, B, C))
    Q = ring.point_on(ring.line(A, B))
    return prove(ring.perpendicular(P, Q, A, C), name="refuted")


def partial():
    X = ring.intersection(ring.circle(B, A), ring.line(B, C))
    return prove(ring.distance(B, X) + ring.distance(X, C) == ring.distance(B, C), name="partial")


def on_loci():
    O = ring.circumcenter(A, B, C)
    P, Q = ring.point_on(ring.circle(O, A)), ring.point_on(ring.segment(A, B))
    R = ring.intersection(ring.line(P, Q), ring.circle(O, A), other_than=P)
    return prove(ring.equal_angles(P, A, B, P, R, B), name="on_loci")


def may_vanish():
    X = ring.intersection(ring.circle(A, C), ring.perpendicular_line(B, A, B))
    return prove(ring.equal_lengths(A, X, A, C), name="may_vanish")


def trisected():
    X = ring.intersection(angle_trisector(A, B, C), ring.line(A, C))
    Y = ring.intersection(angle_trisector(C, B, A), ring.line(A, C))
    return prove(ring.equal_angles(A, B, X, X, B, Y), name="trisected")


def own_construction():
    X = ring.define(
        "kite",
        B + (C - A).perp,
        ring.Phrase("the kite point of {}{}{}", A, B, C),
        lambda X: [ring.perpendicular(B, X, A, C), ring.equal_lengths(B, X, A, C)],
        args=(A, B, C),
    )
    return prove(ring.equal_lengths(X, B, C, A), name="own_construction")


def awkward_names():
    P, Q, R = (point.named(name) for point, name in zip((A, B, C), AWKWARD, strict=False))
    L, M, N = (
        ring.midpoint(*ends).named(name)
        for ends, name in zip(((P, Q), (P, R), (Q, R)), AWKWARD[3:], strict=True)
    )
    return prove(Statement(ring.parallel(L, M, Q, N), name="</script><b>$x$"))


@cache
def result(name):
    return globals()[name]() if name in globals() else getattr(catalogue, name).prove()


def places(panel):
    """The drawn place of each named point."""
    return {name: complex(at) for name, at in zip(panel.plan.names.values(), panel.dots, strict=True) if name}


def off_line(a, b, c):
    """The distance from c to line ab."""
    return abs(((c - a) / (b - a)).imag) * abs(b - a)


def box(label):
    half = complex(label.width, LABEL_HEIGHT) / 2
    return label.center - half, label.center + half


def overlap(first, second):
    (a, b), (c, d) = first, second
    return a.real < d.real and c.real < b.real and a.imag < d.imag and c.imag < b.imag


def collisions(boxes, dots):
    """Labels that meet each other, cover a dot or leave the figure."""
    found = [pair for pair in combinations(boxes, 2) if overlap(*pair)]
    found += [(each, at) for each in boxes for at in dots if overlap(each, (at - 2 - 2j, at + 2 + 2j))]
    return found + [(a, b) for a, b in boxes if min(a.real, a.imag) < 0 or b.real > WIDTH or b.imag > HEIGHT]
