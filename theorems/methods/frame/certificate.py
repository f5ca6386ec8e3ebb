"""The certificate of a proof about a figure: a table of terms, the statement, and its branches."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from euclid_ring import Point, Predicate
from euclid_ring.operators import FREE_OPS, Op, inputs, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from rewriting.budgets import GaveUp
from theorems.checker.figure import one_sided
from theorems.core.figures.sampling import Figures, needed_terms
from theorems.core.task import Task
from theorems.methods.frame.branches import case_json
from theorems.methods.frame.derivation import Derivation
from theorems.methods.frame.method import SMALL_BUDGETS, derive
from theorems.methods.frame.references import Reference

_GIVEN_BY_CASES = FREE_OPS | {"point", "cos", "sqrt", "trisector"}


class Certificate:
    """`index(term)` puts a term in the table; the checker's `claim.term(index)` gives it back."""

    def __init__(self, task: Task) -> None:
        self.task, self.statement = task, task.statement
        self.rows: list[list[Any]] = []
        self.indices: dict[Term, int] = {}
        self.relations: dict[Term, list[Atom]] = {}

    def index(self, root: Term) -> int:
        indices, stack = self.indices, [root]
        while stack:
            term = stack[-1]
            args = inputs(term)  # avoided points become conditions
            if waiting := [arg for arg in args if arg not in indices]:
                stack += reversed(waiting)
            elif stack.pop() not in indices:
                label = term.value.as_integer_ratio() if term.op in (Op.NUMBER, Op.COS) else ()
                indices[term] = len(self.rows)
                self.rows.append(
                    [
                        term.op,
                        [indices[arg] for arg in args],
                        *((term.value,) if term.op == Op.AXIS else label),
                    ]
                )
        return indices[root]

    def atoms(self, atoms: Iterable[Atom]) -> list[list[Any]]:
        return [[self.index(term), relation] for term, relation in dict.fromkeys(atoms)]

    def defining(self, point: Term) -> list[Atom]:
        """The atoms of a constructed point's relations, as the saved statement has them."""
        if point not in self.relations:
            relations = point.value.relations(Point(point, self.statement.dimension))
            self.relations[point] = [
                atom for relation in relations for atom in relation.atoms if atom.relation == "="
            ]
        return self.relations[point]

    def finish(
        self,
        method: str,
        conditions: Iterable[Predicate | Atom],
        derivation: Any = None,
        *,
        derivations: Sequence[Derivation] = (),
    ) -> dict[str, Any]:
        """The whole certificate. `derivation` is the method's own JSON; `derivations` are the frame's."""
        statement, goal = self.statement, self.statement.goal
        assert goal is not None
        assumed = [
            atom for need in conditions for atom in (need.atoms if isinstance(need, Predicate) else [need])
        ]
        given = [] if method == "frame" else [atom for claim in statement.given for atom in claim.atoms]
        said = {"goal": self.atoms(goal.atoms), "given": self.atoms(given)}
        self.atoms(assumed)
        derivations = self._figure(derivations, method)
        cases = [case_json(branch, self.index) for branch in derivations]
        assumed += [
            Atom(term.args[1], "!=")
            for term in self.indices
            if term.op == Op.DIV and term.args[1].op != Op.NUMBER
        ]
        for branch in derivations:
            owners = {point.args[0]: point for point in reversed(branch.terms) if point.op == Op.POINT}
            olds = [(root.old, owners.get(term, term)) for term, root in branch.roots.items() if root.old]
            assumed += [Atom(Term(Op.MINUS, old, point), "!=") for old, point in olds]
        said["conditions"] = self.atoms(assumed)
        said["relations"] = [
            [self.index(point), self.atoms(atoms)] for point, atoms in self.relations.items()
        ]
        said["relations"].sort()
        names = {name: self.indices[term] for term, name in statement.names.items() if term in self.indices}
        signs = sorted(one_sided(cases)) if method == "frame" else []
        saved = {"dimension": statement.dimension, "terms": self.rows, "names": names, **said, "signs": signs}
        return {
            "kind": "figure",
            "method": method,
            "statement": saved,
            "cases": cases,
            "derivation": derivation,
        }

    def _figure(self, derivations: Sequence[Derivation], method: str) -> Sequence[Derivation]:
        """Derivations that hold every point and root of the table, once each point's relations are in it."""
        figures = self.task.figures if method == "frame" and not self.task.partial else self.task.figures[:1]
        while True:
            for term in [term for branch in derivations for term in branch.terms if is_point(term)]:
                self.index(term)
            while new := [
                term for term in self.indices if term.op == Op.POINT and term not in self.relations
            ]:
                self.atoms(atom for point in new for atom in self.defining(point))
            wanted = [
                term for term in self.indices if term.op in _GIVEN_BY_CASES and term in figures.program.index
            ]
            if derivations and self._suffice(derivations, wanted):
                return derivations
            derivations = self._derive(wanted, figures, method)

    def _derive(self, wanted: list[Term], figures: Figures, method: str) -> Sequence[Derivation]:
        assert self.statement.goal is not None
        goal = [atom.term for atom in self.statement.goal.atoms]
        if method != "products":
            return next(derive([*goal, *wanted], figures, zero=goal * (method == "frame")))
        # This method reasons from the relations alone, so where the general figure swells, any one will do.
        with suppress(GaveUp):
            return next(derive([*goal, *wanted], figures, budgets=SMALL_BUDGETS))
        terms, frame = needed_terms([*goal, *wanted], figures), Reference("line", (), False, sample=True)
        return [Derivation(terms, figures, frame, SMALL_BUDGETS[-1], 0).run()]

    def _suffice(self, derivations: Sequence[Derivation], wanted: list[Term]) -> bool:
        """Whether some branch has each wanted term, and every branch has what its points' relations need."""
        for branch in derivations:
            atoms = [
                atom.term for point in branch.terms if point.op == Op.POINT for atom in self.defining(point)
            ]
            missing = [
                term for term in walk(*atoms, stop=branch.values.__contains__) if term not in branch.values
            ]
            if any(term.op in _GIVEN_BY_CASES and term in wanted for term in missing):
                return False
        return all(any(term in branch.values for branch in derivations) for term in wanted)
