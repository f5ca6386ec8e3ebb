"""A statement as Cartesian polynomials."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

from euclid_ring.predicate import Atom
from rewriting import Term
from theorems.core.statement import Statement
from theorems.methods.polynomial.arithmetic import Poly, Ring, moved, primitive, ring_of, show

Kind: TypeAlias = Literal["point", "vector", "number", "root"]


@dataclass(frozen=True)
class Fact:
    """A polynomial and what it stands for.

    owner     the key of the unknown that it helps to define
    relation  to zero; only a conclusion may have another than =
    atoms     the comparisons of the statement's terms that the `words` say, where it is a condition
    """

    poly: Poly
    words: str
    owner: Hashable = None
    relation: str = "="
    atoms: tuple[Atom, ...] = ()


class Third(NamedTuple):
    """The key of the cosine (0) or the sine (1) of the third of an angle that a trisector turns by."""

    trisector: Term
    part: int


@dataclass(frozen=True)
class Source:
    """The plane or solid statement that a system came from.

    relations    the equations by which each constructed point was translated
    given        the statement's other hypotheses, if they were translated
    divisors     the terms that the translation divided by
    written_out  the points whose formulas stand in their place, in all but their own equations
    """

    statement: Statement
    relations: Mapping[Term, Sequence[Atom]]
    given: Sequence[Atom]
    divisors: Sequence[Term]
    written_out: frozenset[Term]


@dataclass(frozen=True)
class Unknown:
    """A point, vector or number. Each slot is the index of a variable, or None for a coordinate fixed at 0.

    A `root` is a number that the translation brought in. `fixed` says that its own equations leave it
    finitely many values.
    """

    name: str
    kind: Kind
    slots: tuple[int | None, ...]
    key: Hashable
    fixed: bool = False

    @property
    def variables(self) -> list[int]:
        return [slot for slot in self.slots if slot is not None]


@dataclass(frozen=True)
class System:
    """Where `hypotheses` are zero, `nonzero` are not and the signs are right, `conclusions` are to be zero.

    provisos    not zero where the goal has a meaning
    parameters  how many of the variables, counted from the first, are free
    movable     a rigid motion changes nothing, so some coordinates may be taken as zero
    arranged    the axes and the parameters have been chosen
    source      None for a projective statement or an identity
    """

    ring: Ring
    unknowns: tuple[Unknown, ...]
    hypotheses: tuple[Fact, ...]
    conclusions: tuple[Fact, ...]
    nonzero: tuple[Fact, ...] = ()
    provisos: tuple[Fact, ...] = ()
    positive: tuple[Fact, ...] = ()
    nonnegative: tuple[Fact, ...] = ()
    parameters: int = 0
    movable: bool = False
    arranged: bool = False
    source: Source | None = field(default=None, compare=False)

    @cached_property
    def size(self) -> int:
        return sum(len(unknown.variables) for unknown in self.unknowns)

    @cached_property
    def points(self) -> list[Unknown]:
        return [unknown for unknown in self.unknowns if unknown.kind == "point"]

    @property
    def is_equation(self) -> bool:
        return all(fact.relation == "=" for fact in self.conclusions)

    @cached_property
    def symbols(self) -> list[str]:
        """u1, u2, ... for the parameters and x1, x2, ... for the rest: safe in any language."""
        free = self.parameters
        return [f"u{k + 1}" if k < free else f"x{k - free + 1}" for k in range(self.size)]

    @cached_property
    def names(self) -> list[str]:
        """The symbols, except that the user's numbers keep their own names."""
        own = {each.variables[0]: each.name for each in self.unknowns if each.kind == "number"}
        taken = {each.name for each in self.unknowns}
        if self.source:
            taken.update(self.source.statement.names.values())
        spare = {"u": (f"u{k}" for k in count(1)), "x": (f"x{k}" for k in count(1))}
        return [
            own.get(index) or next(name for name in spare[symbol[0]] if name not in taken)
            for index, symbol in enumerate(self.symbols)
        ]

    def show(self, poly: Poly) -> str:
        return show(poly, self.names)

    def coordinates(self, unknown: Unknown) -> list[Poly]:
        return [self.ring.constant(0) if slot is None else self.ring.gen(slot) for slot in unknown.slots]

    def owner_of(self, variable: int) -> Unknown:
        return next(unknown for unknown in self.unknowns if variable in unknown.slots)

    def legend(self, names: Sequence[str]) -> list[str]:
        """What each variable means: `C = (u2, u3)`."""
        lines = []
        for unknown in self.unknowns:
            values = ["0" if slot is None else names[slot] for slot in unknown.slots]
            if unknown.kind in ("point", "vector"):
                lines.append(f"{unknown.name} = ({', '.join(values)})")
            elif values[0] != unknown.name:
                lines.append(f"{values[0]} = {unknown.name}")
        return lines

    def renumbered(self, order: Sequence[int], parameters: int = 0) -> System:
        """The system in these variables, in this order. Those left out are set to zero."""
        ring = ring_of(f"v{k}" for k in range(len(order)))
        place = {old: new for new, old in enumerate(order)}
        unknowns = [
            replace(each, slots=tuple(None if slot is None else place.get(slot) for slot in each.slots))
            for each in self.unknowns
        ]
        unknowns.sort(key=lambda each: max(each.variables, default=-1))
        # FLINT ignores a mapping within one ring, so the way leads through another.
        between = ring_of(f"w{k}" for k in range(len(order)))
        same = {k: k for k in range(len(order))}
        changed = self.mapped(lambda poly: moved(moved(poly, between, place), ring, same))
        return replace(changed, ring=ring, unknowns=tuple(unknowns), parameters=parameters)

    def mapped(self, change: Callable[[Poly], Poly]) -> System:
        """The system with each polynomial changed. Hypotheses that become zero are dropped."""

        def each(facts: Sequence[Fact]) -> tuple[Fact, ...]:
            return tuple(replace(fact, poly=change(fact.poly)) for fact in facts)

        equations = [replace(fact, poly=primitive(fact.poly)) for fact in each(self.hypotheses) if fact.poly]
        return replace(
            self,
            hypotheses=tuple(equations),
            conclusions=each(self.conclusions),
            nonzero=each(self.nonzero),
            provisos=each(self.provisos),
            positive=each(self.positive),
            nonnegative=each(self.nonnegative),
        )
