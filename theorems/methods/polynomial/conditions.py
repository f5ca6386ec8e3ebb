"""The conditions of a proof: what it took not to be zero, in words and in the form that the kernel takes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from euclid_ring.cartesian import dot, minus
from euclid_ring.predicate import Atom
from rewriting.budgets import TooLarge
from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
    degree,
    factors,
    main_variable,
    pseudo_remainder,
    quotient_or_none,
    split,
    variables,
    without_factors_of,
)
from theorems.methods.polynomial.chains import Assumption, Chain
from theorems.methods.polynomial.notes import Notes, Square
from theorems.methods.polynomial.provisos import Proviso, as_atom, in_words
from theorems.methods.polynomial.system import Fact, System, Unknown
from theorems.methods.polynomial.witness import Witness
from theorems.methods.polynomial.wording import MAX_MATCHED, Meaning, apart, in_line, meaning_of

MATCHING_WORK = 20_000
FALLING_WORK = 30_000_000
_NOT_COLLINEAR = " are not collinear"


@dataclass(frozen=True)
class Condition:
    """The `words` say the `atoms`. With no atoms, they say that `poly` is not zero.

    `remark` follows the words where the condition is listed on its own.
    """

    words: str
    atoms: tuple[Atom, ...] = ()
    poly: Poly | None = None
    remark: str = ""

    @staticmethod
    def of(fact: Fact) -> Condition:
        return Condition(fact.words, fact.atoms, fact.poly)


def denied(meaning: Meaning) -> Fact:
    """The fact that what the meaning says is not so."""
    return Fact(meaning.poly, meaning.nonzero, atoms=meaning.denial())


def provisos_of(system: System, conditions: Iterable[Condition]) -> tuple[Proviso, ...]:
    """What a result lists for these conditions. Each implies the condition that it stands for."""
    found: dict[str, dict[Atom, None]] = {}
    for condition in conditions:
        words, atoms = condition.words + condition.remark, condition.atoms
        if system.source and not atoms and condition.poly is not None:
            if plainer := _of_one_square(system, condition.poly):
                words, atoms = plainer.nonzero, plainer.denial()
            else:
                words = in_words(system, condition.poly) + condition.remark
                atoms = (as_atom(system, condition.poly),)
        found.setdefault(words, {}).update(dict.fromkeys(atoms))
    return tuple(Proviso(words, tuple(atoms)) for words, atoms in found.items())


def _of_one_square(system: System, poly: Poly) -> Meaning | None:
    """A sum of squares is not zero if one of them is not. This finds one that a proper figure has."""
    if any(number < 0 or any(n % 2 for n in powers) for powers, number in poly.terms()):
        return None
    for powers in poly.monoms():
        used = [k for k, power in enumerate(powers) if power]
        meaning = meaning_of(system, system.ring.gen(used[0]), exact=True) if len(used) == 1 else None
        if meaning and meaning.degenerate:
            return meaning
    return None


def in_common(
    system: System, first: Condition, second: Condition, witnesses: Sequence[Witness]
) -> list[Condition] | None:
    """Plain conditions under which two factors are not both zero, so that one of two conditions holds."""
    if first.poly is None or second.poly is None or len(first.poly) + len(second.poly) > MAX_MATCHED:
        return None
    if any([atom.relation for atom in each.atoms] not in ([], ["!="]) for each in (first, second)):
        return None
    variable, meter = main_variable(second.poly), PolynomialMeter(MATCHING_WORK)
    try:
        # The remainder is a combination of the two, so it is zero wherever both are.
        rest = pseudo_remainder(first.poly, second.poly, variable, meter)[0]
        parts = factors(rest, meter) if rest else None
    except TooLarge:
        return None
    if parts is None or any(each.seems_zero(rest) for each in witnesses):
        return None
    found = [nonzero_condition(system, part, witnesses[0]) for part in parts]
    if any(each.poly is None or witness.seems_zero(each.poly) for each in found for witness in witnesses):
        return None
    return found if all(each.atoms for each in found) else None


def nonzero_condition(system: System, factor: Poly, witness: Witness | None = None) -> Condition:
    """A condition that keeps the factor from being zero. A polynomial is given in full."""
    meaning = meaning_of(system, factor, witness)
    if meaning is None or not meaning.degenerate:
        for fact in system.nonzero:
            if fact.poly and quotient_or_none(fact.poly, factor) is not None:
                return Condition.of(fact)
    if meaning:
        return Condition.of(denied(meaning))
    return Condition(in_words(system, factor), poly=factor)


def assumed_condition(chain: Chain, assumption: Assumption, witness: Witness | None) -> Condition:
    """The plainest condition that implies one of a chain's assumptions."""
    system, poly = chain.system, assumption.poly
    unknown = system.owner_of(assumption.variable)
    old = _old_point(system, assumption, witness) if witness else None
    if old and _falls_on(chain, assumption, old):
        return Condition.of(denied(apart(system, unknown, old)))
    meaning = meaning_of(system, poly, witness)
    if meaning and meaning.degenerate:
        return Condition.of(denied(meaning))
    if stated := _stated(chain, assumption):
        return Condition.of(stated)
    condition = nonzero_condition(system, poly, witness)
    if assumption.branch:
        return replace(condition, remark=f" (this chooses the branch of {unknown.name})")
    return condition


def _old_point(system: System, assumption: Assumption, witness: Witness) -> Unknown | None:
    """The earlier point at which this one seems to be if the assumed factor is zero."""
    variable = assumption.variable
    point = system.owner_of(variable)
    later = [k for k in point.variables if k > variable]
    if point.kind != "point" or degree(assumption.poly, variable) != 1:
        return None
    if any(k not in assumption.before or degree(assumption.before[k], k) != 1 for k in later):
        return None
    places = witness.places(system)
    for other in system.points:
        if max(other.variables, default=-1) >= variable:
            continue
        values = list(witness.values)
        for slot, value in zip(point.slots, places[other.key], strict=True):
            if slot is not None and slot >= variable:
                values[slot] = value
            elif value - (0 if slot is None else values[slot]) != 0:
                break
        else:
            moved = Witness(values, witness.bits)
            if all(map(moved.seems_zero, [assumption.poly, *(assumption.before[k] for k in later)])):
                return other
    return None


def _falls_on(chain: Chain, assumption: Assumption, old: Unknown) -> bool:
    """Whether the point is exactly the old one where the assumed factor is zero.

    One figure cannot tell: its other coordinate may agree only because this factor is not zero.
    """
    system, variable = chain.system, assumption.variable
    meter = PolynomialMeter(FALLING_WORK)
    there = Chain(system, meter, chain.notes, assumption.before | {variable: assumption.poly})
    gaps = minus(system.coordinates(system.owner_of(variable)), system.coordinates(old))
    known = [each.poly for each in chain.assumed]
    try:
        initial = split(assumption.poly, variable)[0]
        if not without_factors_of(initial, known, meter).is_constant() or any(map(there.reduce, gaps)):
            return False
    except TooLarge:
        return False
    chain.notes.combination(dot(gaps, gaps), [(gap, gap) for gap in gaps])
    return True


def _stated(chain: Chain, assumption: Assumption) -> Fact | None:
    """One of the statement's own conditions, if that already keeps the factor from zero."""
    system = chain.system
    if len(assumption.poly) > 10 * MAX_MATCHED:
        return None
    for fact in system.nonzero:
        if all(k < system.parameters or k in assumption.before for k in variables(fact.poly)):
            trial = Notes(system.ring, chain.notes.kept)
            try:
                reduced = Chain(system, PolynomialMeter(MATCHING_WORK), trial, assumption.before).reduce(
                    fact.poly
                )
            except TooLarge:
                continue
            if reduced and quotient_or_none(reduced, assumption.poly) is not None:
                trial.multiple(reduced, assumption.poly)
                chain.notes.entries += trial.entries
                return fact
    return None


def _corners(words: str) -> frozenset[str]:
    """The names of the points that are said not to be collinear, if that is what the words say."""
    if not words.endswith(_NOT_COLLINEAR):
        return frozenset()
    return frozenset(words.removesuffix(_NOT_COLLINEAR).split(", "))


def pruned(conditions: Sequence[Condition]) -> list[Condition]:
    """Without repeats, or saying that two corners of a proper triangle differ."""
    triangles = [_corners(condition.words) for condition in conditions]
    first: dict[frozenset[str], Condition] = {}
    kept = []
    for condition, corners in zip(conditions, triangles, strict=True):
        sides = frozenset(condition.words.split(" ≠ "))
        if len(sides) == 2 and any(sides < others for others in triangles):
            continue
        known = first.setdefault(corners or sides, condition)
        # The same words may stand for two polynomials, where they give only a length.
        if known is condition or (known.words == condition.words and not (known.atoms and condition.atoms)):
            kept.append(condition)
    return kept


def note_sides(system: System, conditions: Sequence[Condition], notes: Notes) -> None:
    """Note why `pruned` is right: real points at no distance coincide, and make any triangle flat."""
    for names in dict.fromkeys(_corners(condition.words) for condition in conditions):
        corners = [point for point in system.points if point.name in names]
        if len(corners) != 3:
            continue
        for pair in combinations(corners, 2):
            gaps = [gap for gap in minus(*map(system.coordinates, pair)) if gap]
            square = apart(system, *pair).poly
            for gap in gaps:
                notes.squares(
                    square, [Square(1, gap), *(Square(1, other) for other in gaps if other is not gap)]
                )
            together = Chain(system, PolynomialMeter(), notes, {main_variable(gap): gap for gap in gaps})
            together.reduce(in_line(system, *corners).poly)
            notes.multiples.append(square)
