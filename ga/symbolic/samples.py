"""Exact random values for the symbols: counterexamples, and witnesses that an expression has a meaning.

A sample places the symbols at seeded rational numbers, with square roots where assumptions need them, so a
value that is not zero there is certain. Coefficients such as cos(t) are enclosed in balls instead.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache, cached_property
from itertools import islice
from weakref import WeakKeyDictionary

from flint import arb, ctx

from ga import symbolic
from ga.coefficients import FieldElement
from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import Blades, Metric, bits
from ga.symbolic.components import Evaluator, converted
from ga.symbolic.errors import AlgebraError, LimitError, NotInvertibleError
from ga.symbolic.fields import RATIONALS, RandomNumbers, Surd, rational
from ga.symbolic.grading import is_versor
from ga.symbolic.meter import Meter
from ga.symbolic.multivector import Multivector
from ga.symbolic.opaque import admits, enclose
from ga.symbolic.ops import Inventory
from ga.symbolic.placement import OwnFrame, Placement, can_align, vector_count
from ga.symbolic.printing import show
from ga.symbolic.quadrics import Unsatisfiable
from rewriting import Term

ATTEMPTS = 60
WORK = 40_000_000
PRECISION = 256  # bits, for coefficients such as cos(t)
# (spread, unit) of the draws. Small whole numbers read best; the others reach narrow or distant regions.
_DRAWS = ((3, 1), (9, 1), (5, 1), (9, 10), (1000, 1), (30, 7), (100, 1000))


class Sample:
    """Real values for all the symbols, meeting their assumptions exactly."""

    def __init__(self, placement: Placement, inventory: Inventory) -> None:
        self.placement = placement
        self.inventory = inventory

    @cached_property
    def algebra(self) -> Algebra:
        placed = self.placement
        if not isinstance(placed, OwnFrame):
            return placed.algebra
        axes = range(placed.dimension)
        return Algebra(gram=[[placed.metric.inner(i, j) for j in axes] for i in axes])

    def exact(self, symbol: Term) -> Blades:
        return self.placement.values[symbol]

    def value(self, term: Term) -> Blades:
        """The components that are certainly not zero. Raises ZeroDivisionError where there is no value."""
        if not self.inventory.opaque:
            return self.placement.evaluate(term)
        with ctx.workprec(PRECISION):
            balls = self._enclosures(term)
        if not all(ball.is_finite() for ball in balls.values()):
            raise ZeroDivisionError("the expression has no real value here")
        return {mask: ball for mask, ball in balls.items() if not ball.contains(0)}

    @cached_property
    def _enclosures(self) -> Evaluator:
        def ball(value: ops.Rational) -> arb:
            return arb(rational(value))

        values = {s: {mask: _ball(x) for mask, x in self.exact(s).items()} for s in self.inventory.symbols}
        scalars = {s.value.name: values[s].get(0, arb(0)) for s in self.inventory.of_kind("scalar")}
        values.update((term, {0: enclose(term.value, scalars)}) for term in self.inventory.opaque)
        metric = Metric.of(converted(self.algebra.gram or (), ball), self.placement.metric.spend)
        return Evaluator(metric, self.placement.dimension, values, ball)


def _ball(x: FieldElement) -> arb:
    if isinstance(x, Surd):
        return _ball(x.a) + _ball(x.b) * _ball(x.d).sqrt()
    assert isinstance(x, RATIONALS)
    return arb(x)


@cache
def _euclidean(dimension: int) -> Algebra:
    return Algebra(dimension)


def _place(algebra: Algebra, inventory: Inventory, attempt: int, seed: int, meter: Meter) -> Placement:
    field = RandomNumbers(seed * ATTEMPTS + attempt, *_DRAWS[attempt % len(_DRAWS)])
    if algebra.dimension is None:
        # Low Euclidean dimensions give the plainest examples; the vectors' own frame gives all the others.
        general = inventory.of_kind("multivector")
        most = 6 if any(term.value.grades is None for term in general) else 12
        count = vector_count(inventory)
        spare = min(attempt // 4 + 2, most) if general else 0
        if attempt % 5 == 4:
            return OwnFrame(inventory, field, meter, max(0, spare - count))
        if attempt < 2:
            dimension = attempt + 2
        elif attempt == 2 and count > 8:
            dimension = max((count + 1) // 2, spare)
        else:
            dimension = max(count, spare, 2)
        algebra = _euclidean(min(dimension, 64))
    return Placement(algebra, inventory, field, meter, can_align(algebra, inventory))


def samples(algebra: Algebra, inventory: Inventory, seed: int = 0) -> Iterator[Sample]:
    """A fixed sequence of samples. They share one budget, and raise `LimitError` when it is spent."""
    meter = Meter(WORK)
    restricted = [term for term in inventory.symbols if term.value.sympy is not None]
    found = False
    for attempt in range(ATTEMPTS):
        try:
            placement = _place(algebra, inventory, attempt, seed, meter)
        except (Unsatisfiable, ZeroDivisionError):
            continue
        if placement.dependent and (found or attempt < ATTEMPTS // 3):
            continue  # a special position, unless the assumptions allow no other
        found |= not placement.dependent
        if all(admits(term.value.sympy, placement.values[term][0]) for term in restricted):
            yield Sample(placement, inventory)


class Counterexample:
    """Values of the symbols, in a concrete algebra, at which an expression is not zero."""

    def __init__(self, sample: Sample, value: Blades) -> None:
        self._sample = sample
        self._value = value

    @property
    def algebra(self) -> Algebra:
        """The algebra, with a basis, in which the values lie."""
        return self._sample.algebra

    @cached_property
    def values(self) -> Mapping[str, Multivector]:
        """The exact value of each symbol, by name; `expression.subs(values)` accepts it."""
        return {s.value.name: self._element(self._sample.exact(s)) for s in self._sample.inventory.symbols}

    @property
    def value(self) -> Multivector:
        """The expression's value there. It is rounded if a coefficient is one such as cos(t)."""
        return self._element(self._value)

    def floats(self, name: str) -> dict[int, float]:
        """A symbol's components, rounded, by blade mask."""
        symbol = next(s for s in self._sample.inventory.symbols if s.value.name == name)
        with ctx.workprec(PRECISION):
            return {mask: float(_ball(x)) for mask, x in self._sample.exact(symbol).items()}

    def _element(self, blades: Blades) -> Multivector:
        basis = [vector.term for vector in self.algebra.basis]
        masks = sorted(blades, key=lambda mask: (mask.bit_count(), bits(mask)))
        terms = (ops.mul(_term(blades[m]), ops.outer(*(basis[i] for i in bits(m)))) for m in masks)
        return Multivector(self.algebra, ops.add(*terms))

    def _text(self, symbol: Term) -> str:
        if symbol.value.kind != "vector":
            return str(self.values[symbol.value.name])
        exact = self._sample.exact(symbol)
        coordinates = (self._element({0: exact.get(1 << i, 0)}) for i in range(self.algebra.dimension or 0))
        return f"({', '.join(map(str, coordinates))})"

    def __str__(self) -> str:
        shown = [f"{s.value.name} = {self._text(s)}" for s in self._sample.inventory.symbols]
        place = f" with {', '.join(shown)}" if shown else ""
        return f"in {self.algebra}{place}, the value is {self.value}"

    __repr__ = __str__


def _term(x: FieldElement | arb) -> Term:
    if isinstance(x, arb):
        return ops.number(Fraction(x.str(8, radius=False, more=True)))
    if not isinstance(x, Surd):
        assert isinstance(x, RATIONALS)
        return ops.number(Fraction(int(x.numerator), int(x.denominator)))
    root = symbolic.call("sqrt", [Multivector(Algebra(), _term(x.d))]).term
    return ops.add(_term(x.a), ops.mul(_term(x.b), root))


def find_counterexample(candidates: Iterator[Sample], term: Term, count: int) -> Counterexample | None:
    try:
        for sample in islice(candidates, count):
            try:
                if value := sample.value(term):
                    return Counterexample(sample, value)
            except ZeroDivisionError:
                continue
    except LimitError:
        pass
    return None


_invertible: WeakKeyDictionary[Term, Algebra] = WeakKeyDictionary()


def _has_value(sample: Sample, *terms: Term) -> bool:
    try:
        for term in terms:
            sample.value(term)
    except ZeroDivisionError:
        return False
    return True


def has_meaning(algebra: Algebra, inventory: Inventory) -> bool:
    """Whether some real values give every inverse a value. Without that, cancelling proves nothing."""
    if all(_invertible.get(term) == algebra for term in inventory.inverses):
        return True
    try:
        return any(_has_value(sample, *inventory.inverses) for sample in samples(algebra, inventory))
    except LimitError:
        return False


def require_inverse(algebra: Algebra, inverse: Term) -> None:
    """Refuse an inverse that fails at every sample. One that cannot be tried is left to `has_meaning`."""
    operand = inverse.args[0]
    if _invertible.get(inverse) == algebra:
        return
    failed = 0
    always_zero = True
    try:
        for sample in samples(algebra, Inventory([operand])):
            if _has_value(sample, inverse):
                _invertible[inverse] = algebra
                return
            if _has_value(sample, operand):
                failed += 1
                always_zero = always_zero and not sample.value(operand)
                if failed == 20:
                    break
    except LimitError:
        return
    if not failed:
        return
    if always_zero:
        cause = "zero"
    elif is_versor(operand, algebra.dimension):
        cause = "null: its square is zero"
    else:
        cause = "a divisor of zero"
    text = show(operand)
    if len(text) >= 200:
        text = text[:200] + "..."
    raise NotInvertibleError(f"cannot invert {text}: it is {cause}")


def is_realized(algebra: Algebra, inventory: Inventory) -> bool:
    """Whether real values were found that meet the assumptions."""
    try:
        return any(samples(algebra, inventory))
    except LimitError:
        return False


def require_satisfiable(algebra: Algebra, symbols: list[Term]) -> None:
    """Refuse assumptions that fix a figure which no real vectors form."""
    inventory = Inventory(symbols)
    try:
        if algebra.dimension is None or any(samples(algebra, inventory)):
            return
    except LimitError:
        return
    # With parameters left free, the samples may merely have missed the values that work.
    vectors = [term.value for term in inventory.of_kind("vector")]
    numeric = all(t.op in ("number", "basis") or t.value in vectors for v in vectors for t in v.mentions)
    fixed_products = sum(len(v.inner) for v in vectors) + sum(v.square is not None for v in vectors)
    rigid = fixed_products >= len(vectors) * (len(vectors) + 1) // 2
    homogeneous = all(t is ops.ZERO or t.op != "number" for v in vectors for t in v.mentions)
    p, q, _ = algebra.signature or (0, 0, 0)
    squares = [v.square.value for v in vectors if v.square is not None and v.square.op == "number"]
    wrong_sign = any((x > 0 and not p) or (x < 0 and not q) for x in squares)
    no_null = 0 in squares and algebra.dimension in (p, q)
    if wrong_sign or no_null or (numeric and (rigid or homogeneous)):
        names = ", ".join(term.value.name for term in symbols)
        cause = ": only the zero vector is null when the metric is definite" if no_null else ""
        raise AlgebraError(f"no real non-zero vectors in {algebra} meet the assumptions on {names}{cause}")
