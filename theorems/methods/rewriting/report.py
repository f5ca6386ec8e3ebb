"""An elimination as printed steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from euclid_ring.operators import SCALAR_OPS, Op, is_point
from euclid_ring.words import formula
from rewriting import Term, walk
from theorems.core.printing import named_points, summary
from theorems.core.result import Step
from theorems.core.statement import Statement
from theorems.methods.rewriting.forms import Form
from theorems.methods.rewriting.notation import Notation
from theorems.methods.rewriting.rules import Elimination

MAX_PRINTED_TERMS = 2000
_LETTERS = {Op.ALONG: "tsuv", Op.SIGN: "εδη", Op.EITHER: "λμν", Op.SQRT: "ρστ", Op.RADIAL: "rq"}
_BRACKETS = {
    2: "Write [u, v] for the signed area that u and v span, and [PQR] for [PQ, PR].",
    3: "Write [u, v, w] for the signed volume that u, v and w span, and [PQRS] for [PQ, PR, PS].",
}


class Report:
    """`shown` lists the terms whose normal forms the steps state."""

    def __init__(self, statement: Statement, terms: Sequence[Term], elimination: Elimination) -> None:
        self.statement, self.elimination = statement, elimination
        self.names = dict(statement.names)
        for term in terms:
            if term.op == Op.MINUS and all(map(is_point, term.args)):
                self.names[term] = self.names[term.args[1]] + self.names[term.args[0]]
        self._name_leaves(terms)
        self.notation = Notation(elimination, self.names)
        self.shown: list[Term] = []
        self.unexplained = dict(elimination.squares)
        steps = [step for term in terms if term.op == Op.POINT for step in self._point(term)]
        assert statement.goal is not None
        for atom in statement.goal.atoms:
            steps += self._claim(atom.term)
        mentioned = tuple(self.names[point] for point in statement.goal.words.points())
        self.steps = [*self._legend(steps), *steps, Step(f"Hence {statement.claim}", "", mentioned)]

    def _name_leaves(self, terms: Sequence[Term]) -> None:
        names, elimination = self.names, self.elimination
        for term in terms:
            place = term.args[0] if term.op == Op.POINT else term
            if (
                place is not term
                and place.op == Op.PLUS
                and place.args[1].op == Op.RADIAL
                and is_point(place.args[0])
            ):
                names[place.args[1]] = names[place.args[0]] + names[term]
        for leaf in (*elimination.scalars, *elimination.vectors):
            if leaf.op == Op.SQRT and (text := formula(leaf, names))[0] in "|√" and len(text) <= 8:
                names[leaf] = text
            elif leaf not in names:
                options = (f"{letter}{k or ''}" for k in count() for letter in _LETTERS[leaf.op])
                names[leaf] = next(option for option in options if option not in names.values())

    def _legend(self, steps: Sequence[Step]) -> list[Step]:
        text = " ".join(step.text for step in steps)
        parts = ["PQ for the vector Q - P"] * bool(self.statement.points)
        parts += ["u⊥ for u turned through 90°"] * ("⊥" in text)
        legend = [f"Write {', and '.join(parts)}."] * bool(parts)
        return list(map(Step, legend + [_BRACKETS[self.statement.dimension]] * ("[" in text)))

    def _show(self, form: Form, point: bool = False) -> str:
        if form.size > MAX_PRINTED_TERMS:
            return summary(form.size)
        return self.notation.place(form) if point else self.notation.show(form)

    def _state(self, term: Term, reason: str, points: tuple[str, ...]) -> Iterator[Step]:
        """The step that gives the term's normal form, unless that is how it is written anyway."""
        if term not in self.shown:
            form = self.elimination.form(term)
            left, right = self._say(term), self._show(form, is_point(term))
            if left != right:
                self.shown.append(term)
                yield from self._new_leaves(form)
                yield Step(f"{left} = {right}", reason, points)

    def _new_leaves(self, form: Form) -> Iterator[Step]:
        """Introduce the radii and roots that occur in this form for the first time."""
        for leaf in self.elimination.leaves(form) if self.unexplained else ():
            if square := self.unexplained.pop(leaf, None):
                yield from self._new_leaves(square)
                name = self.names[leaf]
                plain = name[0] == "|" and all(end.op == Op.FREE_POINT for end in leaf.args[0].args[0].args)
                if name[0] != "√" and not plain:
                    reason = {Op.RADIAL: "a radius", Op.SQRT: "a root"}.get(leaf.op, "either sign")
                    yield Step(f"{name}² = {self._show(square)}", reason)

    def _point(self, term: Term) -> Iterator[Step]:
        words, old = term.value.words, self.elimination.seconds.get(term.args[0])
        reason = words.say(self.statement.names) + (f", other than {self.names[old]}" if old else "")
        yield from self._state(term, reason, tuple(self.names[point] for point in (term, *words.points())))

    def _claim(self, root: Term) -> Iterator[Step]:
        """Show the vectors in one equation of the goal, then its inner products and brackets, then zero."""
        inside = [
            t for t in walk(root, stop=lambda term: is_point(term) or term in self.names) if t is not root
        ]
        for term in inside:
            eliminated = [self.names[arg] for arg in term.args if arg.op == Op.POINT]
            if term.op == Op.MINUS and eliminated:
                yield from self._state(
                    term, f"eliminate {' and '.join(eliminated)}", named_points(term, self.names)
                )
        for term in (term for term in (*inside, root) if term.op in (Op.DOT, Op.BRACKET)):
            pairs = zip(term.args[::2], term.args[1::2], strict=True) if len(term.args) > 3 else ()
            parts = [Term(op, *pair) for pair in pairs for op in ("dot", "bracket")]
            for part in parts + [term] * (term is not root):
                if any(inner.op == Op.POINT for inner in walk(part, stop=is_point)):
                    yield from self._state(part, "expand", named_points(part, self.names))
        for term in (term for term in inside if term.op in (Op.SQRT, Op.SIGN)):
            yield from self._new_leaves(self.elimination.form(term))
        yield Step(f"{self._say(root)} = 0", self._reason(root), named_points(root, self.names))

    def _say(self, term: Term) -> str:
        if term.op == Op.BRACKET and len(term.args) == 4:
            u, v, x, y = (formula(arg, self.names) for arg in term.args)
            if all(arg in self.names for arg in term.args):
                return f"({u}·{v}) [{x}, {y}] + [{u}, {v}] ({x}·{y})"
        return formula(term, self.names)

    def _reason(self, root: Term) -> str:
        if root.op not in SCALAR_OPS and self.elimination.form(root).parts:
            return "its square expands to zero"
        return "expand" if root.op in (Op.DOT, Op.BRACKET, Op.CROSS) and len(root.args) < 4 else "substitute"
