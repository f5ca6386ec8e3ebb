"""Rewriting with hypotheses: finds the goal as a sum of multiples of them.

If h = 0 then so are its inner and outer products with vectors, and their multiples by inner products.
Only multiples that share a term with the goal, or with a multiple already taken, can help; linear algebra
over the rationals then picks their weights. Nothing is ever divided by, so no case is lost.

Reference: Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from random import Random
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat

from ga.symbolic import ops, quadrics
from ga.symbolic.algebra import Algebra
from ga.symbolic.decide import METHODS, Decision, decide
from ga.symbolic.derivations import Line
from ga.symbolic.errors import AlgebraError, LimitError
from ga.symbolic.expansion import Expansion, expanding, needs_brackets
from ga.symbolic.forms import Form, Ring
from ga.symbolic.grading import KEPT_GRADE
from ga.symbolic.multivector import Multivector
from ga.symbolic.ops import Inventory
from ga.symbolic.placement import Placement
from ga.symbolic.printing import show
from ga.symbolic.readback import form_term
from ga.symbolic.samples import Counterexample, has_meaning, samples
from rewriting import Term, walk

MAX_PRODUCTS = 3  # vectors that multiply one hypothesis
MAX_CONSEQUENCES = 2000
MAX_MULTIPLES = 800

Powers = tuple[int, ...]
Monomial = tuple[int, int, Powers]  # 1 if times I, the blade, and the powers of the scalars


class _Consequence(NamedTuple):
    term: Term  # with a stand-in for its hypothesis
    form: Form
    monomials: dict[Monomial, fmpq]


def _monomials(form: Form) -> dict[Monomial, fmpq]:
    return {
        (flag, mask, tuple(map(int, powers))): weight
        for flag, part in enumerate((form.plain, form.dual))
        for mask, x in part.items()
        for powers, weight in x.terms()
    }


class _Consequences:
    """The hypotheses and their products with vectors, found so far."""

    def __init__(self, ring: Ring, with_duals: bool) -> None:
        self.ring = ring
        self.with_duals = with_duals
        self.found: list[_Consequence] = []
        self._seen: set[frozenset[tuple[Monomial, str]]] = set()
        self._extended = 0

    def take(self, term: Term, form: Form) -> None:
        monomials = _monomials(form)
        if monomials and len(self.found) < MAX_CONSEQUENCES:
            lead = monomials[max(monomials)]
            shape = frozenset((key, str(weight / lead)) for key, weight in monomials.items())
            if shape not in self._seen:
                self._seen.add(shape)
                self.found.append(_Consequence(term, form, monomials))

    def assume(self, name: Term, form: Form) -> None:
        ring, n = self.ring, self.ring.dimension or 0
        if form.below is not None:
            name = ops.mul(form_term(ring.scalar(form.below)), name)
            form = Form(ring, form.plain, form.dual)
        grades = ring.grades(form)
        for k in grades:
            part = Term("grade", name, value=k) if len(grades) > 1 else name
            own = ring.grade(form, k)
            self.take(part, own)
            if k > MAX_PRODUCTS:  # products with vectors would never bring it down to a scalar
                self.take(Term("inner", part, part), ring.multiply(own, own, KEPT_GRADE["inner"]))
            if self.with_duals:
                self.take(Term("dual", part, value=n), ring.truncate(ring.dual(own)))

    def extend(self) -> None:
        """Multiply the newest consequences by one more vector."""
        newest = self.found[self._extended :]
        self._extended = len(self.found)
        # Scalar consequences go first, as they give the plainest multipliers.
        for known in sorted(newest, key=lambda known: not known.form.is_scalar):
            for i, vector in enumerate(self.ring.vectors):
                factor = self.ring.vector(i)
                for op in ("inner", "outer"):
                    product = self.ring.truncate(self.ring.multiply(known.form, factor, KEPT_GRADE[op]))
                    kind = "mul" if op == "outer" and known.form.is_scalar else op
                    self.take(ops.make(kind, [known.term, vector]), product)

    def solve(self, goal: Form) -> list[tuple[Term, Term]] | None:
        """Pairs of a scalar multiplier and a consequence, whose products add up to the goal."""
        target = _monomials(goal)
        by_blade = defaultdict(list)
        for i, consequence in enumerate(self.found):
            for flag, mask, powers in consequence.monomials:
                by_blade[flag, mask].append((i, powers))
        highest = 1 + max(
            sum(key[2]) for known in (target, *(c.monomials for c in self.found)) for key in known
        )
        rows = {key: row for row, key in enumerate(target)}
        columns: dict[tuple[int, Powers], dict[Monomial, fmpq]] = {}
        frontier = list(target)
        while frontier and len(columns) < MAX_MULTIPLES:
            wanted = {
                (i, tuple(e - f for e, f in zip(powers, own, strict=True)))
                for flag, mask, powers in frontier
                for i, own in by_blade[flag, mask]
                if sum(powers) <= highest and all(e >= f for e, f in zip(powers, own, strict=True))
            }
            frontier = []
            for i, shift in sorted(wanted - columns.keys())[: MAX_MULTIPLES - len(columns)]:
                columns[i, shift] = {
                    (flag, mask, tuple(e + f for e, f in zip(powers, shift, strict=True))): weight
                    for (flag, mask, powers), weight in self.found[i].monomials.items()
                }
                fresh = [key for key in columns[i, shift] if key not in rows]
                frontier += fresh
                rows.update((key, row) for row, key in enumerate(fresh, len(rows)))
            self.ring.meter.spend(len(rows) * len(columns))
            if (weights := _weights([*columns.values(), target], rows)) is not None:
                return self._pairs(zip(columns, weights, strict=True))
        return None

    def _pairs(self, weighted: Iterable[tuple[tuple[int, Powers], fmpq]]) -> list[tuple[Term, Term]]:
        """Gather the weighted monomials that multiply each consequence into one polynomial."""
        multipliers: dict[int, dict[Powers, fmpq]] = defaultdict(dict)
        for (i, shift), weight in weighted:
            if weight:
                multipliers[i][shift] = weight
        pairs = []
        for i in sorted(multipliers):
            polynomial = self.ring.invariants.context.from_dict(multipliers[i])
            pairs.append((form_term(self.ring.scalar(polynomial)), self.found[i].term))
        return pairs


def _weights(columns: list[dict[Monomial, fmpq]], rows: dict[Monomial, int]) -> list[fmpq] | None:
    """The last column as a combination of the others, using the earliest that serve."""
    matrix = fmpq_mat(len(rows), len(columns))
    last = len(columns) - 1
    for j, column in enumerate(columns):
        for key, weight in column.items():
            matrix[rows[key], j] = weight
    reduced, rank = matrix.rref()
    weights = [fmpq(0)] * last
    j = 0
    for row in range(rank):
        while not reduced[row, j]:
            j += 1
        if j == last:
            return None
        weights[j] = reduced[row, last]
    return weights


def decide_given(
    goal: Multivector, given: Sequence[Multivector], methods: Sequence[str] = METHODS
) -> Decision:
    """Decide whether the goal is zero wherever all that is given is zero."""
    algebra = goal.algebra
    terms = [h.term for h in given]
    inventory = Inventory([goal.term, *terms])
    if (outright := decide(algebra, goal.term, methods)).verdict == "zero":
        return outright
    if counterexample := _counterexample(algebra, inventory, goal.term, terms):
        return Decision("nonzero", "counterexample", counterexample=counterexample)
    stem = "h"
    while any(symbol.value.name.startswith(stem) for symbol in inventory.symbols):
        stem += "_"
    names = {
        Term("symbol", value=ops.Symbol(f"{stem}{i}", "multivector", None)): h for i, h in enumerate(terms, 1)
    }
    found = None
    if has_meaning(algebra, inventory):
        with suppress(LimitError):
            compact = needs_brackets(inventory)
            found = expanding(
                algebra, inventory, compact, lambda run: _find(run, inventory, goal.term, names)
            )
    if found is not None:
        denominator, pairs = found
        cleared = ops.mul(denominator, goal.term)
        combination = ops.add(*(ops.mul(*pair) for pair in pairs))
        # The search is not trusted: its answer is an identity, decided like any other.
        check = decide(algebra, ops.add(cleared, ops.negate(ops.rebuild(combination, names))), methods)
        if check.verdict == "zero":
            trace = [Line(f"{show(name)} = {show(h)} = 0", "hypothesis") for name, h in names.items()]
            trace.append(Line(f"{show(cleared)} = {show(combination)} = 0", "multipliers"))
            decision = Decision(
                "zero", check.method, trace, about=(algebra, inventory), conditions=check._conditions
            )
            decision.denominator = Multivector(algebra, denominator)
            decision.multipliers = tuple(
                (Multivector(algebra, weight), Multivector(algebra, ops.rebuild(term, names)))
                for weight, term in pairs
            )
            return decision
    return Decision("undecided", reason="found neither multipliers for the hypotheses nor a counterexample")


def _find(
    expansion: Expansion, inventory: Inventory, goal: Term, names: dict[Term, Term]
) -> tuple[Term, list[tuple[Term, Term]]] | None:
    """The goal's denominator, and the multiples of consequences that add up to its numerator."""
    ring = expansion.ring
    target = expansion.form(goal)
    if not target:
        return None
    oriented = not inventory.ops.isdisjoint(("dual", "pseudoscalar", "meet"))
    search = _Consequences(ring, oriented and not ring.algebra.degenerate)
    for name, hypothesis in names.items():
        if (form := expansion.form(hypothesis)) is not None:
            search.assume(name, form)
    if search.solve(ring.scalar(ring.one)) is not None:
        raise AlgebraError("the hypotheses contradict each other: they give 1 = 0")
    numerator = Form(ring, target.plain, target.dual)
    for products in range(MAX_PRODUCTS + 1):
        if products:
            search.extend()
        if (pairs := search.solve(numerator)) is not None:
            return form_term(ring.scalar(target.denominator)), pairs
    return None


def _counterexample(
    algebra: Algebra, inventory: Inventory, goal: Term, given: list[Term]
) -> Counterexample | None:
    """Move free symbols of a sample until the hypotheses hold, where they are linear in one symbol each."""
    if inventory.opaque:
        return None
    bound = set(walk(*(part for symbol in inventory.symbols for part in symbol.value.mentions)))
    free = [
        s for s in inventory.of_kind("vector", "scalar") if not (s.value.rank or s.value.sympy or s in bound)
    ]
    contents = {h: set(walk(h)) for h in given}
    random = Random(0)
    with suppress(LimitError):
        for sample in samples(algebra, inventory):
            with suppress(ZeroDivisionError, quadrics.Unsatisfiable):
                for symbol, own in _by_last_symbol(free, contents):
                    _solve_for(sample.placement, symbol, own)
                if not any(map(sample.value, given)) and (value := sample.value(goal)):
                    return Counterexample(sample, value)
            random.shuffle(free)
    return None


def _by_last_symbol(order: list[Term], contents: dict[Term, set[Term]]) -> Iterator[tuple[Term, list[Term]]]:
    for i, symbol in enumerate(order):
        later = order[i + 1 :]
        own = [h for h, parts in contents.items() if symbol in parts and parts.isdisjoint(later)]
        if own:
            yield symbol, own


def _solve_for(placement: Placement, symbol: Term, hypotheses: list[Term]) -> None:
    field, start = placement.field, placement.values[symbol]
    masks = [0] if symbol.value.kind == "scalar" else [1 << i for i in range(placement.dimension)]
    zero = field.number(0)

    def move(steps: Sequence[Any]) -> dict[tuple[Term, int], Any]:
        moved = {mask: start.get(mask, zero) + step for mask, step in zip(masks, steps, strict=True)}
        placement.reassign(symbol, moved)
        return {(h, mask): x for h in hypotheses for mask, x in placement.evaluate(h).items()}

    here = move([0] * len(masks))
    near = [move([int(mask == other) for other in masks]) for mask in masks]
    keys = dict.fromkeys(key for values in (here, *near) for key in values)
    rows = [[*(v.get(key, zero) - here.get(key, zero) for v in near), -here.get(key, zero)] for key in keys]
    move(quadrics.anywhere(*quadrics.solve_linear(rows, len(masks), field), field))
