"""A derivation by products as numbered lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from theorems.checker.vectors import Product
from theorems.core.result import Step
from theorems.core.statement import Statement
from theorems.methods.products.derivation import Deduction, ProductDerivation, Recipe
from theorems.methods.products.hypotheses import Hypothesis
from theorems.methods.products.wording import LEMMA_WORDS, FactWording, kind

_HALVES = (-1, 2, Fraction(1, 2))


@dataclass(eq=False)
class _Line:
    """Reads "head, so claims (reason: cited)"."""

    reason: str = ""
    cited: list[_Line] = field(default_factory=list)
    head: str = ""
    claims: list[str] = field(default_factory=list)
    points: set[int] = field(default_factory=set)


class ProductReport:
    """`steps` holds the printed proof: a line for each hypothesis that is cited, and for each lemma."""

    def __init__(
        self, statement: Statement, hypotheses: Sequence[Hypothesis], derivation: ProductDerivation
    ) -> None:
        self.statement = statement
        self.derivation = derivation
        self.names = [statement.names[point.term] for point in statement.points]
        self.wording = FactWording(self.names)
        self.lines: list[_Line] = []
        self.stated: list[list[_Line]] = []  # the lines to cite for each step of the derivation
        self.derived: dict[str, _Line] = {}
        self.vectors = False  # whether an equation of vectors is printed
        self.quotients = False  # and one of their quotients
        self._texts: dict[Product, str] = {}
        sources: dict[int, _Line] = {}
        for step in derivation.steps:
            if step.use.lemma:
                self.stated.append(self._lemma(step))
            else:
                owner = hypotheses[step.use.points[0]].owner
                reason = "given" if owner < 0 else statement.describe(statement.points[owner])
                self.stated.append([sources.setdefault(owner, _Line(reason))])
        self.lines[:0] = [sources[owner] for owner in sorted(sources)]
        self.steps = self._steps(self._conclusion())

    def _lemma(self, step: Deduction) -> list[_Line]:
        name, points = step.use
        head, reason = (words.format(*[self.names[k] for k in points]) for words in LEMMA_WORDS[name])
        facts = [fact for recipe in step.recipes for fact in self._facts(recipe)]
        if name == "line" and all(map(_is_collinear, facts)):
            return self._cite(step.recipes[0])  # points of one line need no step of their own
        if name == "angles" and all(map(_is_parallel, facts)):
            cited = [line for recipe in step.recipes for line in self._cite(recipe)]
            reason = "parallel sides"
        else:
            pairs = zip(step.premises, step.recipes, strict=True)
            cited = [line for premise, recipe in pairs for line in self._premise(premise, recipe)]
        if name in ("line", "ratio") and len(set(cited)) == 1:
            return cited[:1]  # the same three points, taken in another order
        if name == "circle" and len(facts) == 1 and cited[0].head.endswith("concyclic"):
            return cited
        if name == "sides" and self.derivation.chase.sketch.aligned[points[:3]]:
            head, reason = "", "subtract 1 from each side"
        elif name == "mirrored sides" and set(points[:3]) == set(points[3:]):
            head, reason = "", f"triangle {''.join(self.names[k] for k in points[:3])} is isosceles"
        self.lines.append(_Line(reason, cited, head, points=set(points)))
        return self.lines[-1:]

    def _facts(self, recipe: Recipe) -> list[Product]:
        """The cited facts. Of an equation between vectors, just the angles or the lengths may be used."""
        facts = []
        for (step, k), (times, conjugate) in recipe.items():
            fact = self.derivation.steps[step].conclusions[k]
            facts.append(fact.power(1, conjugate // times) if abs(times) == abs(conjugate) else fact)
        return facts

    def _premise(self, product: Product, recipe: Recipe) -> list[_Line]:
        """The lines that give a premise. It has a line of its own unless it is plain from them."""
        cited, facts = self._cite(recipe), self._facts(recipe)
        if len(facts) < 2 or all(kind(fact) == "lengths" and len(fact.factors) == 2 for fact in facts):
            return cited
        if kind(product) == "angles" and all(map(_is_collinear, (product, *facts))):
            return cited
        text = self._say(product)
        if text not in self.derived:
            self.derived[text] = _Line("", cited, text, [], _points(product))
            self.lines.append(self.derived[text])
        return [self.derived[text]]

    def _cite(self, recipe: Recipe) -> list[_Line]:
        """The lines of these facts; each is made to state the part of its fact that is used."""
        for (step, k), fact in zip(recipe, self._facts(recipe), strict=True):
            deduction = self.derivation.steps[step]
            line = self.stated[step][0]
            name = deduction.use.lemma
            halves = name == "midpoint" or (name == "ratio" and deduction.ratio in _HALVES)
            if name != "line" and not (halves and "midpoint" in " ".join([line.head, *line.claims])):
                whole = not name or (len(fact.factors) == 4 and len(deduction.conclusions[k].factors) == 2)
                line.claims.append(self._say(deduction.conclusions[k] if whole else fact))
                line.points |= _points(fact)
        return [line for step, _ in recipe for line in self.stated[step]]

    def _say(self, product: Product) -> str:
        if product in self._texts:
            return self._texts[product]
        text = self._texts[product] = self.wording.say(product)
        if kind(product) == "vectors" and "midpoint" not in text:
            self.vectors = True
            self.quotients |= len(product.factors) == 4
        return text

    def _conclusion(self) -> _Line:
        goal, goals, recipes = self.statement.goal, self.derivation.goals, self.derivation.recipes
        assert goal is not None
        last = _Line(head=f"Hence {self.statement.claim}", points=set().union(*map(_points, goals)))
        if len(goals) == 1 == len(recipes[0]) and self.derivation.steps[-1].use.lemma:
            final = self.stated[-1][0]
            named = final.head.endswith(("concyclic", "collinear")) and goal.kind in final.head
            if final is self.lines[-1] and final.cited and final.reason and (named or not final.head):
                self.lines.pop()
                last.reason, last.cited = final.reason, final.cited
                return last
        for product, recipe in zip(goals, recipes, strict=True):
            direct = len(goals) == 1 and goal.kind != "concyclic"
            last.cited += self._cite(recipe) if direct else self._premise(product, recipe)
        if goal.kind == "concyclic":
            last.reason = "inscribed angles"
        return last

    def _steps(self, last: _Line) -> list[Step]:
        numbers = {line: number for number, line in enumerate(self.lines, 1)}
        steps = []
        for line in [*self.lines, last]:
            claims = [claim for claim in dict.fromkeys(line.claims) if claim != line.head]
            text = ", so ".join(filter(None, [line.head, ";  ".join(claims)]))
            cited = ", ".join(map(str, sorted({numbers[other] for other in line.cited})))
            reason = f"{line.reason}: {cited}" if line.reason else f"from {cited}"
            if not cited:
                reason = line.reason or "its factors cancel"
            label = f"{numbers[line]}. " if line is not last else ""
            mentioned = tuple(self.names[k] for k in sorted(line.points))
            steps.append(Step(label + text, "by construction" if reason == text else reason, mentioned))
        return [*self._legend(steps), *steps]

    def _legend(self, steps: Sequence[Step]) -> list[Step]:
        """What a reader must know of the notation that the steps use."""
        legend = []
        if any("∠" in step.text for step in steps):
            legend.append(Step("Angles are directed, and taken modulo 180°."))
        if self.vectors:
            text = "In equations PQ is the vector Q - P"
            if self.quotients:
                text += ", and PQ/RS is a complex number: a ratio and an angle"
            legend.append(Step(f"{text}."))
        return legend


def _is_parallel(fact: Product) -> bool:
    """Whether the fact says that two vectors are parallel, or gives their ratio."""
    if len({factor[:2] for factor in fact.factors}) != 2:
        return False
    about = kind(fact)
    if about == "angles":
        return fact.turn % 2 == 0
    return about == "vectors" and fact.turn % 1 == 0


def _is_collinear(fact: Product) -> bool:
    return _is_parallel(fact) and len(_points(fact)) == 3


def _points(product: Product) -> set[int]:
    return {k for factor in product.factors for k in factor[:2]}
