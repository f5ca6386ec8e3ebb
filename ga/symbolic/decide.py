"""Decides whether an expression is zero: by rules, by a counterexample, or by pseudo-coordinates.

The attempts run from the cheapest to the surest. Expansion shows what holds in every dimension, and one
exact sample refutes most of what is false. The normal form then applies the identities of the plane or of
space. What is left is referred to a frame, which shares no arithmetic of forms with the rules.

Reference: Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Literal

from ga.symbolic import frame, normal, ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.derivations import Line, apply_rules, lines
from ga.symbolic.errors import AlgebraError, LimitError, NotInvertibleError, UndecidedError
from ga.symbolic.expansion import WORK, Expansion, expanding, needs_brackets
from ga.symbolic.forms import Ring
from ga.symbolic.grading import possible_grades
from ga.symbolic.guests import as_guest
from ga.symbolic.linear import SHORTENING, WORDS, is_scalar
from ga.symbolic.meter import Meter, polynomial_weight
from ga.symbolic.multivector import Multivector, Operand, together
from ga.symbolic.ops import Inventory
from ga.symbolic.printing import show
from ga.symbolic.quadrics import Unsatisfiable
from ga.symbolic.samples import (
    ATTEMPTS,
    Counterexample,
    find_counterexample,
    has_meaning,
    is_realized,
    samples,
)
from rewriting import Rule, RuleSet, Step, Term, walk

# In a fixed dimension coordinates soon beat a swelling expansion, so the rules get less room there.
_WORK_BEFORE_FRAME = 3_000_000
_FIRST_WORK = 500_000
_MAX_HIDDEN = 24  # vectors that stand in for blade and multivector symbols
# Past these numbers of vectors, listing or completing their identities takes far longer than the frame.
_MAX_RELATED = {2: 6, 3: 5}  # by dimension
_MAX_COMPLETED = 4

METHODS = ("rewriting", "frame")

Trace = Sequence[Step | Line]


class Decision:
    """The answer of `is_zero`. It is true for "zero" and false for "nonzero"; testing "undecided" raises.

    `method` is "rewriting" or "frame" for zero, "counterexample" for nonzero, and None if undecided.
    After a proof from hypotheses, `denominator` times the expression is the sum of the products of the
    pairs in `multipliers`: a scalar, and a hypothesis or its product with vectors or with itself.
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
        self.verdict = verdict
        self.method = method
        self.counterexample = counterexample
        self.reason = reason
        self._trace = trace
        self._about = about
        self._conditions = conditions

    @cached_property
    def steps(self) -> tuple[Line, ...]:
        """The steps that show the expression to be zero, each with its `text` and `reason`."""
        return lines(self._trace)

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        """These are the statements that a verdict of zero takes for granted."""
        if self._about is None:
            return tuple(self._conditions)
        algebra, inventory = self._about
        operands = [term.args[0] for term in inventory.inverses]
        needed = (f"{show(x)} is {'not zero' if is_scalar(x) else 'invertible'}" for x in operands)
        conditions = [*sorted(needed), *self._conditions]
        if inventory.constrained and not is_realized(algebra, inventory):
            conditions.append("real vectors can meet the assumptions")
        return tuple(conditions)

    def __bool__(self) -> bool:
        if self.verdict == "undecided":
            raise UndecidedError(f"undecided: {self.reason}")
        return self.verdict == "zero"

    def __eq__(self, other: object) -> bool:
        return bool(self) is other if isinstance(other, bool) else self is other

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        if self.verdict != "zero":
            return f"{self.verdict}: {self.counterexample or self.reason}"
        if self.conditions:
            return f"zero, by {self.method}, if {' and '.join(self.conditions)}"
        return f"zero, by {self.method}"

    def __str__(self) -> str:
        return "\n".join([*map(str, self.steps), repr(self)])


def is_zero(expression: Operand, given: Iterable[Operand] = ()) -> Decision:
    """Decide whether the expression is zero for all real values of its symbols that meet their assumptions.

    `given` lists further expressions that are taken to be zero. A number or vector of the Euclid ring is
    zero if it is so in every figure; it takes no `given`.
    """
    if guest := as_guest(expression):
        if not isinstance(given, Iterable) or list(given):
            raise AlgebraError("given= is only for multivectors; for a figure use prove(claim, given=[...])")
        return guest.decision()
    x, *hypotheses = together(expression, *([given] if isinstance(given, Multivector) else given))
    if hypotheses:
        # The search for multipliers has its answer decided here, so it imports this module.
        from ga.symbolic.hypotheses import decide_given

        return decide_given(x, hypotheses)
    return decide(x.algebra, x.term)


def counterexample_to(x: Multivector, trials: int, seed: int = 0) -> Counterexample | None:
    """The first of so many exact random values at which `x` is not zero."""
    return find_counterexample(samples(x.algebra, Inventory([x.term]), seed), x.term, trials)


def decide(algebra: Algebra, term: Term, methods: Sequence[str] = METHODS) -> Decision:
    inventory = Inventory([term])
    if inventory.inverses and not has_meaning(algebra, inventory):
        return Decision("undecided", reason="no real values were found at which every inverse exists")
    question = _Question(algebra, term, inventory)
    # Most false claims fail at once on a sample, so long work waits until one has been tried.
    for method, attempt in (
        ("rewriting", question.by_few_rules),
        (None, question.by_first_samples),
        ("rewriting", question.by_more_rules),
        ("rewriting", question.by_identities),
        ("frame", question.by_frame),
        (None, question.by_other_samples),
    ):
        if (method is None or method in methods) and (decision := attempt()) is not None:
            return decision
    return Decision("undecided", reason=f"{question.obstacle}; no counterexample was found")


class _Question:
    """The attempts on one expression. Each returns a decision, or None to pass it on."""

    def __init__(self, algebra: Algebra, term: Term, inventory: Inventory) -> None:
        self.algebra = algebra
        self.term = term
        self.inventory = inventory
        self.obstacle = "the rules do not reduce it to 0"
        self._in_vectors = _in_vectors(term, inventory, multivectors=algebra.dimension is None)
        self._samples = samples(algebra, inventory)
        self._too_large = False

    def _zero(self, method: str, trace: Trace, conditions: Sequence[str] = ()) -> Decision:
        return Decision("zero", method, trace, about=(self.algebra, self.inventory), conditions=conditions)

    def by_few_rules(self) -> Decision | None:
        decision = self._by_words(WORDS) if self.inventory.of_kind("blade", "multivector") else None
        return self._by_expansion(_FIRST_WORK) if decision is None else decision

    def by_more_rules(self) -> Decision | None:
        if not self._too_large:
            return None
        decision = self._by_words(SHORTENING)
        if decision is None:
            return self._by_expansion(WORK if self.algebra.dimension is None else _WORK_BEFORE_FRAME)
        return decision

    def _by_words(self, rules: RuleSet) -> Decision | None:
        try:
            result, trace = apply_rules(self.term, rules)
        except LimitError:
            return None
        return self._zero("rewriting", trace) if result is ops.ZERO else None

    def _by_expansion(self, work: int) -> Decision | None:
        if self._in_vectors is None:
            return None
        term, preface = self._in_vectors

        def job(expansion: Expansion) -> Decision | None:
            form = expansion.form(term)
            return None if form is None or form else self._zero("rewriting", [*preface, *expansion.trace])

        inventory = Inventory([term]) if preface else self.inventory
        try:
            return expanding(self.algebra, inventory, needs_brackets(inventory), job, work)
        except LimitError as error:
            self._too_large = True
            self.obstacle = str(error)
            return None

    def by_identities(self) -> Decision | None:
        """Expand in inner products and brackets, and apply the identities of the plane or of space."""
        algebra, n = self.algebra, self.algebra.dimension
        if n not in (2, 3) or algebra.degenerate or self._in_vectors is None or self._too_large:
            return None
        term, preface = self._in_vectors
        inventory = Inventory([term])
        vectors = inventory.of_kind("vector")
        if inventory.uses_basis or not n <= len(vectors) <= _MAX_RELATED[n]:
            return None
        scalars = len(inventory.of_kind("scalar")) + len(inventory.opaque)
        invariants = normal.invariants(algebra, len(vectors), scalars, len(vectors) <= _MAX_COMPLETED)
        meter = Meter(_FIRST_WORK, len(invariants.atoms), polynomial_weight)
        used: set[str] = set()
        try:
            expansion = Expansion(Ring(algebra, invariants, vectors, meter, compact=True), inventory)
            form = expansion.form(term)
            if form is None or not normal.Normalizer(expansion.ring).vanishes(form, used):
                return None
        except (LimitError, NotInvertibleError):
            return None
        laws = Rule(", ".join(["expand", *sorted(used)]), (), lambda _: ops.ZERO)
        return self._zero("rewriting", [*preface, Step(laws, term, ops.ZERO)])

    def by_first_samples(self) -> Decision | None:
        return self._by_samples(1 if self.algebra.dimension else 5)

    def by_other_samples(self) -> Decision | None:
        return self._by_samples(ATTEMPTS)

    def _by_samples(self, trials: int) -> Decision | None:
        found = find_counterexample(self._samples, self.term, trials)
        return None if found is None else Decision("nonzero", "counterexample", counterexample=found)

    def by_frame(self) -> Decision | None:
        term = self.term
        preface: list[Line] = []
        if self.algebra.dimension is None:
            if self._in_vectors is None:
                self.obstacle += ", and its multivector symbols have no components in Algebra()"
                return None
            term, preface = self._in_vectors
        self.obstacle = "no method reduces it to 0"
        try:
            if shown := frame.vanishes(self.algebra, Inventory([term]) if preface else self.inventory, term):
                return self._zero("frame", [*preface, Line(shown[0], "pseudo-coordinates")], shown[1])
        except LimitError as error:
            self.obstacle = str(error)
        except (Unsatisfiable, ZeroDivisionError):
            self.obstacle = "the assumptions on a vector constrain the vectors declared before it"
        return None


def _in_vectors(term: Term, inventory: Inventory, multivectors: bool) -> tuple[Term, list[Line]] | None:
    """A term in vectors and scalars alone that vanishes exactly when this one does, if there is one.

    A blade is an outer product of new vectors. A polynomial of degree d in a k-vector vanishes if it does
    on every sum of d blades, since blades span the k-vectors.
    """
    taken = {symbol.value.name for symbol in inventory.symbols}
    replacements = {}
    preface = []
    general = inventory.of_kind("blade", "multivector")
    if general and inventory.constrained:
        mentioned = walk(*(part for symbol in inventory.symbols for part in symbol.value.mentions))
        if not set(general).isdisjoint(mentioned):
            return None

    def fresh(stem: str) -> str:
        names = (f"{stem}_{i}" for i in count(1))
        name = next(name for name in names if name not in taken)
        taken.add(name)
        return name

    def new_blade(stem: str, grade: int) -> Term:
        if grade == 0:
            return ops.scalar(fresh(stem))
        return ops.outer(*(ops.vector(fresh(stem)) for _ in range(grade)))

    for symbol in general:
        name, kind, grades = symbol.value[:3]
        if kind == "multivector" and (not multivectors or grades is None or inventory.inverses):
            return None
        copies = 1 if kind == "blade" else _degree(term, symbol)
        if kind == "multivector" and len(taken) + copies * sum(grades) > _MAX_HIDDEN:
            return None
        summands = []
        for k in sorted(grades):
            needed = copies if k > 1 else 1  # a sum of vectors is a vector
            summands += [new_blade(name, k) for _ in range(needed)]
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
    """The grades of `x` that are not shown to vanish; None when there is no highest."""
    algebra, term = x.algebra, x.term
    possible = possible_grades(term, algebra.dimension)
    if possible is None:
        symbols = [symbol.value for symbol in Inventory([term]).symbols]
        if any(s.kind == "multivector" for s in symbols):
            return None
        possible = frozenset(range(1 + sum(min(s.grades) for s in symbols)))
    if not term.args:
        return possible
    seen = counterexample_to(x, 1)
    present = {mask.bit_count() for mask in seen._value} if seen else set()
    doubtful = (
        k for k in possible - present if decide(algebra, Term("grade", term, value=k)).verdict != "zero"
    )
    return frozenset([*present, *doubtful])
