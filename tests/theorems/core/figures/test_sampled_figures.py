import numpy as np
import pytest
from flint import ctx

from euclid_ring import circle, collinear, intersection, line, point_on, points, segment
from euclid_ring.operators import OPERATORS
from tests.theorems.methods.frame.cases import CASES
from theorems import Statement
from theorems.core.figures import kernel, program
from theorems.core.figures.confirming import draws_of, trace
from theorems.core.figures.survey import survey

A, B, C = points("A B C")


def test_kernel_and_program_number_the_operators_alike():
    assert {op: getattr(kernel, op.upper()) for op in OPERATORS} == program.CODES
    assert (kernel.NEGATIVE, kernel.ZERO, kernel.POSITIVE) == (
        program.NEGATIVE,
        program.ZERO,
        program.POSITIVE,
    )


@pytest.mark.parametrize("case", CASES)
def test_floats_agree_with_intervals(case):
    statement = Statement(case()[0])
    figures = survey(statement, 1).figures.clearest_first()
    with ctx.workprec(200):
        tracer = trace(figures.program, draws_of(figures))
    for term in statement.terms:
        assert np.array(tracer.values[term], float) == pytest.approx(
            figures.value(term)[0], rel=1e-6, abs=1e-6
        )


def test_limits_and_given_inequalities_confine_the_figures():
    P = point_on(segment(A, B))
    figures = survey(Statement(collinear(A, B, P), [abs(P - A) > 2 * abs(P - B)]), 0).figures
    a, b, p = (figures.value(point.term) for point in (A, B, P))
    share = ((p - a) * (b - a)).sum(axis=1) / ((b - a) ** 2).sum(axis=1)
    assert len(figures) >= 8
    assert ((share > 2 / 3) & (share < 1)).all()


def test_the_other_root_is_noticed_and_avoided():
    X = intersection(line(B, C), circle(A, B), other_than=B)
    figures = survey(Statement(collinear(X, B, C)), 0).figures
    assert figures.other_root(X.term.args[0]) is B.term
    assert np.abs(figures.value(X.term) - figures.value(B.term)).sum(axis=1).min() > 1e-6


@pytest.mark.parametrize("side", [1, -1])
def test_pinned_hints_choose_the_branch(side):
    X = intersection(circle(A, B), circle(B, A))
    hints = {A: (0, 0), B: (2, 0), X: (1, side * 1.7)}
    figures = survey(Statement(collinear(A, B, X), hints=hints, pinned=True), 0).figures
    assert figures.value(X.term) == pytest.approx(np.tile([1, side * 3**0.5], (len(figures), 1)), abs=0.05)
