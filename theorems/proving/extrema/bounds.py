"""`bounds`: the exact infimum and supremum of a quantity over all figures."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from euclid_ring import Point, Predicate, Scalar
from euclid_ring.figure import variable_names
from euclid_ring.named import wording_of
from euclid_ring.predicate import Atom
from euclid_ring.scalar import Number, as_scalar
from rewriting.budgets import GaveUp
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.methods.inequalities.method import prove_without_figures
from theorems.methods.polynomial.confinement import MEGABYTES, SECONDS
from theorems.proving.claims.figure import FigureClaim
from theorems.proving.extrema.numbers import AlgebraicNumber
from theorems.proving.extrema.requests import check_limits, hypotheses_of, within
from theorems.proving.extrema.search import find_end
from theorems.proving.route import decide


@dataclass(frozen=True)
class Bound:
    """One end of the range of a quantity. `float` gives its value.

    `value` is a `Fraction`, a `Scalar` in square roots, an `AlgebraicNumber`, or infinite if there is no
    bound. It is None if the search gave up, and then `message` says why. `number` is any finite value as an
    `AlgebraicNumber`. `reached` says whether some figure has this value. `figure` holds the free points and
    numbers of one that does, or else of one that comes near, and `where` describes it. `proof` is the result
    of `prove` for the inequality that a finite bound states.
    """

    value: Fraction | Scalar | AlgebraicNumber | float | None
    reached: bool | None = None
    where: str = ""
    figure: Mapping[str, tuple[float, ...]] = field(default_factory=dict, repr=False)
    number: AlgebraicNumber | None = field(default=None, repr=False)
    proof: Result | None = field(default=None, repr=False, compare=False)
    message: str = ""

    def __float__(self) -> float:
        if self.value is None:
            raise InputError(f"the bound is undecided: {self.message}")
        return float(self.number or self.value)

    def __str__(self) -> str:
        if self.value is None:
            return "?"
        if isinstance(self.value, AlgebraicNumber):
            return f"{float(self):.10g}…"
        if isinstance(self.value, float):
            return "∞" if self.value > 0 else "-∞"
        return str(self.value)


@dataclass(frozen=True)
class Bounds:
    """The answer of `bounds`. It prints as "R/r lies in [2, ∞)", and then says where each end is met.

    It is true if both ends are decided. The quantity need not take every value between them.
    """

    quantity: str
    lower: Bound
    upper: Bound

    def __bool__(self) -> bool:
        return self.lower.value is not None and self.upper.value is not None

    @property
    def interval(self) -> str:
        """The range as text, such as "[2, ∞)". An end that is undecided is "?"."""
        opening = "[" if self.lower.reached else "("
        closing = "]" if self.upper.reached else ")"
        return f"{opening}{self.lower}, {self.upper}{closing}"

    def __str__(self) -> str:
        lines = [*_account(self.lower, "lower"), *_account(self.upper, "upper")]
        return "\n".join([f"{self.quantity} lies in {self.interval}", *(f"  {line}" for line in lines)])


def _account(bound: Bound, side: str) -> list[str]:
    if bound.value is None:
        return [f"The {side} bound is undecided: {bound.message}."]
    if isinstance(bound.value, float):
        return [f"It has no {side} bound: it passes every number {bound.where}."]
    how = "reached" if bound.reached else "never reached, but approached"
    lines = [f"{bound} is {how} {bound.where}."]
    if isinstance(bound.value, AlgebraicNumber):
        lines.append(f"{bound} is {bound.value.meaning()}.")
    if bound.proof is not None and not bound.proof.checked:
        reason = bound.proof.why_unchecked or bound.proof.message
        lines.append(f"The {side} bound is exact, but has no proof that the kernel checked: {reason}")
    return lines


def bounds(
    quantity: Number,
    given: Predicate | Iterable[Predicate] = (),
    *,
    proofs: bool = True,
    timeout: float = SECONDS,
    memory: float = MEGABYTES,
) -> Bounds:
    """Find the exact infimum and supremum of a quantity, whether each is reached, and where.

    The quantity ranges over all figures that meet `given` and on which it has a value. Each finite bound
    comes with the proof of its inequality, unless `proofs` is False. An end not found within `timeout`
    seconds, `memory` megabytes or the limit of size is undecided, and says why. If there is no figure at all,
    it raises `InputError`.
    """
    check_limits(timeout, memory)
    scalar = quantity if isinstance(quantity, Scalar) else as_scalar(quantity, "bounds")
    question = _Question(scalar, hypotheses_of(given), variable_names(sys._getframe(1)), timeout, memory)
    # The first end may not use up the time of the second, nor a proof that of either.
    lower = question.end(-1, share=0.5)
    upper = question.end(1, share=1)
    if proofs:
        lower = question.proved(lower, -1, share=0.5)
        upper = question.proved(upper, 1, share=1)
    return Bounds(question.statement.say(wording_of(scalar).phrase), lower, upper)


class _BoundClaim(FigureClaim):
    """An inequality whose hypotheses are known to have a figure, so given equations need no construction."""

    def search(self, options: Options) -> Result:
        if not self.statement.has_equations:
            return super().search(options)
        return Result(Verdict.PROVED, self.statement.claim, proof=prove_without_figures(self.statement))


class _Question:
    def __init__(
        self,
        quantity: Scalar,
        given: Sequence[Predicate],
        names: Mapping[Point, str],
        timeout: float,
        memory: float,
    ) -> None:
        self.quantity, self.given, self.names, self.memory = quantity, given, names, memory
        self.deadline = time.monotonic() + timeout
        claim = quantity >= 0  # it may compare squares, so the quantity's own term is put back
        mention = Predicate(claim.kind, [quantity], [Atom(quantity.term, ">=")], claim.words, claim.provisos)
        self.statement = Statement(mention, given, names=names)
        taken = set(self.statement.names.values())
        self.spare = [name for name in (f"k{n or ''}" for n in range(len(taken) + 2)) if name not in taken]

    def _seconds(self, share: float) -> float:
        return max(round(share * (self.deadline - time.monotonic()), 2), 0.01)

    def end(self, sign: int, share: float) -> Bound:
        try:
            end = within(
                lambda: find_end(self.statement, self.quantity.term, sign, self.spare[0]),
                self._seconds(share),
                self.memory,
            )
        except GaveUp as failure:
            return Bound(None, message=str(failure))
        value = sign * math.inf if end.number is None else end.number.simplest()
        if isinstance(value, AlgebraicNumber):
            del self.spare[0]  # the two ends may meet in one claim
        return Bound(value, end.reached, end.where, end.figure, end.number)

    def proved(self, bound: Bound, sign: int, share: float) -> Bound:
        """The bound with its proof. One that the prover refutes is dropped, since one of them is at fault."""
        constant, given = bound.value, list(self.given)
        if constant is None or isinstance(constant, float):
            return bound
        if isinstance(constant, AlgebraicNumber):
            given += constant.given
            constant = constant.symbol
        if sign < 0:
            goal = self.quantity >= constant if bound.reached else self.quantity > constant
        else:
            goal = self.quantity <= constant if bound.reached else self.quantity < constant
        claim = _BoundClaim(Statement(goal, given, names=self.names))
        result = decide(claim, Options(timeout=self._seconds(share)))
        if result.verdict in (Verdict.REFUTED, Verdict.PARTIAL):
            return Bound(None, proof=result, message=f"the search gave {bound}, but a figure breaks that")
        return replace(bound, proof=result)
