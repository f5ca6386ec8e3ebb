"""Formulas, loci and conditions, against published values and SymPy."""

import random
import shutil
import time
from math import prod

import psutil
import pytest
import sympy

from euclid_ring import (
    bracket,
    circle,
    circumcenter,
    collinear,
    concyclic,
    equal_lengths,
    foot,
    incenter,
    midpoint,
    orthocenter,
    parallel,
    perpendicular,
    point_at,
    point_on,
    points,
    reflect,
    scalars,
)
from theorems import InputError
from theorems.methods.polynomial.arithmetic import PolynomialMeter, pseudo_divide, ring_of
from theorems.methods.polynomial.buchberger import Buchberger
from theorems.polynomial import (
    Unfinished,
    failure_set,
    locus,
    missing_hypotheses,
    relation,
    triangular_form,
    truth,
)

A, B, C, D, X = points("A B C D X")
u1, u2, u3, x1, x2, x3, x4 = scalars("u1 u2 u3 x1 x2 x3 x4")
SIDES = {"a": abs(B - A), "b": abs(C - B), "c": abs(D - C), "d": abs(A - D)}
AREA = bracket(C - A, D - B) / 2
SINGULAR = pytest.param(
    "singular", marks=pytest.mark.skipif(not shutil.which("Singular"), reason="no Singular")
)
on_both = pytest.mark.parametrize("backend", ["builtin", SINGULAR])


def are(equations, *texts):
    """Whether these are the polynomials, up to order and constant factors."""
    found = [equation.to_sympy() for equation in equations]
    names = {str(symbol): symbol for poly in found for symbol in poly.free_symbols}
    wanted = [sympy.sympify(text, names) for text in texts]
    return len(found) == len(wanted) and all(
        any(sympy.cancel(f / w).is_number for f in found) for w in wanted
    )


@on_both
def test_heron(backend):
    sides = {"a": abs(C - B), "b": abs(A - C), "c": abs(B - A)}
    found = relation(sides | {"K": bracket(B - A, C - A) / 2}, backend=backend)
    assert are(found.equations, "16*K**2 - (a+b+c)*(b+c-a)*(a-b+c)*(a+b-c)")
    assert found.equations[0].at(a=3, b=4, c=5, K=6) == 0 != found.equations[0].at(a=3, b=4, c=5, K=7)


def test_staudt():
    squares = {name: side**2 for name, side in (SIDES | {"e": abs(C - A), "f": abs(D - B)}).items()}
    found = relation(squares | {"K": AREA})
    assert are(found.equations[:1], "16*K**2 - 4*e*f + (a-b+c-d)**2")


@on_both
def test_brahmagupta_for_convex_and_crossed(backend):
    found = relation(SIDES | {"K": AREA}, [concyclic(A, B, C, D)], backend=backend)
    convex = "16*K**2 - (b+c+d-a)*(a-b+c+d)*(a+b-c+d)*(a+b+c-d)"
    assert are(found.factors, convex, f"{convex} + 16*a*b*c*d")


def test_euler_in_and_excircles():
    I, O = incenter(A, B, C), circumcenter(A, B, C)
    found = relation({"d": abs(I - O), "R": abs(A - O), "r": abs(foot(I, A, B) - I)})
    assert are(found.factors, "d**2 - R**2 + 2*R*r", "d**2 - R**2 - 2*R*r")


@on_both
def test_origami_heptagon(backend):
    s, t = scalars("s t")
    K, O, J, P = point_at(-2, 0), point_at(1, -2), point_at(0, t), point_at(s, 0)
    fold = [parallel(K, J, O, P), equal_lengths(midpoint(K, J), O, midpoint(K, J), P)]
    [cubic] = relation([t], fold, backend=backend).equations
    assert are([cubic], "t**3 + 2*t**2 - 8*t - 8")
    assert abs(cubic.to_sympy().subs("t", 4 * sympy.cos(2 * sympy.pi / 7)).evalf()) < 1e-12


@on_both
def test_planar_platform(backend):
    b2, b3, h3 = scalars("b2 b3 h3")
    given = [x1**2 + x2**2 == 1, x2 * (b2 - x3) == x1 * (b3 - x4), x3 == h3 * x2, x4 == 0]
    quartic = "h3**2*x1**4 - 2*b3*h3*x1**3 + (b2**2+b3**2-2*h3**2)*x1**2 + 2*b3*h3*x1 + h3**2 - b2**2"
    assert are(relation([x1, b2, b3, h3], given, backend=backend).equations, quartic)


@on_both
def test_two_link_arm_and_its_special_poses(backend):
    a, b, l2, l3, c1, s1, c2, s2 = scalars("a b l2 l3 c1 s1 c2 s2")

    def solved(a, b, l2, l3):
        hand = [l3 * (c1 * c2 - s1 * s2) + l2 * c1 == a, l3 * (c1 * s2 + c2 * s1) + l2 * s1 == b]
        return triangular_form(
            [c2, s2, c1, s1], [*hand, c1**2 + s1**2 == 1, c2**2 + s2**2 == 1], backend=backend
        )

    assert are(solved(a, b, l2, l3)[-1:], "2*l2*l3*c2 - (a**2 + b**2 - l2**2 - l3**2)")
    assert are(solved(0, b, 1, 1), "2*c2 - b**2 + 2", "s2 - b*c1", "4*c1**2 + b**2 - 4", "2*s1 - b")
    assert are(solved(0, 0, 1, 1), "c2 + 1", "s2", "c1**2 + s1**2 - 1")


@on_both
def test_loci(backend):
    O = point_at(0, 0)
    P = point_on(circle(O, radius=1))
    corner = [equal_lengths(O, B, P, B), perpendicular(O, B, P, B)]
    assert are(locus(B, corner, backend=backend).equations, "2*x**2 + 2*y**2 - 1")
    H = orthocenter(O, point_at(x1, 0), point_on(circle(point_at(u1, u2), radius=u3)))
    quartic = "((x-u1)**2 + u2**2 - u3**2)*y**2 + 2*u2*(x-x1)*x*y + (x-x1)**2*x**2"
    assert are(locus(H, backend=backend).equations, quartic)


def test_a_free_point_moves_only_when_asked():
    given = [abs(A - point_at(0, 0)) == 2]
    with pytest.raises(InputError, match="moving"):
        locus(midpoint(A, point_at(4, 0)), given)
    assert are(locus(midpoint(A, point_at(4, 0)), given, moving=[A]).equations, "(x-2)**2 + y**2 - 1")


@on_both
def test_missing_hypotheses_are_put_in_words(backend):
    goal = collinear(reflect(X, A, B), reflect(X, B, C), reflect(X, C, A))
    found = [(each.words, each.degenerate) for each in missing_hypotheses(goal, backend=backend).factors]
    assert found == [("A, B, C, X lie on a circle or line", False), ("A, B, C are collinear", True)]
    found = missing_hypotheses(collinear(circumcenter(A, B, C), B, C), backend=backend)
    assert [each.words for each in found.factors] == ["AB ⊥ AC", "B = C"]


@on_both
def test_the_parallelogram_is_generically_but_not_strictly_true(backend):
    given = [x2 == u3, (x1 - u1) * u3 == u2 * x2, x4 * x1 == x3 * u3, x4 * (u2 - u1) == (x3 - u1) * u3]
    first = x1**2 - 2 * x1 * x3 - 2 * x4 * x2 + x2**2 == 0
    second = 2 * x3 * (u1 - u2) - 2 * x4 * u3 - u1**2 + u2**2 + u3**2 == 0

    def ask(goal):
        return truth(goal, given, parameters=[u1, u2, u3], backend=backend)

    for found in (ask(first), ask(second), ask([first, second])):
        assert (found.generic, found.strict, str(found)) == (
            True,
            False,
            "generically true: it holds if u1·u3 ≠ 0",
        )
    assert ask(x4 * x1 == x3 * x2).strict
    assert not ask([first, x3 == x4]).generic


def test_the_apollonius_circle_fails_only_at_the_origin():
    x5, x6 = scalars("x5 x6")
    O, B, C = point_at(0, 0), point_at(u1, 0), point_at(0, u2)
    H, K = point_at(x1, x2), point_at(x3, x4)
    L, M, N = midpoint(O, B), midpoint(O, C), midpoint(B, C)
    given = [
        ((H - O) | (C - B)) == 0,
        collinear(B, H, C),
        equal_lengths(K, L, K, M),
        equal_lengths(K, L, K, N),
    ]
    assert are(truth(equal_lengths(K, H, K, L), given, parameters=[u1, u2]).conditions, "u1", "u2")
    with pytest.raises(InputError, match="prove nothing"):
        truth(x5 == 3, [x5 == x6, x5 == x6 + 1], parameters=[])


@on_both
def test_where_the_bisectors_fail_to_meet(backend):
    given = [u3 * (x2**2 - (x1 - u) ** 2) == 2 * u * x2 * (x1 - u) for u in (u1, u2)]
    y = x2 - u3
    goal = (u1 * y + u3 * x1) * (u3 * y - u2 * x1) + (u2 * y + u3 * x1) * (u3 * y - u1 * x1) == 0
    failures = failure_set(goal, given, parameters=[u1, u2, u3], backend=backend)
    for a, b, c in sympy.utilities.iterables.cartes(range(-1, 3), repeat=3):
        assert failures.contains(u1=a, u2=b, u3=c) == (a == b and a * a + c * c != 0)
    assert str(failure_set(x1 == u1, [x1 * u2 == u1 * u2, u2 != 0], parameters=[u1, u2])) == "never"


@pytest.mark.parametrize("seed", range(8))
def test_the_built_in_bases_agree_with_sympy(seed):
    chance, ring, symbols = random.Random(seed), ring_of(["v0", "v1", "v2"]), sympy.symbols("v0:3")
    polys = [
        sum(chance.randint(-4, 4) * prod(chance.choices([1, *ring.gens()], k=2)) for _ in range(4))
        + ring.gen(k)
        for k in range(3)
    ]

    def read(poly):
        return sympy.sympify(str(poly).replace("^", "**"))

    for blocks, order, count in (
        ([[0, 1, 2]], "grevlex", 3),
        ([[0], [1], [2]], "lex", 3),
        ([[0, 1]], "grevlex", 2),
    ):
        ours = Buchberger(ring, blocks, PolynomialMeter()).add(polys[:count]).basis()
        theirs = sympy.groebner(list(map(read, polys[:count])), *symbols[:count], order=order, field=True)
        monic = [
            {sympy.Poly(poly, *symbols[:count], domain=theirs.domain).monic() for poly in basis}
            for basis in (map(read, ours), theirs.exprs)
        ]
        assert monic[0] == monic[1]


def test_pseudo_division():
    x, y = ring_of("xy").gens()
    found = pseudo_divide(x**2 * y**3 - y, x**3 * y - 2, 1, PolynomialMeter())
    assert found == (x**9, x**8 * y**2 + 2 * x**5 * y + 4 * x**2 - x**6, 8 * x**2 - 2 * x**6)


def endless():
    """The cyclic 9-roots problem, which no engine finishes in seconds."""
    xs = scalars(" ".join(f"z{k}" for k in range(9)))
    sums = [sum(prod((xs * 2)[start : start + size]) for start in range(9)) == 0 for size in range(2, 9)]
    return xs[:1], [sum(xs) == 0, *sums, prod(xs) == 1]


@on_both
@pytest.mark.parametrize(
    ("limits", "cause"), [({"timeout": 0.4}, "time"), ({"memory": 0.01, "timeout": 20}, "memory")]
)
def test_limits_hold_and_leave_no_process(backend, limits, cause):
    before, start = set(psutil.Process().children(recursive=True)), time.monotonic()
    with pytest.raises(Unfinished, match=f"out of {cause}"):
        relation(*endless(), backend=backend, **limits)
    assert time.monotonic() - start < 30
    assert set(psutil.Process().children(recursive=True)) <= before


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: relation([abs(B - A)]), "no name"),
        (lambda: relation({}), "at least one"),
        (lambda: relation({"a": A}), "needs a number"),
        (lambda: relation([u1], [x1 == 2]), "does not occur"),
        (lambda: relation([u1], [u1 == 2], timeout=-1), "positive"),
        (lambda: relation([u1], [u1 == 2], backend="magma"), "apt install singular"),
        (lambda: locus(u1), "needs a point"),
        (lambda: relation([u1], [u1 == 2]).equations[0].at(x=1), "no value was given for u1"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
