"""Numeric geometric algebra: multivectors in floats, compiled kernels and random tests of identities."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ga.lazy import lazy_names

if TYPE_CHECKING:
    from ga.numeric.algebra import NumericAlgebra
    from ga.numeric.checking import CheckResult, check
    from ga.numeric.compiler import compile
    from ga.numeric.errors import SingularError
    from ga.numeric.exchange import from_clifford, from_sympy, to_clifford, to_sympy
    from ga.numeric.kernel import Kernel
    from ga.numeric.motions import from_matrix, from_rotation, to_matrix, to_rotation
    from ga.numeric.multivector import NumericMultivector
    from ga.numeric.versors import rotor_between

__all__ = [
    "CheckResult",
    "Kernel",
    "NumericAlgebra",
    "NumericMultivector",
    "SingularError",
    "check",
    "compile",
    "from_clifford",
    "from_matrix",
    "from_rotation",
    "from_sympy",
    "rotor_between",
    "to_clifford",
    "to_matrix",
    "to_rotation",
    "to_sympy",
]

_LAZY = {
    "algebra": ("NumericAlgebra",),
    "checking": ("CheckResult", "check"),
    "compiler": ("compile",),
    "kernel": ("Kernel",),
    "errors": ("SingularError",),
    "exchange": ("from_clifford", "from_sympy", "to_clifford", "to_sympy"),
    "motions": ("from_matrix", "from_rotation", "to_matrix", "to_rotation"),
    "multivector": ("NumericMultivector",),
    "versors": ("rotor_between",),
}

__getattr__, __dir__ = lazy_names(globals(), _LAZY)
