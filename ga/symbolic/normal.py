"""The normal form: a form with the identities of its dimension, and the values that are known, applied.

Arithmetic on forms takes inner products, brackets and roots to be independent. Two things then remain. The
laws among brackets are read from `laws` as polynomials, and straighten each coefficient. A root or a radius
has a known square, which replaces that square wherever it occurs. A root enters only through its square,
so every result holds for both of its signs. Both `ga.is_zero` and the `rewriting` method end here.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from flint import fmpq_mpoly

from ga.symbolic import laws
from ga.symbolic.algebra import Algebra
from ga.symbolic.equations import Equation
from ga.symbolic.expansion import Expansion, expanding
from ga.symbolic.fields import rational
from ga.symbolic.forms import Form, Ring
from ga.symbolic.invariants import (
    BRACKET,
    DOT,
    SCALAR,
    Identity,
    Invariants,
    Relations,
    Variable,
    factored_size,
    related,
)
from ga.symbolic.ops import Inventory, Rational
from rewriting import Term

ASSUMPTION = "assumption"


def invariants(algebra: Algebra, vectors: int, scalars: int, complete: bool) -> Invariants:
    """The invariants of so many vectors, with their identities, in a non-degenerate plane or space."""
    assert algebra.dimension is not None
    identities = _identities(algebra.dimension, -algebra.pseudoscalar_square)
    # Rounding the scalars up lets more expressions share one ring, and what it remembers.
    return related(Relations(algebra.dimension, vectors, identities, complete), scalars // 4 * 4 + 4)


@cache
def _identities(n: int, determinant: Rational) -> tuple[Identity, ...]:
    found = [_read(laws.gram(n), n, determinant), _read(laws.cramer(n), n + 1, determinant)]
    if n == 3:  # in the plane's order of terms, completion finds this one when it is needed
        found.append(_read(laws.dependence(n), n + 1, determinant))
    return tuple(found)


def _read(law: Equation, rows: int, determinant: Rational) -> Identity:
    """A Euclidean law as a polynomial. In another metric, two brackets bring in its determinant."""
    difference = (law.left - law.right).term

    def job(expansion: Expansion) -> Identity:
        form, atoms = expansion.form(difference), expansion.ring.invariants.atoms
        assert form is not None
        terms = []
        for powers, coefficient in form.plain[0].terms():
            factors = tuple(atoms[k] for k, power in enumerate(powers) for _ in range(power))
            brackets = sum(kind == BRACKET for kind, _ in factors)
            terms.append((coefficient * rational(determinant) ** (brackets // 2), factors))
        return Identity(law.name, rows, len(expansion.ring.vectors) - rows, tuple(terms))

    return expanding(law.left.algebra, Inventory([difference]), True, job)


def laws_of_inner(u: Form, v: Form) -> set[str]:
    """The laws by which `Ring.inner` expands the inner product of these vectors."""
    used = {laws.EXPAND_INNER} if len(u.coefficients) * len(v.coefficients) > 1 else set()
    plane = u.ring.dimension == 2
    if u.dual and v.dual:
        used.add(laws.INNER_OF_TURNS if plane else laws.INNER_OF_CROSSES)
    if plane and _mixed(u, v):
        used.add(laws.INNER_WITH_TURN)
    return used


def laws_of_outer(u: Form, v: Form) -> set[str]:
    """The laws that expand the bracket of two plane vectors, or the cross product of two in space."""
    used = {laws.EXPAND_OUTER} if len(u.coefficients) * len(v.coefficients) > 1 else set()
    plane = u.ring.dimension == 2
    if u.dual and v.dual:
        used.add(laws.OUTER_OF_TURNS if plane else laws.DOUBLE_CROSS)
    if _mixed(u, v):
        used.add(laws.OUTER_WITH_TURN if plane else laws.DOUBLE_CROSS)
    return used


def _mixed(u: Form, v: Form) -> bool:
    """Whether a plain vector of one meets a quarter turn or cross product of the other."""
    return bool((u.plain and v.dual) or (u.dual and v.plain))


class _Known(NamedTuple):
    """By this law, this power of the variable at this position has this value."""

    position: int
    power: int
    value: Form
    law: str


class Normalizer:
    """Brings the forms of a compact ring, whose invariants come from `invariants`, to normal form.

    Where a method takes `used`, it adds the names of the laws that it applies.
    """

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._known: list[_Known] = []
        for pair, value in ring.prescribed.items():
            self.fix_inner_product(*pair, value, ASSUMPTION)

    def _know(self, atom: Variable, power: int, value: Form, law: str) -> None:
        self._known.append(_Known(self.ring.invariants.index[atom], power, value, law))

    def fix_inner_product(self, j: int, k: int, value: Form, law: str) -> None:
        """Give the inner product of vectors j ≤ k a value in what came before the later of them."""
        self._know((DOT, (j, k)), 1, value, law)

    def radius(self, k: int, square: Form) -> Form:
        """Vector k, of which only the square is known."""
        self.fix_inner_product(k, k, square, laws.RADIUS_SQUARED)
        return self.ring.vector(k)

    def root(self, term: Term, square: Form) -> Form:
        """A new scalar that stands for the term, of which only the square is known."""
        root = self.ring.symbol(term)
        self._know((SCALAR, (self.ring.symbols[term],)), 2, square, laws.ROOT_SQUARED)
        return root

    def normal(self, x: Form, used: set[str] | None = None) -> Form:
        """The form with every law applied. With complete identities, a scalar that is zero has no parts."""
        ring = self.ring
        straighten = ring.invariants.straighten
        while True:
            ring.meter.terms(x.size * len(ring.vectors))
            if x.degree > 1:
                straight = x.mapped(lambda part: straighten(part, used))
                straight.below = straighten(x.denominator, used)
                if not x.equals(straight):
                    x = ring.quotient(straight.plain, straight.dual, straight.below)
            substituted = self.substitute(x, used=used)
            if substituted is x:
                return x
            x = substituted

    def vanishes(self, x: Form, used: set[str] | None = None) -> bool:
        """Whether the laws show the form to be zero."""
        ring = self.ring
        x = self.normal(x, used)
        if x.is_scalar:
            return not x
        for k in ring.grades(x):
            # In two or three dimensions, each grade is a scalar or a vector, or the dual of one.
            part = ring.grade(x, k) if k < 2 else ring.dual(ring.grade(x, k))
            tests = [part] if part.is_scalar else self._witnesses(part)
            if tests is None or any(self.normal(test, used) for test in tests):
                return False
        return True

    def _witnesses(self, v: Form) -> list[Form] | None:
        """Scalars that all vanish only if the vector does, whose parts need not be independent."""
        ring = self.ring
        n = ring.dimension or 0
        if n in (ring.algebra.signature or ())[:2]:
            return [ring.inner(v, v)]
        # Where a vector may be null, its inner products with a frame serve; free vectors in general are one.
        if self._known or len(ring.vectors) < n:
            return None
        return [ring.inner(v, ring.vector(k)) for k in range(n)]

    def shortest(self, x: Form) -> Form:
        """The shortest of the form and what the laws make of it, as a whole or factor by factor."""
        x = self.substitute(x, roots=False)
        whole = self.normal(x)
        if whole.size <= 2 or (whole is x and x.size <= 3):
            return whole
        options = [self._by_factors(form) for form in dict.fromkeys([self.substitute(x), x])]
        if whole.size < options[0].size:
            options.append(whole)
        return min(options, key=_factored_weight) if len(options) > 1 else options[0]

    def laws_between(self, x: Form, y: Form) -> set[str]:
        """The laws by which one form equals another that was made from it."""
        ring, used = self.ring, set[str]()
        # Cancelling across the two fractions first could hide a step.
        left = Form(ring, x.plain, x.dual).mapped(y.denominator.__mul__)
        right = Form(ring, y.plain, y.dual).mapped(x.denominator.__mul__)
        if self.normal(ring.add(left, -right), used):
            # Identities that are not complete may not retrace their own steps.
            assert ring.invariants.relations is not None
            used.update(identity.name for identity in ring.invariants.relations.identities)
        return used

    def _by_factors(self, x: Form) -> Form:
        ring = self.ring
        ring.meter.terms(20 * x.size)
        tidied = x.mapped(ring.invariants.tidy)
        whole = ring.quotient(tidied.plain, tidied.dual, ring.invariants.tidy(x.denominator))
        return self.substitute(whole, roots=False)

    def substitute(self, x: Form, roots: bool = True, used: set[str] | None = None) -> Form:
        """Put in the known values, latest first. Without `roots`, leave the squares of roots that vary."""
        ring = self.ring
        for position, power, value, law in reversed(self._known):
            if power == 2 and not roots and not value.is_constant:
                continue
            polys = [x.denominator, *x.coefficients]
            times = max(poly.degrees()[position] for poly in polys) // power
            if times <= 0:
                continue
            if used is not None:
                used.add(law)
            divisor = ring.invariants.variables[position] ** power
            for _ in range(times):
                ring.meter.terms(sum(map(len, polys)) * value.size)
                polys = [_replaced(poly, divisor, value) for poly in polys]
            split = 1 + len(x.plain)
            plain = dict(zip(x.plain, polys[1:split], strict=True))
            x = ring.quotient(plain, dict(zip(x.dual, polys[split:], strict=True)), polys[0])
        return x


def _replaced(poly: fmpq_mpoly, monomial: fmpq_mpoly, value: Form) -> fmpq_mpoly:
    """The polynomial with the value put once for the monomial, times the value's denominator."""
    quotient, rest = divmod(poly, monomial)
    return quotient * value.plain.get(0, 0) + rest * value.denominator


def _factored_weight(form: Form) -> int:
    return 2 * factored_size(form.denominator) + sum(1 + factored_size(x) for x in form.coefficients)
