"""Symbolic multivectors, their rules and decisions. The public names are exported by `ga`.

Writing an expression down must load neither FLINT nor SymPy, and the modules that do load them build on the
others. So the others call the few names below through this package, which imports each on first use.
"""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names

if TYPE_CHECKING:
    from ga.symbolic.decide import counterexample_to as counterexample_to
    from ga.symbolic.decide import grades_of as grades_of
    from ga.symbolic.samples import require_inverse as require_inverse
    from ga.symbolic.samples import require_satisfiable as require_satisfiable
    from ga.symbolic.substitution import substitute as substitute
    from ga.symbolic.sympy_bridge import call as call
    from ga.symbolic.sympy_bridge import from_sympy as from_sympy
    from ga.symbolic.sympy_bridge import show_opaque as show_opaque
    from ga.symbolic.sympy_bridge import simplified as simplified
    from ga.symbolic.sympy_bridge import substituted as substituted
    from ga.symbolic.sympy_bridge import symbols_in as symbols_in

_LAZY = {
    "decide": ("counterexample_to", "grades_of"),
    "samples": ("require_inverse", "require_satisfiable"),
    "substitution": ("substitute",),
    "sympy_bridge": ("call", "from_sympy", "show_opaque", "simplified", "substituted", "symbols_in"),
}

__getattr__, __dir__ = lazy_names(globals(), _LAZY)
