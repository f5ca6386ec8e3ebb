from fractions import Fraction

import numpy as np
import pytest
from flint import ctx

from euclid_ring import circle, collinear, intersection, line, midpoint, point_on, points, segment, sqrt
from euclid_ring.operators import OPERATORS
from tests.theorems.methods.frame.cases import CASES
from theorems import Statement
from theorems.core.figures import kernel, program
from theorems.core.figures.confirming import draws_of, trace
from theorems.core.figures.floats import run
from theorems.core.figures.survey import survey
from theorems.core.figures.tracing import ExactTracer, Impossible, IntervalTracer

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


def draws_at(**places):
    return {points(name)[0].term: tuple(map(Fraction, place)) for name, place in places.items()}


@pytest.mark.parametrize("drawn", [1, -1])
def test_both_tracers_find_the_root_that_is_not_the_old_point(drawn):
    X = intersection(line(B, C), circle(A, B), other_than=B)
    statement = Statement(collinear(X, B, C))
    draws = draws_at(A=(0, 0), B=(3, 4), C=(3, 7)) | {X.term.args[0]: (Fraction(drawn),)}
    balls = IntervalTracer(statement, draws)
    assert [float(x) for x in balls.vector(X.term)] == pytest.approx([3, -4])
    assert balls.others == {X.term.args[0]: B.term}
    exact = ExactTracer(statement, balls.draws)
    assert [x.as_fraction() for x in exact.vector(X.term)] == [3, -4]


def test_a_zero_that_balls_presume_is_decided_exactly():
    diagonal = abs(B - A) - sqrt(2)
    nearly = diagonal + Fraction(1, 10**100)
    statement = Statement(nearly == 0)
    draws = draws_at(A=(0, 0), B=(1, 1))
    with ctx.workprec(64):
        assert IntervalTracer(statement, draws).sign(nearly.term) == program.ZERO
    assert ExactTracer(statement, draws).vanishes(diagonal.term)
    assert not ExactTracer(statement, draws).vanishes(nearly.term)


@pytest.mark.parametrize("kind", [IntervalTracer, ExactTracer])
@pytest.mark.parametrize("quantity", [1 / ((B - A).square - 2), sqrt((B - A).square - 3)])
def test_a_tracer_names_the_term_that_has_no_real_value(kind, quantity):
    tracer = kind(Statement(quantity > 0), draws_at(A=(0, 0), B=(1, 1)))
    with pytest.raises(Impossible) as failure:
        tracer.value(quantity.term)
    assert failure.value.term is quantity.term


def test_a_frozen_circuit_takes_constructed_points_as_they_are_given():
    M = midpoint(A, B)
    square = (M - A).square.term
    draws = {P.term: np.array([[x], [0.0], [0.0]]) for P, x in ((A, 1.0), (B, 5.0), (M, 4.0))}
    assert run(program.circuit_of([square], 2), draws)[square][0] == pytest.approx([4])
    assert run(program.circuit_of([square], 2, frozen=True), draws)[square][0] == pytest.approx([9])
