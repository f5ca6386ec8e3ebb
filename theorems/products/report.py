"""A derivation by products as numbered lines and conditions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from theorems.checker.products import Product
from theorems.products.derivation import Deduction, Derivation, Recipe
from theorems.products.hypotheses import Hypothesis
from theorems.products.wording import LEMMA_WORDS, Wording, kind
from theorems.result import Step
from theorems.statement import Statement


@dataclass(eq=False)
class _Line:
    reason: str = ""
    cited: list[_Line] = field(default_factory=list)
    head: str = ""
    claims: list[str] = field(default_factory=list)
    points: set[int] = field(default_factory=set)


class Report:
    def __init__(
        self, statement: Statement, hypotheses: Sequence[Hypothesis], derivation: Derivation
    ) -> None:
        self.statement, self.derivation = statement, derivation
        self.names = [statement.names[point.term] for point in statement.points]
        self.wording = Wording(self.names)
        self.lines: list[_Line] = []
        self.stated: list[_Line] = []  # the line of each step of the derivation
        self.derived: dict[str, _Line] = {}
        self.vectors = False
        sources: dict[int, _Line] = {}
        for step in derivation.steps:
            if step.use.lemma:
                self.stated.append(self._lemma(step))
            else:
                owner = hypotheses[step.use.points[0]].owner
                reason = "given" if owner < 0 else statement.describe(statement.points[owner])
                self.stated.append(sources.setdefault(owner, _Line(reason)))
        self.lines[:0] = [sources[owner] for owner in sorted(sources)]
        self.steps = self._steps(self._conclusion())

    def _lemma(self, step: Deduction) -> _Line:
        name, points = step.use
        cited = [
            line for pair in zip(step.premises, step.recipes, strict=True) for line in self._premise(*pair)
        ]
        head, reason = (words.format(*[self.names[k] for k in points]) for words in LEMMA_WORDS[name])
        if name == "sides" and self.derivation.chase.sketch.aligned[points[:3]]:
            head, reason = "", "subtract 1 from each side"
        if name in ("line", "ratio") and len(cited) == 1 and len(step.recipes[0]) == 1:
            return cited[0]  # the same three points, taken in another order
        line = _Line(reason, cited, head, points=set(points))
        self.lines.append(line)
        return line

    def _premise(self, product: Product, recipe: Recipe) -> list[_Line]:
        """The lines that give a premise. It has a line of its own unless it is plain from them."""
        cited = self._cite(recipe)
        facts = [self.derivation.steps[step].conclusions[k] for step, k in recipe]
        if len(facts) < 2 or (kind(product) == "lengths" and all(len(fact.factors) == 2 for fact in facts)):
            return cited
        text = self._say(product)
        if text.endswith("collinear") and all(self._say(fact).endswith("collinear") for fact in facts):
            return cited
        if text not in self.derived:
            self.derived[text] = _Line("", cited, "", [text], _points(product))
            self.lines.append(self.derived[text])
        return [self.derived[text]]

    def _cite(self, recipe: Recipe) -> list[_Line]:
        """The lines of these facts; each is made to state the part of its fact that is used."""
        for (step, k), (times, conjugate) in recipe.items():
            fact, line = self.derivation.steps[step].conclusions[k], self.stated[step]
            name = self.derivation.steps[step].use.lemma
            if abs(times) == abs(conjugate) and name:
                fact = fact.power(1, conjugate // times)
            halves = name == "ratio" and "midpoint" in " ".join([line.head, *line.claims])
            if name not in ("line", "midpoint") and not halves:
                line.claims.append(self._say(fact))
            line.points |= _points(fact)
        return [self.stated[step] for step, _ in recipe]

    def _say(self, product: Product) -> str:
        text = self.wording.say(product)
        self.vectors |= kind(product) == "vectors" and "midpoint" not in text
        return text

    def _conclusion(self) -> _Line:
        goal, derivation = self.statement.goal, self.derivation
        assert goal is not None
        cited = []
        for product, recipe in zip(derivation.goals, derivation.recipes, strict=True):
            direct = len(derivation.goals) == 1 and goal.kind != "concyclic"
            cited += self._cite(recipe) if direct else self._premise(product, recipe)
        points = {k for product in derivation.goals for k in _points(product)}
        last = _Line("inscribed angles" * (goal.kind == "concyclic"), cited, f"Hence {self.statement.claim}")
        final = cited[0] if len(cited) == 1 == len(derivation.recipes[0]) == len(derivation.goals) else None
        if (
            final is not None
            and final.cited
            and final is self.lines[-1]
            and not final.head
            and not last.reason
        ):
            last.reason, last.cited = final.reason, self.lines.pop().cited
        last.points = points
        return last

    def _steps(self, last: _Line) -> list[Step]:
        numbers = {line: number for number, line in enumerate(self.lines, 1)}
        steps = []
        for line in [*self.lines, last]:
            text = ", so ".join(filter(None, [line.head, ";  ".join(dict.fromkeys(line.claims))]))
            cited = ", ".join(map(str, sorted({numbers[other] for other in line.cited})))
            reason = (
                ": ".join(filter(None, [line.reason, cited])) if line.reason else cited and f"from {cited}"
            )
            if line.reason.startswith(text + " ") or line.reason == text:
                reason = "by construction"
            label = f"{numbers[line]}. " if line is not last else ""
            steps.append(Step(label + text, reason, tuple(self.names[k] for k in sorted(line.points))))
        legend = ["Angles are directed, and taken modulo 180°."] * any("∠" in step.text for step in steps)
        legend += ["In an equation, PQ is the vector Q - P."] * self.vectors
        return [Step(" ".join(legend)), *steps] if legend else steps


def _points(product: Product) -> set[int]:
    return {k for factor in product.factors for k in factor[:2]}


def distinct_groups(pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Groups of mutually distinct points that cover exactly these pairs."""
    pairs = sorted(pairs)
    others = defaultdict(set)
    for p, q in pairs:
        others[p].add(q)
        others[q].add(p)
    groups, covered = [], set[tuple[int, int]]()
    for pair in pairs:
        if pair not in covered:
            group = list(pair)
            for point in sorted(others):
                if others[point].issuperset(group):
                    group.append(point)
            groups.append(sorted(group))
            covered.update(combinations(groups[-1], 2))
    return groups
