from fractions import Fraction

import pytest
import sympy

import ga
from ga import Algebra, AlgebraError, NotInvertibleError, UndecidedError, cross, is_zero, simplify
from ga.symbolic.frame import vanishes
from ga.symbolic.ops import Inventory

SPACE, ANY = Algebra(3), Algebra()
a, b, c, d = SPACE.vectors("a b c d")


def refuted(x):
    """Whether `x` has a counterexample that survives being put back in."""
    decision = is_zero(x)
    return not decision and not is_zero(x.subs(decision.counterexample.values))


def test_rules_come_first_and_the_decision_says_so():
    decision = is_zero((a | (b ^ c)) - ((a | b) * c - (a | c) * b))
    assert decision and decision.method == "rewriting"
    assert str(decision.steps[0]) == "a | (b^c) = (a|b)*c - (a|c)*b  (inner product)"
    assert refuted((a | (b ^ c)) - ((a | b) * c + (a | c) * b))


def test_any_dimension_means_every_dimension_and_signature():
    assert is_zero(a ^ b ^ c ^ d)
    wedge = ANY.parse("a^b^c^d")
    assert refuted(wedge) and is_zero(wedge).counterexample.algebra == Algebra(4)
    u = ANY.vector("u", unit=True)
    v = ANY.vector("v", unit=True, inner={u: 1})
    assert refuted(u - v) and refuted(ANY.vector("n", null=True))
    assert is_zero((u - v) ** 2)


def test_degenerate_metrics():
    algebra = Algebra(1, 0, 2)
    x, y = algebra.vectors("x y")
    assert is_zero((x ^ y) ** 2) and refuted(x ^ y) and is_zero(algebra.I**2)
    assert Algebra(3, 0, 1).basis_names == ("e0", "e1", "e2", "e3")


def test_real_vectors_are_meant():
    u = SPACE.vector("u", unit=True)
    assert is_zero(u - SPACE.vector("v", unit=True, inner={u: 1})).method == "frame"
    assert refuted(u - SPACE.vector("v", unit=True, inner={u: Fraction(1, 2)}))
    for assumptions in ({"null": True}, {"square": -1}, {"unit": True, "inner": {u: 2}}):
        with pytest.raises(AlgebraError, match="no real non-zero vectors"):
            SPACE.vector("n", **assumptions)
    with pytest.raises(AlgebraError, match="no real non-zero vectors"):
        Algebra(2).vectors("x y z", orthogonal=True)


def test_every_family_of_solutions_is_covered():
    x, y, z = SPACE.vectors("x y z", unit=True, orthogonal=True)
    assert is_zero(a - (a | x) * x - (a | y) * y - (a | z) * z)
    assert refuted(cross(x, y) - z) and refuted(cross(x, y) + z)
    plane = Algebra(1, 1)
    m, n = plane.vectors("m n", null=True)
    for false in (m ^ n, m | n, m * plane.I - m, m * plane.I + m):
        assert refuted(false)
        assert vanishes(plane, Inventory([false.term]), false.term) is None


def test_conditions_are_stated():
    plane = Algebra(2)
    y = plane.vector("y")
    x, z = plane.vectors("x z", inner={y: 0})
    assert is_zero(x ^ z).conditions == ("y is not zero",)
    assert is_zero(a / (a | b) * (b | a) - a).conditions == ("a|b is not zero",)
    u, v = SPACE.vectors("u v", unit=True)
    impossible = SPACE.vector("w", unit=True, inner={u: 2, v: 0})
    assert is_zero((impossible | u) - 2).conditions == ("real vectors can meet the assumptions",)


def test_conformal_points():
    model = Algebra(3, 1)
    infinity = model.vector("inf", null=True)
    A, B, C, D = model.vectors("A B C D", null=True, inner={infinity: -1})
    assert is_zero((A ^ B ^ infinity) ** 2 + 2 * (A | B))
    assert is_zero(A | (A ^ B ^ C ^ D ^ infinity)) and refuted(A ^ B ^ C ^ D)
    assert is_zero(A - model.vector("E", null=True, inner={infinity: -1, A: 0}))
    s = model.scalar("s")
    assert simplify((A - model.vector("F", null=True, inner={A: -(s**2) / 2})) ** 2) == s**2


def test_an_undecided_question_is_neither_true_nor_false():
    L, M, N = ANY.multivectors("L M N")
    assert is_zero(2 | M) and is_zero((M << ANY.vector("v")).grade(2)) and is_zero((M << 1) - M.grade(0))
    assert is_zero(~(M * N) - ~N * ~M) and refuted(M * N - N * M)
    decision = is_zero(ga.scalar_product(L ^ M, N) - ga.scalar_product(L, M << N))
    assert decision.verdict == "undecided" and decision.method is None
    with pytest.raises(UndecidedError, match="multivector symbols"):
        bool(decision)
    assert is_zero(SPACE.parse("scalar_product(L^M, N) - scalar_product(L, M<<N)")).method == "frame"


def test_a_blade_is_not_a_general_bivector():
    B, P = ANY.blade("B", 2), ANY.multivector("P", 2)
    assert is_zero(B ^ B) and refuted(P ^ P) and is_zero(P * P - (P | P) - (P ^ P))
    assert refuted(P ^ P ^ P)


@pytest.mark.parametrize(
    "x, cause",
    [
        (a - a, "zero"),
        (SPACE(0), "zero"),
        (a | (a ^ b ^ c ^ d), "zero"),
        (ANY.vector("n", null=True), "null"),
        (Algebra(2, 0, 1).I, "null"),
        (1 + SPACE.basis[0], "a divisor of zero"),
        (SPACE(sympy.sin(sympy.Symbol("t")) ** 2 + sympy.cos(sympy.Symbol("t")) ** 2 - 1), "zero"),
    ],
)
def test_what_has_no_inverse_is_refused_before_it_can_cancel(x, cause):
    with pytest.raises(NotInvertibleError, match=f"it is {cause}"):
        x / x


def test_sympy_coefficients():
    t, k = sympy.symbols("t k")
    assert is_zero((t**2 - 1) / (t - 1) * a - t * a - a) and refuted(t * a - k * a)
    assert is_zero(sympy.sin(t) ** 2 * a + a * sympy.cos(t) ** 2 - a) and not is_zero(sympy.sin(t) * a - a)
    assert simplify(sympy.sqrt(2) * a * sympy.sqrt(2)) == 2 * a
    assert not is_zero(sympy.sqrt(t**2) * a - t * a)
    positive = sympy.Symbol("p", positive=True)
    assert is_zero(positive * a - a).counterexample.floats("p")[0] > 0
    assert is_zero(sympy.Function("f")(t) * a).verdict == "undecided"
    assert not is_zero((sympy.exp(sympy.Rational(1, 10**30)) - 1) * a)


def test_floats_are_the_decimals_that_they_print_as():
    assert is_zero(0.1 * a + 0.2 * a - 0.3 * a) and not is_zero(0.3333 * a - a / 3)


def test_transformations():
    u, v = SPACE.vectors("u v", unit=True)
    assert ga.rotate(u, ga.rotor(u, v)).equals(v)
    assert ga.reflect(a, u).equals(a - 2 * (a | u) * u)
    assert ga.reflect(a ^ b, c).equals(ga.reflect(a, c) ^ ga.reflect(b, c))
    assert ga.project(a, b).equals((a | b) / (b | b) * b)
    assert ga.reject(a, b ^ c).equals((a ^ b ^ c) / (b ^ c))
    e1, e2, e3 = SPACE.basis
    assert simplify(ga.rotate(e1, ga.rotor(e1 ^ e2, sympy.pi / 2))) == e2
    assert simplify(cross(e1, e2)) == e3
    with pytest.raises(AlgebraError, match="squares differ"):
        ga.rotor(a, b)


def test_grades_are_inferred():
    assert (a * b * a).grades == {1} and (a * b * c).grades == {1, 3} and (a - a).grades == set()
    assert ga.commutator(a ^ b, c ^ d).grades == {2}
    assert ANY.multivector("M").grades is None and ANY.parse("a*b*c*d").grades == {0, 2, 4}


def test_substitution():
    assert (a * b).subs({a: b, "b": a + c}) == b * (a + c)
    t = sympy.Symbol("t")
    assert (sympy.cos(t) * a).subs({t: 0}) == a
    with pytest.raises(AlgebraError, match="grades differ"):
        a.subs({a: b ^ c})
    with pytest.raises(NotInvertibleError):
        (1 / (a - b)).subs({a: b})
    with pytest.raises(AlgebraError, match="breaks the assumption"):
        SPACE.vector("u", unit=True).subs({"u": a})


def test_hypotheses():
    assert is_zero(a * b - b * a, given=[a ^ b]) and is_zero(ga.reject(b, a), given=[a ^ b])
    assert is_zero((a - b) | c, given=[(b - c) | a, (c - a) | b])
    found = is_zero(a * b + b * a, given=[a ^ b]).counterexample
    assert is_zero((a ^ b).subs(found.values)) and not is_zero((a | b).subs(found.values))
    s = SPACE.scalar("s")
    assert is_zero(a, given=[s * a]).verdict == "nonzero"
    with pytest.raises(AlgebraError, match="contradict"):
        is_zero(a, given=[(a | b) - 1, a | b])
