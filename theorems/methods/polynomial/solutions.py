"""Approximate real solutions of a system, by Newton's method from random starts. They only guide.

All starts move at once, each by the least damped step that would meet the equations and any inequality
that it breaks. Of the solutions found, those with coincident points or flattened parts are set aside if
others have none, and the rest are sorted by whether they meet the goal.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from flint import fmpz

from rewriting.budgets import TooLarge, check_time
from theorems.methods.polynomial.arithmetic import Poly, variables
from theorems.methods.polynomial.incidences import Flags, Floats, claimed_pairs, claimed_triples, merges_lines
from theorems.methods.polynomial.system import Fact, System
from theorems.methods.polynomial.witness import Sparse, sparse

MAX_VARIABLES = 150
MAX_TERMS = 20_000
STEPS = 80
OVERSHOOT = 1.3
SOLVED = 1e-13  # these four are shares of the size of a polynomial's terms, or of the figure
ZERO = 1e-5
COLLINEAR = 1e-6
CLOSE = 3e-3
FAR = 100  # coefficients this far apart may put solutions out of reach of starts of ordinary size
SPARE_TRIPLES = 3  # a figure with more collinear triples than this beyond the fewest has two lines as one


class _Compiled:
    """Polynomials to evaluate at many points at once."""

    def __init__(self, polys: Sequence[Poly], size: int) -> None:
        if sum(map(len, polys)) > MAX_TERMS:
            raise TooLarge(f"out of size: the hypotheses have more than {MAX_TERMS} terms")
        terms: list[Sparse] = [sparse(poly) or [(fmpz(0), [])] for poly in polys]
        self.starts = np.cumsum([0, *map(len, terms)])[:-1]
        flat = [term for each in terms for term in each]
        try:
            self.numbers = np.array([float(int(number)) for number, _ in flat])
        except OverflowError:
            raise TooLarge("out of size: a coefficient is too large for floating point") from None
        factors = [[k for k, power in monomial for _ in range(power)] for _, monomial in flat]
        width = max(map(len, factors), default=0) or 1
        padded = [each + [size] * (width - len(each)) for each in factors]
        self.factors = np.array(padded, int).reshape(-1, width)

    def __call__(self, x: Floats, absolute: bool = False) -> Floats:
        if not len(self.starts):
            return np.zeros((len(x), 0))
        padded = np.c_[np.maximum(np.abs(x), 1) if absolute else x, np.ones(len(x))]
        terms = np.abs(self.numbers) if absolute else self.numbers
        for column in self.factors.T:
            terms = terms * padded[:, column]
        return np.add.reduceat(terms, self.starts, axis=1)

    def relative(self, x: Floats) -> Floats:
        return self(x) / (self(x, absolute=True) + 1e-300)


class _Rows:
    """Polynomials with their derivatives."""

    def __init__(self, facts: Sequence[Fact], size: int) -> None:
        polys = [fact.poly for fact in facts]
        self.shape = len(polys), size
        self.cells = [(row, k) for row, poly in enumerate(polys) for k in variables(poly)]
        self.values = _Compiled(polys, size)
        self.slopes = _Compiled([polys[row].derivative(k) for row, k in self.cells], size)

    def linearized(self, x: Floats) -> tuple[Floats, Floats]:
        """The derivatives and the values, scaled so that each row of derivatives has length 1."""
        matrix = np.zeros((len(x), *self.shape))
        matrix[:, [row for row, _ in self.cells], [k for _, k in self.cells]] = self.slopes(x)
        lengths = np.linalg.norm(matrix, axis=2) + 1e-150
        return matrix / lengths[..., None], self.values(x) / lengths


@dataclass(frozen=True)
class Solutions:
    """`good` and `bad` hold one solution in each row. With `flat`, all their points are on one line."""

    good: Floats
    bad: Floats
    flat: bool = False


class Solver:
    """`found` gathers the solutions of every search so far."""

    def __init__(self, system: System, seed: int) -> None:
        if system.size > MAX_VARIABLES:
            raise TooLarge(
                f"out of size: hypotheses that construct nothing may have {MAX_VARIABLES} unknowns"
            )
        self.system = system
        self.chance = np.random.default_rng(abs(seed))
        self.equations = _Rows(system.hypotheses, system.size)
        self.bounds = _Rows(system.positive, system.size)
        self.found = np.zeros((0, system.size))

    def _at(self, facts: Sequence[Fact], x: Floats) -> Floats:
        return _Compiled([fact.poly for fact in facts], self.system.size).relative(x)

    def _linearized(self, x: Floats) -> tuple[Floats, Floats]:
        """The equations, and each broken inequality as an equation that overshoots its boundary a little."""
        matrix, residual = self.equations.linearized(x)
        slopes, margins = self.bounds.linearized(x)
        broken = margins <= 0
        matrix = np.concatenate([matrix, np.where(broken[..., None], slopes, 0)], axis=1)
        return matrix, np.c_[residual, np.where(broken, OVERSHOOT * margins, 0)][..., None]

    def _reach(self) -> float:
        """About how far out a solution may lie: the greatest ratio of two coefficients of one hypothesis."""
        sizes = [[abs(int(number)) for number in fact.poly.coeffs()] for fact in self.system.hypotheses]
        return float(min(max((max(each) // min(each) for each in sizes if each), default=1), 10**30))

    def _newton(self, starts: int) -> Floats:
        system = self.system
        x = self.chance.normal(size=(starts, system.size)) * 10 ** self.chance.uniform(0, 1, (starts, 1))
        if (reach := self._reach()) > FAR:
            x = np.r_[x, x[::2] * reach ** self.chance.uniform(0, 1.1, (len(x[::2]), 1))]
        roots = [k for each in system.unknowns if each.kind == "root" for k in each.variables]
        x[:, roots] = np.abs(x[:, roots])
        moving = np.arange(len(x) if system.hypotheses or system.positive else 0)
        for _ in range(STEPS):
            if not len(moving):
                break
            check_time()
            matrix, residual = self._linearized(x[moving])
            usable = np.isfinite(matrix).all(axis=(1, 2)) & np.isfinite(residual).all(axis=(1, 2))
            moving, matrix, residual = moving[usable], matrix[usable], residual[usable]
            size = np.abs(x[moving]).max(axis=1, initial=1)
            damping = 1e-13 + 1e-2 * np.minimum(np.abs(residual).max(axis=(1, 2)) / size, 1) ** 2
            gram = matrix @ matrix.swapaxes(1, 2) + damping[:, None, None] * np.eye(matrix.shape[1])
            step = (matrix.swapaxes(1, 2) @ np.linalg.solve(gram, residual))[..., 0]
            x[moving] -= step
            moving = moving[np.abs(step).max(axis=1) > 1e-14 * size]
        x = x[np.isfinite(x).all(axis=1)]
        fits = (np.abs(self.equations.values.relative(x)) < SOLVED).all(axis=1)
        fits &= (np.abs(self._at(system.nonzero, x)) > ZERO**2).all(axis=1)
        fits &= (self._at(system.positive, x) > ZERO**2).all(axis=1)
        return x[fits & (self._at(system.nonnegative, x) > -(ZERO**2)).all(axis=1)]

    def search(self, starts: int) -> Solutions:
        """Add the solutions from this many starts, and sort the least degenerate of all by the goal."""
        with np.errstate(all="ignore"):
            self.found = np.r_[self.found, self._newton(starts)]
            meaningful = (np.abs(self._at(self.system.provisos, self.found)) >= ZERO**2).all(axis=1)
            x = self.found[meaningful] if meaningful.any() else self.found
            rivals, flat = x[:0], False
            if len(x) and len(self.system.points) > 1:
                apart, rivals = self._fewest_twins(x)
                x, flat = self._proper(apart)
                rivals = np.r_[rivals, self._flat_as_claimed(apart, x)]
            holds = self._holds(x)
        return Solutions(x[holds] if holds.any() else rivals, x[~holds], flat)

    def _holds(self, x: Floats) -> Flags:
        holds = np.ones(len(x), bool)
        for goal, value in zip(self.system.conclusions, self._at(self.system.conclusions, x).T, strict=True):
            zero = np.abs(value) < ZERO**1.5
            meets = {"=": zero, "!=": ~zero, ">": ~zero & (value > 0), ">=": zero | (value > 0)}
            holds &= meets[goal.relation]
        return holds

    def _fewest_twins(self, x: Floats) -> tuple[Floats, Floats]:
        """The figures with the fewest coincident points, and others that meet the goal and may be meant.

        If X and Y are both on AB and CD, they differ only where those lines merge, which is no better.
        """
        twins = self._twins(x)
        twins &= ~twins.all(axis=0)
        count = twins.sum(axis=1)
        fewest = count == count.min()
        holds = self._holds(x)
        if not twins.any():
            return x, x[:0]
        merged = merges_lines(self.system, x)
        as_claimed = holds & ~merged & (count > 0) & ~(twins & ~claimed_pairs(self.system)).any(axis=1)
        if as_claimed.any() and merged[count == 0].all():
            return x[as_claimed], x[:0]
        if merged[fewest].all() and not merged.all():
            return x[fewest], x[holds & ~merged & (count == count[~merged].min())]
        return x[fewest], x[as_claimed]

    def _flat_as_claimed(self, x: Floats, proper: Floats) -> Floats:
        """The figures that meet the goal, with no points collinear but its own and those of a proper one."""
        if len(x) == len(proper) or not (claimed := claimed_triples(self.system)).any():
            return x[:0]
        allowed = claimed | self._collinear_triples(proper).all(axis=0)
        return x[self._holds(x) & ~(self._collinear_triples(x) & ~allowed).any(axis=1)]

    def _proper(self, x: Floats) -> tuple[Floats, bool]:
        """Drop figures that have flattened in some way, if others have not."""
        triples = self._collinear_triples(x)
        free = [point.slots for point in self.system.points if not point.fixed]
        if len(free) > 2:
            arms = x[:, np.array(free[1:])] - x[:, np.array(free[:1])]
            spreads = np.linalg.svd(arms, compute_uv=False)
            spans = (spreads > COLLINEAR**0.5 * spreads[:, :1]).sum(axis=1)
            if spans.max() < 2:
                return x, True
            x, triples = x[spans == spans.max()], triples[spans == spans.max()]
        lined = triples.sum(axis=1)
        few = lined <= lined.min() + SPARE_TRIPLES
        x, lined = x[few], lined[few]
        if not self.system.hypotheses:
            return x, False
        # Where lines fall together, their crossing is free to move: the equations lose rank.
        ranks = np.linalg.matrix_rank(self.equations.linearized(x)[0], 1e-6)
        regular = ranks == ranks.max()
        return x[regular | (lined <= lined[regular].min())], False

    def _twins(self, x: Floats) -> Flags:
        """For each figure, which pairs of points coincide."""
        places = x[:, np.array([point.slots for point in self.system.points])]
        size = np.abs(places).max(axis=(1, 2), initial=1)[:, None]
        first, second = np.array(list(combinations(range(places.shape[1]), 2))).T
        gaps = np.abs(places[:, first] - places[:, second]).max(axis=2)
        return np.asarray(gaps < CLOSE * size)

    def _collinear_triples(self, x: Floats) -> Flags:
        places = x[:, np.array([point.slots for point in self.system.points])]
        a, b, c = np.array(list(combinations(range(places.shape[1]), 3)), int).reshape(-1, 3).T
        triples = []
        for place in places:
            u, v = place[b] - place[a], place[c] - place[a]
            squares = (u * u).sum(axis=1) * (v * v).sum(axis=1)
            triples.append(squares - (u * v).sum(axis=1) ** 2 <= COLLINEAR * squares)
        return np.array(triples).reshape(len(x), -1)
