"""Predicates: what can be claimed or assumed of a figure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from euclid_ring.errors import GeometryError
from euclid_ring.words import Phrase, listed
from rewriting import Term

Relation = Literal["=", "!=", ">", ">="]


class Atom(NamedTuple):
    """`term` compared with zero. With = and != the term may be a vector."""

    term: Term
    relation: Relation


class Predicate:
    """A conjunction of atoms, with its name (`kind`), arguments and words.

    `provisos` must hold for it to mean anything: a line needs two distinct points. `p & q` claims both.
    """

    __slots__ = ("args", "atoms", "denial", "kind", "provisos", "truth", "words")

    def __init__(
        self,
        kind: str,
        args: Sequence[object],
        atoms: Sequence[Atom],
        words: Phrase,
        provisos: Sequence[Predicate] = (),
        *,
        denial: Phrase | None = None,
        truth: bool | None = None,
    ) -> None:
        self.kind, self.args, self.atoms = kind, tuple(args), tuple(atoms)
        self.words, self.provisos, self.denial, self.truth = words, tuple(provisos), denial, truth

    @property
    def parts(self) -> tuple[Predicate, ...]:
        """The predicates joined by `&`, or this one alone."""
        if self.kind != "and":
            return (self,)
        return tuple(part for part in self.args if isinstance(part, Predicate))

    def __and__(self, other: Predicate) -> Predicate:
        return all_of(self, other)

    def __invert__(self) -> Predicate:
        if len(self.atoms) != 1 or self.atoms[0].relation not in ("=", "!="):
            raise GeometryError(f"only a single equation can be negated, not '{self}'")
        term, relation = self.atoms[0]
        return Predicate(
            self.kind.removeprefix("not_") if relation == "!=" else f"not_{self.kind}",
            self.args,
            [Atom(term, "!=" if relation == "=" else "=")],
            self.denial or Phrase("it is false that {}", self.words),
            self.provisos,
            denial=self.words,
            truth=None if self.truth is None else not self.truth,
        )

    def __bool__(self) -> bool:
        if self.truth is None:
            raise GeometryError(f"'{self}' is a claim, neither true nor false until you pass it to prove()")
        return self.truth

    def __repr__(self) -> str:
        return self.words.say({})


def all_of(*predicates: Predicate) -> Predicate:
    """The claim that every one of the predicates holds."""
    for predicate in predicates:
        if not isinstance(predicate, Predicate):
            raise GeometryError(f"expected a claim such as collinear(A, B, C), not {predicate!r}")
    if not predicates:
        raise GeometryError("there is nothing to claim: the list of goals is empty")
    parts = [part for predicate in predicates for part in predicate.parts]
    if len(parts) == 1:
        return parts[0]
    atoms = [atom for part in parts for atom in part.atoms]
    provisos = [proviso for part in parts for proviso in part.provisos]
    return Predicate("and", parts, atoms, listed(*parts, separator=" and "), provisos)
