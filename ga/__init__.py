"""Geometric algebra without a basis."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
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

__getattr__, __dir__ = lazy_names(globals(), _LAZY)
