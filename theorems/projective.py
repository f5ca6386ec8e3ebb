"""Incidence theorems, stated and proved in brackets."""

from theorems.core.projective.incidence import (
    Incidence,
    coincide,
    collinear,
    concurrent,
    coplanar,
    distinct,
    harmonic,
    lies_on,
    on_conic,
    point_on,
    point_on_conic,
    tangent_to_conic,
    vanishes,
)
from theorems.core.projective.statement import ProjectiveStatement

__all__ = [
    "Incidence",
    "ProjectiveStatement",
    "coincide",
    "collinear",
    "concurrent",
    "coplanar",
    "distinct",
    "harmonic",
    "lies_on",
    "on_conic",
    "point_on",
    "point_on_conic",
    "tangent_to_conic",
    "vanishes",
]
