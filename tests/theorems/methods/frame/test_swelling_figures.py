"""Two ways round a figure whose formulas swell: a pencil of circles, and other variables."""

from euclid_ring import (
    circle,
    collinear,
    concyclic,
    intersection,
    line,
    midpoint,
    perpendicular_bisector,
    perpendicular_line,
    point_at,
    point_on,
    points,
)
from theorems import Statement, prove
from theorems.core.figures.sampling import needed_terms
from theorems.core.figures.survey import survey
from theorems.core.task import Task
from theorems.methods.frame import method
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.references import references

A, B, C = points("A B C")


def task_for(goal):
    statement = Statement(goal)
    return Task(statement, survey(statement, 0).figures)


def through_common_points(centre):
    """X and Y are the common points of circles about A and B, and a third circle goes through Y."""
    first, second = circle(A, radius=3), circle(B, C)
    X = intersection(first, second).named("X")
    Y = intersection(first, second, other_than=X).named("Y")
    U, V, W = (point_on(circle(centre, Y)).named(name) for name in "UVW")
    return concyclic(U, X, V, W)


def test_a_third_circle_of_the_pencil_passes_through_a_common_point():
    proof = method._prove_by_pencil(task_for(through_common_points(midpoint(A, B))))
    assert any("are coaxal" in step.text for step in proof.steps)
    assert "[V - U, W - U] ≠ 0" in proof.conditions  # or there is no third circle
    assert len(proof.provisos) == len(proof.conditions)


def test_a_circle_outside_the_pencil_does_not():
    goal = through_common_points(midpoint(A, C))
    assert method._prove_by_pencil(task_for(goal)) is None
    assert prove(goal).verdict == "refuted"


def test_a_point_of_a_line_as_its_own_variable_makes_a_radius_rational():
    O = point_on(perpendicular_bisector(A, B))
    M = intersection(circle(O, A), perpendicular_line(O, A, B))
    task = task_for(collinear(M, O, intersection(line(A, B), line(O, M))))
    terms = needed_terms([atom.term for atom in task.statement.goal.atoms], task.figures)
    *plain, last = references(terms, 2, scalable=True)

    def kinds_of_root(frame):
        return [
            root.how for root in FrameDerivation(terms, task.figures, frame, 10**6, 12).run().roots.values()
        ]

    assert (kinds_of_root(plain[0]), kinds_of_root(last)) == (["adjoined"], ["rational"])


def test_a_hypothesis_on_coordinates_keeps_the_axes():
    ahead = ((A - point_at(0, 0)) | (point_at(1, 0) - point_at(0, 0))) > 0
    result = prove(collinear(A, B, midpoint(A, B)), [ahead])
    assert result.verdict == "proved" and result.checked
    assert prove(collinear(A, C, midpoint(A, B)), [ahead]).verdict == "refuted"
