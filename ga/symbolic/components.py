"""The value of an expression, blade by blade, over any ring of coefficients."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ga.symbolic import blades
from ga.symbolic.blades import Blades, Metric
from ga.symbolic.errors import AlgebraError
from ga.symbolic.grading import KEPT_GRADE, NEGATES, is_versor
from ga.symbolic.ops import Rational
from rewriting import Term, walk

if TYPE_CHECKING:
    from ga.symbolic.multivector import Multivector


class Evaluator:
    """Evaluates terms in one basis. `values` maps symbols and SymPy leaves to blades, and is the memo.

    Coefficients need +, - and *, and / for inverses. With `exact`, their truth must say whether they are
    non-zero: zeros are then dropped, and a missing inverse raises ZeroDivisionError.
    """

    def __init__(
        self,
        metric: Metric,
        dimension: int,
        values: dict[Term, Blades],
        number: Callable[[Rational], Any],
        exact: bool = False,
    ) -> None:
        self.metric = metric
        self.dimension = dimension
        self.values = values
        self.number = number
        self.exact = exact

    def __call__(self, root: Term) -> Blades:
        values = self.values
        for term in walk(root, stop=values.__contains__):
            if term not in values:
                values[term] = self._tidy(self._apply(term, [values[arg] for arg in term.args]))
        return values[root]

    def _tidy(self, value: Blades) -> Blades:
        return blades.nonzero(value) if self.exact else value

    def _apply(self, term: Term, args: list[Blades]) -> Blades:
        op, multiply, n = term.op, self.metric.multiply, self.dimension
        if op == "mul" or op in KEPT_GRADE:
            product = args[0]
            for factor in args[1:]:
                product = self._tidy(multiply(product, factor, KEPT_GRADE.get(op)))
            return product
        match op:
            case "add":
                return blades.add(*args)
            case "number":
                return {0: self.number(term.value)} if term.value else {}
            case "basis":
                return {1 << term.value[0]: self.number(1)}
            case "pseudoscalar":
                return {(1 << n) - 1: self.number(1)}
            case "reverse" | "involute":
                return blades.negate(args[0], NEGATES[op])
            case "grade":
                return {mask: x for mask, x in args[0].items() if mask.bit_count() == term.value}
            case "commutator":
                twice = blades.add(
                    multiply(args[0], args[1]), blades.negate(multiply(args[1], args[0]), lambda r: 1)
                )
                return blades.scale(twice, self.number(Fraction(1, 2)))
            case "dual":
                full = (1 << n) - 1
                unit = self.number(-1 if n & 2 else 1)
                volume = self.metric.minor(full, full)
                weight = unit * volume if type(volume) is int and volume in (1, -1) else unit / volume
                return multiply(args[0], {full: weight}, KEPT_GRADE["left"])
            case "complement":
                return blades.complement(args[0], n)
            case "meet":
                return blades.meet(args[0], args[1], n, self.metric)
            case "inverse":
                return self._inverse(args[0], is_versor(term.args[0], n))
        raise AlgebraError(f"no value was given for {term.value.name if op == 'symbol' else term.value}")

    def _inverse(self, value: Blades, versor: bool) -> Blades:
        if value.keys() == {0}:
            return {0: self.number(1) / value[0]}
        adjugate = blades.negate(value, NEGATES["reverse"])
        norm = self._tidy(
            self.metric.multiply(value, adjugate, KEPT_GRADE["scalar_product"] if versor else None)
        )
        if norm.keys() - {0}:
            adjugate, norm = self._adjugate(value)
        if 0 not in norm:
            raise ZeroDivisionError("the multivector has no inverse")
        return {mask: x / norm[0] for mask, x in adjugate.items()}

    def _adjugate(self, value: Blades) -> tuple[Blades, Blades]:
        """The Faddeev-LeVerrier recurrence, in which the trace is a multiple of the scalar part."""
        used = 0
        for mask in value:
            used |= mask
        order = 2 ** ((used.bit_count() + 1) // 2)
        adjugate = {0: self.number(1)}
        power = value
        for k in range(1, order):
            shift = {0: power[0] * self.number(Fraction(-order, k))} if 0 in power else {}
            adjugate = self._tidy(blades.add(power, shift))
            power = self._tidy(self.metric.multiply(value, adjugate))
        return adjugate, power


def converted(gram: Sequence[Sequence[Rational]], number: Callable[[Rational], Any]) -> list[list[Any]]:
    """A Gram matrix in the ring, but for the entries that `Metric` handles as ints."""
    return [[int(x) if x in (0, 1, -1) else number(x) for x in row] for row in gram]


def components(
    expression: Multivector,
    values: Mapping[str, Mapping[int, object]],
    number: Callable[[Rational], object] = Fraction,
    *,
    gram: Sequence[Sequence[Rational]] | None = None,
    opaque: Callable[[Any], object] | None = None,
) -> Blades:
    """Evaluate an expression to {blade mask: coefficient}, given the same for each symbol by name.

    `number` brings an int or Fraction into the ring, and `opaque` a SymPy coefficient such as cos(t).
    Coefficients are never compared, so they may be arrays or nodes of a program. An expression of
    `Algebra()` needs a `gram` matrix.
    """
    gram = expression.algebra.gram if gram is None else gram
    if gram is None:
        raise AlgebraError("an expression of Algebra() has components only once a Gram matrix is given")
    known: dict[Term, Blades] = {}
    for term in walk(expression.term):
        if term.op == "symbol" and term.value.name in values:
            known[term] = dict(values[term.value.name])
        elif term.op == "sympy" and opaque:
            known[term] = {0: opaque(term.value)}
    return Evaluator(Metric.of(converted(gram, number)), len(gram), known, number)(expression.term)
