"""From a claim to a verdict: proving, evaluating, discovering and cross-checking."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names

if TYPE_CHECKING:
    from theorems.proving.clashes import contradiction as contradiction
    from theorems.proving.violations import Violations as Violations
    from theorems.proving.violations import special_violation as special_violation

# What serves only inequalities is loaded on use.
__getattr__, __dir__ = lazy_names(
    globals(), {"clashes": ("contradiction",), "violations": ("Violations", "special_violation")}
)
