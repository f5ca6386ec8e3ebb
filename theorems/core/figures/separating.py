"""Words for what tells the figures where a goal holds from those where it fails."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from theorems.core.figures.sampling import Figures

MAX_POINTS = 16
FEWEST_FIGURES = 40  # with fewer, a match could be chance


def telling_feature(good: Figures, bad: Figures) -> str | None:
    """A side or order of points that every good figure has and no bad one; a guide, not a theorem."""
    statement = good.program.statement
    if statement.dimension != 2 or len(good) + len(bad) < FEWEST_FIGURES or len(statement.points) < 3:
        return None
    points = [point.term for point in statement.points[:MAX_POINTS]]
    names = [statement.names[point] for point in points]
    places = np.concatenate(
        [part.values[part.rows[:48, None], good.program.points[:MAX_POINTS]] for part in (good, bad)]
    )
    z = (places[..., 0] + 1j * places[..., 1]).T
    wanted = np.where(np.arange(z.shape[1]) < min(len(good), 48), 1, -1)
    pairs = np.array(list(combinations(range(len(points)), 2)))
    corner = (z[pairs[:, 0], None] - z).conj() * (z[pairs[:, 1], None] - z)  # pair, point, figure
    sides = np.sign(corner.imag) * (np.abs(corner.imag) > 1e-7 * np.abs(corner))
    inside = -np.sign(corner.real) * (sides == 0) @ wanted
    for pair, k in np.argwhere(np.abs(inside) == len(wanted))[:1]:
        a, b = (names[end] for end in pairs[pair])
        return f"{names[k]} {'lies' if inside[pair, k] > 0 else 'does not lie'} between {a} and {b}"
    agreement = (sides * wanted) @ sides.transpose(0, 2, 1)
    for pair, j, k in np.argwhere(np.abs(agreement) == len(wanted))[:1]:
        a, b = (names[end] for end in pairs[pair])
        where = "one side" if agreement[pair, j, k] > 0 else "opposite sides"
        return f"{names[j]} and {names[k]} lie on {where} of {a}{b}"
    return None
