"""The leaves of a drawn figure: the free numbers that a search or a drag may change."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from euclid_ring.operators import FREE_OPS, Op, is_point
from rewriting import Term, walk
from theorems.core.figures.floats import Draws

SLIDING = (Op.ALONG, Op.RADIAL)  # they move a point on its locus


def own_leaves(point: Term) -> list[Term]:
    """The leaves that a point's formula uses, other than through earlier points."""
    if point.op == Op.FREE_POINT:
        return [point]
    return [term for term in walk(*point.args, stop=is_point) if term.op in FREE_OPS and not is_point(term)]


def taken(draws: Draws, which: Sequence[int] | NDArray[np.intp]) -> Draws:
    """Some of the figures."""
    return {leaf: draw[:, which] for leaf, draw in draws.items()}
