"""Choosing which free points fix the frame."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from euclid_ring.operators import Op, is_point
from rewriting import Term, walk
from theorems.checker.cases import FrameKind

MAX_RANKED = 5


@dataclass(frozen=True)
class Reference:
    """How the frame sits in the figure.

    line    the first anchor is the origin, the second lies on the first axis, a third (in space) in the
            first plane; with no anchors the frame is the one that numeric points refer to
    circle  the three anchors lie on the unit circle
    turned  as circle, and the first anchor is 1
    unit    the figure is scaled so that the second anchor is 1, or the circle has radius 1
    sample  the variables take numbers from the first figure: this shows that a figure exists, and no more
    ratios  a point free on a line is its own variable, in which more radicands split into linear factors
    """

    kind: FrameKind
    anchors: tuple[Term, ...]
    unit: bool
    sample: bool = False
    ratios: bool = False


def references(terms: Sequence[Term], dimension: int, scalable: bool) -> list[Reference]:
    """Frames to try, the most promising first."""
    frames = _placements(terms, dimension, scalable)
    ops = {term.op for term in terms}
    if dimension == 2 and Op.ALONG in ops and not ops.isdisjoint((Op.SQRT, Op.EITHER)):
        frames.append(replace(frames[0], ratios=True))
    return frames


def _placements(terms: Sequence[Term], dimension: int, scalable: bool) -> list[Reference]:
    if any(term.op in (Op.ORIGIN, Op.AXIS) for term in terms):
        return [Reference("line", (), False)]
    free = [term for term in terms if term.op == Op.FREE_POINT]
    uses: Counter[Term] = Counter()
    for term in terms:
        if term.op == Op.MINUS:
            uses.update(term.args)
    radii = [term.args[0].args[0] for term in terms if term.op == Op.RADIAL and term.args[0].op == Op.DOT]
    for radius in radii:
        if radius.op == Op.MINUS:
            uses[radius.args[1]] += 8  # a free centre makes the best origin
    ranked = sorted(free, key=lambda point: -uses[point])[:MAX_RANKED]
    if dimension == 3 or len(free) < 3:
        return [Reference("line", tuple(ranked[:dimension]), scalable and len(free) > 1)]
    lines = [Reference("line", pair, scalable) for pair in combinations(ranked[:3], 2)]
    if not scalable:
        return lines
    votes = _triangle_votes(terms)
    corners = set(votes.most_common(1)[0][0] if votes else ranked[:3])
    turned = any(term.op in (Op.SQRT, Op.TRISECTOR) for term in terms)
    anchors = tuple(point for point in free if point in corners)
    circle = Reference("turned" if turned else "circle", anchors, unit=True)
    return [circle, *lines] if votes else [lines[0], circle, *lines[1:]]


def _triangle_votes(terms: Sequence[Term]) -> Counter[frozenset[Term]]:
    """Free triangles whose angles or side ratios are used: on their circumcircle both are simple."""
    votes: Counter[frozenset[Term]] = Counter()
    for term in terms:
        cotangent = term.op == Op.DIV and (term.args[0].op, term.args[1].op) == (Op.DOT, Op.BRACKET)
        if cotangent or term.op in (Op.SQRT, Op.TRISECTOR):
            corners = frozenset(filter(is_point, walk(term, stop=is_point)))
            if len(corners) == 3 and all(corner.op == Op.FREE_POINT for corner in corners):
                votes[corners] += 1 if cotangent else 3
    return votes
