"""Predicates: what can be claimed or assumed of a figure."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import Any, Literal, NamedTuple, NoReturn

from euclid_ring.computation import is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.operators import MINUS_ONE, SCALAR_OPS, Op
from euclid_ring.words import Phrase, listed
from rewriting import Term

Relation = Literal["=", "!=", ">", ">="]
_OPPOSITE: dict[Relation, Relation] = {"=": "!=", "!=": "=", ">": ">=", ">=": ">"}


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

    __slots__ = ("_denied", "args", "atoms", "denial", "kind", "provisos", "truth", "words")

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

    @property
    def parts(self) -> tuple[Predicate, ...]:
        """The predicates that were joined by `&` to make this one, or else this one alone."""
        if self.kind != "and":
            return (self,)
        return tuple(part for part in self.args if isinstance(part, Predicate))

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
        return Predicate(
            self.kind.removeprefix("not_") if self.kind.startswith("not_") else f"not_{self.kind}",
            self.args,
            [Atom(term, _OPPOSITE[relation])],
            self.denial or Phrase("it is false that {}", self.words),
            self.provisos,
            denial=self.words,
            truth=None if self.truth is None else not self.truth,
        )

    def __bool__(self) -> bool:
        """With numeric data, the exact truth. Other points are equal only if they are one construction."""
        by_name = self.kind in ("coincide", "not_coincide") and len(set(self.atoms[0].term.args)) > 1
        if (self.truth is None or by_name) and is_numeric(*[atom.term for atom in self.atoms]):
            from euclid_ring.numeric import holds  # which is built on predicates

            try:
                return holds(self)
            except GeometryError:
                if self.truth is None:
                    raise
        if self.truth is None:
            raise GeometryError(f"'{self}' is a claim, neither true nor false until you pass it to prove()")
        self._denied = self.kind == "coincide" and not self.truth
        return self.truth

    def __repr__(self) -> str:
        return self.words.say({})


class Equatable:
    """An object whose `==` gives a `Predicate`. Its `!=` gives the negation."""

    __slots__ = ()

    def __ne__(self, other: object) -> Any:
        equal = self == other
        return ~equal if isinstance(equal, Predicate) else NotImplemented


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
    return Predicate("and", parts, atoms, listed(*parts, separator=" and "), provisos)
