import math
from fractions import Fraction

import pytest
import sympy

import ga

ANY, E3, CGA = ga.Algebra(), ga.Algebra(3), ga.Algebra(4, 1)
BOTH = pytest.mark.parametrize("method", ["float", "modular"])


def twins():
    a, b, c = ANY.vectors("a b c")
    yield a | (b ^ c), (a | b) * c - (a | c) * b, (a | b) * c + (a | c) * b
    yield 10**40 * a * b * a, 10**40 * (2 * (a | b) * a - (a | a) * b), 10**40 * b * a * a
    yield a * b * a.inverse() * a, a * b, a * b + Fraction(1, 10**9) * a * b
    yield a * b, (a | b) + (a ^ b), (a | b) + (a ^ b) + Fraction(1, 10**30) * a
    yield a * a * b, b * a * a, b * a * a + (2**127 - 1) * a
    yield a**400, (a | a) ** 200, 2 * (a | a) ** 200
    A, B = ANY.multivectors("A B")
    yield ~(A * B), ~B * ~A, ~A * ~B
    M = ga.Algebra(3, 1).multivector("M")
    yield M * M.inverse(), 1, 1 + Fraction(1, 10**6)
    plane = CGA.blade("P", 2)
    yield plane ^ plane, 0, plane | plane
    u, null = CGA.vector("u", unit=True), CGA.vector("n", null=True)
    yield u * u + null * null, 1, 1 + (u | null)
    x, y, z = E3.vectors("x y z", unit=True, orthogonal=True)
    yield (x * y * z) ** 2, -1, -(x ^ y ^ z).dual()
    v = E3.vector("v", square=4, inner={x: 1})
    yield (v ^ x) ** 2, -3, -4


@BOTH
@pytest.mark.parametrize("index", range(12))
def test_true_identities_pass_and_their_false_twins_fail(index, method):
    left, right, wrong = list(twins())[index]
    result = ga.check(left, right, method=method)
    assert result
    assert "not a proof" in str(result)
    refuted = ga.check(left - wrong, method=method)
    assert not refuted
    assert refuted.counterexample


@BOTH
def test_the_counterexample_breaks_the_identity_and_repeats(method):
    a, b = E3.vectors("a b")
    result = ga.check(a * b, b * a, method=method)
    x, y = (E3.numeric.multivector(result.counterexample[name]) for name in "ab")
    assert not (x * y).isclose(y * x)
    assert result == ga.check(a * b, b * a, method=method)


def test_residual_and_error_bound():
    a, b = E3.vectors("a b")
    assert 0 < ga.check(a * b * b * a, (a | a) * (b | b)).residual < 1e-14
    assert 0 < ga.check(a * b * b * a, (a | a) * (b | b), method="modular").error_bound < 1e-60


def test_any_dimension_leaves_room_for_every_vector():
    vectors = ANY.vectors("a b c d e f g")
    assert not ga.check(ga.outer(*vectors))
    assert ga.check(ga.outer(*vectors), algebra=ga.Algebra(6))
    assert not ga.check(math.prod(vectors).grade(7))


def test_sympy_functions_need_floats():
    a, t, s = E3.vector("a"), sympy.Symbol("t"), sympy.Symbol("s", positive=True)
    assert ga.check(a * sympy.sin(2 * t), a * 2 * sympy.sin(t) * sympy.cos(t))
    assert ga.check(a * sympy.sqrt(2) * sympy.sqrt(2), 2 * a)
    assert ga.check(a * sympy.sqrt(s**2 + 2 * s + 1), a * (s + 1))
    assert not ga.check(a * sympy.sqrt(t**2), a * t)
    with pytest.raises(ValueError, match="method='float'"):
        ga.check(a * sympy.sin(t), method="modular")


def test_bad_input_is_named():
    a = E3.vector("a")
    with pytest.raises(TypeError, match="=="):
        ga.check(a == a)
    for options in ({"method": "exact"}, {"samples": 0}, {"seed": -1}):
        with pytest.raises(ValueError, match=next(iter(options))):
            ga.check(a, **options)
    with pytest.raises(ValueError, match="cannot be tested in"):
        ga.check(a, algebra=CGA)
