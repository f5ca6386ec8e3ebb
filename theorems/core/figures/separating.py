"""Words for what tells the figures where a goal holds from those where it fails."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from theorems.core.figures.sampling import Figures

MAX_POINTS = 16
MAX_FIGURES = 48  # of each kind
FEWEST_FIGURES = 40  # with fewer, a match could be chance


def telling_feature(good: Figures, bad: Figures) -> str | None:
    """A side or order of points that every good figure has and no bad one; a guide, not a theorem."""
    statement = good.program.statement
    if statement.dimension != 2 or len(good) + len(bad) < FEWEST_FIGURES or len(statement.points) < 3:
        return None
    names = [statement.names[point.term] for point in statement.points[:MAX_POINTS]]
    registers = good.program.points[:MAX_POINTS]
    places = np.concatenate([part.values[part.rows[:MAX_FIGURES, None], registers] for part in (good, bad)])
    z = (places[..., 0] + 1j * places[..., 1]).T
    # A feature is +1 or -1 in each figure. It tells them apart if it is this, or the opposite, in all.
    wanted = np.where(np.arange(z.shape[1]) < min(len(good), MAX_FIGURES), 1, -1)
    pairs = np.array(list(combinations(range(len(names)), 2)))
    corner = (z[pairs[:, 0], None] - z).conj() * (z[pairs[:, 1], None] - z)  # pair, point, figure
    sides = np.where(np.abs(corner.imag) > 1e-7 * np.abs(corner), np.sign(corner.imag), 0)

    inside = np.where(sides == 0, -np.sign(corner.real), 0) @ wanted
    telling = np.argwhere(np.abs(inside) == len(wanted))
    if len(telling):
        pair, k = telling[0]
        a, b = (names[end] for end in pairs[pair])
        verb = "lies" if inside[pair, k] > 0 else "does not lie"
        return f"{names[k]} {verb} between {a} and {b}"

    agreement = (sides * wanted) @ sides.transpose(0, 2, 1)
    telling = np.argwhere(np.abs(agreement) == len(wanted))
    if len(telling):
        pair, j, k = telling[0]
        a, b = (names[end] for end in pairs[pair])
        where = "one side" if agreement[pair, j, k] > 0 else "opposite sides"
        return f"{names[j]} and {names[k]} lie on {where} of {a}{b}"
    return None
