"""Proof by finding the goal as a product of hypotheses and of facts drawn from them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from euclid_ring import Predicate, collinear, distinct
from theorems.printing import wrap
from theorems.products.chase import Chase, Limits
from theorems.products.derivation import Derivation, Recipe
from theorems.products.hypotheses import Hypothesis, read_statement
from theorems.products.report import Report, distinct_groups
from theorems.products.suggestions import Sketch
from theorems.result import Proof
from theorems.statement import Statement, without_repeats
from theorems.task import GaveUp, Task

QUICK = Limits(points=20, similar_pairs=600, uses=4000, rounds=16)
PATIENT = Limits(points=36, similar_pairs=20_000, uses=150_000, rounds=120)


def prove(task: Task) -> Proof:
    statement, limits = task.statement, PATIENT if task.patient else QUICK
    if statement.dimension != 2 or len(statement.points) < 2:
        raise GaveUp("out of scope: products of vectors need a plane figure")
    if len(statement.points) > limits.points:
        raise GaveUp(f"out of size: the figure has more than {limits.points} points")
    sketch = Sketch(task.figures)
    hypotheses, goals = read_statement(statement, sketch.apart)
    chase = Chase(sketch, [hypothesis.product for hypothesis in hypotheses], goals)
    chase.run(limits, task.deadline)
    derivation = Derivation(chase, goals)
    steps = tuple(line for step in Report(statement, hypotheses, derivation).steps for line in wrap(step))
    assumed, pairs = _assumptions(statement, derivation)
    certificate = partial(_certificate, task, hypotheses, derivation, assumed, pairs)
    return Proof("products", steps, _conditions(statement, assumed, pairs), certificate)


def _assumptions(
    statement: Statement, derivation: Derivation
) -> tuple[list[Predicate], set[tuple[int, int]]]:
    """The conditions of the constructions and lemmas, and the pairs of points that must differ."""
    points, steps = statement.points, derivation.steps
    products = [*derivation.goals, *(fact for step in steps for fact in (*step.premises, *step.conclusions))]
    pairs = {(min(p, q), max(p, q)) for product in products for p, q, _, _ in product.factors}
    assumed = statement.assumptions(points[k].term for k in sorted({k for pair in pairs for k in pair}))
    triangles = [~collinear(*[points[k] for k in step.triangle]) for step in steps if step.triangle]
    return assumed + triangles, pairs


def _conditions(
    statement: Statement, assumed: list[Predicate], pairs: set[tuple[int, int]]
) -> tuple[str, ...]:
    numbers = {point: number for number, point in enumerate(point.term for point in statement.points)}
    texts, pairs = [], set(pairs)
    for condition in without_repeats(assumed):
        ends = sorted(numbers.get(getattr(arg, "term", None), -1) for arg in condition.args)
        if condition.kind == "not_coincide" and ends[0] >= 0:
            pairs.add((ends[0], ends[1]))
        else:
            texts.append(statement.say(condition))
    for group in distinct_groups(pairs):
        names = [statement.names[statement.points[k].term] for k in group]
        texts.append(" ≠ ".join(names) if len(names) == 2 else f"{', '.join(names)} are distinct")
    return tuple(dict.fromkeys(texts))


def _certificate(
    task: Task,
    hypotheses: Sequence[Hypothesis],
    derivation: Derivation,
    assumed: list[Predicate],
    pairs: set[tuple[int, int]],
) -> dict[str, Any]:
    from theorems.saving.certificate import Certificate

    table, points = Certificate(task), task.statement.points
    index = {k: table.index(points[k].term) for k in sorted({k for pair in pairs for k in pair})}

    def cited(recipe: Recipe) -> list[list[int]]:
        uses = [derivation.steps[step].use for step, _ in recipe]
        return [
            [step, k if use.lemma else hypotheses[use.points[0]].part, *powers]
            for use, ((step, k), powers) in zip(uses, recipe.items(), strict=True)
        ]

    steps: list[dict[str, Any]] = []
    for step in derivation.steps:
        name, at = step.use
        if name:
            saved = {"points": [index[k] for k in at], "ratio": list(step.ratio.as_integer_ratio())}
            steps.append({"lemma": name, **saved, "premises": list(map(cited, step.recipes))})
        else:
            _, owner, atom, _ = hypotheses[at[0]]
            point = None if owner < 0 else table.index(points[owner].term)
            steps.append({"point": point, "atom": table.index(atom)})
    apart = [distinct(*[points[k] for k in sorted(pair, key=index.__getitem__)]) for pair in sorted(pairs)]
    return table.finish(
        "products", assumed + apart, {"steps": steps, "goal": list(map(cited, derivation.recipes))}
    )
