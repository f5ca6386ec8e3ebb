"""An elimination as printed steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from euclid_ring.operators import SCALAR_OPS, is_point
from euclid_ring.words import formula
from rewriting import Term, walk
from theorems.elimination.forms import Form
from theorems.elimination.notation import Notation
from theorems.elimination.rules import Elimination
from theorems.result import Step
from theorems.statement import Statement

MOST_PRINTED_TERMS = 2000
_LETTERS = {"along": "tsuv", "sign": "εδη", "either": "λμν", "sqrt": "ρστ", "spoke": "rq"}
_LEGEND = {
    "⊥": "u⊥ for u turned through 90°",
    "[": "[u, v] for the area that u and v span, [PQR] for [PQ, PR]",
}
_SOLID_LEGEND = {"[": "[u, v, w] for the volume that u, v and w span, [PQRS] for [PQ, PR, PS]"}


class Report:
    """`shown` lists the terms whose normal forms the steps state."""

    def __init__(self, statement: Statement, terms: Sequence[Term], elimination: Elimination) -> None:
        self.statement, self.elimination = statement, elimination
        self.names = dict(statement.names)
        for term in terms:
            if term.op == "minus" and all(map(is_point, term.args)):
                self.names[term] = self.names[term.args[1]] + self.names[term.args[0]]
        self._name_leaves(terms)
        self.notation = Notation(elimination, self.names)
        self.shown: list[Term] = []
        self.unexplained = dict(elimination.squares)
        steps = [step for term in terms if term.op == "point" for step in self._point(term)]
        assert statement.goal is not None
        for atom in statement.goal.atoms:
            steps += self._claim(atom.term)
        mentioned = tuple(self.names[point] for point in statement.goal.words.points())
        self.steps = [*self._legend(steps), *steps, Step(f"Hence {statement.claim}", "", mentioned)]

    def _name_leaves(self, terms: Sequence[Term]) -> None:
        names, elimination = self.names, self.elimination
        for term in terms:
            place = term.args[0] if term.op == "point" else term
            if (
                place is not term
                and place.op == "plus"
                and place.args[1].op == "spoke"
                and is_point(place.args[0])
            ):
                names[place.args[1]] = names[place.args[0]] + names[term]
        for leaf in (*elimination.scalars, *elimination.vectors):
            if leaf.op == "sqrt" and (text := formula(leaf, names))[0] in "|√" and len(text) <= 8:
                names[leaf] = text
            elif leaf not in names:
                options = (f"{letter}{k or ''}" for k in count() for letter in _LETTERS[leaf.op])
                names[leaf] = next(option for option in options if option not in names.values())

    def _legend(self, steps: Sequence[Step]) -> list[Step]:
        text = " ".join(step.text for step in steps)
        legend = _LEGEND if self.statement.dimension == 2 else _SOLID_LEGEND
        parts = ["PQ for the vector Q - P"] * bool(self.statement.points)
        parts += [meaning for sign, meaning in legend.items() if sign in text]
        return [Step(f"Write {', '.join(parts)}.")] if parts else []

    def _show(self, form: Form, point: bool = False) -> str:
        if form.size > MOST_PRINTED_TERMS:
            return f"(a quotient with {form.size} terms, too long to print)"
        return self.notation.place(form) if point else self.notation.show(form)

    def _state(self, term: Term) -> str:
        self.shown.append(term)
        return self._show(self.elimination.form(term), is_point(term))

    def _new_leaves(self, root: Term) -> Iterator[Step]:
        """Introduce the radii and roots that first occur in this term."""
        if not self.unexplained:
            return
        inside = set(walk(root, stop=is_point))
        inside |= {Term("sqrt", arg) for term in inside if term.op == "div" for arg in term.args}
        for leaf in [leaf for leaf in self.unexplained if leaf in inside]:
            name, square = self.names[leaf], self._show(self.unexplained.pop(leaf))
            if name[0] != "√" and square != f"{name.strip('|')}²":
                reason = {"spoke": "a radius", "sqrt": "a root"}.get(leaf.op, "either sign")
                yield Step(f"{name}² = {square}", reason)

    def _point(self, term: Term) -> Iterator[Step]:
        yield from self._new_leaves(term.args[0])
        words, old = term.value.words, self.elimination.seconds.get(term.args[0])
        reason = words.say(self.statement.names) + (f", other than {self.names[old]}" if old else "")
        mentioned = tuple(self.names[point] for point in (term, *words.points()))
        yield Step(f"{self.names[term]} = {self._state(term)}", reason, mentioned)

    def _claim(self, root: Term) -> Iterator[Step]:
        """Show the vectors in one equation of the goal, then its inner products and brackets, then zero."""
        yield from self._new_leaves(root)
        inside = list(walk(root, stop=lambda term: is_point(term) or term in self.names))
        for term in inside:
            eliminated = [self.names[arg] for arg in term.args if arg.op == "point"]
            if term.op == "minus" and eliminated and term not in self.shown and term is not root:
                text = f"{formula(term, self.names)} = {self._state(term)}"
                yield Step(text, f"eliminate {' and '.join(eliminated)}", self._points(term))
        for term in inside:
            if term.op not in ("dot", "bracket"):
                continue
            parts = [] if term is root else [term]
            if len(term.args) > 3:
                pairs = zip(term.args[::2], term.args[1::2], strict=True)
                parts[:0] = [Term(op, *pair) for pair in pairs for op in ("dot", "bracket")]
            for part in parts:
                if part not in self.shown and (left := self._say(part)) != (right := self._state(part)):
                    yield Step(f"{left} = {right}", "expand", self._points(part))
        yield Step(f"{self._say(root)} = 0", self._reason(root), self._points(root))

    def _say(self, term: Term) -> str:
        if term.op == "bracket" and len(term.args) == 4:
            u, v, x, y = (formula(arg, self.names) for arg in term.args)
            if all(arg in self.names for arg in term.args):
                return f"({u}·{v}) [{x}, {y}] + [{u}, {v}] ({x}·{y})"
        return formula(term, self.names)

    def _reason(self, root: Term) -> str:
        if root.op not in SCALAR_OPS and self.elimination.form(root).parts:
            return "its square expands to zero"
        return "expand" if root.op in ("dot", "bracket", "cross") and len(root.args) < 4 else "substitute"

    def _points(self, term: Term) -> tuple[str, ...]:
        return tuple(self.names[point] for point in walk(term, stop=is_point) if is_point(point))
