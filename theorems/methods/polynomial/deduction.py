"""From a search's notes to the steps that the kernel replays.

The notes are Horn clauses about which polynomials are zero. Starting from the kernel's own premises, each
note whose premises are known adds its conclusion, until the goal is reached. A factor that a note needs to
be non-zero must divide a premise that is not zero, or else lead to a contradiction if it is supposed zero.
So nothing that the search assumed is taken on trust: it is derived from the printed conditions. Only the
steps that the goal rests on are written out.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, TypeAlias

from flint import fmpz

from rewriting.budgets import GaveUp, Meter, check_time
from theorems.checker.claim import Relation
from theorems.checker.polynomial.inferences import (
    Cancellation,
    Combination,
    Contradiction,
    Inference,
    Inverse,
    Root,
    Summand,
    SumOfSquares,
)
from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
    factors,
    integer_content,
    primitive,
    quotient_or_none,
    without_factors_of,
)
from theorems.methods.polynomial.notes import Combined, FirstSquare, Inverted, Note, Notes, Split

Key: TypeAlias = int  # stands for a polynomial and its constant multiples
LONGEST_MULTIPLIER = 5000  # terms; the kernel cannot look at the time while it reads one polynomial


def as_text(poly: Poly) -> str:
    """The polynomial as a certificate holds it, where the variable vk is xk."""
    return str(poly).replace("v", "x")


@dataclass(eq=False)
class _Fact:
    """`write` appends the steps that show it, given where the facts that it `cites` are in the table."""

    cites: Sequence[_Fact] = ()
    write: Callable[[_Writer], None] | None = None


@dataclass(frozen=True, eq=False)
class _Rule:
    conclusion: Key
    premises: list[Key]
    note: Note


@dataclass
class _Scope:
    """What is known under some suppositions. Each non-zero factor has a fact that it divides."""

    zero: dict[Key, _Fact]
    nonzero: dict[Key, _Fact]
    wholes: list[tuple[Key, _Fact]]  # the facts that say that something is not zero
    rules: list[_Rule]  # those that have not yet applied
    shown: list[_Fact] = field(default_factory=list)

    def inner(self) -> _Scope:
        return _Scope(dict(self.zero), dict(self.nonzero), list(self.wholes), self.rules)


class _Writer:
    """Numbers the facts as the kernel's table will, and counts the terms that are written."""

    def __init__(self, premises: Sequence[_Fact], needed: set[_Fact], terms: Meter) -> None:
        self.positions = {fact: position for position, fact in enumerate(premises)}
        self.size = len(premises)
        self.needed, self.terms = needed, terms
        self.steps: list[Inference] = []

    def text(self, poly: Poly) -> str:
        self.terms.spend(len(poly))
        return as_text(poly)

    def append(self, step: Inference) -> int:
        self.steps.append(step)
        self.size += 1
        return self.size - 1

    def write(self, facts: Iterable[_Fact]) -> None:
        for fact in facts:
            if fact in self.needed and fact.write:
                fact.write(self)
                self.positions[fact] = self.size - 1

    def contradiction(
        self, poly: Poly, supposed: Literal["=", "!="], supposition: _Fact, shown: Sequence[_Fact]
    ) -> None:
        outer, size = self.steps, self.size
        self.positions[supposition] = size
        self.steps, self.size = [], size + 1
        self.write(shown)
        step = Contradiction(self.text(poly), supposed, tuple(self.steps))
        self.steps, self.size = outer, size
        self.append(step)


class Deduction:
    """`premises` are the kernel's, in its order, as polynomials of the notes' ring."""

    def __init__(self, notes: Notes, premises: Sequence[tuple[Poly, Relation]]) -> None:
        self.notes, self.meter = notes, PolynomialMeter()
        self.polys: list[Poly] = []
        self._alike: dict[tuple[int, tuple[int, ...], fmpz], list[Key]] = {}
        self._factors: dict[Key, list[Key]] = {}
        self._needs: dict[_Rule, list[Key]] = {}
        self._divides: dict[tuple[Key, Key], bool] = {}
        self.one = self._key(notes.one)
        self.premises = [_Fact() for _ in premises]
        self.signs: list[tuple[Poly, _Fact]] = []
        self.top = _Scope({}, {}, [], [])
        for (poly, relation), fact in zip(premises, self.premises, strict=True):
            if poly and relation == "=":
                self.top.zero.setdefault(self._key(poly), fact)
            elif poly and relation == "!=":
                self.top.wholes.append((self._key(poly), fact))
            elif poly:
                self.signs.append((poly.primitive()[1], fact))
        self.assumed = list(dict.fromkeys(map(self._key, notes.assumed)))
        self._note_multiples()
        self.top.rules = [self._rule(note) for note in notes.entries if note.conclusion]

    def steps(self, goals: Sequence[Poly], wanted: Sequence[Poly], terms: Meter) -> tuple[Inference, ...]:
        """The steps to the search's `goals`, and from those to the kernel's own, which are `wanted`."""
        top = self.top
        for goal in map(self._key, filter(None, goals)):
            if not self._reach(top, goal):
                self._suppose(top, goal, "!=", partial(self._refute, splits=self.notes.splits))
        keys = [self._key(poly) for poly in wanted if poly]
        if not all(self._reach(top, key) for key in keys):
            raise GaveUp("the search's steps could not be derived from the listed conditions")
        writer = _Writer(self.premises, _support([top.zero[key] for key in keys]), terms)
        writer.write(top.shown)
        return tuple(writer.steps)

    def _key(self, poly: Poly) -> Key:
        poly = primitive(self._widened(poly))
        alike = self._alike.setdefault((len(poly), poly.monomial(0), poly.leading_coefficient()), [])
        for key in alike:
            if self.polys[key] == poly:
                return key
        check_time()
        alike.append(len(self.polys))
        self.polys.append(poly)
        return alike[-1]

    def _widened(self, poly: Poly) -> Poly:
        ring = self.notes.ring
        return poly if poly.context() is ring else poly.project_to_context(ring)

    def _rule(self, note: Note) -> _Rule:
        return _Rule(self._key(note.conclusion), [self._key(poly) for poly in note.premises if poly], note)

    def _note_multiples(self) -> None:
        for whole in map(self._key, filter(None, self.notes.multiples)):
            for part in self._factors_of(whole):
                self.notes.multiple(self.polys[whole], self.polys[part])

    def _factors_of(self, key: Key) -> list[Key]:
        if key not in self._factors:
            rest, found = self.polys[key], []
            for known in self.assumed:
                while (smaller := quotient_or_none(rest, self.polys[known])) is not None:
                    rest = smaller
                    found.append(known)
            found += map(self._key, factors(rest, self.meter))
            self._factors[key] = list(dict.fromkeys(found))
        return self._factors[key]

    # Finding the facts.

    def _reach(self, scope: _Scope, target: Key, *, deep: bool = True) -> bool:
        """Apply rules until the target is zero. If `deep`, also try to refute that needed factors are."""
        while True:
            check_time()
            known = len(scope.shown)
            blocking = self._apply_rules(scope, target)
            if target in scope.zero:
                return True
            if deep and len(scope.shown) == known:
                for key in dict.fromkeys([*self.assumed, *blocking]):
                    if key not in scope.zero and not self._is_nonzero(scope, key):
                        self._suppose(scope, key, "=", partial(self._reach, target=self.one, deep=False))
            if len(scope.shown) == known:
                return False

    def _apply_rules(self, scope: _Scope, target: Key) -> list[Key]:
        """One pass over the rules. It returns the factors whose being non-zero would let more apply."""
        zero, waiting, blocking = scope.zero, list[_Rule](), list[Key]()
        for rule in scope.rules:
            if rule.conclusion in zero:
                continue
            if target not in zero and all(key in zero for key in rule.premises):
                missing = [key for key in self._needed(scope, rule) if not self._is_nonzero(scope, key)]
                if not missing and (fact := self._conclude(scope, rule)):
                    self._learn_zero(scope, rule.conclusion, fact)
                    continue
                blocking += missing
            waiting.append(rule)
        scope.rules = waiting
        return blocking

    def _needed(self, scope: _Scope, rule: _Rule) -> list[Key]:
        """What must not be zero for the rule to apply. Only what is not known as a whole is factored."""
        if rule not in self._needs:
            self._needs[rule] = [self._key(poly) for poly in rule.note.nonzero if not poly.is_constant()]
        needed = []
        for key in self._needs[rule]:
            needed += [key] if self._is_nonzero(scope, key) else self._factors_of(key)
        return needed

    def _is_nonzero(self, scope: _Scope, key: Key) -> bool:
        if key not in scope.nonzero:
            for whole, fact in scope.wholes:
                if (key, whole) not in self._divides:
                    quotient = quotient_or_none(self.polys[whole], self.polys[key])
                    self._divides[key, whole] = quotient is not None
                if self._divides[key, whole]:
                    scope.nonzero[key] = fact
                    break
        return key in scope.nonzero

    def _learn_zero(self, scope: _Scope, key: Key, fact: _Fact) -> None:
        scope.zero[key] = fact
        scope.shown.append(fact)
        for whole, denial in scope.wholes:
            if whole == key and self.one not in scope.zero:
                absurd = _Fact([fact, denial], partial(self._write_clash, key, fact, denial))
                self._learn_zero(scope, self.one, absurd)

    def _suppose(
        self, scope: _Scope, key: Key, supposed: Literal["=", "!="], refute: Callable[[_Scope], bool]
    ) -> bool:
        """Learn the opposite of the supposition, if `refute` finds it absurd."""
        inner, supposition = scope.inner(), _Fact()
        if supposed == "=":
            self._learn_zero(inner, key, supposition)
        else:
            inner.wholes.append((key, supposition))
        if not refute(inner):
            return False
        absurd = inner.zero[self.one]
        poly, shown = self.polys[key], inner.shown
        fact = _Fact([absurd], lambda writer: writer.contradiction(poly, supposed, supposition, shown))
        if supposed == "=":
            scope.wholes.append((key, fact))
            scope.shown.append(fact)
        else:
            self._learn_zero(scope, key, fact)
        return True

    def _refute(self, scope: _Scope, splits: Sequence[Split]) -> bool:
        """Whether the scope is absurd, once each of the cases has been ruled out in turn."""
        for split in splits:
            if self._reach(scope, self.one, deep=False):
                return True
            key = self._key(split.poly)
            if key in scope.zero:
                return self._refute(scope, split.cases)
            if not self._is_nonzero(scope, key):
                self._suppose(scope, key, "=", partial(self._refute, splits=split.cases))
        return self._reach(scope, self.one)

    def _conclude(self, scope: _Scope, rule: _Rule) -> _Fact | None:
        """The rule's conclusion as a fact; None if the rule needs a sign that no premise gives."""
        zeros = [scope.zero[key] for key in rule.premises]
        nonzero = {key: scope.nonzero[key] for key in self._needed(scope, rule)}
        cites = [*zeros, *nonzero.values()]
        match rule.note.reason:
            case Combined() as reason:
                return _Fact(cites, partial(self._write_combination, rule, reason, zeros, nonzero))
            case Inverted() as reason:
                return _Fact(cites, partial(self._write_inverse, reason, cites))
            case FirstSquare() as reason:
                if all(self._sign(poly) for square in reason.squares for poly in square.signs):
                    return _Fact(cites, partial(self._write_squares, reason, zeros[0]))
        return None

    def _sign(self, poly: Poly) -> _Fact | None:
        return next((fact for signed, fact in self.signs if signed == poly.primitive()[1]), None)

    # Writing them.

    def _write_clash(self, key: Key, zero: _Fact, denial: _Fact, writer: _Writer) -> None:
        positions = writer.positions
        writer.append(Cancellation(positions[zero], writer.text(self.polys[key]), (positions[denial],)))

    def _write_combination(
        self, rule: _Rule, reason: Combined, zeros: list[_Fact], nonzero: dict[Key, _Fact], writer: _Writer
    ) -> None:
        pairs = zip(reason.multipliers(), rule.note.premises, strict=True)
        parts = [(self._widened(multiplier), self._widened(poly)) for multiplier, poly in pairs if poly]
        total = sum((self.meter.times(*part) for part in parts), self.notes.one * 0)
        conclusion = self.polys[rule.conclusion]
        divisor, because = self._divisor(total, conclusion, nonzero)
        is_root = primitive(total / divisor) != conclusion
        position = writer.positions[zeros[0]]
        if len(parts) > 1 or not parts[0][0].is_constant() or not (because or is_root):
            position = writer.append(Combination(_saved_parts(parts, zeros, writer)))
        if because:
            cited = tuple(dict.fromkeys(writer.positions[fact] for fact in because))
            position = writer.append(Cancellation(position, writer.text(divisor), cited))
        if is_root:
            writer.append(Root(writer.text(conclusion), position))

    def _divisor(self, total: Poly, conclusion: Poly, nonzero: dict[Key, _Fact]) -> tuple[Poly, list[_Fact]]:
        """The factor of the total to cancel, and the facts that keep it from zero."""
        divisor, because = self.notes.one, []
        rest = (quotient_or_none(total, conclusion) or total) if nonzero else total
        for key, fact in nonzero.items():
            smaller = without_factors_of(rest, [self.polys[key]], self.meter)
            if smaller != rest:
                divisor *= rest / smaller
                because.append(fact)
            rest = smaller
        return divisor, because

    def _write_inverse(self, reason: Inverted, because: list[_Fact], writer: _Writer) -> None:
        cited = tuple(writer.positions[fact] for fact in because)
        writer.append(Inverse(reason.variable, writer.text(reason.poly), cited))

    def _write_squares(self, reason: FirstSquare, zero: _Fact, writer: _Writer) -> None:
        summands = []
        for weight, base, signs in reason.squares:
            cited = tuple(writer.positions[fact] for poly in signs if (fact := self._sign(poly)))
            scale = math.prod(abs(poly.leading_coefficient()) for poly in signs)
            summands.append(Summand(str(weight * scale), writer.text(base), cited))
        writer.append(SumOfSquares(writer.positions[zero], tuple(summands)))


def _saved_parts(
    parts: Sequence[tuple[Poly, Poly]], zeros: Sequence[_Fact], writer: _Writer
) -> tuple[tuple[str, int], ...]:
    """The multipliers of the kernel's facts, which are monic."""
    scaled = [multiplier * poly.leading_coefficient() for multiplier, poly in parts]
    content = math.gcd(*(int(integer_content(multiplier)) for multiplier in scaled))
    saved = []
    for multiplier, fact in zip(scaled, zeros, strict=True):
        if multiplier:
            terms = writer.text(multiplier / content).replace(" - ", " + -").split(" + ")
            for start in range(0, len(terms), LONGEST_MULTIPLIER):
                piece = " + ".join(terms[start : start + LONGEST_MULTIPLIER]).replace(" + -", " - ")
                saved.append((piece, writer.positions[fact]))
    return tuple(saved)


def _support(facts: Iterable[_Fact]) -> set[_Fact]:
    """The facts, and all that they rest on."""
    needed, waiting = set[_Fact](), list(facts)
    while waiting:
        fact = waiting.pop()
        if fact not in needed:
            needed.add(fact)
            waiting += fact.cites
    return needed
