"""Expanded forms: sums of outer products of vectors, with rational functions of inner products in front."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from math import comb
from typing import Any

from flint import fmpq_mpoly

from ga.symbolic import blades, ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import Blades, KeptGrade, Metric
from ga.symbolic.fields import polynomials, rational
from ga.symbolic.grading import KEPT_GRADE, NEGATES
from ga.symbolic.meter import Meter
from ga.symbolic.ops import Inventory, Rational
from rewriting import Term


class Form:
    """(plain + dual * I) / below. The masks number the vectors of `ring`; `below` is None for 1."""

    __slots__ = ("below", "dual", "plain", "ring")

    def __init__(self, ring: Ring, plain: Blades, dual: Blades, below: fmpq_mpoly | None = None) -> None:
        self.ring, self.plain, self.dual, self.below = ring, plain, dual, below

    def __bool__(self) -> bool:
        return bool(self.plain or self.dual)

    @property
    def is_scalar(self) -> bool:
        return not self.dual and self.plain.keys() <= {0}

    @property
    def coefficients(self) -> list[fmpq_mpoly]:
        return [*self.plain.values(), *self.dual.values()]


def _terms(coefficient: Any) -> int:
    return len(coefficient) if type(coefficient) is fmpq_mpoly else 1


class OutOfVariables(Exception):
    """The ring was made with too few variables; the caller starts again with more."""


class Ring:
    """The arithmetic of the forms in one set of vectors.

    By default it works as if the dimension were unlimited until `truncate` is called, so that identities
    of every dimension come out as zero. When `compact`, blades past the dimension vanish at once, and
    dual(a^b^c) in three dimensions is a scalar of its own, a bracket: shorter, but with hidden relations.
    """

    def __init__(self, algebra: Algebra, inventory: Inventory, compact: bool, room: int, work: int) -> None:
        self.algebra, self.dimension, self.compact = algebra, algebra.dimension, compact
        self.basis = [vector.term for vector in algebra.basis] if inventory.uses_basis else []
        self.vectors = self.basis + inventory.of_kind("vector")
        self.index = {vector: i for i, vector in enumerate(self.vectors)}
        count = len(self.vectors)
        needed = len(inventory.symbols) + len(inventory.opaque) + count * (count + 1) // 2
        if compact and self.dimension:
            needed += comb(count, self.dimension)
        self._room = min(needed | 7, room)
        self.polynomials = polynomials(self._room)
        self.one = self.polynomials.constant(1)
        self._variables: dict[Term | tuple[Term, Term], fmpq_mpoly] = {}  # a pair is an inner product
        self._scalars: dict[int, Term] = {}
        self._products: dict[tuple[int, int], Any] = {}
        self.meter = Meter(work, self._room, _terms)
        self.metric = Metric(self._inner, spend=self.meter)
        self.metric.one = self.one

    @property
    def scalars(self) -> dict[int, Term]:
        """What each variable stands for."""
        for i, key in islice(enumerate(self._variables), len(self._scalars), None):
            self._scalars[i] = key if isinstance(key, Term) else Term("inner", *key)
        return self._scalars

    def variable(self, scalar: Term | tuple[Term, Term]) -> fmpq_mpoly:
        found = self._variables.get(scalar)
        if found is None:
            if len(self._variables) == self._room:
                raise OutOfVariables
            found = self._variables[scalar] = self.polynomials.gen(len(self._variables))
        return found

    def prescribe(self, first: Term, second: Term, value: Form) -> None:
        if value.is_scalar and value.below is None:
            i, j = self.index[first], self.index[second]
            self._products[i, j] = self._products[j, i] = value.plain.get(0, 0)

    def _inner(self, i: int, j: int) -> Any:
        found = self._products.get((i, j))
        if found is None:
            low, high = min(i, j), max(i, j)
            if high < len(self.basis):
                found = self._constant((self.algebra.gram or ())[i][j])
            else:
                found = self.variable((self.vectors[low], self.vectors[high]))
            self._products[i, j] = self._products[j, i] = found
        return found

    @staticmethod
    def _constant(value: Rational) -> Any:
        return value if type(value) is int else rational(value)

    def scalar(self, value: fmpq_mpoly) -> Form:
        return Form(self, {0: value} if value else {}, {})

    def leaf(self, term: Term) -> Form | None:
        """The form of a term without arguments; None for a blade or multivector symbol."""
        if term in self.index:
            return Form(self, {1 << self.index[term]: self.one}, {})
        if term.op == "number":
            return self.scalar(self.one * self._constant(term.value))
        if term.op == "pseudoscalar":
            return self.pseudoscalar(self.one)
        if term.op == "sympy" or (term.op == "symbol" and term.value.kind == "scalar"):
            return self.scalar(self.variable(term))
        return None

    def pseudoscalar(self, weight: fmpq_mpoly) -> Form:
        return (
            Form(self, {(1 << len(self.basis)) - 1: weight}, {})
            if self.basis
            else Form(self, {}, {0: weight})
        )

    def _finish(self, plain: Blades, dual: Blades, below: fmpq_mpoly | None) -> Form:
        form = Form(self, blades.nonzero(plain), dual and blades.nonzero(dual), below)
        if self.compact:
            form = self.truncate(form)
        return form if below is None else self._lowest_terms(form, below)

    def _lowest_terms(self, form: Form, below: fmpq_mpoly) -> Form:
        common = below
        for x in form.coefficients:
            self.meter({0: common}, {0: x})
            if (common := common.gcd(x)).is_one():
                break
        if (reduced := below / common).is_constant():
            common, reduced = below, None
        plain, dual = ({mask: x / common for mask, x in part.items()} for part in (form.plain, form.dual))
        return Form(self, plain, dual, reduced)

    def truncate(self, form: Form) -> Form:
        """Drop the blades with more vectors than the space has dimensions."""
        n = self.dimension
        if n is None or len(self.vectors) < n:
            return form
        plain = {mask: x for mask, x in form.plain.items() if mask.bit_count() <= n}
        dual = form.dual and {mask: x for mask, x in form.dual.items() if mask.bit_count() <= n}
        square = self._constant(self.algebra.pseudoscalar_square)
        if self.compact or not square:
            for mask in [mask for mask in dual if mask.bit_count() == n]:
                weight = dual.pop(mask) * square
                if square:
                    bracket = self.variable(Term("dual", self.blade(mask), value=n))
                    plain = blades.nonzero(blades.add(plain, {0: weight * bracket}))
        if len(plain) == len(form.plain) and len(dual) == len(form.dual):
            return form
        return Form(self, plain, dual, form.below if plain or dual else None)

    def blade(self, mask: int) -> Term:
        return ops.outer(*(self.vectors[i] for i in blades.bits(mask)))

    def add(self, *forms: Form) -> Form:
        below = None
        for own in (form.below for form in forms if form.below is not None):
            self.meter({0: own}, {0: self.one if below is None else below})
            below = own if below is None else below * (own / own.gcd(below))
        if below is not None:
            forms = tuple(self._scale(f, below if f.below is None else below / f.below) for f in forms)
        return self._finish(
            blades.add(*[f.plain for f in forms]), blades.add(*[f.dual for f in forms]), below
        )

    def _scale(self, form: Form, factor: Any) -> Form:
        if type(factor) is fmpq_mpoly:
            self.meter(dict(enumerate(form.coefficients)), {0: factor})
        dual = form.dual and blades.scale(form.dual, factor)
        return Form(self, blades.scale(form.plain, factor), dual, form.below)

    def scale(self, form: Form, factor: Rational) -> Form:
        return self._scale(form, self._constant(factor))

    def multiply(self, left: Form, right: Form, kept: KeptGrade | None = None) -> Form:
        below = left.below if right.below is None else right.below
        if left.below is not None and right.below is not None:
            self.meter({0: left.below}, {0: right.below})
            below = left.below * right.below
        multiply, n = self.metric.multiply, self.dimension or 0
        plain = multiply(left.plain, right.plain, kept) if left.plain and right.plain else {}
        dual: Blades = {}
        if right.dual:
            dual = multiply(left.plain, right.dual, kept and (lambda r, s: n - kept(r, n - s)))
        if left.dual:
            # In an even dimension the pseudoscalar anticommutes with vectors.
            passed = right if n % 2 else self._negate(right, NEGATES["involute"], NEGATES["involute"])
            dual = blades.add(
                dual, multiply(left.dual, passed.plain, kept and (lambda r, s: n - kept(n - r, s)))
            )
            twice = multiply(left.dual, passed.dual, kept and (lambda r, s: kept(n - r, n - s)))
            plain = blades.add(plain, blades.scale(twice, self._constant(self.algebra.pseudoscalar_square)))
        return self._finish(plain, dual, below)

    def _negate(self, form: Form, plain: Callable[[int], int], dual: Callable[[int], int]) -> Form:
        return Form(self, blades.negate(form.plain, plain), blades.negate(form.dual, dual), form.below)

    def negate(self, form: Form, where: Callable[[int], int]) -> Form:
        """Negate the grades where `where` holds."""
        return self._negate(form, where, lambda r: where((self.dimension or 0) - r))

    def grade(self, form: Form, k: int) -> Form:
        plain = {mask: x for mask, x in form.plain.items() if mask.bit_count() == k}
        dual = {mask: x for mask, x in form.dual.items() if mask.bit_count() + k == self.dimension}
        return self._finish(plain, dual, form.below)

    def dual(self, form: Form) -> Form:
        inverse = self.pseudoscalar(self.one / self._constant(self.algebra.pseudoscalar_square))
        return self.multiply(form, inverse, KEPT_GRADE["left"] if self.basis else None)

    def inverse(self, form: Form) -> Form | None:
        """Multiply by conjugates until a scalar is left; None if that does not happen.

        Each conjugate is the image under an (anti)automorphism, so it is invertible whenever `form` is.
        """
        form, cofactor = self.truncate(form), self.scalar(self.one)
        conjugations = (NEGATES["reverse"], lambda r: (r + 1) & 2, NEGATES["involute"])
        for _ in range(3):
            if form.is_scalar:
                break
            images = [self.negate(form, where) for where in conjugations]
            tried = []
            for image in images:
                tried.append((self.truncate(self.multiply(form, image)), image))
                if tried[-1][0].is_scalar:
                    break
            product, image = min(tried, key=lambda pair: (not pair[0].is_scalar, len(pair[0].coefficients)))
            if not product.is_scalar and len(product.coefficients) >= len(form.coefficients):
                return None
            form, cofactor = product, self.multiply(cofactor, image)
        if not form or not form.is_scalar:
            return None
        return self.multiply(cofactor, Form(self, {0: form.below or self.one}, {}, form.plain[0]))
