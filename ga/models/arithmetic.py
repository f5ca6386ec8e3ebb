"""Exact arithmetic that serves symbols and coordinates alike: values, zero tests, signs and roots."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from operator import add, mul
from typing import TYPE_CHECKING, TypeAlias

from flint import ctx, fmpq

from ga import symbolic
from ga.coefficients import FieldElement
from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import Blades, Metric, bits
from ga.symbolic.components import Evaluator, converted
from ga.symbolic.decide import is_zero
from ga.symbolic.errors import AlgebraError, LimitError, UndecidedError
from ga.symbolic.expansion import Expansion, expanding
from ga.symbolic.fields import RATIONALS, RandomNumbers, Surd, constant_sign, rational
from ga.symbolic.forms import Form
from ga.symbolic.multivector import Multivector
from ga.symbolic.opaque import enclose
from ga.symbolic.ops import Inventory
from ga.symbolic.readback import form_term, length
from ga.symbolic.samples import PRECISION, find_counterexample, samples
from ga.symbolic.simplification import expand, simplify
from rewriting import Term

if TYPE_CHECKING:
    import sympy

Scalar: TypeAlias = "Fraction | sympy.Expr | Multivector"  # a multivector only if it has symbols
_SAMPLES = 5
_SHOWN = 120
_REMEMBERED = 1024


class DegenerateError(AlgebraError):
    """The figure is in a special position, where the thing asked for does not exist."""


class _NotASurd(Exception):
    pass


def brief(x: object, write: Callable[[object], str] = str) -> str:
    try:
        text = write(x)
    except ValueError:  # Python refuses to print thousands of digits
        return f"a huge {type(x).__name__}"
    return text if len(text) <= _SHOWN else text[:_SHOWN] + "..."


@lru_cache(maxsize=16)
def _metric(algebra: Algebra) -> Metric:
    return Metric.of(converted(algebra.gram or (), rational))


def _surd(value: sympy.Expr, field: RandomNumbers) -> FieldElement:
    if value.is_Rational:
        return fmpq(int(value.p), int(value.q))
    if value.is_Add or value.is_Mul:
        parts = [_surd(arg, field) for arg in value.args]
        return reduce(add if value.is_Add else mul, parts)
    if not (value.is_Pow and value.exp.is_Rational and int(value.exp.q).bit_count() == 1):
        raise _NotASurd
    base = _surd(value.base, field)
    for _ in range(int(value.exp.q).bit_length() - 1):
        base = _positive_root(base, field)
    power = reduce(mul, [base] * abs(int(value.exp.p)))
    return power if value.exp > 0 else fmpq(1) / power


def _positive_root(x: FieldElement, field: RandomNumbers) -> FieldElement:
    if constant_sign(x) == -1:
        raise AlgebraError("a coefficient is the square root of a negative number")
    found = field.root(x)
    return -found if constant_sign(found) == -1 else found


@lru_cache(maxsize=_REMEMBERED)
def exact_components(x: Multivector) -> Blades | None:
    """The components, if they are built from rationals by square roots; otherwise None."""
    return _components_in(RandomNumbers(0, 1), x)


def _components_in(field: RandomNumbers, x: Multivector) -> Blades | None:
    inventory = Inventory([x.term])
    if inventory.symbols:
        return None
    try:
        leaves = {term: {0: _surd(term.value, field)} for term in sorted(inventory.opaque, key=_leaf_order)}
    except (_NotASurd, LimitError):
        return None
    return Evaluator(_metric(x.algebra), x.algebra.dimension or 0, leaves, rational, exact=True)(x.term)


def _leaf_order(term: Term) -> tuple[int, str]:
    return len(text := str(term.value)), text


def _number(x: FieldElement) -> Fraction | sympy.Expr:
    if not isinstance(x, Surd):
        assert isinstance(x, RATIONALS)
        return Fraction(int(x.numerator), int(x.denominator))
    import sympy

    return _number(x.a) + _number(x.b) * sympy.sqrt(_number(x.d))


@lru_cache(maxsize=_REMEMBERED)
def _basis_blade(algebra: Algebra, mask: int) -> Term:
    return ops.outer(*(algebra.basis[i].term for i in bits(mask)))


def from_components(algebra: Algebra, blades: Blades) -> Multivector:
    terms = (
        ops.mul(algebra(_number(blades[mask])).term, _basis_blade(algebra, mask))
        for mask in sorted(blades, key=lambda mask: (mask.bit_count(), bits(mask)))
    )
    return Multivector(algebra, ops.add(*terms))


def evaluated(x: Multivector) -> Multivector:
    """Worked out if it has no symbols, and otherwise as written."""
    blades = exact_components(x)
    return x if blades is None else from_components(x.algebra, blades)


@lru_cache(maxsize=_REMEMBERED)
def settled(x: Multivector) -> Multivector:
    """The same value, written shortly enough to build on."""
    if (blades := exact_components(x)) is not None:
        return from_components(x.algebra, blades)
    if not _expands_well(Inventory([x.term])):
        return x
    with suppress(LimitError):
        return min(expand(x), x, key=_length)
    return x


def _length(x: Multivector) -> int:
    return length(x.term)


def _expands_well(inventory: Inventory) -> bool:
    """Expanding a dual would refer abstract points to the basis."""
    return not inventory.of_kind("vector") or inventory.ops.isdisjoint(("dual", "meet", "pseudoscalar"))


def primitive(x: Multivector) -> Multivector:
    """A multiple of it with no denominator and no common factor, for where only its direction matters."""
    inventory = Inventory([x.term])

    def job(expansion: Expansion) -> Multivector:
        form = expansion.form(x.term)
        if not form or form.dual:
            return settled(x)
        common = reduce(lambda found, part: found.gcd(part), form.coefficients)
        parts = {mask: part / common for mask, part in form.plain.items()}
        return Multivector(x.algebra, form_term(Form(form.ring, parts, {})))

    if inventory.symbols and not inventory.opaque and _expands_well(inventory):
        with suppress(LimitError):
            return min(expanding(x.algebra, inventory, True, job), x, key=_length)
    return settled(x)


def seen_nonzero(x: Multivector) -> bool:
    """Whether some exact values show that it is not zero. A quick guard: False proves nothing."""
    if (blades := exact_components(x)) is not None:
        return bool(blades)
    return find_counterexample(samples(x.algebra, Inventory([x.term])), x.term, _SAMPLES) is not None


def vanishes(x: Multivector) -> bool:
    """Whether it is zero for all values of its symbols. Raises `UndecidedError` if that is not known."""
    if (blades := exact_components(x)) is not None:
        return not blades
    return not seen_nonzero(x) and bool(is_zero(x))


def nonzero(x: Multivector, cause: str) -> Multivector:
    if vanishes(x := settled(x)):
        raise DegenerateError(cause)
    return x


def divide(x: Multivector, scalar: Multivector, cause: str) -> Multivector:
    return settled(x / nonzero(scalar, cause))


def value(x: Multivector) -> Scalar:
    """A scalar as a plain number, unless it has symbols."""
    if x.symbols:
        return settled(x)
    x = settled(x)
    if x.term.op == "number":
        return Fraction(x.term.value)
    from ga.symbolic.sympy_bridge import scalar_to_sympy  # it loads SymPy

    if exact_components(x) is None:
        x = simplify(expand(x))
    return scalar_to_sympy(x.term, "a number")


def known_sign(x: Multivector) -> int | None:
    """The sign of a scalar, or None if it depends on symbols."""
    if (blades := exact_components(x)) is not None:
        return constant_sign(blades.get(0, 0))
    if vanishes(x):
        return 0
    if isinstance(number := value(settled(x)), Multivector):
        return None
    if isinstance(number, Fraction):
        return 1 if number > 0 else -1
    with ctx.workprec(PRECISION):
        ball = enclose(number, {})
    if ball > 0:
        return 1
    if ball < 0:
        return -1
    return None


def sign(x: Multivector) -> int:
    if (found := known_sign(x)) is None:
        raise UndecidedError(f"the sign of {brief(settled(x))} depends on its symbols")
    return found


def root(x: Multivector, what: str) -> Multivector:
    """The square root that is not negative. `what` names it in errors."""
    if known_sign(x) == -1:
        raise DegenerateError(f"{what} is not real")
    field = RandomNumbers(0, 1)
    if (blades := _components_in(field, x)) is not None:
        with suppress(LimitError):
            return x.algebra(_number(_positive_root(blades.get(0, fmpq(0)), field)))
    if Inventory([(x := expand(x)).term]).of_kind("vector"):
        raise AlgebraError(f"{what} needs a square root, which abstract points lack; work with squares")
    return symbolic.call("sqrt", [x])
