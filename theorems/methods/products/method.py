"""Proof by finding the goal as a product of hypotheses and of facts drawn from them.

Take plane vectors for complex numbers. Collinearity, equal angles, equal lengths and concyclicity then each
say that a product of vectors and their conjugates is 1, and to multiply such facts is to add their integer
exponents. So whether a fact follows from others is a question about a lattice. Lemmas, tried where a
sampled figure suggests them, supply what multiplication cannot: that AB + BC = AC. Angles as products of
vectors are from Fearnley-Sander, "Plane Euclidean Reasoning".
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from euclid_ring import Predicate, collinear, distinct
from euclid_ring.operators import Op
from euclid_ring.plane.angles import same_orientation
from euclid_ring.predicate import Atom
from rewriting import Term
from rewriting.budgets import GaveUp, TooLarge
from theorems.checker.figure import FigureCertificate
from theorems.checker.products import ByProducts, Citation, HypothesisUse, LemmaUse
from theorems.checker.records import rational
from theorems.core.printing import wrap
from theorems.core.result import Proof
from theorems.core.statement import Statement, without_repeats
from theorems.core.task import Task
from theorems.methods.frame.certificate import CertificateBuilder
from theorems.methods.products.chase import Chase, Limits
from theorems.methods.products.derivation import ProductDerivation, Recipe
from theorems.methods.products.hypotheses import Hypothesis, read_statement
from theorems.methods.products.report import ProductReport
from theorems.methods.products.suggestions import Sketch

QUICK = Limits(points=20, similar_pairs=600, uses=4000, rounds=16)
FULL = Limits(points=32, similar_pairs=2500, uses=16_000, rounds=100)


def prove(task: Task) -> Proof:
    statement = task.statement
    limits = FULL if task.full_budget else QUICK
    if statement.dimension != 2 or len(statement.points) < 2:
        raise GaveUp("out of scope: products of vectors need a plane figure")
    if len(statement.points) > limits.points:
        raise TooLarge(f"out of size: the figure has more than {limits.points} points")
    figures = task.figures.clearest_first()
    sketch = Sketch(figures[:1] if task.partial else figures)
    hypotheses, goals = read_statement(statement, sketch.apart)
    chase = Chase(sketch, [hypothesis.product for hypothesis in hypotheses], goals)
    chase.run(limits, task.partial)
    derivation = ProductDerivation(chase, goals)
    steps = tuple(
        line for step in ProductReport(statement, hypotheses, derivation).steps for line in wrap(step)
    )
    assumed, pairs = _assumptions(statement, derivation)
    certificate = partial(_certificate, task, hypotheses, derivation, assumed, pairs)
    apart = [distinct(statement.points[p], statement.points[q]) for p, q in sorted(pairs)]
    provisos = tuple(without_repeats([*assumed, *apart]))
    conditions = tuple(map(statement.say, provisos))
    narrowed = any(len(step.corners) > 3 for step in derivation.steps)
    return Proof("products", steps, conditions, certificate, narrowed=narrowed, provisos=provisos)


def _assumptions(
    statement: Statement, derivation: ProductDerivation
) -> tuple[list[Predicate], set[tuple[int, int]]]:
    """The conditions of the constructions and lemmas, and the pairs of points that must differ."""
    points, steps = statement.points, derivation.steps
    products = [*derivation.goals, *(fact for step in steps for fact in (*step.premises, *step.conclusions))]
    pairs = {(min(p, q), max(p, q)) for product in products for p, q, _, _ in product.factors}
    assumed = statement.assumptions(points[k].term for k in _ends(pairs))
    for corners in ([points[k] for k in step.corners] for step in steps if step.corners):
        assumed.append(~collinear(*corners) if len(corners) == 3 else same_orientation(*corners))
    return assumed, pairs


def _ends(pairs: set[tuple[int, int]]) -> list[int]:
    return sorted({end for pair in pairs for end in pair})


def _certificate(
    task: Task,
    hypotheses: Sequence[Hypothesis],
    derivation: ProductDerivation,
    assumed: list[Predicate],
    pairs: set[tuple[int, int]],
) -> FigureCertificate:
    builder = CertificateBuilder(task)
    points = task.statement.points
    index = {k: builder.index(points[k].term) for k in _ends(pairs)}
    steps: list[HypothesisUse | LemmaUse] = []
    for step in derivation.steps:
        name, at = step.use
        if name:
            premises = tuple(map(_citations, step.recipes))
            steps.append(LemmaUse(name, tuple(index[k] for k in at), premises, rational(step.ratio)))
        else:
            _, owner, atom, part = hypotheses[at[0]]
            point = None if owner < 0 else builder.index(points[owner].term)
            steps.append(HypothesisUse(point, builder.index(atom), part))
    ends = [sorted(pair, key=index.__getitem__) for pair in sorted(pairs)]
    apart = [Atom(Term(Op.MINUS, points[last].term, points[first].term), "!=") for first, last in ends]
    proof = ByProducts(tuple(steps), tuple(map(_citations, derivation.recipes)))
    return builder.build(proof, [*assumed, *apart])


def _citations(recipe: Recipe) -> tuple[Citation, ...]:
    return tuple(Citation(step, fact, *powers) for (step, fact), powers in recipe.items())
