from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import acb
from hypothesis import given
from hypothesis import strategies as st

from ga.scalars import Field, cos_pi, find_sqrt, root_of_unity, show, sqrt
from ga.scalars.enclosures import enclose, sign
from ga.scalars.roots import order_for, split_square
from ga.scalars.substitution import Substitution
from rewriting.budgets import TooLarge

X, Y = Fraction(7, 3), Fraction(11, 5)
trees = st.recursive(
    st.integers(0, 7), lambda inner: st.tuples(st.sampled_from("+-*/"), inner, inner), max_leaves=9
)


def tower(order=1):
    """Some elements, beside the same numbers in mpmath at x = X and y = Y."""
    field = Field(2, order)
    x, y = field.variable(0), field.variable(1)
    first = field.adjoin(x + y * y)
    second = field.adjoin(first * x + 3)
    u, v = mpmath.mpf(7) / 3, mpmath.mpf(11) / 5
    r = mpmath.sqrt(u + v * v)
    unity = root_of_unity(field, Fraction(2, order))
    exact = [x, y, first, second, field.number(Fraction(-2, 3)), x - y, unity, x * y + 1]
    turn = mpmath.expjpi(mpmath.mpf(4) / order)
    return exact, [u, v, r, mpmath.sqrt(r * u + 3), mpmath.mpf(-2) / 3, u - v, turn, u * v + 1]


def compute(tree, leaves):
    if isinstance(tree, int):
        return leaves[tree]
    a, b = compute(tree[1], leaves), compute(tree[2], leaves)
    return a + b if tree[0] == "+" else a - b if tree[0] == "-" else a * b if tree[0] == "*" else a / b


def at_sample(value):
    return complex(enclose(value, [acb(v.numerator) / v.denominator for v in (X, Y)]))


@given(trees, st.sampled_from([1, 9]))
def test_arithmetic_agrees_with_mpmath(tree, order):
    exact, numeric = tower(order)
    try:
        value = compute(tree, exact)
    except ZeroDivisionError:
        return
    assert at_sample(value) == pytest.approx(complex(compute(tree, numeric)), rel=1e-6, abs=1e-9)


@given(trees)
def test_every_square_has_its_root_found(tree):
    exact, _ = tower()
    try:
        value = compute(tree, exact)
    except ZeroDivisionError:
        return
    assert find_sqrt(value * value) in (value, -value)
    assert not value or find_sqrt(value * value * (exact[0] + 5)) is None


def test_equal_elements_have_one_form():
    (x, y, r, *_), _ = tower()
    assert 1 / (r + y) == (r - y) / x
    assert (x * x - y * y) / (x - y) == x + y
    assert not r * r - x - y * y


def test_split_square_keeps_the_value():
    (x, y, r, *_), _ = tower()
    value = (x + 1) ** 3 * (r + y) * 18 / (y**3 * 5)
    factor, rest = split_square(value)
    assert factor * factor * rest == value
    assert rest == (x + 1) * y * (r + y) * 10


@pytest.mark.parametrize("degrees", [15, 30, 45, 75, 105, 135, 165, 20, 36, 63, 1])
def test_cosines_are_the_real_ones(degrees):
    multiple = Fraction(degrees, 180)
    field = Field(0, order_for([multiple, Fraction(1, 2) - multiple]))
    cosine, sine = cos_pi(field, multiple), cos_pi(field, Fraction(1, 2) - multiple)
    assert cosine**2 + sine**2 == 1
    assert complex(enclose(cosine)) == pytest.approx(float(mpmath.cospi(degrees / 180)))


def test_roots_are_found_among_roots_of_unity():
    field = Field(0, 20)
    five = sqrt(field.number(5))
    assert not field.radicands
    assert cos_pi(field, Fraction(1, 5)) * 4 == 1 + five * sign(five)
    assert find_sqrt(field.number(3)) is None


def test_sign_of_a_tiny_number():
    root = sqrt(Field(0).number(2))
    assert sign((root - 1) ** 300) == 1
    assert sign(-((root - 1) ** 300)) == -1


def test_substitution_is_a_homomorphism():
    field = Field(2)
    x, y = field.variable(0), field.variable(1)
    image = (x * x - y) / (x * x + 2)
    change = Substitution(0, *image.polynomials())
    assert change((x**2 + y) / (x - 1)) == (image**2 + y) / (image - 1)


def test_printed_form_is_factored_and_equal():
    field = Field(2)
    x, y = field.variable(0), field.variable(1)
    assert show((x * x - y * y) * 3 / (x * y * -2), ["a", "b"]) == "-3(a + b)(a - b)/(2ab)"
    text = show((x + y * 2) / (x - 1) - y / 3, ["a", "b"])
    parsed = sympy.parse_expr(text, transformations="all")
    a, b = sympy.symbols("a b")
    assert sympy.cancel(parsed - ((a + 2 * b) / (a - 1) - b / 3)) == 0


def test_budget_stops_growth():
    field = Field(3, budget=10_000)
    with pytest.raises(TooLarge):
        (field.variable(0) + field.variable(1) + field.variable(2) + 1) ** 60


def test_budget_counts_the_digits_of_constants():
    value = sqrt(Field(0, budget=10_000).number(2)) + 3
    with pytest.raises(TooLarge):
        value**1_000_000


@given(trees, trees)
def test_results_are_in_lowest_terms(first, second):
    exact, _ = tower()
    try:
        a, b = compute(first, exact), compute(second, exact)
    except ZeroDivisionError:
        return
    for value in (a * b, a * a, a + b, a - b):
        assert value.denominator.leading_coefficient() == 1
        assert not value or value.content().gcd(value.denominator).is_one()


def test_a_denominator_that_vanishes_at_the_root_of_unity_is_refused():
    field = Field(1, 5)
    with pytest.raises(ZeroDivisionError):
        field.fraction(field.one.parts, field.modulus)
