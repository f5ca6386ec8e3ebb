"""An algebra with a basis, which makes numeric multivectors."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from ga.numeric.arrays import as_floats, common_shape, require_components
from ga.numeric.multivector import NumericMultivector

MAX_DIMENSION = 8


class NumericAlgebra:
    """Cl(p, q, r) with an orthogonal basis: the null vectors, then those of square 1, then of square -1.

    `squares` gives another order instead. Blades are attributes: `algebra.e1`, `algebra.e23`.
    """

    def __init__(self, p: int = 0, q: int = 0, r: int = 0, *, squares: Iterable[int] | None = None) -> None:
        if not all(isinstance(count, Integral) and count >= 0 for count in (p, q, r)):
            raise ValueError(f"a signature is three whole numbers from 0 up, not {(p, q, r)!r}")
        given = None if squares is None else tuple(squares)
        if given is not None and (p or q or r or not set(given) <= {-1, 0, 1}):
            raise ValueError("give either p, q and r, or squares that are each 1, -1 or 0")
        self.dimension = p + q + r if given is None else len(given)
        if self.dimension > MAX_DIMENSION:
            raise ValueError(
                f"numeric algebras have at most {MAX_DIMENSION} dimensions, not {self.dimension}"
            )
        self.squares = _standard_squares(p, q, r) if given is None else tuple(map(int, given))
        self._null_mask = sum(1 << i for i, square in enumerate(self.squares) if square == 0)
        self._clifford_layout: object = None  # the layout it came from, if it came from `clifford`

    @property
    def signature(self) -> tuple[int, int, int]:
        """The numbers (p, q, r) of basis vectors whose squares are 1, -1 and 0."""
        return self.squares.count(1), self.squares.count(-1), self.squares.count(0)

    @cached_property
    def _names(self) -> dict[int, str]:
        """Each blade's name by its bit mask, by grade and then in dictionary order."""
        first = 0 if self.squares[:1] == (0,) and self.squares.count(0) == 1 else 1
        return {
            sum(1 << i for i in indices): "e" + "".join(str(i + first) for i in indices) if indices else "1"
            for grade in range(self.dimension + 1)
            for indices in combinations(range(self.dimension), grade)
        }

    @cached_property
    def _masks_by_name(self) -> dict[str, int]:
        return {name: mask for mask, name in self._names.items()}

    def _mask(self, name: str) -> int:
        if name not in self._masks_by_name:
            vectors = ", ".join(self.blade_names(1))
            raise ValueError(f"{self} has no blade {name!r}; indices ascend, and its vectors are {vectors}")
        return self._masks_by_name[name]

    def _masks(self, grades: int | Iterable[int] | None = None) -> tuple[int, ...]:
        if grades is None:
            return tuple(self._names)
        wanted = set(grades) if isinstance(grades, Iterable) else {grades}
        if not all(isinstance(grade, Integral) for grade in wanted):
            raise TypeError(f"grades are whole numbers, not {grades!r}")
        return tuple(mask for mask in self._names if mask.bit_count() in wanted)

    def _in_order(self, masks: Iterable[int]) -> tuple[int, ...]:
        present = set(masks)
        return tuple(mask for mask in self._names if mask in present)

    def blade_names(self, grades: int | Iterable[int] | None = None) -> tuple[str, ...]:
        """The names of the basis blades of these grades, in the order that arrays hold them."""
        return tuple(self._names[mask] for mask in self._masks(grades))

    def basis(self) -> tuple[NumericMultivector, ...]:
        """Return the basis vectors, in order."""
        return tuple(NumericMultivector(self, (mask,), np.ones(1)) for mask in self._masks(1))

    @property
    def pseudoscalar(self) -> NumericMultivector:
        """The outer product of all the basis vectors, in order."""
        return NumericMultivector(self, self._masks(self.dimension), np.ones(1))

    def scalar(self, values: ArrayLike) -> NumericMultivector:
        """Make a scalar from a number, or a batch of scalars from an array of any shape."""
        return NumericMultivector(self, (0,), as_floats(values, "the scalar")[..., None])

    def vector(self, values: ArrayLike) -> NumericMultivector:
        """Make a vector, or a batch of them, from an array whose last axis holds the coordinates."""
        return self.multivector(values, 1)

    def multivector(
        self,
        values: ArrayLike | Mapping[str, ArrayLike],
        grades: int | Iterable[int] | None = None,
        *,
        blades: Sequence[str] | None = None,
    ) -> NumericMultivector:
        """Wrap an array whose last axis holds every blade, those of `grades`, or the named `blades`.

        `values` may also map blade names to coefficients.
        """
        if [grades is not None, blades is not None, isinstance(values, Mapping)].count(True) > 1:
            raise ValueError("name the blades once: by grades, by blades or by a mapping")
        if isinstance(values, Mapping):
            columns = {name: as_floats(value, f"the coefficient of {name}") for name, value in values.items()}
            shape = common_shape({name: column.shape for name, column in columns.items()})
            blades = list(columns)
            values = np.stack([np.broadcast_to(c, shape) for c in columns.values()], -1) if blades else []
        masks = self._masks(grades) if blades is None else tuple(map(self._mask, blades))
        array = as_floats(values, "the array")
        require_components(array, f"the array for {self}", tuple(self._names[mask] for mask in masks))
        ordered = self._in_order(masks)
        if len(ordered) != len(masks):
            raise ValueError(f"a blade is named twice in {blades}")
        if ordered != masks:
            array = array[..., [masks.index(mask) for mask in ordered]]
        return NumericMultivector(self, ordered, array)

    def __getattr__(self, name: str) -> NumericMultivector:
        if not (name[:1] == "e" and name[1:].isdigit()):
            raise AttributeError(f"'NumericAlgebra' object has no attribute {name!r}")
        try:
            return NumericMultivector(self, (self._mask(name),), np.ones(1))
        except ValueError as error:
            raise AttributeError(*error.args) from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumericAlgebra) and self.squares == other.squares

    def __hash__(self) -> int:
        return hash(self.squares)

    def __repr__(self) -> str:
        if self.squares == _standard_squares(*self.signature):
            return "Cl({},{},{})".format(*self.signature).replace(",0)", ")")
        return f"Cl(squares={self.squares})"


def _standard_squares(p: int, q: int, r: int) -> tuple[int, ...]:
    return (0,) * r + (1,) * p + (-1,) * q
