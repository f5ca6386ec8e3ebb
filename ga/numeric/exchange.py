"""Lossless exchange of numeric multivectors with clifford and SymPy."""

from __future__ import annotations

from functools import lru_cache, reduce
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ga.numeric.algebra import NumericAlgebra
from ga.numeric.arrays import as_floats
from ga.numeric.multivector import NumericMultivector

if TYPE_CHECKING:
    import clifford
    import sympy


def require_multivector(x: object) -> None:
    if not isinstance(x, NumericMultivector):
        raise TypeError(
            f"expected a numeric multivector of gaprove, not {type(x).__module__}.{type(x).__name__}"
        )


def from_clifford(value: object) -> NumericMultivector:
    """Convert a `clifford` multivector, or an array or list of them. The basis keeps its order."""
    import clifford

    items = _object_array(value)
    if not items.size or not all(isinstance(item, clifford.MultiVector) for item in items.flat):
        raise TypeError("from_clifford takes a clifford.MultiVector, or a non-empty array or list of them")
    layout = items.flat[0].layout
    slots = _clifford_slots(layout)
    for index, item in enumerate(items.flat):
        if item.layout is not layout and (item.layout != layout or _clifford_slots(item.layout) != slots):
            raise ValueError(f"item {index} has another layout than item 0")
    algebra = NumericAlgebra(squares=layout.sig.tolist())
    algebra._clifford_layout = layout
    values = as_floats([item.value for item in items.flat], "the clifford multivector")
    values = values[:, [slots[mask] for mask in algebra._masks()]]
    return algebra.multivector(values.reshape(*items.shape, -1))._pruned()


def to_clifford(
    x: NumericMultivector, layout: clifford.Layout | None = None
) -> clifford.MultiVector | clifford.MVArray:
    """Convert to a `clifford` multivector, or to an `MVArray` for a batch.

    The result is in `layout` if one is given, else in the layout that x came from, else in a new one.
    """
    import clifford

    require_multivector(x)
    if layout is None:
        layout = x.algebra._clifford_layout or _new_layout(x.algebra)
    if not isinstance(layout, clifford.Layout):
        raise TypeError(f"layout must be a clifford.Layout, not {type(layout).__name__}")
    if (squares := tuple(layout.sig.tolist())) != x.algebra.squares:
        raise ValueError(f"the layout's basis has squares {squares}, but {x.algebra} has {x.algebra.squares}")
    values = np.array(x._spread(tuple(_clifford_slots(layout))))
    if not x.shape:
        return layout.MultiVector(values)
    items = np.empty(x.shape, object)
    for index in np.ndindex(x.shape):
        items[index] = layout.MultiVector(values[index])
    return items.view(clifford.MVArray)


@lru_cache(maxsize=64)
def _new_layout(algebra: NumericAlgebra) -> clifford.Layout:
    import clifford

    first = 0 if "e0" in algebra.blade_names(1) else 1
    ids = clifford.BasisVectorIds.ordered_integers(algebra.dimension, first_index=first)
    return clifford.Layout(algebra.squares, ids=ids)


def _clifford_slots(layout: clifford.Layout) -> dict[int, int]:
    """Where the layout stores each blade, by bit mask."""
    (ids,) = (blade for blade in layout.bladeTupList if len(blade) == layout.dims)
    return {sum(1 << ids.index(i) for i in blade): slot for slot, blade in enumerate(layout.bladeTupList)}


def _object_array(value: object) -> NDArray[clifford.MultiVector]:
    """NumPy would unpack a multivector, which is a sequence, into its coefficients."""
    if isinstance(value, list | tuple) and value:
        return np.stack([_object_array(item) for item in value])
    if isinstance(value, np.ndarray):
        return np.asarray(value)
    holder = np.empty((), object)
    holder[()] = value
    return holder


def to_sympy(x: NumericMultivector) -> sympy.Expr | list[object]:
    """Convert to a sum of coefficients times non-commutative symbols that are named as the blades.

    A batch becomes nested lists of such sums.
    """
    import sympy

    require_multivector(x)
    if x.shape:
        return [to_sympy(item) for item in x]
    terms = []
    for name, value in zip(x.blades, x.values.tolist(), strict=True):
        whole = value.is_integer() and abs(value) < 2**53
        coefficient = sympy.Integer(int(value)) if whole else sympy.Float(value)
        terms.append(coefficient if name == "1" else coefficient * sympy.Symbol(name, commutative=False))
    return sympy.Add(*terms)


def from_sympy(expression: object, algebra: NumericAlgebra) -> NumericMultivector:
    """Evaluate sums, products and powers of numbers and of symbols named as blades, or lists of such."""
    import sympy

    if not isinstance(algebra, NumericAlgebra):
        raise TypeError(f"algebra must be a NumericAlgebra, not {type(algebra).__name__}")
    if isinstance(expression, list | tuple):
        return algebra.multivector([from_sympy(item, algebra).to_array() for item in expression])._pruned()
    if not isinstance(expression, sympy.Expr):
        raise TypeError(f"from_sympy takes a SymPy expression, not {type(expression).__name__}")
    if expression.is_number:
        if expression.is_extended_real is False or expression is sympy.zoo:
            raise ValueError(f"{expression} is not a real number")
        return algebra.scalar(float(expression))
    if expression.is_Symbol:
        blade = algebra.multivector({expression.name: 1})
        if expression.is_commutative:
            raise ValueError(f"the blade {expression} must be a symbol with commutative=False")
        return blade
    if expression.is_Pow and expression.exp.is_number:
        return from_sympy(expression.base, algebra) ** float(from_sympy(expression.exp, algebra))
    if expression.is_Add or expression.is_Mul:
        parts = (from_sympy(part, algebra) for part in expression.args)
        return reduce(NumericMultivector.__add__ if expression.is_Add else NumericMultivector.__mul__, parts)
    raise ValueError(f"cannot read {expression}: only sums, products and powers of blades and numbers")
