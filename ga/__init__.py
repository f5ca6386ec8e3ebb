"""Geometric algebra without a basis."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError, LimitError, NotInvertibleError, ParseError, UndecidedError
from ga.symbolic.functions import (
    commutator,
    complement,
    cross,
    dual,
    geometric,
    grade,
    inner,
    inverse,
    involute,
    left_contraction,
    meet,
    outer,
    project,
    reflect,
    reject,
    reverse,
    right_contraction,
    rotate,
    rotor,
    scalar_product,
)
from ga.symbolic.multivector import Multivector

if TYPE_CHECKING:
    from ga.numeric import check, compile
    from ga.symbolic.decide import Decision, is_zero
    from ga.symbolic.derivations import Derivation
    from ga.symbolic.equations import rule
    from ga.symbolic.simplification import expand, explain, rewrite, simplify
    from ga.symbolic.systems import LINEAR_RULES, PLANE_RULES, SPACE_RULES

# These load FLINT or numba, so they are imported on first use.
_LAZY = {
    "numeric": ("check", "compile"),
    "symbolic.decide": ("Decision", "is_zero"),
    "symbolic.derivations": ("Derivation",),
    "symbolic.equations": ("rule",),
    "symbolic.simplification": ("expand", "explain", "rewrite", "simplify"),
    "symbolic.systems": ("LINEAR_RULES", "PLANE_RULES", "SPACE_RULES"),
}

__all__ = [
    "LINEAR_RULES",
    "PLANE_RULES",
    "SPACE_RULES",
    "Algebra",
    "AlgebraError",
    "Decision",
    "Derivation",
    "LimitError",
    "Multivector",
    "NotInvertibleError",
    "ParseError",
    "UndecidedError",
    "check",
    "commutator",
    "compile",
    "complement",
    "cross",
    "dual",
    "expand",
    "explain",
    "geometric",
    "grade",
    "inner",
    "inverse",
    "involute",
    "is_zero",
    "left_contraction",
    "meet",
    "outer",
    "project",
    "reflect",
    "reject",
    "reverse",
    "rewrite",
    "right_contraction",
    "rotate",
    "rotor",
    "rule",
    "scalar_product",
    "simplify",
]


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            globals()[name] = getattr(import_module(f"ga.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'ga' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
