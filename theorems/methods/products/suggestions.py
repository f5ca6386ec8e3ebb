"""The uses of each lemma that a sampled figure suggests. A suggestion counts only once it is proved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

import numpy as np
from numpy.typing import NDArray

from theorems.core.figures.sampling import Figures
from theorems.methods.products.lattice import Integers, Mask

Reals = NDArray[np.float64]
Suggestions = dict[str, list[tuple[int, ...]]]
CLOSE = 1e-8
WELL_CLEAR = 1e-5
MAX_ON_A_CIRCLE = 12
RATIO_DENOMINATOR = 5040


class Sketch:
    """The points of the figures, by their order in the statement, and what coincides in the first one."""

    def __init__(self, figures: Figures) -> None:
        places = figures.values[figures.rows[:, None], figures.program.points]
        self.places = places[..., 0] + 1j * places[..., 1]
        self.count = count = self.places.shape[1]
        gaps = np.abs(self.places[:, None] - self.places[:, :, None])
        self.apart = _clear(gaps, np.median(gaps.max(axis=1), axis=1)[:, None, None])
        first = self.places[0]
        with np.errstate(invalid="ignore"):
            self.vectors = np.where(self.apart, first - first[:, None], np.nan)
            self.slopes = self.vectors / self.vectors.conj()
            self.shapes = self.vectors[:, :, None] / self.vectors[:, None, :]  # AB/AC
        self.before = np.arange(count)[:, None] < np.arange(count)
        self.aligned = (np.abs(self.shapes.imag) < CLOSE * np.abs(self.shapes)) & self.apart
        self.isosceles = _where((np.abs(np.abs(self.shapes) - 1) < CLOSE) & self.before & self.apart)
        circles: dict[tuple[int, int], list[int]] = {}
        placed = set()
        for a, b, c in self.isosceles:
            if (a, b) not in placed:
                circles.setdefault((a, b), [b]).append(c)
                placed.add((a, c))
        self.circles = [(a, on[:MAX_ON_A_CIRCLE]) for (a, _), on in circles.items()]

    def proper(self, corners: Integers) -> Mask:
        """For rows of points, whether the first three are not collinear in any figure."""
        a, b, c = (self.places[:, corner] for corner in corners.T[:3])
        turn = (b - a).conj() * (c - a)
        return _clear(np.abs(turn.imag), np.abs(turn))

    def ratio(self, a: int, b: int, c: int) -> Fraction:
        return Fraction(round(self.shapes[a, b, c].real * RATIO_DENOMINATOR), RATIO_DENOMINATOR)

    def basic(self) -> Suggestions:
        """Lines, circles, midpoints and isosceles triangles."""
        found: Suggestions = defaultdict(list)
        aligned = self.aligned & self.before
        found["line"] = _where(aligned)
        scaled = self.shapes.real * RATIO_DENOMINATOR
        found["ratio"] = _where(aligned & (np.abs(scaled - np.rint(scaled)) < 1e-7) & (np.abs(scaled) > 0.5))
        self._quadruples(found)
        middles = [triple for triple in self.isosceles if self.aligned[triple]]
        found["midpoint"] = middles
        found["isosceles"] = found["base angles"] = [t for t in self.isosceles if not self.aligned[t]]
        halves = [(m, *ends) for m, b, c in middles for ends in ((b, c), (c, b))]
        found["midline"] = [(a, b, c, d, e) for (d, a, b), (e, x, c) in combinations(halves, 2) if a == x]
        self._parallelograms(found, middles)
        apexes = defaultdict(list)
        for a, b, c in self.isosceles:
            apexes[b, c].append(a)
        for (b, c), on_axis in apexes.items():
            found["kite"] += [(a, b, c, d) for a, d in combinations(on_axis, 2)]
            found["axis"] += [(a, b, c, d) for a, d in permutations(on_axis, 2)]
        for a, on in self.circles:
            for b, c, d in _each_with_others(on, 3):
                if self.aligned[a, c, d]:
                    found["diameter"].append((a, c, d, b))
                    found["hypotenuse"].append((a, c, d, b))
                elif not (self.aligned[a, b, c] or self.aligned[a, b, d]):
                    found["radius"].append((a, b, c, d))
            found["radii"] += [(a, *four) for four in combinations(on, 4)]
            found["same circle"] += [(a, *others, e) for e, *others in _each_with_others(on, 4)]
        return found

    def _parallelograms(self, found: Suggestions, middles: list[tuple[int, ...]]) -> None:
        """Pairs of segments that have one midpoint are diagonals. Sorting by it brings them together."""
        diagonals = np.argwhere(self.before & self.apart)
        sums = self.places[0][diagonals].sum(axis=1)
        scale = np.abs(self.vectors[self.apart]).max()
        order = np.argsort(sums.real + 0.618 * sums.imag, kind="stable")
        classes = np.cumsum(np.r_[0, np.abs(np.diff(sums[order])) > CLOSE * scale])
        for label in np.flatnonzero(np.bincount(classes) > 1):
            for (a, c), (b, d) in combinations(sorted(diagonals[order[classes == label]].tolist()), 2):
                found["parallelogram"].append((a, b, c, d))
                found["translation"] += [(a, b, c, d), (a, d, c, b)]
                centers = [(a, b, c, d, e) for e, *ends in middles if ends == [a, c]]
                found["diagonals"] += centers
                found["bisected diagonals"] += centers

    def _quadruples(self, found: Suggestions) -> None:
        """Four points, no three in line, that are concyclic, or a triangle and a centre of it."""
        if self.count < 4:
            return
        fours = _quadruples_of(self.count)
        a, b, c, d = fours.T
        slopes = self.slopes
        fours = fours[
            ~(self.aligned[a, b, c] | self.aligned[a, b, d] | self.aligned[a, c, d] | self.aligned[b, c, d])
        ]
        a, b, c, d = fours.T
        ab, ac, ad, bc, bd, cd = (slopes[p, q] for p, q in combinations((a, b, c, d), 2))
        for four in fours[np.abs(ac * bd - ad * bc) < CLOSE].tolist():
            found["circle"] += [(four[0], *others) for others in _rotations(four[1:])]
        for four in fours[(np.abs(ad + bc) < CLOSE) & (np.abs(bd + ac) < CLOSE)].tolist():
            found["altitudes"] += [(*others, four[3]) for others in _rotations(four[:3])]
        for k in range(4):
            a, b, c = (fours[:, other] for other in range(4) if other != k)
            d = fours[:, k]
            at_a = np.abs(slopes[a, d] ** 2 - slopes[a, b] * slopes[a, c]) < CLOSE
            at_b = np.abs(slopes[b, d] ** 2 - slopes[a, b] * slopes[b, c]) < CLOSE
            for four in fours[at_a & at_b].tolist():
                found["bisectors"] += [(*others, four[k]) for others in _rotations(four[:k] + four[k + 1 :])]

    def similar(self, most: int) -> Suggestions:
        """Up to `most` pairs of similar triangles, flat ones included, and central angles."""
        found: Suggestions = defaultdict(list)
        shapes, lengths = self.shapes, np.abs(self.vectors)
        in_order = (np.abs(shapes) < 1 + CLOSE) & (lengths[:, None, :] < lengths * (1 + CLOSE))
        triples, values = np.argwhere(in_order), shapes[in_order]
        keys = values.real + 0.618 * np.abs(values.imag)
        order = np.argsort(keys, kind="stable")
        classes = np.cumsum(np.diff(keys[order], prepend=-np.inf) > CLOSE)
        shared = np.bincount(classes)[classes] > 1
        members = defaultdict(list)
        for group, k in sorted(zip(classes[shared].tolist(), order[shared].tolist(), strict=True)):
            members[group].append((tuple(triples[k].tolist()), values[k].imag > 0))
        for group in sorted(members.values(), key=len):
            flat = self.aligned[group[0][0]]
            for (one, sense), (other, other_sense) in combinations(group, 2):
                most -= 1
                if most < 0:
                    return found
                mirrored = "mirrored " if sense != other_sense and not flat else ""
                found[mirrored + "sides"] += [
                    p + q for p, q in zip(_rotations(one), _rotations(other), strict=True)
                ]
                if not flat and set(one) != set(other):
                    found[mirrored + "angles"].append(one + other)
        for a, on in self.circles:
            found["central angle"] += [(a, c, d, b) for b, c, d in _each_with_others(on, 3)]
        return found


def by_three_sides(similar: Suggestions) -> Suggestions:
    """The same similar triangles, known by their sides. Their senses have to be assumed."""
    return {"three sides": similar["angles"], "mirrored three sides": similar["mirrored angles"]}


def _clear(sizes: Reals, scales: Reals) -> Mask:
    """Whether a size is zero in no figure, and so far from it in most that rounding hides no zero."""
    never_zero = (sizes > CLOSE * scales).all(axis=0)
    mostly_clear = 2 * (sizes > WELL_CLEAR * scales).sum(axis=0) > len(sizes)
    return np.asarray(never_zero & mostly_clear)


@cache
def _quadruples_of(count: int) -> Integers:
    return np.array(list(combinations(range(count), 4)))


def _where(mask: Mask) -> list[tuple[int, ...]]:
    return list(map(tuple, np.argwhere(mask).tolist()))


def _rotations(three: Sequence[int]) -> tuple[tuple[int, ...], ...]:
    a, b, c = three
    return (a, b, c), (b, c, a), (c, a, b)


def _each_with_others(points: list[int], count: int) -> Iterator[tuple[int, ...]]:
    """Each set of `count` points, once with each of its members first."""
    for group in combinations(points, count):
        for k in range(count):
            yield group[k], *group[:k], *group[k + 1 :]
