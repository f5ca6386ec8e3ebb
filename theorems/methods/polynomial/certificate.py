"""Building the certificate of a proof by polynomials: the statement's terms, and a case for each part."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import fmpq_mpoly
from msgspec.structs import replace

from euclid_ring import Point
from euclid_ring.operators import Op
from euclid_ring.predicate import Atom
from rewriting import Term
from rewriting.budgets import Meter
from theorems.checker.claim import NAMED_OPS, SavedAtom, SavedStatement
from theorems.checker.polynomial.certificate import OpenCase, PolynomialCase, PolynomialCertificate
from theorems.checker.polynomial.coordinates import Slots
from theorems.checker.rejection import at
from theorems.core.term_table import TermTable
from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
    Ring,
    degree,
    primitive,
    without_factors_of,
)
from theorems.methods.polynomial.chains import Chain
from theorems.methods.polynomial.conditions import Condition, note_sides
from theorems.methods.polynomial.deduction import Deduction, as_text
from theorems.methods.polynomial.notes import Notes
from theorems.methods.polynomial.system import Source, System, Third

MAX_TERMS = 1_000_000  # in all the polynomials of one certificate


@dataclass(frozen=True)
class Part:
    """The goal is shown, by the notes, on the solutions of the system that meet the conditions."""

    system: System
    notes: Notes
    conditions: Sequence[Condition]


def certificate_of(parts: Sequence[Part]) -> PolynomialCertificate:
    """The certificate that assumes, in each part, just its conditions and that divisors are not zero."""
    source = parts[0].system.source
    assert source is not None
    table = _SourceTable(source)
    assumed = [table.atoms(atom for each in part.conditions for atom in each.atoms) for part in parts]
    shared = [atom for atom in assumed[0] if all(atom in others for others in assumed)]
    cases = [
        _without_steps(part, table, [atom for atom in own if atom not in shared])
        for part, own in zip(parts, assumed, strict=True)
    ]
    statement = table.statement(shared)
    terms = Meter(MAX_TERMS, f"out of size: the certificate has more than {MAX_TERMS} terms")
    finished = [_with_steps(part, statement, case, terms) for part, case in zip(parts, cases, strict=True)]
    return PolynomialCertificate(statement, tuple(finished))


class _SourceTable(TermTable):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        for point in source.statement.points:
            if point.term in source.relations:
                self.index(point.term)

    def statement(self, conditions: Sequence[SavedAtom]) -> SavedStatement:
        statement = self.source.statement
        assert statement.goal is not None
        goal, given = self.atoms(statement.goal.atoms), self.atoms(self.source.given)
        meaningful = self.atoms(Atom(divisor, "!=") for divisor in self.source.divisors)
        relations: dict[Term, tuple[SavedAtom, ...]] = {}
        while points := [term for term in self.indices if term.op == Op.POINT and term not in relations]:
            relations |= {point: self.atoms(self._equations(point)) for point in points}
        named = [term for term in self.indices if term.op in NAMED_OPS]
        return SavedStatement(
            dimension=2 if statement.dimension == 2 else 3,
            terms=tuple(self.rows),
            names={
                statement.names.get(term, f"#P{self.indices[term]}"): self.indices[term] for term in named
            },
            relations=tuple((self.indices[point], atoms) for point, atoms in relations.items()),
            given=given,
            conditions=tuple(dict.fromkeys([*conditions, *meaningful])),
            signs=(),
            goal=goal,
        )

    def _equations(self, point: Term) -> Sequence[Atom]:
        if point in self.source.relations:
            return self.source.relations[point]
        relations = point.value.relations(Point(point, point.value.dimension))
        return [atom for relation in relations for atom in relation.atoms if atom.relation == "="]


def _without_steps(part: Part, table: _SourceTable, conditions: Sequence[SavedAtom]) -> PolynomialCase:
    system = part.system
    slots: dict[int, Slots] = {}
    own = {unknown.key: unknown.slots for unknown in system.unknowns}
    for key in own:
        if isinstance(key, Term):
            slots[table.index(key)] = own[key]
        elif isinstance(key, Third):
            slots[table.index(key.trisector)] = own[key._replace(part=0)] + own[key._replace(part=1)]
    nonzero = [each.poly for each in part.conditions if each.poly is not None and not each.atoms]
    return PolynomialCase(
        variables=tuple(system.names),
        slots=tuple(slots.items()),
        spare=part.notes.ring.nvars() - system.size,
        conditions=tuple(conditions),
        nonzero=tuple(dict.fromkeys(map(as_text, nonzero))),
        steps=(),
    )


def _with_steps(part: Part, statement: SavedStatement, case: PolynomialCase, terms: Meter) -> PolynomialCase:
    """The steps start from the kernel's own premises, and end in its own goal."""
    system, notes = part.system, part.notes
    with at("statement"):
        opened = OpenCase(statement, case)
        premises = [(_integral(poly, notes.ring), relation) for poly, relation in opened.table.facts]
        wanted = [_integral(fact.poly, notes.ring) for fact in opened.goal()]
    note_sides(system, part.conditions, notes)
    written = _writing_out(system, notes)

    def searched(polys: Iterable[Poly]) -> list[Poly]:
        return [written.reduce(primitive(poly.project_to_context(system.ring))) for poly in polys]

    hypotheses = searched(poly for poly, relation in premises if relation == "=")
    goals = [fact.poly for fact in system.conclusions]
    _note_shared_factors(hypotheses, [fact.poly for fact in system.hypotheses], notes)
    _note_shared_factors(goals, searched(wanted), notes)
    if written.polys:
        notes.multiples += searched([*notes.multiples, *(p for p, relation in premises if relation == "!=")])
    return replace(case, steps=Deduction(notes, premises).steps(goals, wanted, terms))


def _integral(poly: fmpq_mpoly, ring: Ring) -> Poly:
    """A positive multiple with whole coefficients."""
    scale = math.lcm(*(int(number.q) for number in poly.coeffs()))
    return ring.from_dict({powers: (number * scale).p for powers, number in poly.terms()})


def _writing_out(system: System, notes: Notes) -> Chain:
    """The equations by which the translation replaced the variables of points with given coordinates."""
    assert system.source is not None
    chain = Chain(system, PolynomialMeter(), notes)
    for point in system.points:
        if point.key in system.source.written_out:
            for fact in system.hypotheses:
                if fact.owner is point.key:
                    chain.polys |= {k: fact.poly for k in point.variables if degree(fact.poly, k) > 0}
    return chain


def _note_shared_factors(known: Sequence[Poly], wanted: Sequence[Poly], notes: Notes) -> None:
    """The search's polynomials and the kernel's may differ by repeated factors, and by those of divisors."""
    for poly in filter(None, wanted):
        if primitive(poly) in known:
            continue
        for other in filter(None, known):
            shared = poly.gcd(other)
            if not shared.is_constant():
                notes.factor(other, shared, [without_factors_of(other, [shared], PolynomialMeter())])
                notes.multiple(poly, shared)
