"""The rules that expand an expression in vectors and scalars, innermost first, in any dimension.

Each rule rewrites one operator whose arguments are already expanded. An expanded subterm is held as one
leaf, a `Form`, so that collecting like terms is polynomial arithmetic and needs no matching.

Reference: Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from fractions import Fraction
from functools import reduce
from math import comb
from typing import TypeVar

from ga.symbolic import blades, ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import LimitError
from ga.symbolic.fields import MAX_VARIABLES, polynomials
from ga.symbolic.forms import Form, Ring
from ga.symbolic.grading import KEPT_GRADE, NEGATES
from ga.symbolic.invariants import Invariants, OutOfVariables
from ga.symbolic.meter import Meter, polynomial_weight
from ga.symbolic.ops import Inventory
from ga.symbolic.readback import form_term
from rewriting import Budget, Rule, RuleSet, Run, Step, Term, innermost, walk

WORK = 10_000_000  # pairs of terms multiplied
_BUDGET = Budget(steps=1_000_000)
_current: ContextVar[Expansion] = ContextVar("expansion")

Procedure = Callable[..., Form | None]
T = TypeVar("T")


def _rule(name: str, *heads: str) -> Callable[[Procedure], Rule]:
    """Make a rule of a function of the ring, the term, and the forms of its arguments."""

    def decorate(procedure: Procedure) -> Rule:
        def apply(term: Term) -> Term | None:
            expansion = _current.get()
            forms = [arg.value if arg.op == "expanded" else expansion.form_of(arg) for arg in term.args]
            result = None if None in forms else procedure(expansion.ring, term, *forms)
            return None if result is None else Term("expanded", value=result)

        return Rule(name, heads, apply)

    return decorate


@_rule("collect like terms", "add")
def _collect(ring: Ring, term: Term, *summands: Form) -> Form:
    return ring.add(*summands)


@_rule("geometric product", "mul")
def _geometric(ring: Ring, term: Term, *factors: Form) -> Form:
    if term.args[0].op == "number":
        return ring.scale(reduce(ring.multiply, factors[1:]), term.args[0].value)
    return reduce(ring.multiply, factors)


def _graded(ring: Ring, term: Term, *factors: Form) -> Form:
    kept = KEPT_GRADE[term.op]
    product = reduce(lambda left, right: ring.multiply(left, right, kept), factors)
    return ring.truncate(product) if term.op == "outer" else product


@_rule("commutator", "commutator")
def _commutator(ring: Ring, term: Term, left: Form, right: Form) -> Form:
    return ring.scale(ring.add(ring.multiply(left, right), -ring.multiply(right, left)), Fraction(1, 2))


def _involution(ring: Ring, term: Term, form: Form) -> Form:
    return ring.negate(form, NEGATES[term.op])


@_rule("grade projection", "grade")
def _grade(ring: Ring, term: Term, form: Form) -> Form:
    return ring.truncate(ring.grade(form, term.value))


@_rule("duality", "dual")
def _dual(ring: Ring, term: Term, form: Form) -> Form:
    return ring.dual(form)


@_rule("inverse", "inverse")
def _inverse(ring: Ring, term: Term, form: Form) -> Form | None:
    return ring.inverse(form)


def _in_basis(ring: Ring, *forms: Form) -> bool:
    return bool(ring.basis) and all(mask >> len(ring.basis) == 0 for form in forms for mask in form.plain)


@_rule("complement", "complement")
def _complement(ring: Ring, term: Term, form: Form) -> Form | None:
    if not _in_basis(ring, form):
        return None
    return Form(ring, blades.complement(form.plain, term.value), {}, form.below)


@_rule("meet", "meet")
def _meet(ring: Ring, term: Term, left: Form, right: Form) -> Form | None:
    if _in_basis(ring, left, right) and left.below is right.below is None:
        return Form(ring, blades.nonzero(blades.meet(left.plain, right.plain, term.value, ring.metric)), {})
    if ring.algebra.degenerate:
        return None
    return ring.multiply(ring.dual(right), left, KEPT_GRADE["left"])


@_rule("too many vectors for the dimension", "expanded")
def _dimension(ring: Ring, term: Term) -> Form | None:
    form = ring.truncate(term.value)
    return None if form is term.value else form


_PRODUCTS = {
    "outer": "outer product",
    "inner": "inner product",
    "left": "left contraction",
    "right": "right contraction",
    "scalar_product": "scalar product",
}
_EXPAND = innermost(
    RuleSet(
        "expansion",
        [
            *(_collect, _geometric, _commutator, _grade, _dual, _inverse, _complement, _meet),
            *(_rule(name, op)(_graded) for op, name in _PRODUCTS.items()),
            _rule("reverse", "reverse")(_involution),
            _rule("grade involution", "involute")(_involution),
        ],
    )
)


class Expansion:
    """One run of the rules over some terms, which share their vectors, memo and trace."""

    def __init__(self, ring: Ring, inventory: Inventory) -> None:
        self.ring = ring
        self.run = Run(_BUDGET)
        self._leaves: dict[Term, Form | None] = {}
        if inventory.constrained:
            for vector in sorted(inventory.of_kind("vector"), key=lambda term: term.value.rank):
                for other, value in vector.value.products(vector):
                    if (form := self.form(value)) is not None:
                        ring.prescribe(vector, other, form)

    def form_of(self, term: Term) -> Form | None:
        """The form of a leaf."""
        if term.op == "expanded":
            form: Form = term.value
            return form
        if term not in self._leaves:
            self._leaves[term] = self._leaf(term)
        return self._leaves[term]

    def _leaf(self, term: Term) -> Form | None:
        """None for a blade or multivector symbol, and for a term that is no leaf."""
        ring = self.ring
        if term in ring.index:
            return ring.vector(ring.index[term])
        if term.op == "number":
            return ring.number(term.value)
        if term.op == "pseudoscalar":
            return ring.pseudoscalar(ring.one)
        if term.op == "sympy" or (term.op == "symbol" and term.value.kind == "scalar"):
            return ring.symbol(term)
        return None

    def rewrite(self, term: Term) -> Term:
        """Expand as far as the rules go, and end by dropping what the dimension rules out."""
        outer = _current.set(self)
        try:
            return _dimension(_EXPAND(term, self.run), self.run)
        finally:
            _current.reset(outer)

    def form(self, term: Term) -> Form | None:
        """The term's form; None if the rules stall."""
        return self.form_of(self.rewrite(term))

    @property
    def trace(self) -> list[Step]:
        return self.run.trace


def expanding(
    algebra: Algebra, inventory: Inventory, compact: bool, job: Callable[[Expansion], T], work: int = WORK
) -> T:
    """Do a job with an expansion. Polynomials in few variables are quicker, so it starts with few."""
    vectors = inventory.of_kind("vector")
    if inventory.uses_basis:
        vectors = [vector.term for vector in algebra.basis] + vectors
    needed = len(inventory.symbols) + len(inventory.opaque) + comb(len(vectors) + 1, 2)
    if compact and algebra.dimension:
        needed += comb(len(vectors), algebra.dimension)
    for most in (127, 511, MAX_VARIABLES):
        room = min(needed | 7, most)  # rounded up, so that few rings of polynomials are ever made
        meter = Meter(work, room, polynomial_weight)
        try:
            ring = Ring(algebra, Invariants(polynomials(room)), vectors, meter, compact)
            return job(Expansion(ring, inventory))
        except OutOfVariables:
            continue
    raise LimitError(f"the expression has more than {MAX_VARIABLES} distinct scalars and inner products")


def needs_brackets(inventory: Inventory) -> bool:
    """Whether a scalar that holds the pseudoscalar may be inverted, which only a compact ring does safely."""
    return bool(inventory.inverses) and not inventory.ops.isdisjoint(("dual", "pseudoscalar", "meet"))


def written(term: Term) -> Term:
    """The term with its expanded leaves written out."""
    return ops.rebuild(term, {part: form_term(part.value) for part in walk(term) if part.op == "expanded"})
