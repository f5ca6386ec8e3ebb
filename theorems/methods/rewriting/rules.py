"""The rules that rewrite a geometric term to its normal form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from euclid_ring.operators import HALF, ONE, Op, number
from rewriting import Budget, Rule, RuleSet, Run, Term, innermost
from rewriting.budgets import GaveUp
from theorems.core.task import Task
from theorems.methods.rewriting.forms import SCALAR, Algebra, Form
from theorems.methods.rewriting.invariants import invariants

SCALAR_LEAVES = (Op.SYMBOL, Op.ALONG, Op.SIGN, Op.SQRT, Op.COS, Op.EITHER)
HIGHEST_DEGREE = 200
OUT_OF_SCOPE = {
    Op.TRISECTOR: "an angle is trisected",
    Op.ORIGIN: "a point is given by coordinates",
    Op.AXIS: "a vector is given by coordinates",
}


class Limits(NamedTuple):
    vectors: int
    completed: int  # the most vectors whose identities are worth completing
    terms: int  # in any one form
    work: int  # products of terms, in all


class Elimination:
    """Rewrites the `terms` of a statement. A construction has no rule of its own: its formula is its rule.

    vectors  the term behind each free vector; a free point stands for its offset from `base`
    scalars  the term behind each scalar variable
    squares  the value of the square of each radius or root
    seconds  for an `either`, the old point that was shown to be its other root
    """

    def __init__(self, terms: Sequence[Term], task: Task, limits: Limits) -> None:
        figures = task.figures
        for term in terms:
            if term.op in OUT_OF_SCOPE:
                raise GaveUp(f"out of scope: {OUT_OF_SCOPE[term.op]}")
        self.figures, self.limits, self.dimension = figures, limits, figures.program.statement.dimension
        names = figures.program.statement.names
        points = sorted((term for term in terms if term.op == Op.FREE_POINT), key=names.__getitem__)
        self.base = points[0] if points else None
        self.vectors = points[1:] + [term for term in terms if term.op in (Op.FREE_VECTOR, Op.RADIAL)]
        if len(self.vectors) > limits.vectors:
            raise GaveUp(f"out of size: the figure has more than {limits.vectors} independent vectors")
        scalars = sum((term.op in SCALAR_LEAVES) + (term.op == Op.SQRT) for term in terms)
        complete = len(self.vectors) <= limits.completed
        self.ring = invariants(self.dimension, len(self.vectors), scalars // 4 * 4 + 4, complete)
        self.algebra = Algebra(self.ring, limits.work)
        self.scalars: list[Term] = []
        self.squares: dict[Term, Form] = {}
        self.seconds: dict[Term, Term] = {}
        self.run = Run(Budget(steps=20 * len(terms) + 100, size=limits.work + 100 * len(terms)))
        self.strategy = innermost(self._rules(), stop=lambda term: term.op in (*SCALAR_LEAVES, Op.RADIAL))

    def form(self, term: Term) -> Form:
        """The normal form of a term. Ask for the points in their order, to keep the recursion shallow."""
        result = self.strategy(term, self.run)
        if result.op != "form":
            raise GaveUp(f"out of scope: no rule rewrites '{result.op}'")
        form: Form = result.value
        return form

    def vanishes(self, form: Form) -> bool:
        algebra = self.algebra
        form = algebra.normal(form)
        if form.parts and SCALAR not in form.parts:
            form = algebra.normal(algebra.dot(form, form))
        return not form.parts

    def leaves(self, form: Form) -> list[Term]:
        """The free vectors and scalars that occur in the form."""
        vectors, scalars = {k for key in form.parts for k in key}, set[int]()
        for poly in (form.denominator, *form.parts.values()):
            for (op, indices), degree in zip(self.ring.atoms, poly.degrees(), strict=True):
                if degree > 0:
                    (scalars if op == "scalar" else vectors).update(indices)
        return [*(self.vectors[k] for k in sorted(vectors)), *(self.scalars[k] for k in sorted(scalars))]

    def _rules(self) -> RuleSet:
        algebra, plane = self.algebra, self.dimension == 2

        def on_forms(name: str, ops: str, compute: Callable[..., Form], result: str = "form") -> Rule:
            def apply(term: Term) -> Term | None:
                if any(arg.op != "form" for arg in term.args):
                    return None
                return self._wrap(compute(*[arg.value for arg in term.args]), result)

            return Rule(name, tuple(ops.split()), apply)

        def on_leaf(name: str, ops: str, compute: Callable[[Term], Form]) -> Rule:
            return Rule(name, tuple(ops.split()), lambda term: self._wrap(compute(term)))

        def bracket(u: Form, v: Form, w: Form | None = None) -> Form:
            return algebra.dot(algebra.perp(u), v) if w is None else algebra.dot(algebra.cross(u, v), w)

        rules = [
            Rule("split a product", ("dot", "bracket"), _split, when=lambda t: plane and len(t.args) > 2),
            on_forms("eliminate a point", "point", lambda place: place, "raw"),
            on_forms("add", "add plus", algebra.add),
            on_forms("subtract", "sub minus", lambda x, y: algebra.add(x, -y)),
            on_forms("multiply", "mul scale", algebra.scale),
            on_forms("divide", "div", lambda x, y: algebra.scale(algebra.inverse(y), x)),
            on_forms("turn by a right angle", "perp", algebra.perp),
            on_forms("expand a cross product", "cross", algebra.cross),
            on_forms("expand an inner product", "dot", algebra.dot, "raw"),
            on_forms("expand a bracket", "bracket", bracket, "raw"),
            on_leaf("straighten and cancel", "raw", lambda term: algebra.simplify(term.value)),
            on_leaf("number", "number", lambda term: algebra.number(term.value)),
            on_leaf("free vector", "free_point free_vector", self._vector),
            on_leaf("free scalar", "symbol", self._scalar),
            on_leaf(
                "point of a line", "along", lambda t: algebra.scale(self._scalar(t), self.form(t.args[0]))
            ),
            on_leaf("point of a circle", Op.RADIAL, self._radial),
            on_leaf("open sign", "sign", lambda term: self._root(term, self.form(ONE))),
            Rule("ratio of lengths", ("sqrt",), _ratio_of_lengths),
            on_leaf("square root", "sqrt", self._square_root),
            Rule("cosine", ("cos",), _cosine),
            Rule("second intersection", ("either",), self._second_intersection),
            on_leaf("either intersection", "either", self._either_intersection),
        ]
        return RuleSet("elimination", rules)

    def _wrap(self, form: Form, op: str = "form") -> Term:
        if op == "form" and (form.size > self.limits.terms or form.degree > HIGHEST_DEGREE):
            raise GaveUp("out of size: the expressions grew too large")
        return Term(op, value=form)

    def _vector(self, term: Term) -> Form:
        if term is self.base:
            return self.algebra.zero
        return Form({(self.vectors.index(term),): self.ring.one}, self.ring.one)

    def _scalar(self, term: Term) -> Form:
        self.scalars.append(term)
        return self.algebra.scalar(self.ring.variables[self.ring.index["scalar", (len(self.scalars) - 1,)]])

    def _radial(self, term: Term) -> Form:
        k = self.vectors.index(term)
        self.squares[term] = self.form(term.args[0])
        self.algebra.known.append((self.ring.index["dot", (k, k)], 1, self.squares[term]))
        return self._vector(term)

    def _root(self, term: Term, square: Form) -> Form:
        """A new scalar of which only the square is known, so that the proof covers both signs."""
        self.squares[term] = square
        self.algebra.known.append((self.ring.index["scalar", (len(self.scalars),)], 2, square))
        return self._scalar(term)

    def _square_root(self, term: Term) -> Form:
        square = self.form(term.args[0])
        for other, known in self.squares.items():
            if other.op == Op.SQRT and known.equals(square):
                return self.form(other)
        return self._root(term, square)

    def _second_intersection(self, term: Term) -> Term | None:
        """When one intersection is an old point, the other is its reflection in the middle of the chord."""
        old = self.figures.other_root(term)
        if old is None:
            return None
        middle, direction, square = term.args[:3]
        reach = Term(Op.MINUS, middle, old)
        aside = Term(Op.BRACKET if self.dimension == 2 else Op.CROSS, reach, direction)
        wanted = Term(Op.MUL, square, Term(Op.DOT, direction, direction))
        if not all(
            self.vanishes(self.form(t)) for t in (aside, Term(Op.SUB, Term(Op.DOT, reach, reach), wanted))
        ):
            return None
        self.seconds[term] = old
        return Term(Op.PLUS, middle, reach)

    def _either_intersection(self, term: Term) -> Form:
        middle, direction, square = map(self.form, term.args[:3])
        if self.vanishes(square):
            return middle
        return self.algebra.add(middle, self.algebra.scale(self._root(term, square), direction))


def _split(term: Term) -> Term:
    """A product of plane vectors is the product of its halves, as complex numbers."""
    middle = len(term.args) // 4 * 2
    a, b, c, d = (
        Term(op, *half) for half in (term.args[:middle], term.args[middle:]) for op in ("dot", "bracket")
    )
    if term.op == Op.DOT:
        return Term(Op.SUB, Term(Op.MUL, a, c), Term(Op.MUL, b, d))
    return Term(Op.ADD, Term(Op.MUL, a, d), Term(Op.MUL, b, c))


def _ratio_of_lengths(term: Term) -> Term | None:
    ratio = term.args[0]
    if ratio.op == Op.DIV and all(arg.op == Op.DOT and arg.args == arg.args[:1] * 2 for arg in ratio.args):
        return Term(Op.DIV, *[Term(Op.SQRT, arg) for arg in ratio.args])
    return None


def _cosine(term: Term) -> Term:
    if term.value.denominator not in (4, 6):
        raise GaveUp(f"out of scope: an angle of {term.value * 180}°")
    root = Term(Op.SQRT, number(term.value.denominator // 2))
    return Term(Op.MUL, HALF if term.value < Fraction(1, 2) else number(Fraction(-1, 2)), root)
