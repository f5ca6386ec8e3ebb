"""The rules that rewrite a geometric term to the normal form of `ga.symbolic`.

The free points become vectors from the first of them. There is one rule for each operator, and none for a
construction: a constructed point is eliminated by its own formula. A point on a line brings in a new scalar,
a point on a circle a vector of known square, and a length or an intersection a root of known square.

Reference: Yang, Zhang and Feng, "A Clifford Algebraic Method for Geometric Reasoning".
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_mpoly

from euclid_ring.operators import HALF, ONE, Op, number
from euclid_ring.scalar import is_square
from euclid_ring.words import Names
from ga.symbolic import laws, normal
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import bits
from ga.symbolic.forms import Form, Ring
from ga.symbolic.invariants import SCALAR, Indices
from ga.symbolic.meter import Meter
from rewriting import Budget, Rule, RuleSet, Run, Step, Term, innermost
from rewriting.budgets import GaveUp, TooLarge

SCALAR_LEAVES = (Op.SYMBOL, Op.ALONG, Op.SIGN, Op.SQRT, Op.COS, Op.EITHER)  # each brings in a scalar
HIGHEST_DEGREE = 200
UNIT_AXES = "orthonormal axes"
_FORM, _RAW = "form", "raw"  # leaves that hold a form, after and before the laws shorten it
_ALGEBRAS = {2: Algebra(2), 3: Algebra(3)}
_current: ContextVar[Elimination] = ContextVar("elimination")


class Limits(NamedTuple):
    vectors: int
    completed: int  # the most vectors whose identities are worth completing
    terms: int  # in any one form
    work: int  # products of terms, in all


QUICK = Limits(vectors=5, completed=4, terms=40, work=12_000)
THOROUGH = Limits(vectors=24, completed=5, terms=3000, work=3_000_000)


class Elimination:
    """Rewrites some `terms`, which list each term after its arguments. `names` orders the free points.

    base     the first free point; the form of a point is its offset from there
    vectors  the term behind each vector of the ring; the first `points` of them are points
    squares  the value of the square of each radius or root
    seconds  for an `either`, the old point that was shown to be its other root
    """

    scalars_for_a_root = 2  # a ratio of lengths takes two

    def __init__(self, terms: Sequence[Term], dimension: int, names: Names, limits: Limits) -> None:
        ops = [term.op for term in terms]
        if Op.TRISECTOR in ops:
            raise GaveUp("out of scope: an angle is trisected")
        points = sorted((term for term in terms if term.op == Op.FREE_POINT), key=names.__getitem__)
        if Op.ORIGIN in ops:
            points.append(Term(Op.ORIGIN))
        vectors = points[1:] + [term for term in terms if term.op in (Op.FREE_VECTOR, Op.RADIAL)]
        first_axis = len(vectors)
        if Op.AXIS in ops:  # the last axis follows from the others
            vectors += [Term(Op.AXIS, value=k) for k in range(dimension - 1)]
        if len(vectors) > limits.vectors:
            raise TooLarge(f"the figure has more than {limits.vectors} independent vectors")
        scalars = sum(self.scalars_for_a_root if op == Op.SQRT else 1 for op in ops if op in SCALAR_LEAVES)
        algebra = _ALGEBRAS[dimension]
        invariants = normal.invariants(algebra, len(vectors), scalars, len(vectors) <= limits.completed)

        self.dimension = dimension
        self.limits = limits
        self.base = points[0] if points else None
        self.points = len(points[1:])
        self.vectors = vectors
        self.ring = Ring(algebra, invariants, vectors, Meter(limits.work, divisors=False), compact=True)
        self.normalizer = normal.Normalizer(self.ring)
        self.squares: dict[Term, Form] = {}
        self.seconds: dict[Term, Term] = {}
        self.run = Run(Budget(steps=20 * len(terms) + 100, size=limits.work + 100 * len(terms)))
        for k in range(first_axis, len(vectors)):
            for j in range(first_axis, k + 1):
                self.normalizer.fix_inner_product(j, k, self.ring.number(int(j == k)), UNIT_AXES)

    @property
    def scalars(self) -> list[Term]:
        """The term behind each scalar of the ring."""
        return list(self.ring.symbols)

    def form(self, term: Term) -> Form:
        """The form of a term. Ask for the points in their order, to keep the recursion shallow."""
        outer = _current.set(self)
        try:
            result = _STRATEGY(term, self.run)
        finally:
            _current.reset(outer)
        if result.op != _FORM:
            raise GaveUp(f"out of scope: no rule rewrites '{result.op}'")
        form: Form = result.value
        return form

    def vanishes(self, form: Form) -> bool:
        return self.normalizer.vanishes(form)

    def other_roots(self, either: Term) -> Sequence[Term]:
        """The old points that may be the root which an `either` is not."""
        return either.args[3:]

    def leaves(self, form: Form) -> list[Term]:
        """The free vectors and scalars that occur in the form."""
        vectors = {k for mask in (*form.plain, *form.dual) for k in bits(mask)}
        scalars: set[int] = set()
        for poly in (form.denominator, *form.coefficients):
            for (kind, indices), degree in zip(self.ring.invariants.atoms, poly.degrees(), strict=True):
                if degree > 0 and kind == SCALAR:
                    scalars.update(indices)
                elif degree > 0:
                    vectors.update(indices)
        symbols = self.scalars
        return [*(self.vectors[k] for k in sorted(vectors)), *(symbols[k] for k in sorted(scalars))]

    def parts(self, form: Form) -> dict[Indices, fmpq_mpoly]:
        """The coefficients: of 1 at (), vector k at (k,), its quarter turn at (k, k), j × k at (j, k)."""
        parts = {tuple(bits(mask)): x for mask, x in form.plain.items()}
        for mask, x in form.dual.items():
            if self.dimension == 2:
                (k,) = bits(mask)
                parts[k, k] = x
            else:
                parts[tuple(bits(mask))] = -x
        return parts

    def laws_of(self, step: Step) -> set[str]:
        """The names of the laws that one step of the run rests on."""
        before = step.before
        if step.rule in _NAMED_RULES:
            return {step.rule.name}
        if before.op == _RAW:
            return self.normalizer.laws_between(before.value, step.after.value)
        forms = [arg.value for arg in before.args]
        if before.op == Op.PERP and forms[0].dual:
            return {laws.TURN_TWICE}
        if before.op == Op.DOT:
            return normal.laws_of_inner(*forms)
        if before.op in (Op.BRACKET, Op.CROSS):
            u, v, *third = forms
            found = normal.laws_of_outer(u, v)
            return found.union(*(normal.laws_of_inner(self.ring.cross(u, v), w) for w in third))
        return set()

    def held(self, form: Form, op: str = _FORM) -> Term:
        if op == _FORM and (form.size > self.limits.terms or form.degree > HIGHEST_DEGREE):
            raise TooLarge("the expressions grew too large")
        return Term(op, value=form)

    def vector(self, term: Term) -> Form:
        ring = self.ring
        if term is self.base:
            return ring.number(0)
        if term in ring.index:
            return ring.vector(ring.index[term])
        earlier = [self.vector(Term(Op.AXIS, value=k)) for k in range(self.dimension - 1)]
        return ring.turn(*earlier) if self.dimension == 2 else ring.cross(*earlier)

    def along(self, term: Term) -> Form:
        return self.ring.multiple(self.ring.symbol(term), self.form(term.args[0]))

    def radial(self, term: Term) -> Form:
        self.squares[term] = self.form(term.args[0])
        return self.normalizer.radius(self.ring.index[term], self.squares[term])

    def root(self, term: Term, square: Form) -> Form:
        self.squares[term] = square
        return self.normalizer.root(term, square)

    def square_root(self, term: Term) -> Form:
        square = self.form(term.args[0])
        for other, known in self.squares.items():
            if other.op == Op.SQRT and known.equals(square):
                return self.ring.symbol(other)
        return self.root(term, square)

    def second_intersection(self, term: Term) -> Term | None:
        """When one intersection is an old point, the other is its reflection in the middle of the chord."""
        middle, direction, square = term.args[:3]
        for old in self.other_roots(term):
            reach = Term(Op.MINUS, middle, old)
            aside = Term(Op.BRACKET if self.dimension == 2 else Op.CROSS, reach, direction)
            wanted = Term(Op.MUL, square, Term(Op.DOT, direction, direction))
            excess = Term(Op.SUB, Term(Op.DOT, reach, reach), wanted)
            if self.vanishes(self.form(aside)) and self.vanishes(self.form(excess)):
                self.seconds[term] = old
                return Term(Op.PLUS, middle, reach)
        return None

    def either_intersection(self, term: Term) -> Form:
        middle, direction, square = map(self.form, term.args[:3])
        if self.vanishes(square):
            return middle
        return self.ring.add(middle, self.ring.multiple(self.root(term, square), direction))


def _on_forms(name: str, ops: tuple[str, ...], compute: Callable[..., Form], result: str = _FORM) -> Rule:
    """A rule that computes with the ring and the forms of the term's arguments."""

    def apply(term: Term) -> Term | None:
        forms = [arg.value for arg in term.args if arg.op == _FORM]
        if len(forms) < len(term.args):
            return None
        elimination = _current.get()
        return elimination.held(compute(elimination.ring, *forms), result)

    return Rule(name, ops, apply)


def _on_leaf(name: str, ops: tuple[str, ...], compute: Callable[[Elimination, Term], Form]) -> Rule:
    """A rule that computes with the elimination and the whole term."""

    def apply(term: Term) -> Term:
        elimination = _current.get()
        return elimination.held(compute(elimination, term))

    return Rule(name, ops, apply)


def _split(term: Term) -> Term | None:
    """A product of four or more plane vectors is the product of its halves, as complex numbers."""
    if len(term.args) < 4:
        return None
    middle = len(term.args) // 4 * 2
    halves = term.args[:middle], term.args[middle:]
    a, b, c, d = (Term(op, *half) for half in halves for op in (Op.DOT, Op.BRACKET))
    if term.op == Op.DOT:
        return Term(Op.SUB, Term(Op.MUL, a, c), Term(Op.MUL, b, d))
    return Term(Op.ADD, Term(Op.MUL, a, d), Term(Op.MUL, b, c))


def _ratio_of_lengths(term: Term) -> Term | None:
    ratio = term.args[0]
    if ratio.op == Op.DIV and all(arg.op == Op.DOT and is_square(arg) for arg in ratio.args):
        return Term(Op.DIV, *[Term(Op.SQRT, arg) for arg in ratio.args])
    return None


def _cosine(term: Term) -> Term:
    if term.value.denominator not in (4, 6):
        raise GaveUp(f"out of scope: an angle of {term.value * 180}°")
    root = Term(Op.SQRT, number(term.value.denominator // 2))
    return Term(Op.MUL, HALF if term.value < Fraction(1, 2) else number(Fraction(-1, 2)), root)


# These restate a term, so an explanation names them. The others only compute, by the laws of `ga`.
_NAMED_RULES = (
    Rule("split a product", (Op.DOT, Op.BRACKET), _split),
    Rule("ratio of lengths", (Op.SQRT,), _ratio_of_lengths),
    Rule("cosine", (Op.COS,), _cosine),
    Rule("second intersection", (Op.EITHER,), lambda term: _current.get().second_intersection(term)),
)
RULES = RuleSet(
    "elimination",
    [
        *_NAMED_RULES,
        _on_forms("eliminate a point", (Op.POINT,), lambda ring, place: place, _RAW),
        _on_forms("add", (Op.ADD, Op.PLUS), Ring.add),
        _on_forms("subtract", (Op.SUB, Op.MINUS), lambda ring, x, y: ring.add(x, -y)),
        _on_forms("multiply", (Op.MUL, Op.SCALE), Ring.multiple),
        _on_forms("divide", (Op.DIV,), lambda ring, x, y: ring.multiple(ring.reciprocal(y), x)),
        _on_forms("turn by a right angle", (Op.PERP,), Ring.turn),
        _on_forms("expand a cross product", (Op.CROSS,), Ring.cross),
        _on_forms("expand an inner product", (Op.DOT,), Ring.inner, _RAW),
        _on_forms("expand a bracket", (Op.BRACKET,), Ring.bracket, _RAW),
        _on_leaf("straighten and cancel", (_RAW,), lambda own, term: own.normalizer.shortest(term.value)),
        _on_leaf("number", (Op.NUMBER,), lambda own, term: own.ring.number(term.value)),
        _on_leaf("free vector", (Op.FREE_POINT, Op.FREE_VECTOR, Op.ORIGIN, Op.AXIS), Elimination.vector),
        _on_leaf("free scalar", (Op.SYMBOL,), lambda own, term: own.ring.symbol(term)),
        _on_leaf("point of a line", (Op.ALONG,), Elimination.along),
        _on_leaf("point of a circle", (Op.RADIAL,), Elimination.radial),
        _on_leaf("open sign", (Op.SIGN,), lambda own, term: own.root(term, own.form(ONE))),
        _on_leaf("square root", (Op.SQRT,), lambda own, term: own.square_root(term)),
        _on_leaf("either intersection", (Op.EITHER,), Elimination.either_intersection),
    ],
)
_WHOLE = frozenset([*SCALAR_LEAVES, Op.RADIAL])  # their rules ask for the forms that they need
_STRATEGY = innermost(RULES, stop=lambda term: term.op in _WHOLE)
