"""Forms, the one way in which coordinate-free expressions are held, and their arithmetic.

A form is a sum of outer products of vectors, some of them times the pseudoscalar I, with polynomials in
inner products and brackets as coefficients, over one denominator. No vector is referred to a basis, and
the vectors need not be independent. A quarter turn in the plane is the part a·I, and a cross product in
space is the part -(a∧b)·I. Every denominator is a factor of something that the expression itself divides
by, so a result holds wherever the expression has a value, and not only in general position.

Reference: Yang, Zhang and Feng, "A Clifford Algebraic Method for Geometric Reasoning".
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, reduce
from math import inf

from flint import fmpq, fmpq_mpoly

from ga.symbolic import blades, ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import KeptGrade, Metric
from ga.symbolic.errors import NotInvertibleError
from ga.symbolic.fields import rational
from ga.symbolic.grading import KEPT_GRADE, NEGATES
from ga.symbolic.invariants import BRACKET, DOT, SCALAR, Invariants
from ga.symbolic.meter import Meter
from ga.symbolic.ops import Rational
from rewriting import Term

Parts = dict[int, fmpq_mpoly]  # the coefficient of each outer product, by the mask of its vectors
Unit = tuple[int, bool]  # an outer product by its mask, and whether it is times I
_CONJUGATIONS: tuple[Callable[[int], int], ...] = (
    NEGATES["reverse"],
    lambda r: (r + 1) & 2,
    NEGATES["involute"],
)


class Form:
    """(plain + dual * I) / below. The masks number the vectors of `ring`; `below` is None for 1."""

    __slots__ = ("below", "dual", "plain", "ring")

    def __init__(self, ring: Ring, plain: Parts, dual: Parts, below: fmpq_mpoly | None = None) -> None:
        self.ring = ring
        self.plain = plain
        self.dual = dual
        self.below = below

    def __bool__(self) -> bool:
        return bool(self.plain or self.dual)

    def __neg__(self) -> Form:
        return self.mapped(fmpq_mpoly.__neg__)

    @property
    def is_scalar(self) -> bool:
        return not self.dual and self.plain.keys() <= {0}

    @property
    def is_constant(self) -> bool:
        return self.below is None and all(x.is_constant() for x in self.coefficients)

    @property
    def coefficients(self) -> list[fmpq_mpoly]:
        return [*self.plain.values(), *self.dual.values()]

    @property
    def denominator(self) -> fmpq_mpoly:
        return self.ring.one if self.below is None else self.below

    @property
    def units(self) -> list[tuple[Unit, fmpq_mpoly]]:
        """Each part with its coefficient."""
        units = [((mask, False), x) for mask, x in self.plain.items()]
        return units + [((mask, True), x) for mask, x in self.dual.items()]

    @property
    def size(self) -> int:
        """The terms in all its polynomials."""
        size = 1 if self.below is None else len(self.below)
        for x in self.plain.values():
            size += len(x)
        for x in self.dual.values():
            size += len(x)
        return size

    @property
    def degree(self) -> int:
        return max(map(fmpq_mpoly.total_degree, (self.denominator, *self.coefficients)))

    def equals(self, other: Form) -> bool:
        """Whether the two are written alike."""
        return self.plain == other.plain and self.dual == other.dual and self.denominator == other.denominator

    def mapped(self, change: Callable[[fmpq_mpoly], fmpq_mpoly]) -> Form:
        """The form with each coefficient changed, over the same denominator."""
        plain = {mask: change(x) for mask, x in self.plain.items()}
        dual = {mask: change(x) for mask, x in self.dual.items()}
        return Form(self.ring, plain, dual, self.below)


class Ring:
    """The arithmetic of the forms in one list of vectors, which starts with the basis if that is used.

    When `compact`, blades past the dimension vanish at once, and the dual of an outer product of as many
    vectors as dimensions is a scalar of its own, a bracket. Otherwise the ring works as if the dimension
    were unlimited until `truncate` is called, so that identities of every dimension come out as zero.
    """

    def __init__(
        self, algebra: Algebra, invariants: Invariants, vectors: Sequence[Term], meter: Meter, compact: bool
    ) -> None:
        self.algebra = algebra
        self.dimension = algebra.dimension
        self.invariants = invariants
        self.meter = meter
        self.compact = compact
        self.vectors = vectors
        self.basis = [vector for vector in vectors if vector.op == "basis"]
        self.index = {vector: i for i, vector in enumerate(vectors)}
        self.symbols: dict[Term, int] = {}  # the number of each scalar that is a variable
        self.prescribed: dict[tuple[int, int], Form] = {}  # inner products that assumptions fix
        self.one = invariants.one
        self.metric = Metric(self._inner_product, spend=meter)
        self.metric.one = self.one
        self._scalars: list[Term] = []

    # Leaves

    @property
    def scalars(self) -> list[Term]:
        """The term that each variable in use stands for."""
        symbols = list(self.symbols)
        for kind, indices in self.invariants.atoms[len(self._scalars) :]:
            if kind == DOT:
                self._scalars.append(Term("inner", *(self.vectors[i] for i in indices)))
            elif kind == BRACKET:
                blade = ops.outer(*(self.vectors[i] for i in indices))
                self._scalars.append(Term("dual", blade, value=self.dimension))
            elif indices[0] < len(symbols):
                self._scalars.append(symbols[indices[0]])
        return self._scalars

    def scalar(self, value: fmpq_mpoly) -> Form:
        return Form(self, {0: value} if value else {}, {})

    def number(self, value: Rational) -> Form:
        return self.scalar(self.one * _constant(value))

    def symbol(self, term: Term) -> Form:
        """A scalar that is a variable of its own."""
        number = self.symbols.setdefault(term, len(self.symbols))
        return self.scalar(self.invariants.variable((SCALAR, (number,))))

    def vector(self, index: int) -> Form:
        return Form(self, {1 << index: self.one}, {})

    def pseudoscalar(self, weight: fmpq_mpoly) -> Form:
        if self.basis:
            return Form(self, {(1 << len(self.basis)) - 1: weight}, {})
        return Form(self, {}, {0: weight})

    def blade(self, mask: int) -> Term:
        return ops.outer(*(self.vectors[i] for i in blades.bits(mask)))

    def prescribe(self, first: Term, second: Term, value: Form) -> None:
        """Use this value for the inner product of two vectors, if it is a polynomial."""
        if value.is_scalar and value.below is None:
            i, j = sorted((self.index[first], self.index[second]))
            self.prescribed[i, j] = value

    def _inner_product(self, i: int, j: int) -> fmpq_mpoly | fmpq | int:
        if i > j:
            i, j = j, i
        if (i, j) in self.prescribed:
            return self.prescribed[i, j].plain.get(0, 0)
        if j < len(self.basis):
            return _constant((self.algebra.gram or ())[i][j])
        return self.invariants.variable((DOT, (i, j)))

    # Sums and multiples

    def quotient(self, plain: Parts, dual: Parts, below: fmpq_mpoly | None) -> Form:
        """The form in lowest terms, with a monic denominator and no part that is zero."""
        form = Form(self, blades.nonzero(plain), dual and blades.nonzero(dual))
        if below is None or below.is_one():
            return form
        if not below:
            raise NotInvertibleError("a divisor is zero")
        common = below
        for x in form.coefficients:
            if common.is_constant():
                break
            self.meter.divisor(common, x)
            common = common.gcd(x)
        common *= below.leading_coefficient() / common.leading_coefficient()
        if not common.is_one():
            form = form.mapped(lambda x: x / common)
            below /= common
        form.below = None if below.is_one() else below
        return form

    def add(self, *forms: Form) -> Form:
        if any(form.below is not None for form in forms):
            return reduce(self._add_fractions, forms)
        plain = blades.add(*[form.plain for form in forms])
        return self.quotient(plain, blades.add(*[form.dual for form in forms]), None)

    def _add_fractions(self, x: Form, y: Form) -> Form:
        if not x or not y:
            return x or y
        below, other = x.denominator, y.denominator
        if below != other:
            self.meter.divisor(below, other)
            common = below.gcd(other)
            left, right = other / common, below / common
            self.meter.terms(x.size * len(left) + y.size * len(right))
            x, y = x.mapped(left.__mul__), y.mapped(right.__mul__)
            below *= left
        return self.quotient(blades.add(x.plain, y.plain), blades.add(x.dual, y.dual), below)

    def scale(self, form: Form, factor: Rational) -> Form:
        """The form times a number that is not zero."""
        constant = _constant(factor)
        dual = form.dual and blades.scale(form.dual, constant)
        return Form(self, blades.scale(form.plain, constant), dual, form.below)

    def multiple(self, factor: Form, form: Form) -> Form:
        """A scalar times any form."""
        if not factor:
            return factor
        self.meter.terms(factor.size * form.size)
        times = factor.plain[0]
        dual = form.dual and blades.scale(form.dual, times)
        return self.quotient(blades.scale(form.plain, times), dual, _product(factor.below, form.below))

    def reciprocal(self, scalar: Form) -> Form:
        """One over a scalar. Raises `NotInvertibleError` for zero."""
        return self.quotient({0: scalar.denominator}, {}, scalar.plain.get(0, self.invariants.zero))

    # Products of any grades

    def multiply(self, left: Form, right: Form, kept: KeptGrade | None = None) -> Form:
        """The geometric product, or of each pair of parts only the grade that `kept` names."""
        if left.below is not None and right.below is not None:
            self.meter.terms(len(left.below) * len(right.below))
        multiply, n = self.metric.multiply, self.dimension or 0
        plain = multiply(left.plain, right.plain, kept) if left.plain and right.plain else {}
        dual: Parts = {}
        if right.dual:
            dual = multiply(left.plain, right.dual, kept and (lambda r, s: n - kept(r, n - s)))
        if left.dual:
            # In an even dimension the pseudoscalar anticommutes with vectors.
            passed = right if n % 2 else self._negate(right, NEGATES["involute"], NEGATES["involute"])
            once = multiply(left.dual, passed.plain, kept and (lambda r, s: n - kept(n - r, s)))
            twice = multiply(left.dual, passed.dual, kept and (lambda r, s: kept(n - r, n - s)))
            dual = blades.add(dual, once)
            plain = blades.add(plain, blades.scale(twice, _constant(self.algebra.pseudoscalar_square)))
        return self._finish(plain, dual, _product(left.below, right.below))

    def _finish(self, plain: Parts, dual: Parts, below: fmpq_mpoly | None) -> Form:
        if not self.compact:
            return self.quotient(plain, dual, below)
        form = self.truncate(Form(self, plain, dual))
        return self.quotient(form.plain, form.dual, below)

    def truncate(self, form: Form) -> Form:
        """Drop the blades with more vectors than the space has dimensions, and name the brackets."""
        n = self.dimension
        if n is None or len(self.vectors) < n:
            return form
        plain = {mask: x for mask, x in form.plain.items() if mask.bit_count() <= n}
        dual = form.dual and {mask: x for mask, x in form.dual.items() if mask.bit_count() <= n}
        square = _constant(self.algebra.pseudoscalar_square)
        if self.compact or not square:
            for mask in [mask for mask in dual if mask.bit_count() == n]:
                weight = dual.pop(mask) * square
                if weight:
                    bracket = self.invariants.bracket(*blades.bits(mask))
                    plain = blades.nonzero(blades.add(plain, {0: weight * bracket}))
        if len(plain) == len(form.plain) and len(dual) == len(form.dual):
            return form
        return Form(self, plain, dual, form.below if plain or dual else None)

    def _negate(self, form: Form, plain: Callable[[int], int], dual: Callable[[int], int]) -> Form:
        return Form(self, blades.negate(form.plain, plain), blades.negate(form.dual, dual), form.below)

    def negate(self, form: Form, where: Callable[[int], int]) -> Form:
        """Negate the grades where `where` holds."""
        return self._negate(form, where, lambda r: where((self.dimension or 0) - r))

    def grades(self, form: Form) -> list[int]:
        """The grades of its parts, in rising order."""
        n = self.dimension or 0
        return sorted(
            {mask.bit_count() for mask in form.plain} | {n - mask.bit_count() for mask in form.dual}
        )

    def grade(self, form: Form, k: int) -> Form:
        plain = {mask: x for mask, x in form.plain.items() if mask.bit_count() == k}
        dual = {mask: x for mask, x in form.dual.items() if mask.bit_count() + k == self.dimension}
        return self._finish(plain, dual, form.below)

    def dual(self, form: Form) -> Form:
        """The form over the pseudoscalar."""
        weight = 1 / rational(self.algebra.pseudoscalar_square)
        if self.basis:
            return self.multiply(form, self.pseudoscalar(self.one * weight), KEPT_GRADE["left"])
        return self._finish(form.dual, blades.scale(form.plain, weight), form.below)

    def inverse(self, form: Form) -> Form | None:
        """Multiply by conjugates until a scalar is left; None if that does not happen.

        Each conjugate is the image under an (anti)automorphism, so it is invertible whenever `form` is.
        """
        form = self.truncate(form)
        cofactor = self.scalar(self.one)
        for _ in _CONJUGATIONS:
            if form.is_scalar:
                break
            product, image = self._times_best_conjugate(form)
            if not product.is_scalar and len(product.coefficients) >= len(form.coefficients):
                return None
            form = product
            cofactor = self.multiply(cofactor, image)
        if not form or not form.is_scalar:
            return None
        return self.multiple(self.reciprocal(form), cofactor)

    def _times_best_conjugate(self, form: Form) -> tuple[Form, Form]:
        """The product with the conjugate that leaves a scalar or the fewest parts, and that conjugate."""
        tried = []
        for where in _CONJUGATIONS:
            image = self.negate(form, where)
            product = self.truncate(self.multiply(form, image))
            if product.is_scalar:
                return product, image
            tried.append((product, image))
        return min(tried, key=lambda pair: len(pair[0].coefficients))

    # Products of vectors in a compact ring of two or three dimensions, with no basis. Geometry does little
    # else, so the product of each pair of parts is worked out once, by `multiply`, and remembered.

    @cached_property
    def _table(self) -> _Table:
        return _shared_table(self.algebra, self.invariants)

    def turn(self, v: Form) -> Form:
        """A plane vector times I."""
        return Form(self, blades.scale(v.dual, _constant(self.algebra.pseudoscalar_square)), v.plain, v.below)

    def inner(self, u: Form, v: Form) -> Form:
        self.meter.terms(u.size * v.size)
        table, right = self._table, v.units
        total = self.invariants.zero
        for a, x in u.units:
            row = self.invariants.zero
            for b, y in right:
                row += y * table.inner(a, b)
            total += x * row
        return self.quotient({0: total}, {}, _product(u.below, v.below))

    def cross(self, u: Form, v: Form) -> Form:
        self.meter.terms(u.size * v.size)
        products = [(self._table.cross(a, b), x * y) for a, x in u.units for b, y in v.units]
        plain = blades.add(*[blades.scale(form.plain, weight) for form, weight in products])
        dual = blades.add(*[blades.scale(form.dual, weight) for form, weight in products])
        return self.quotient(plain, dual, _product(u.below, v.below))

    def bracket(self, u: Form, v: Form, w: Form | None = None) -> Form:
        """The signed area of two vectors in the Euclidean plane, or the volume of three in space."""
        if w is None:
            return self.inner(self.turn(u), v)
        return self.inner(self.cross(u, v), w)


class _Table:
    """The products of the parts of vectors, shared by every ring that has these invariants."""

    def __init__(self, algebra: Algebra, invariants: Invariants) -> None:
        assert invariants.relations is not None
        vectors = [ops.vector(f"v{k}") for k in range(invariants.relations.vectors)]
        self._ring = Ring(algebra, invariants, vectors, Meter(inf), compact=True)
        self._inner: dict[tuple[Unit, Unit], fmpq_mpoly] = {}
        self._cross: dict[tuple[Unit, Unit], Form] = {}

    def _form(self, unit: Unit) -> Form:
        mask, times_pseudoscalar = unit
        part = {mask: self._ring.one}
        return Form(self._ring, {}, part) if times_pseudoscalar else Form(self._ring, part, {})

    def inner(self, a: Unit, b: Unit) -> fmpq_mpoly:
        found = self._inner.get((a, b))
        if found is None:
            product = self._ring.multiply(self._form(a), self._form(b), KEPT_GRADE["inner"])
            found = self._inner[a, b] = product.plain.get(0, self._ring.invariants.zero)
        return found

    def cross(self, a: Unit, b: Unit) -> Form:
        if (a, b) not in self._cross:
            ring = self._ring
            mask, times_pseudoscalar = b
            if times_pseudoscalar:
                # u × (x∧y)I = (u·x)y - (u·y)x, which leaves no cross product even if u is one.
                x, y = (1 << i for i in blades.bits(mask))
                parts = {y: self.inner(a, (x, False)), x: -self.inner(a, (y, False))}
                self._cross[a, b] = ring.quotient(parts, {}, None)
            else:
                self._cross[a, b] = ring.dual(
                    ring.multiply(self._form(a), self._form(b), KEPT_GRADE["outer"])
                )
        return self._cross[a, b]


_shared_table = lru_cache(maxsize=64)(_Table)


def _constant(value: Rational) -> int | fmpq:
    """Whole numbers stay ints, which `Metric` multiplies by for nothing."""
    return value if type(value) is int else rational(value)


def _product(left: fmpq_mpoly | None, right: fmpq_mpoly | None) -> fmpq_mpoly | None:
    """The product of two denominators."""
    if left is None:
        return right
    return left if right is None else left * right
