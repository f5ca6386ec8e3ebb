import pickle
import subprocess
import sys
from functools import reduce

import pytest
import sympy
from click.testing import CliRunner

import ga
from ga import Algebra, AlgebraError, LimitError, ParseError, is_zero, simplify
from theorems.cli import main

SPACE = Algebra(3)
a, b, c = SPACE.vectors("a b c")


def test_three_notations():
    x = 2 * (a | b) * ~(a * c) / 3 - (a ^ b) ** 2
    assert str(x) == "2*(a|b)*~(a*c)/3 - (a^b)**2"
    assert x.unicode() == "2 (a·b) (a c)†/3 − (a∧b)²"
    assert (a ^ SPACE.vector("v_12")).latex() == r"\mathbf{a} \wedge \mathbf{v}_{12}"
    assert (SPACE.scalar("alpha") / 2)._repr_latex_() == r"$\frac{1}{2}\,\alpha$"


def test_the_parser_binds_the_outer_and_inner_products_tightly():
    assert SPACE.parse("a^b + c*a|b^c") == (a ^ b) + c * (a | (b ^ c))
    assert SPACE.parse("a b = -2.5c") == a * b + 2.5 * c


def test_sympy_coefficients_parse_back():
    t = sympy.Symbol("t")
    x = sympy.cos(t / 2) * a + sympy.sqrt(t + 1) * b + t ** sympy.Rational(1, 3) * sympy.pi * sympy.E * c / t
    assert SPACE.parse(str(x)) == x


@pytest.mark.parametrize(
    "text, column, cause",
    [
        ("a + * b", 5, "unexpected '\\*'"),
        ("a + $", 5, "unexpected character"),
        ("a * (b", 5, "never closed"),
        ("a)", 2, "closes nothing"),
        ("a +", 4, "expected an expression"),
        ("", 1, "expected an expression"),
        ("a + daul(b)", 5, "did you mean dual"),
        ("cross(a)", 1, "wrong number"),
        ("a^2", 2, "for a power write"),
        ("a**b", 4, "whole number"),
        ("2e1", 1, "could be a number or a product"),
        ("a/(b - b)", 2, "it is zero"),
        ("sin(a)", 1, "scalar symbols only"),
        ("(" * 5000 + "a" + ")" * 5000, 501, "nested at most"),
        ("~" * 5000 + "a", 4501, "nested at most"),
        ("(a**1000)**1000", 10, "a power may have"),
        ("(9**1000)**1000", 10, "digits"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_parser_points_at_the_column(text, column, cause):
    with pytest.raises(ParseError, match=cause) as refused:
        SPACE.parse(text)
    assert refused.value.column == column


@pytest.mark.parametrize(
    "action, cause",
    [
        (lambda: a + Algebra(2).vector("a"), r"different algebras, Algebra\(3\) and Algebra\(2\)"),
        (lambda: Algebra(3, 0, 1).vector("a").dual(), "pseudoscalar has no inverse"),
        (lambda: Algebra().vector("a").dual(), "needs a dimension"),
        (lambda: is_zero(a - Algebra(3).vector("a", unit=True)), "both named a"),
        (lambda: ga.cross(a, a ^ b), "takes vectors"),
        (lambda: float("nan") * a, "finite"),
        (lambda: sympy.I * a, "real"),
        (lambda: a**0.5, "whole number"),
        (lambda: Algebra(gram=[[1, 2], [3, 1]]), "symmetric"),
        (lambda: Algebra(-1), "from 0 up"),
        (lambda: Algebra(10**9), "at most 64"),
        (lambda: SPACE.vectors("a a"), "twice"),
        (lambda: SPACE.vector("a}"), "not a name"),
        (lambda: SPACE.blade("B", 4), "from 0 to 3"),
    ],
)
def test_errors_name_the_cause(action, cause):
    with pytest.raises(AlgebraError, match=cause):
        action()


def test_a_comparison_is_not_mistaken_for_an_equation():
    with pytest.raises(TypeError, match="left - right"):
        is_zero(a * b == b * a)


def test_the_deepest_expression_works_and_a_deeper_one_is_refused():
    x = a
    for _ in range(499):
        x = ~x
    assert simplify(x) == a and SPACE.parse(str(x)) == x == pickle.loads(pickle.dumps(x))
    with pytest.raises(LimitError, match="nested"):
        x.reverse()
    with pytest.raises(LimitError, match="symbols"):
        reduce(lambda y, _: y | y, range(30), c)


def run(*arguments):
    return CliRunner().invoke(main, ["simplify", *arguments])


@pytest.mark.parametrize(
    "arguments, last",
    [
        (["a^b^c^d", "--dim", "3"], "0"),
        (["a^b^c^d"], "a^b^c^d"),
        (["-h*a - a*h"], "-2*(a|h)"),
        (["--unit", "u", "--scalars", "s", "u*s*u"], "s"),
        (["--dim", "3,0,1", "e0*e0 + e1*e1"], "1"),
        (["--expand", "--steps", "--format", "unicode", "a*b*a"], "2 (a·b) a − (a·a) b"),
    ],
)
def test_the_command_prints_the_result_last(arguments, last):
    done = run(*arguments)
    assert (done.exit_code, done.stdout.splitlines()[-1]) == (0, last)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["a + "], "column 4"),
        (["--dim", "x", "a"], "--dim"),
        (["--dim", "2", "--null", "n", "n"], "definite"),
    ],
)
def test_the_command_refuses_bad_input(arguments, cause):
    done = run(*arguments)
    assert done.exit_code == 2 and cause in done.stderr


def test_importing_ga_loads_no_heavy_library():
    code = "import sys, ga; print(*{'sympy', 'numba', 'numpy', 'flint', 'lark'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "\n"
    )
