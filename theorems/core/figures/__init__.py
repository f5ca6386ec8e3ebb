"""Numeric figures of a statement: sampled in floating point, confirmed in interval or exact arithmetic."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names

if TYPE_CHECKING:
    from theorems.core.figures.aiming import across_the_region as across_the_region
    from theorems.core.figures.aiming import beyond_provisos as beyond_provisos
    from theorems.core.figures.entering import narrow_figures as narrow_figures
    from theorems.core.figures.special import special_figures as special_figures

# The searches are loaded on use, since a plain equation needs none.
__getattr__, __dir__ = lazy_names(
    globals(),
    {
        "aiming": ("across_the_region", "beyond_provisos"),
        "entering": ("narrow_figures",),
        "special": ("special_figures",),
    },
)
