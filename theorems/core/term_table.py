"""The table of terms that every certificate about a figure starts from."""

from __future__ import annotations

from collections.abc import Iterable

from euclid_ring.operators import Op, inputs
from euclid_ring.predicate import Atom
from rewriting import Term
from theorems.checker.claim import SavedAtom, SavedTerm
from theorems.checker.records import rational


class TermTable:
    """Each row holds an operator and the positions of its arguments, which come earlier."""

    def __init__(self) -> None:
        self.rows: list[SavedTerm] = []
        self.indices: dict[Term, int] = {}

    def index(self, root: Term) -> int:
        """The term's position in the table, where it is put if need be."""
        indices = self.indices
        stack = [root]
        while stack:
            term = stack.pop()
            if term in indices:
                continue
            args = inputs(term)  # avoided points become conditions
            if waiting := [arg for arg in args if arg not in indices]:
                stack.append(term)
                stack += reversed(waiting)
            else:
                value = rational(term.value) if term.op in (Op.NUMBER, Op.COS, Op.AXIS) else None
                indices[term] = len(self.rows)
                self.rows.append(SavedTerm(term.op, tuple([indices[arg] for arg in args]), value))
        return indices[root]

    def atoms(self, atoms: Iterable[Atom]) -> tuple[SavedAtom, ...]:
        return tuple([SavedAtom(self.index(term), relation) for term, relation in dict.fromkeys(atoms)])
