"""Predicates: what can be claimed or assumed of a figure."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import partial, reduce
from typing import Any, Literal, NamedTuple, NoReturn, TypeVar

from euclid_ring.computation import is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.operators import MINUS_ONE, SCALAR_OPS, Op
from euclid_ring.words import Names, Phrase, listed
from rewriting import Term

Relation = Literal["=", "!=", ">", ">="]
_OPPOSITE: dict[Relation, Relation] = {"=": "!=", "!=": "=", ">": ">=", ">=": ">"}
_NO_NAMES: Names = {}
Key = TypeVar("Key")


class Atom(NamedTuple):
    """`term` compared with zero. With = and != the term may be a vector."""

    term: Term
    relation: Relation


class Predicate:
    """A statement about a figure, to be proved or assumed, such as `collinear(A, B, C)` or `x == y`.

    `p & q` claims both, and `~p` denies p. With numeric data `bool(p)` is its exact truth; otherwise pass
    it to `prove`. It is a conjunction of `atoms`, each a term compared with zero, and has a name (`kind`),
    arguments and words. Its `provisos` must hold for it to mean anything: a line needs two distinct points.
    """

    __slots__ = ("_denied", "_names", "args", "atoms", "denial", "kind", "provisos", "truth", "words")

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
        self.kind = kind
        self.args = tuple(args)
        self.atoms = tuple(atoms)
        self.words = words
        self.provisos = tuple(provisos)
        self.denial = denial  # the words for its negation
        self.truth = truth  # if the form of the claim settles it
        self._denied = False  # Python took it for false, only because its points are built differently
        self._names = _NO_NAMES  # of the figure that it is a condition of

    @property
    def parts(self) -> tuple[Predicate, ...]:
        """The predicates that were joined by `&` to make this one, or else this one alone."""
        if self.kind != "and":
            return (self,)
        return tuple(part for part in self.args if isinstance(part, Predicate))

    def at(self, places: Mapping[Key, object]) -> bool:
        """Whether it holds in the figure that has these places, as in `p.at({"A": (0, 0), B: (4, 1)})`.

        A key is a point, a free number or vector, or its name. A value is coordinates, a numeric point or
        vector, or a number. Constructed points that are left out are computed, and the answer is False if one
        does not exist. One with a freedom or an open choice must be given, or `GeometryError` names it.

        The answer is exact, unless a float has more than 12 digits, as in `result.example`. Such a float is
        taken as rounded, and a quantity that an error in its eleventh digit could make zero counts as zero.
        """
        from euclid_ring.placing import holds_at  # which is built on predicates

        return holds_at(self, places, self._names, sys._getframe(1))

    def __and__(self, other: Predicate) -> Predicate:
        return all_of(self, other)

    def __or__(self, other: object) -> NoReturn:
        raise GeometryError(
            "claims cannot be joined by |: for one equation or another, claim that a product is zero"
        )

    def __invert__(self) -> Predicate:
        term, relation = self.atoms[0]
        if len(self.atoms) > 1:
            if any(atom.relation != "=" for atom in self.atoms):
                raise GeometryError(f"only equations or a single inequality can be negated, not '{self}'")
            squares = [
                Term(Op.MUL if part.op in SCALAR_OPS else Op.DOT, part, part) for part, _ in self.atoms
            ]
            term = reduce(partial(Term, Op.ADD), squares)
        elif relation in (">", ">="):
            term = Term(Op.MUL, MINUS_ONE, term)
        negation = Predicate(
            self.kind.removeprefix("not_") if self.kind.startswith("not_") else f"not_{self.kind}",
            self.args,
            [Atom(term, _OPPOSITE[relation])],
            self.denial or Phrase("it is false that {}", self.words),
            self.provisos,
            denial=self.words,
            truth=None if self.truth is None else not self.truth,
        )
        negation._names = self._names
        return negation

    def __bool__(self) -> bool:
        """With numeric data, the exact truth. Other points are equal only if they are one construction."""
        by_name = self.kind in ("coincide", "not_coincide") and len(set(self.atoms[0].term.args)) > 1
        if (self.truth is None or by_name) and is_numeric(*[atom.term for atom in self.atoms]):
            try:
                return self.at({})
            except GeometryError:
                if self.truth is None:
                    raise
        if self.truth is None:
            raise GeometryError(f"'{self}' is a claim, neither true nor false until you pass it to prove()")
        self._denied = self.kind == "coincide" and not self.truth
        return self.truth

    def __repr__(self) -> str:
        return self.words.say(self._names)


class Equatable:
    """An object whose `==` gives a `Predicate`. Its `!=` gives the negation."""

    __slots__ = ()

    def __ne__(self, other: object) -> Any:
        equal = self == other
        return ~equal if isinstance(equal, Predicate) else NotImplemented


def in_names(predicate: Predicate, names: Names) -> Predicate:
    """The same predicate, which prints in a figure's names and finds its points by them in `at`."""
    named = Predicate(
        predicate.kind,
        predicate.args,
        predicate.atoms,
        predicate.words,
        predicate.provisos,
        denial=predicate.denial,
        truth=predicate.truth,
    )
    named._names = names
    return named


def as_list(things: object) -> list[Any]:
    """For arguments that take one claim, point or quantity, or several."""
    return list(things) if isinstance(things, Iterable) and not isinstance(things, str) else [things]


def all_of(*predicates: Predicate) -> Predicate:
    """The claim that every one of the predicates holds."""
    for predicate in predicates:
        if not isinstance(predicate, Predicate):
            raise GeometryError(f"expected a claim such as collinear(A, B, C), not {predicate!r}")
        if predicate._denied:
            raise GeometryError(
                f"Python has tested '{predicate}' itself, so `and` or a chain of == drops what follows it: "
                "join claims with &, each in parentheses"
            )
    if not predicates:
        raise GeometryError("there is nothing to claim: the list of goals is empty")
    parts = [part for predicate in predicates for part in predicate.parts]
    if len(parts) == 1:
        return parts[0]
    atoms = [atom for part in parts for atom in part.atoms]
    provisos = [proviso for part in parts for proviso in part.provisos]
    whole = Predicate("and", parts, atoms, listed(*parts, separator=" and "), provisos)
    whole._names = next((each._names for each in predicates if each._names), _NO_NAMES)
    return whole
