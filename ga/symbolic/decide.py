"""Decides whether an expression is zero: by rules, by a counterexample, or by pseudo-coordinates."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal

from ga.symbolic import frame, ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.derivations import Line, apply_rules, lines
from ga.symbolic.errors import LimitError, UndecidedError
from ga.symbolic.expansion import WORK, Expansion, expanding, needs_brackets
from ga.symbolic.grading import possible_grades
from ga.symbolic.linear import WORDS
from ga.symbolic.multivector import Multivector, Operand, together
from ga.symbolic.ops import Inventory
from ga.symbolic.printing import show
from ga.symbolic.quadrics import Unsatisfiable
from ga.symbolic.samples import (
    ATTEMPTS,
    Counterexample,
    find_counterexample,
    has_meaning,
    is_realised,
    samples,
)
from rewriting import Step, Term, walk

# In a fixed dimension coordinates soon beat a swelling expansion, so the rules get less room there.
_WORK_BEFORE_FRAME = 1_000_000
_MAX_HIDDEN = 24  # vectors that stand in for blade and multivector symbols

METHODS = ("rewriting", "frame")

Trace = Sequence[Step | Line]


class Decision:
    """The answer of `is_zero`: true for "zero", false for "nonzero", and an error to test if "undecided".

    `method` is "rewriting" or "frame" for zero, "counterexample" for nonzero, and None if undecided.
    After a proof from hypotheses, `denominator` times the expression is the sum of the products of the
    pairs in `multipliers`: a scalar, and a hypothesis or its product with vectors.
    """

    denominator: Multivector | None = None
    multipliers: tuple[tuple[Multivector, Multivector], ...] = ()

    def __init__(
        self,
        verdict: Literal["zero", "nonzero", "undecided"],
        method: str | None = None,
        trace: Trace = (),
        *,
        about: tuple[Algebra, Inventory] | None = None,
        conditions: Sequence[str] = (),
        counterexample: Counterexample | None = None,
        reason: str = "",
    ) -> None:
        self.verdict, self.method, self.counterexample, self.reason = verdict, method, counterexample, reason
        self._trace, self._about, self._conditions = trace, about, conditions

    @cached_property
    def steps(self) -> tuple[Line, ...]:
        return lines(self._trace)

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        """What a verdict of zero takes for granted."""
        if self._about is None:
            return ()
        algebra, inventory = self._about
        operands = [term.args[0] for term in inventory.inverses]
        needed = (
            f"{show(x)} is {'not zero' if possible_grades(x) == {0} else 'invertible'}" for x in operands
        )
        unseen = inventory.constrained and not is_realised(algebra, inventory)
        return (*sorted(needed), *self._conditions, *["real vectors can meet the assumptions"] * unseen)

    def __bool__(self) -> bool:
        if self.verdict == "undecided":
            raise UndecidedError(f"undecided: {self.reason}")
        return self.verdict == "zero"

    def __repr__(self) -> str:
        if self.verdict == "zero":
            return f"zero, by {self.method}" + (
                f", if {' and '.join(self.conditions)}" if self.conditions else ""
            )
        return f"{self.verdict}: {self.counterexample or self.reason}"

    def __str__(self) -> str:
        return "\n".join([*map(str, self.steps), repr(self)])


def is_zero(expression: Operand, given: Iterable[Operand] = ()) -> Decision:
    """Whether the expression is zero for all real values of its symbols that meet their assumptions.

    `given` lists further expressions that are taken to be zero.
    """
    x, *hypotheses = together(expression, *([given] if isinstance(given, Multivector) else given))
    if hypotheses:
        from ga.symbolic.hypotheses import decide_given

        return decide_given(x, hypotheses)
    return decide(x.algebra, x.term)


def decide(algebra: Algebra, term: Term, methods: Sequence[str] = METHODS) -> Decision:
    inventory = Inventory([term])
    if inventory.inverses and not has_meaning(algebra, inventory):
        return Decision("undecided", reason="no real values were found at which every inverse exists")
    in_vectors = _in_vectors(term, inventory, multivectors=algebra.dimension is None)
    if "rewriting" in methods and (trace := _by_rules(algebra, term, inventory, in_vectors)) is not None:
        return Decision("zero", "rewriting", trace, about=(algebra, inventory))
    candidates = samples(algebra, inventory)
    counterexample = find_counterexample(candidates, term, 1 if algebra.dimension else 5)
    reason = "the rules do not reduce it to 0"
    if counterexample is None and "frame" in methods:
        try:
            if algebra.dimension is not None:
                shown = frame.vanishes(algebra, inventory, term)
            elif in_vectors is not None:
                shown = frame.vanishes(algebra, Inventory([in_vectors[0]]), in_vectors[0])
            else:
                shown, reason = None, f"{reason}, and its multivector symbols have no components in Algebra()"
            if algebra.dimension is not None or in_vectors is not None:
                reason = "no method reduces it to 0"
            if shown:
                trace = [Line(shown[0], "pseudo-coordinates")]
                return Decision("zero", "frame", trace, about=(algebra, inventory), conditions=shown[1])
        except LimitError as error:
            reason = str(error)
        except (Unsatisfiable, ZeroDivisionError):
            reason = "the assumptions on a vector constrain the vectors declared before it"
    counterexample = counterexample or find_counterexample(candidates, term, ATTEMPTS)
    if counterexample is None:
        return Decision("undecided", reason=f"{reason}; no counterexample was found")
    return Decision("nonzero", "counterexample", counterexample=counterexample)


def _by_rules(
    algebra: Algebra, term: Term, inventory: Inventory, in_vectors: tuple[Term, list[Line]] | None
) -> Trace | None:
    """A trace that ends in zero, if the rules reach it."""

    def job(expansion: Expansion) -> Trace | None:
        form = expansion.form(term)
        return None if form is None or form else [*preface, *expansion.trace]

    if inventory.of_kind("blade", "multivector"):
        try:
            result, trace = apply_rules(term, WORDS)
            if result is ops.ZERO:
                return trace
        except LimitError:
            pass
    if in_vectors is None:
        return None
    term, preface = in_vectors
    inventory = Inventory([term]) if preface else inventory
    work = WORK if algebra.dimension is None else _WORK_BEFORE_FRAME
    try:
        return expanding(algebra, inventory, needs_brackets(inventory), job, work)
    except LimitError:
        return None


def _in_vectors(term: Term, inventory: Inventory, multivectors: bool) -> tuple[Term, list[Line]] | None:
    """A term in vectors and scalars alone that vanishes exactly when this one does, if there is one.

    A blade is an outer product of new vectors. A polynomial of degree d in a k-vector vanishes if it does
    on every sum of d blades, since blades span the k-vectors.
    """
    taken = {symbol.value.name for symbol in inventory.symbols}
    replacements, preface = {}, []
    general = inventory.of_kind("blade", "multivector")
    if general and inventory.constrained:
        mentioned = walk(*(part for symbol in inventory.symbols for part in symbol.value.mentions))
        if not set(general).isdisjoint(mentioned):
            return None

    def fresh(stem: str) -> str:
        taken.add(name := next(n for i in range(1, len(taken) + 2) if (n := f"{stem}_{i}") not in taken))
        return name

    for symbol in general:
        name, kind, grades = symbol.value[:3]
        if kind == "multivector" and (not multivectors or grades is None or inventory.inverses):
            return None
        copies = 1 if kind == "blade" else _degree(term, symbol)
        if kind == "multivector" and len(taken) + copies * sum(grades) > _MAX_HIDDEN:
            return None
        summands = [
            ops.outer(*(ops.vector(fresh(name)) for _ in range(k))) if k else ops.scalar(fresh(name))
            for k in sorted(grades)
            for _ in range(copies if k > 1 else 1)
        ]
        replacements[symbol] = ops.add(*summands)
        reason = "a blade" if kind == "blade" else f"enough for an expression of degree {copies} in {name}"
        preface.append(Line(f"{name} = {show(replacements[symbol])}", reason))
    return (ops.rebuild(term, replacements) if replacements else term), preface


def _degree(root: Term, symbol: Term) -> int:
    degrees: dict[Term, int] = {}
    for term in walk(root):
        inner = [degrees[arg] for arg in term.args]
        degrees[term] = max(inner) if term.op == "add" else sum(inner) + (term is symbol)
    return degrees[root]


def grades_of(x: Multivector) -> frozenset[int] | None:
    algebra, term = x.algebra, x.term
    possible, inventory = possible_grades(term, algebra.dimension), Inventory([term])
    if possible is None:
        symbols = [symbol.value for symbol in inventory.symbols]
        if any(s.kind == "multivector" for s in symbols):
            return None
        possible = frozenset(range(1 + sum(min(s.grades) for s in symbols)))
    if not term.args:
        return possible
    seen = find_counterexample(samples(algebra, inventory), term, 1)
    present = {mask.bit_count() for mask in seen._value} if seen else set()
    doubtful = (
        k for k in possible - present if decide(algebra, Term("grade", term, value=k)).verdict != "zero"
    )
    return frozenset([*present, *doubtful])
