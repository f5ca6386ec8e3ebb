"""Shapes in words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ga.models.arithmetic import Scalar, brief, exact_components, root, settled, value
from ga.symbolic.multivector import Multivector
from ga.symbolic.ops import Inventory

if TYPE_CHECKING:
    from ga.models.shapes import Shape

_LONGEST_EXACT = 24  # characters; a longer number is rounded


def number(x: Scalar) -> str:
    if isinstance(x, Multivector) or len(str(x)) <= _LONGEST_EXACT:
        return brief(x)
    import sympy

    return f"~{sympy.sstr(sympy.N(x, 6), full_prec=False)}"


def describe(shape: Shape) -> str:
    kind = shape.kind
    space = shape.model.algebra

    def place(vector: Multivector) -> str:
        if Inventory([vector.term]).of_kind("vector"):
            return brief(vector)
        return f"({', '.join(number(value(vector | axis)) for axis in space.axes)})"

    abstract = bool(Inventory([shape.blade.term]).of_kind("vector"))
    if kind in ("empty", "point at infinity"):
        return kind
    if kind == "point":
        return f"point {place(shape._points[0])}"
    if abstract and shape._through:
        return f"{kind} through {', '.join(place(shape.model._lower(p)) for p in shape._through)}"
    if shape.is_flat:
        on = place(shape._through[0] if shape._through else shape._foot(space.origin))
        if kind == "line":
            return f"line through {on}, direction {place(shape.direction)}"
        return f"plane through {on}, normal {place(shape.normal)}"
    numeric = exact_components(shape.blade) is not None
    if kind == "point pair" and numeric:
        return f"point pair {' and '.join(map(place, shape._points))}"
    if numeric and not kind.startswith("imaginary"):
        size = f"radius {number(value(root(shape._radius_squared, 'the radius')))}"
    else:
        size = f"squared radius {number(shape.radius_squared)}"
    text = f"{kind}, centre {place(shape._center)}, {size}"
    return f"{text}, normal {place(settled(shape.normal))}" if shape._grade == space.n == 3 else text
