"""Numeric multivectors, and arrays of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ga.layout import multiple, signed_sum
from ga.numeric import comparison, exponential, inversion, versors
from ga.numeric.arrays import Floats, as_floats, common_shape
from ga.numeric.errors import Errors
from ga.numeric.products import product_table, reordering_sign

if TYPE_CHECKING:
    from ga.numeric.algebra import NumericAlgebra

_NUMBERS = (Real, np.ndarray, np.number)
Operator = Callable[["NumericMultivector", object], "NumericMultivector"]


def _operators(operation: Operator) -> tuple[Operator, Operator]:
    def forward(self: NumericMultivector, other: object) -> Any:
        if not isinstance(other, (NumericMultivector, *_NUMBERS)):
            return NotImplemented
        return operation(self, other)

    def reflected(self: NumericMultivector, other: object) -> Any:
        if not isinstance(other, _NUMBERS):
            return NotImplemented
        return operation(self._operand(other), self)

    return forward, reflected


class NumericMultivector:
    """A multivector, or an array of them with the batch shape `shape`. Made by a `NumericAlgebra`.

    Only the blades named in `blades` are stored, along the last axis of `values`. Numbers and NumPy arrays
    act as scalars and broadcast over the batch.
    """

    __slots__ = ("_masks", "algebra", "values")
    __array_ufunc__ = None

    def __init__(self, algebra: NumericAlgebra, masks: tuple[int, ...], values: Floats) -> None:
        self.algebra = algebra
        self._masks = masks
        self.values = values

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the batch. It is () for a single multivector."""
        return self.values.shape[:-1]

    @property
    def blades(self) -> tuple[str, ...]:
        """The names of the stored blades, in the order of the last axis of `values`."""
        return tuple(self.algebra._names[mask] for mask in self._masks)

    @property
    def grades(self) -> tuple[int, ...]:
        """The grades that are not exactly zero in every item."""
        return tuple(sorted({mask.bit_count() for mask in self._pruned()._masks}))

    def to_array(self, grades: int | Iterable[int] | None = None) -> Floats:
        """A new array of the coefficients of every blade, or of every blade of `grades`."""
        return self._spread(self.algebra._masks(grades)).copy()

    def coefficient(self, blade: str = "1") -> Any:
        """The coefficient of the named blade in each item; by default the scalar part."""
        return self._spread((self.algebra._mask(blade),))[..., 0][()]

    def grade(self, *grades: int) -> NumericMultivector:
        """Return the part that has these grades."""
        return self._part(self.algebra._masks(grades).__contains__)

    def _like(self, values: Floats) -> NumericMultivector:
        return NumericMultivector(self.algebra, self._masks, values)

    def _spread(self, masks: tuple[int, ...]) -> Floats:
        if masks == self._masks:
            return self.values
        slots = {mask: slot for slot, mask in enumerate(self._masks)}
        if not slots:
            return np.zeros((*self.shape, len(masks)), self.values.dtype)
        spread = (
            self.values.take([slots.get(mask, 0) for mask in masks], -1) if masks else self.values[..., :0]
        )
        if absent := [slot for slot, mask in enumerate(masks) if mask not in slots]:
            spread[..., absent] = 0
        return spread

    def _part(self, keep: Callable[[int], object]) -> NumericMultivector:
        masks = tuple(filter(keep, self._masks))
        return NumericMultivector(self.algebra, masks, self._spread(masks))

    def _pruned(self) -> NumericMultivector:
        if self.values.size and self.values[(0,) * len(self.shape)].all():
            return self
        used = np.asarray(self.values.any(tuple(range(len(self.shape)))))
        return self._part(dict(zip(self._masks, used, strict=True)).get)

    def _signed(self, flips: Callable[[int], int]) -> NumericMultivector:
        signs = [-1 if flips(mask.bit_count()) else 1 for mask in self._masks]
        return self._like(self.values * np.array(signs, self.values.dtype)) if -1 in signs else self

    def _operand(self, other: object) -> NumericMultivector:
        if not isinstance(other, NumericMultivector):
            return self.algebra.scalar(as_floats(other, "the scalar"))
        if other.algebra is not self.algebra and other.algebra != self.algebra:
            raise ValueError(f"cannot combine a multivector of {self.algebra} with one of {other.algebra}")
        return other

    def _matched(self, other: object) -> tuple[NumericMultivector, NumericMultivector, tuple[int, ...]]:
        """Both operands in one dtype, and their batch shape. A single item takes on the dtype of a batch."""
        left, right = self, self._operand(other)
        shape = common_shape({"the left operand": left.shape, "the right operand": right.shape})
        if left.values.dtype != right.values.dtype:
            dtype = np.result_type(*(x.values for x in (left, right) if x.shape or not shape))
            left, right = (x._like(x.values.astype(dtype, copy=False)) for x in (left, right))
        return left, right, shape

    def _sum(self, other: object, combine: np.ufunc) -> NumericMultivector:
        left, right, _ = self._matched(other)
        masks = left._masks
        if masks != right._masks:
            masks = self.algebra._in_order(masks + right._masks)
        return NumericMultivector(self.algebra, masks, combine(left._spread(masks), right._spread(masks)))

    def _product(self, other: object, kind: str) -> NumericMultivector:
        left, right, shape = self._matched(other)
        if kind == "geometric" and (0,) in (left._masks, right._masks):
            scaled = right if left._masks == (0,) else left
            return scaled._like(left.values * right.values)
        table = product_table(self.algebra, kind, left._masks, right._masks)
        return NumericMultivector(self.algebra, table.masks, table.multiply(left.values, right.values, shape))

    def geometric(self, other: object) -> NumericMultivector:
        """Return the geometric product, `X * Y`."""
        return self._product(other, "geometric")

    def outer(self, other: object) -> NumericMultivector:
        """Return the outer product, `X ^ Y`."""
        return self._product(other, "outer")

    def inner(self, other: object) -> NumericMultivector:
        """Return the Hestenes inner product, `X | Y`, which is zero on scalars."""
        return self._product(other, "inner")

    def left_contraction(self, other: object) -> NumericMultivector:
        """Return the left contraction, `X << Y`."""
        return self._product(other, "left_contraction")

    def right_contraction(self, other: object) -> NumericMultivector:
        """Return the right contraction, `X >> Y`."""
        return self._product(other, "right_contraction")

    def scalar_product(self, other: object) -> NumericMultivector:
        """Return the scalar part of the geometric product."""
        return self._product(other, "scalar")

    def commutator(self, other: object) -> NumericMultivector:
        """Return the commutator product, (XY - YX) / 2."""
        return self._product(other, "commutator")

    def anticommutator(self, other: object) -> NumericMultivector:
        """Return the anticommutator product, (XY + YX) / 2."""
        return self._product(other, "anticommutator")

    def meet(self, other: object) -> NumericMultivector:
        """Return the regressive product, `X & Y`, which needs no metric."""
        return self.complement().outer(self._operand(other).complement())._complemented(undo=True)

    def _quotient(self, other: object) -> NumericMultivector:
        left, right, _ = self._matched(other)
        if right._masks == (0,) and right.values.all():
            return left._like(left.values / right.values)
        return inversion.with_inverse(right, left.geometric)

    __add__, __radd__ = _operators(lambda x, y: x._sum(y, np.add))
    __sub__, __rsub__ = _operators(lambda x, y: x._sum(y, np.subtract))
    __mul__, __rmul__ = _operators(geometric)
    __truediv__, __rtruediv__ = _operators(_quotient)
    __xor__, __rxor__ = _operators(outer)
    __or__, __ror__ = _operators(inner)
    __lshift__, __rlshift__ = _operators(left_contraction)
    __rshift__, __rrshift__ = _operators(right_contraction)
    __and__, __rand__ = _operators(meet)

    def __neg__(self) -> NumericMultivector:
        return self._like(-self.values)

    def __pos__(self) -> NumericMultivector:
        return self

    def __pow__(self, exponent: object) -> NumericMultivector:
        """Whole powers by repeated squaring; other powers, as of rotors, through the logarithm."""
        if not isinstance(exponent, _NUMBERS):
            return NotImplemented
        if isinstance(exponent, Integral):
            return inversion.power(self, int(exponent))
        real = as_floats(exponent, "the exponent")
        if not real.ndim and float(real).is_integer():
            return inversion.power(self, int(real))
        return (self.log() * real).exp()

    def reverse(self) -> NumericMultivector:
        """Return the reverse, `~X`, in which the vectors of each blade stand in the opposite order."""
        return self._signed(lambda grade: grade & 2)

    __invert__ = reverse

    def involute(self) -> NumericMultivector:
        """Return the grade involution, which negates the odd grades."""
        return self._signed(lambda grade: grade & 1)

    def conjugate(self) -> NumericMultivector:
        """Return the Clifford conjugate, which is the reverse of the grade involution."""
        return self._signed(lambda grade: (grade + 1) & 2)

    def dual(self) -> NumericMultivector:
        """Return the dual, X I⁻¹. A degenerate metric has none, and raises `ValueError`."""
        if 0 in self.algebra.squares:
            raise ValueError(f"{self.algebra} has no dual, as its metric is degenerate; use complement")
        pseudoscalar = self.algebra.pseudoscalar
        return self * (pseudoscalar / (pseudoscalar * pseudoscalar))

    def complement(self) -> NumericMultivector:
        """The right complement: each basis blade E goes to the one with E ^ complement(E) = I."""
        return self._complemented(undo=False)

    def _complemented(self, *, undo: bool) -> NumericMultivector:
        own = np.array(self._masks[::-1], int)  # complementing turns the order of blades round
        rest = own ^ ((1 << self.algebra.dimension) - 1)
        signs = reordering_sign(rest, own) if undo else reordering_sign(own, rest)
        return NumericMultivector(
            self.algebra, tuple(rest.tolist()), self.values[..., ::-1] * signs.astype(np.int8)
        )

    def inverse(self, *, errors: Errors = "raise") -> NumericMultivector:
        """The inverse. Items without one raise `SingularError`, or become NaN with `errors="nan"`."""
        return inversion.inverse(self, errors)

    def exp(self) -> NumericMultivector:
        """Return the exponential. That of a bivector is a rotor or motor."""
        return exponential.exp(self)

    def log(self, *, errors: Errors = "raise") -> NumericMultivector:
        """A logarithm: a bivector for a rotor or motor, otherwise the principal one."""
        return versors.log(self, errors)

    def sqrt(self, *, errors: Errors = "raise") -> NumericMultivector:
        """A square root: a rotor for a rotor, otherwise the principal one."""
        return versors.sqrt(self, errors)

    def norm(self) -> Any:
        """The square root of the absolute value of the scalar part of ~X X."""
        return inversion.norm(self)

    def unit(self, *, errors: Errors = "raise") -> NumericMultivector:
        """Return X divided by its norm."""
        return versors.unit(self, errors)

    def normalized(self, *, errors: Errors = "raise") -> NumericMultivector:
        """X (±~X X)^(-1/2), so that ~X X = ±1 in every grade. This mends a drifted rotor or motor."""
        return versors.normalized(self, errors)

    def sandwich(self, other: object, *, errors: Errors = "raise") -> NumericMultivector:
        """Return V X V⁻¹, with this multivector as V and `other` as X."""
        return versors.sandwich(self, self._operand(other), errors)

    def is_blade(self, tolerance: float | None = None) -> Any:
        """Whether each item is a non-zero outer product of vectors, within a relative tolerance."""
        return comparison.answer(comparison.is_blade(self, tolerance))

    def is_versor(self, tolerance: float | None = None) -> Any:
        """Whether each item is a product of invertible vectors, within a relative tolerance."""
        return comparison.answer(comparison.is_versor(self, tolerance))

    def isclose(self, other: object, rtol: float | None = None, atol: float = 0.0) -> Any:
        """Whether each item is within `atol` plus `rtol` times the largest coefficient of `other`'s."""
        return comparison.answer(comparison.isclose(self, self._operand(other), rtol, atol))

    def __eq__(self, other: object) -> Any:
        """Exact equality, item by item."""
        if not isinstance(other, (NumericMultivector, *_NUMBERS)):
            return NotImplemented
        if isinstance(other, NumericMultivector) and other.algebra != self.algebra:
            return False
        return comparison.answer(self._sum(other, np.equal).values.all(-1))

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else equal ^ True

    def __bool__(self) -> bool:
        if self.shape:
            raise ValueError("an array of multivectors has no truth value; compare it with 0")
        return bool(self.values.any())

    def __float__(self) -> float:
        if self.shape or any(self.grades):
            raise TypeError("only a single scalar converts to float; use coefficient() or to_array()")
        return float(self.coefficient())

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single multivector has no items; use coefficient() or to_array()")
        return self.shape[0]

    def __getitem__(self, index: object) -> NumericMultivector:
        """Items of the batch, chosen as in NumPy."""
        len(self)  # refuses a single multivector
        indices = index if isinstance(index, tuple) else (index,)
        return self._like(self.values[(*indices, slice(None))])

    def __iter__(self) -> Iterator[NumericMultivector]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        if self.shape:
            return f"<array {self.shape} of {self.algebra} multivectors on {', '.join(self.blades) or '0'}>"
        return signed_sum(
            multiple(str(value).removesuffix(".0"), "" if name == "1" else name, "*")
            for name, value in zip(self.blades, self.values, strict=True)
            if value
        )
