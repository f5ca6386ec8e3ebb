"""The certificate of an identity of Clifford algebra.

The statement says: the `goal` is zero for all real values of the symbols that meet their assumptions, at
which every inverse and function in the table has a real value, the `given` are zero, and the `conditions`
are not. The kernel works the goal out itself, so the certificate holds none of the prover's steps. It only
names the `replays` to use, and how the goal is combined from the given.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

from rewriting.budgets import Meter, TooLarge
from theorems.checker.identity.components import WHOLE, Components, Value
from theorems.checker.identity.expressions import (
    GradePart,
    Gram,
    Inconclusive,
    Node,
    Operation,
    Table,
)
from theorems.checker.identity.frames import Coordinates, OwnFrame, enough_copies
from theorems.checker.identity.wording import Wording
from theorems.checker.identity.words import Words
from theorems.checker.records import BaseCertificate, Index, Record
from theorems.checker.rejection import Invalid, Unconfirmed, at, need

Replay: TypeAlias = Literal["coordinates", "own frame", "words", "short words"]

# In products of terms. Every replay has a short turn first, since one may be quick where another swells.
_BUDGETS = (1_000_000, 60_000_000)
_MOST_HYPOTHESES = 10_000
_NOT_ZERO = "the kernel's inferences do not reduce the goal to 0"


class Combination(Record, frozen=True):
    """The scalar `cancel` times the goal is identically `reason`, which the given make zero."""

    cancel: Index
    reason: Index


class IdentityCertificate(BaseCertificate, frozen=True, tag="identity"):
    """A statement about `nodes`, in the algebra of a `gram` matrix or, with none, in every algebra."""

    gram: Gram | None
    nodes: tuple[Node, ...]
    goal: Index
    replays: tuple[Replay, ...]
    given: tuple[Index, ...] = ()
    conditions: tuple[Index, ...] = ()
    combination: Combination | None = None

    def table(self) -> Table:
        roots = [self.goal, *self.given, *self.conditions]
        if len(roots) > _MOST_HYPOTHESES:
            raise TooLarge("the statement has too many hypotheses")
        if self.combination is not None:
            roots += [self.combination.cancel, self.combination.reason]
        need(all(0 <= index < len(self.nodes) for index in roots), "there is no such node")
        return Table(self.nodes, self.gram)

    def verify(self) -> None:
        table = self.table()
        with at("conclusion"):
            if self.combination is not None:
                need(self.combination.reason in evident_zeros(table, self.given), "a hypothesis is missing")
            by_any_replay(self, table)

    def lines(self) -> list[str]:
        return Wording(self.table()).lines(self.given, self.conditions, self.goal)


def evident_zeros(table: Table, given: tuple[Index, ...]) -> set[Index]:
    """The given; any sum of zeros; and, as all but the inverse are multilinear, any operator on a zero."""
    zeros = set(given)
    for index, node in enumerate(table.nodes):
        if isinstance(node, GradePart) or (isinstance(node, Operation) and node.op != "inverse"):
            enough = all if isinstance(node, Operation) and node.op == "add" else any
            if enough(arg in zeros for arg in table.mentions[index]):
                zeros.add(index)
    return zeros


def by_any_replay(certificate: IdentityCertificate, table: Table) -> None:
    """Each replay is a whole proof, so one is enough. One that finds the equation false ends them all."""
    waiting = list(dict.fromkeys(certificate.replays))
    need(waiting, "no replay is named")
    obstacle = _NOT_ZERO
    for budget in _BUDGETS:
        for replay in list(waiting):
            try:
                _replay(certificate, table, replay, Meter(budget))
            except Inconclusive as failure:
                obstacle = str(failure)
                waiting.remove(replay)
            except (TooLarge, RecursionError):
                continue
            else:
                return
    if waiting:
        raise TooLarge("the identity is too large to replay")
    raise Unconfirmed("conclusion", obstacle)


def _replay(certificate: IdentityCertificate, table: Table, replay: Replay, meter: Meter) -> None:
    if replay in ("words", "short words"):
        by_words(Words(table, meter, expand=replay == "words"), certificate.goal)
        return
    sides, scalars = [certificate.goal], list(certificate.conditions)
    if certificate.combination is not None:
        sides.append(certificate.combination.reason)
        scalars.append(certificate.combination.cancel)
    used = table.below([*sides, *scalars])
    frame: Components
    if replay == "coordinates":
        frame = Coordinates(table, used, meter)
    else:
        frame = OwnFrame(table, used, enough_copies(table, used, sides, scalars, meter), meter)
    frame.evaluate(used)
    by_components(frame, certificate)


def by_words(words: Words, goal: Index) -> None:
    """The goal has the value of its sum of words, so it is zero if that is empty."""
    words.evaluate(words.table.below([goal]))
    if words.sums[goal]:
        raise Inconclusive(_NOT_ZERO)


def by_components(frame: Components, certificate: IdentityCertificate) -> None:
    """A value is zero in every case if each coefficient is, since its denominator is zero in none.

    With a combination, that value is cancel·goal - reason. The reason is zero and `cancel` is not.
    """
    is_exact = frame.is_exact()
    for condition in certificate.conditions:
        frame.ring.note_nonzero(_scalar(frame, condition).blades[0])
    value = frame.values[certificate.goal]
    if (combination := certificate.combination) is not None:
        cancel = _scalar(frame, combination.cancel)
        divides_denominator(frame, cancel, value)
        minus_one = Value({0: -frame.ring.one}, WHOLE)
        negated = frame.apply("mul", [minus_one, frame.values[combination.reason]])
        value = frame.add([frame.apply("mul", [cancel, value]), negated])
    coefficients = list(frame.within_dimension(value.blades).values())
    if not coefficients:
        return
    if is_exact:
        raise Invalid("the two sides differ")
    frame.define_functions()
    if not frame.relations.all_vanish(coefficients):
        raise Inconclusive(_NOT_ZERO)


def _scalar(frame: Components, index: Index) -> Value:
    value = frame.values[index]
    if frame.within_dimension(value.blades).keys() != {0}:
        raise Inconclusive("a factor is zero, or is not shown to be a scalar")
    return value


def divides_denominator(frame: Components, scalar: Value, goal: Value) -> None:
    """The goal's denominator is not zero, so neither is a scalar whose numerator divides it."""
    ring = frame.ring
    if ring.remainder(ring.nonzero_product(goal.below), [ring.rule_of(scalar.blades[0])]):
        raise Inconclusive("a cancelled factor may be zero")
