"""An elimination as the printed steps of a proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from euclid_ring.elimination import Elimination
from euclid_ring.operators import SCALAR_OPS, Op
from euclid_ring.working import Entry, Working
from ga.symbolic.forms import Form
from rewriting import Term
from theorems.core.printing import named_points, summary
from theorems.core.result import Step
from theorems.core.statement import Statement

_BRACKETS = {
    2: "Write [u, v] for the signed area that u and v span, and [PQR] for [PQ, PR].",
    3: "Write [u, v, w] for the signed volume that u, v and w span, and [PQRS] for [PQ, PR, PS].",
}


class Report(Working):
    """`steps` has a legend, then each constructed point, then each equation of the goal."""

    def __init__(self, statement: Statement, terms: Sequence[Term], elimination: Elimination) -> None:
        super().__init__(elimination, terms, statement.names)
        assert statement.goal is not None
        entries = [entry for term in terms if term.op == Op.POINT for entry in self.point(term)]
        steps = list(map(self._step, entries))
        for atom in statement.goal.atoms:
            steps += self._claim(atom.term)
        mentioned = tuple(self.names[point] for point in statement.goal.words.points())
        self.steps = [*_legend(statement, steps), *steps, Step(f"Hence {statement.claim}", "", mentioned)]

    def abridged(self, form: Form) -> str:
        return summary(form.size)

    def _step(self, entry: Entry) -> Step:
        text, reason, about = entry
        if about is None:
            return Step(text, reason)
        if about.op == Op.POINT:
            return Step(text, reason, tuple(self.names[p] for p in (about, *about.value.words.points())))
        return Step(text, reason, named_points(about, self.names))

    def _claim(self, root: Term) -> Iterator[Step]:
        """Show the vectors in one equation of the goal, then its inner products and brackets, then zero."""
        yield from map(self._step, self.inside(root))
        yield Step(f"{self.say(root)} = 0", self._reason(root), named_points(root, self.names))

    def _reason(self, root: Term) -> str:
        if root.op not in SCALAR_OPS and self.elimination.form(root):
            return "its square expands to zero"
        return "expand" if root.op in (Op.DOT, Op.BRACKET, Op.CROSS) and len(root.args) < 4 else "substitute"


def _legend(statement: Statement, steps: Sequence[Step]) -> list[Step]:
    """The sentences that explain the signs which the steps use."""
    text = " ".join(step.text for step in steps)
    signs = []
    if statement.points:
        signs.append("PQ for the vector Q - P")
    if "⊥" in text:
        signs.append("u⊥ for u turned through 90°")
    legend = []
    if signs:
        legend.append(Step(f"Write {', and '.join(signs)}."))
    if "[" in text:
        legend.append(Step(_BRACKETS[statement.dimension]))
    return legend
