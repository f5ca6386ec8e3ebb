"""The statement of a plane or solid proof: a table of well-sorted terms, and what is said of them.

It says: on every real figure where the terms below have values, and the points' relations, `given` and
`conditions` hold, the `goal` holds. A term has no value where it takes the root of a negative number.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple, TypeAlias

from euclid_ring.operators import FREE_OPS, OPERATORS, POINT_OPS, Op, inputs
from rewriting import Term, walk
from theorems.checker.records import Index, Rational, Record, entry, fraction
from theorems.checker.rejection import Invalid, need

Relation: TypeAlias = Literal["=", "!=", ">", ">="]
SCALAR, VECTOR, POINT = "s", "v", "p"  # the sorts, as `OPERATORS` writes them
NAMED_OPS = POINT_OPS | {Op.SYMBOL, Op.FREE_VECTOR}


class SavedTerm(Record, frozen=True, array_like=True):
    """An operator on earlier terms. A number, a cosine and an axis also have a `value`."""

    op: str
    args: tuple[Index, ...]
    value: Rational | None = None


class SavedAtom(Record, frozen=True, array_like=True):
    """A term compared with zero."""

    term: Index
    relation: Relation


class SavedStatement(Record, frozen=True):
    """`relations` holds the equations that define each constructed point.

    `signs` lists the roots that are assumed to have the value which the proof gives them; only proofs of
    version 1 have any. `partial` warns that the goal fails on some figure that breaks the conditions.
    """

    dimension: Literal[2, 3]
    terms: tuple[SavedTerm, ...]
    names: dict[str, Index]
    relations: tuple[tuple[Index, tuple[SavedAtom, ...]], ...]
    given: tuple[SavedAtom, ...]
    conditions: tuple[SavedAtom, ...]
    signs: tuple[Index, ...]
    goal: tuple[SavedAtom, ...]
    partial: bool = False


class Comparison(NamedTuple):
    """A term compared with zero."""

    term: Term
    relation: Relation


@lru_cache(maxsize=256)
def _sort(op: str, taken: str, dimension: int) -> str | None:
    """The sort that the operator gives from arguments of these sorts, if it takes them."""
    pattern = OPERATORS[op].sorts(dimension) if op in OPERATORS else None
    if pattern is None:
        return None
    return next((sort for sort in (SCALAR, VECTOR, POINT) if re.fullmatch(pattern, f"{taken}:{sort}")), None)


class Claim:
    """A saved statement as terms. Making one checks that the statement is well formed."""

    def __init__(self, saved: SavedStatement) -> None:
        self.dimension: int = saved.dimension
        self.terms: list[Term] = []
        self.sorts: dict[Term, str] = {}
        for row in saved.terms:
            self._add(row)
        self.names = self._names(saved.names)
        self.relations = {self.term(point): self._equations(atoms) for point, atoms in saved.relations}
        constructed = {term for term in self.terms if term.op == Op.POINT}
        need(self.relations.keys() == constructed, "a point has no defining relations")
        self.given = self._comparisons(saved.given)
        self.conditions = self._comparisons(saved.conditions)
        self.signs = [self.term(index) for index in saved.signs]
        self.goal = self._equations(saved.goal)
        need(self.goal, "there is no goal")
        self._assumed = {*self.given, *self.conditions}

    def term(self, index: Index) -> Term:
        return entry(self.terms, index, "term")

    def point(self, index: Index) -> Term:
        """A free or constructed point."""
        term = self.term(index)
        if term.op not in POINT_OPS:
            raise Invalid(f"term {index} is not a named point")
        return term

    def assumes(self, term: Term, relation: Relation) -> bool:
        return (term, relation) in self._assumed

    def assumes_nonzero(self, term: Term) -> bool:
        """Whether the term is not zero on any figure that the statement speaks of.

        A real vector is zero just when its square is, so either may be listed.
        """
        if term.op == Op.NUMBER:
            return bool(term.value)
        if self.assumes(term, "!=") or self.assumes(term, ">"):
            return True
        return self.sorts.get(term) == VECTOR and self.assumes_nonzero(Term(Op.DOT, term, term))

    @cached_property
    def shown(self) -> set[Term]:
        """The terms that the statement holds. The table may hold others, of which nothing is assumed."""
        compared = [term for term, _ in (*self.given, *self.conditions)]
        return set(walk(*self.relations, *compared, *self.goal))

    def _add(self, row: SavedTerm) -> None:
        args = [self.term(index) for index in row.args]
        term = Term(row.op, *args, value=self._identity(row))
        sort = _sort(row.op, "".join([self.sorts[arg] for arg in args]), self.dimension)
        # The points that an `either` avoids are said by conditions.
        if sort is None or len(inputs(term)) != len(args):
            raise Invalid(f"term {len(self.terms)} is ill-formed")
        self.sorts[term] = sort
        self.terms.append(term)

    def _identity(self, row: SavedTerm) -> Hashable:
        """What sets a term apart from others with its arguments. Each free term and each point is new."""
        if row.op in FREE_OPS or row.op == Op.POINT:
            return len(self.terms)
        if row.op not in (Op.NUMBER, Op.COS, Op.AXIS):
            return None
        if row.value is None:
            raise Invalid(f"term {len(self.terms)} has no value")
        value = fraction(row.value)
        if row.op != Op.AXIS:
            return value
        need(value in range(self.dimension), "there is no such axis")
        return int(value)

    def _names(self, saved: dict[str, Index]) -> dict[Term, str]:
        names = {self.term(index): name for name, index in saved.items()}
        named = {term for term in self.terms if term.op in NAMED_OPS}
        need(names.keys() == named and all(map(str.isprintable, saved)), "the names do not fit the terms")
        return names

    def _comparisons(self, saved: Iterable[SavedAtom]) -> list[Comparison]:
        comparisons = [Comparison(self.term(atom.term), atom.relation) for atom in saved]
        for term, relation in comparisons:
            comparable = (SCALAR, VECTOR) if relation in ("=", "!=") else (SCALAR,)
            need(self.sorts[term] in comparable, "a relation is ill-formed")
        return comparisons

    def _equations(self, saved: Iterable[SavedAtom]) -> list[Term]:
        """The terms that are said to be zero."""
        comparisons = self._comparisons(saved)
        need(all(relation == "=" for _, relation in comparisons), "a goal or relation is not an equation")
        return [term for term, _ in comparisons]
