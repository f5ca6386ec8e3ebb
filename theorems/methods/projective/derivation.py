"""A proof under construction: the steps that the checker replays, and the lines that a person reads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ga.brackets import nodes
from ga.brackets.components import seems_zero
from ga.brackets.printing import show
from ga.permutations import splits
from rewriting import Term
from theorems.checker.projective import ProjectiveCertificate
from theorems.core.projective.incidence import spare_points
from theorems.core.projective.statement import ProjectiveStatement
from theorems.core.projective.words import name_of
from theorems.core.result import Step
from theorems.methods.projective.certificate import IdentityStep, ProductStep, certify
from theorems.methods.projective.figures import Figure


def times(*factors: Term) -> Term:
    """A join that is not flattened, so that the checker can see a fact among its factors."""
    step = sum(map(nodes.step_of, factors))
    return Term(nodes.JOIN, *factors, value=nodes.Shape(nodes.rank_of(factors[0]), step))


def completed(fact: Term, *points: Term) -> Term:
    """The bracket of a fact and enough points to fill it."""
    if not nodes.step_of(fact):
        return fact
    return Term(nodes.BRACKET, fact, *points, value=nodes.Shape(nodes.rank_of(fact), 0))


def _points_of(flat: Term) -> tuple[Term, ...]:
    parts = flat.args if flat.op == nodes.JOIN else (flat,)
    return parts if all(nodes.step_of(part) == 1 for part in parts) else ()


def dependences(term: Term) -> Iterator[tuple[Term, ...]]:
    """Ways to read the term, up to sign, as the join or bracket of some points, named or not."""
    if term.op in (nodes.JOIN, nodes.BRACKET) and set(map(nodes.step_of, term.args)) == {1}:
        yield term.args
    elif term.op == nodes.MEET and not nodes.step_of(term):
        for i in reversed(range(len(term.args))):
            rest, last = _points_of(nodes.meet(*term.args[:i], *term.args[i + 1 :])), _points_of(term.args[i])
            if rest and last:
                yield rest + last


class Derivation:
    """`facts` holds the terms known to be zero, and `conditions` those assumed not to be."""

    def __init__(self, statement: ProjectiveStatement, figure: Figure) -> None:
        self.statement = statement
        self.figure = figure
        self.rank = statement.rank
        self.facts = {equation.term for equation in statement.hypotheses}
        self.zero = nodes.number(0, self.rank)
        self.spare = [point.term for point in spare_points(self.rank)]
        self.steps: list[IdentityStep | ProductStep] = []
        self.conditions: dict[Term, None] = {}
        self.lines: list[Step] = []
        self.names: dict[Term, str] = {}

    def assume(self, *terms: Term) -> None:
        """Add conditions. The checker confirms that the figure meets them."""
        self.conditions |= dict.fromkeys(terms)

    def record(self, step: IdentityStep | ProductStep) -> Term:
        """Add the step unless its zero is a fact already, and return that zero."""
        if step.zero not in self.facts:
            self.facts.add(step.zero)
            self.steps.append(step)
        return step.zero

    def identity(
        self, zero: Term, *reasons: Term, cancel: Sequence[Term] = (), opaque: Sequence[Term] = ()
    ) -> Term:
        """Derive `zero`: times `cancel`, it is identically the sum of `reasons`, or minus that sum.

        The identity is cheaper to check when it holds whatever the `opaque` subterms are.
        """
        if zero in self.facts:
            return zero
        self.assume(*cancel)
        step = nodes.step_of(zero)
        reason = Term(nodes.SUM, *reasons, value=nodes.Shape(self.rank, step))
        opaque = [term for term in dict.fromkeys(opaque) if not nodes.is_point(term)]
        stand_ins = {
            term: nodes.join(*(nodes.point(f"{i}.{k}", self.rank) for k in range(nodes.step_of(term))))
            for i, term in enumerate(opaque)
        }
        difference = nodes.add([times(*cancel, zero), self.signed(-1, reason)], self.rank, step)
        if not seems_zero(nodes.replaced(difference, stand_ins)):
            reason = self.signed(-1, reason)
        return self.record(IdentityStep(zero, reason, tuple(cancel), opaque))

    def signed(self, sign: int, term: Term) -> Term:
        return term if sign == 1 else times(nodes.number(sign, self.rank), term)

    def basis(self, start: Sequence[Term]) -> list[Term]:
        """Independent points that span the space: those of `start`, then the figure's, then spare ones."""
        chosen: list[Term] = []
        for point in (*start, *(point.term for point in self.statement.points), *self.spare):
            if len(chosen) < self.rank and not self.figure.dependent(*chosen, point):
                chosen.append(point)
        return chosen

    def by_basis(
        self, flat: Term, basis: list[Term], size: Term, zeros: dict[tuple[Term, ...], Term]
    ) -> None:
        """Cramer's rule: a flat is zero if its brackets with a basis are. `size` is the basis's bracket."""
        reasons = []
        for sign, front, back in splits(tuple(range(self.rank)), nodes.step_of(flat)):
            if (zero := zeros.get(tuple(basis[i] for i in back))) is not None:
                reasons.append(self.signed(sign, times(zero, *(basis[i] for i in front))))
        self.identity(flat, *reasons, cancel=[size])

    def show(self, term: Term) -> str:
        return show(term, self.names)

    def say(self, text: str, reason: str, *about: Term) -> None:
        self.lines.append(Step(text, reason, tuple(point.value.label for point in nodes.points_in(*about))))

    def label(self, terms: Sequence[Term], letter: str) -> None:
        """Give short names to unnamed points or lines, and say what they are."""
        taken = {point.name for point in self.statement.points} | set(self.names.values())
        fresh = (name for i in range(1, 10_000) if (name := f"{letter}{i}") not in taken)
        unnamed = [term for term in terms if not nodes.is_point(term) and term not in self.names]
        definitions = []
        for term, name in zip(unnamed, fresh, strict=False):
            definitions.append(f"{name} = {name_of(term, self.names)}")
            self.names[term] = name
        if definitions:
            self.say("Let " + ", ".join(definitions), "", *unnamed)

    def certificate(self) -> ProjectiveCertificate:
        return certify(self.statement, self.conditions, self.steps, self.figure)
