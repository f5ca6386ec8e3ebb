"""Solving for a figure's leaves: to put a point at a place, or to meet hypotheses that construct nothing.

Both are least-squares problems, solved for many figures at once by damped Gauss-Newton steps (the method of
Levenberg and Marquardt), with slopes taken from small nudges of each unknown.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from euclid_ring.operators import CHOICE_OPS, FREE_VECTOR_OPS, Op, is_point
from rewriting import Term
from theorems.core.figures.floats import Draws, Reals, run
from theorems.core.figures.program import Circuit, circuit_of
from theorems.formats.reports.leaves import taken

_STARTS = 16
_AIMING_STEPS = 30
_SETTLING_STEPS = 6
_NUDGE = 1e-7


def at_random(leaf: Term, count: int, chance: np.random.Generator) -> Reals:
    numbers = chance.normal(size=(3, count))
    return np.sign(numbers) if leaf.op in CHOICE_OPS else numbers


def reaches(draws: Draws) -> dict[Term, Reals]:
    """For each leaf that can slide, a change that would move the figure by about its own size."""
    points = [draw for leaf, draw in draws.items() if is_point(leaf)]
    size = 0.6 * np.ptp(points, axis=0).max(axis=0) if len(points) > 1 else 1.0

    def reach(leaf: Term, draw: Reals) -> Reals:
        if leaf.op == Op.RADIAL:
            length: Reals = np.abs(draw[:2]).max(axis=0)
            return 1.5 * length
        first: Reals = draw[0]
        return size + 0 * first if leaf.op in FREE_VECTOR_OPS else 0.5 + np.abs(first)

    return {leaf: reach(leaf, draw) for leaf, draw in draws.items() if leaf.op not in CHOICE_OPS}


class _System:
    """Some terms as functions of some leaves, with all the nudges for their slopes in one run."""

    def __init__(self, circuit: Circuit, terms: Sequence[Term], leaves: Sequence[Term], fixed: Draws) -> None:
        self.circuit = circuit
        self.terms = terms
        self.fixed = fixed
        self.unknowns = [
            (leaf, axis)
            for leaf in leaves
            if leaf.op not in CHOICE_OPS
            for axis in range(1 if leaf.op in (Op.ALONG, Op.SYMBOL) else circuit.dimension)
        ]

    def linearized(self, draws: Draws, units: dict[Term, Reals]) -> list[tuple[Reals, Reals]]:
        """Each term's value (figure, component) and slopes (figure, component, unknown)."""
        count = next(iter(draws.values())).shape[1]
        copies = len(self.unknowns) + 1
        trials = {leaf: np.repeat(draw[:, :, None], copies, axis=2) for leaf, draw in draws.items()}
        for copy, (leaf, axis) in enumerate(self.unknowns, 1):
            trials[leaf][axis, :, copy] += _NUDGE * units[leaf]
        values = run(
            self.circuit, self.fixed | {leaf: trial.reshape(3, -1) for leaf, trial in trials.items()}
        )
        found = [values[term][..., 0, :].reshape(-1, count, copies).swapaxes(0, 1) for term in self.terms]
        return [(value[..., 0], (value[..., 1:] - value[..., :1]) / _NUDGE) for value in found]

    def step(
        self, draws: Draws, units: dict[Term, Reals], misses: Reals, slopes: Reals, damping: Reals
    ) -> None:
        """The least change that would remove the misses, damped as Levenberg and Marquardt do."""
        misses, slopes = (np.nan_to_num(part).clip(-1e9, 1e9) for part in (misses, slopes))
        square = slopes @ slopes.swapaxes(1, 2)
        damping = np.nan_to_num(damping).clip(max=1e9) + 1e-10 * (1e-9 + np.trace(square, axis1=1, axis2=2))
        square += damping[:, None, None] * np.eye(square.shape[1])
        steps = slopes.swapaxes(1, 2) @ np.linalg.solve(square, misses[:, :, None])
        for column, (leaf, axis) in enumerate(self.unknowns):
            draws[leaf][axis] -= steps[:, column, 0] * units[leaf]


def aimed(point: Term, leaves: Sequence[Term], known: Draws, size: float) -> Draws:
    """The draws of a point's own leaves that bring it nearest its known place, from several starts."""
    formula = point.args[0]
    dimension = point.value.dimension
    chance = np.random.default_rng(0)
    system = _System(circuit_of([formula], dimension, frozen=True), [formula], leaves, known)
    draws = {leaf: at_random(leaf, _STARTS, chance) for leaf in leaves}
    with np.errstate(all="ignore"):
        for left in reversed(range(_AIMING_STEPS if system.unknowns else 1)):
            units = reaches(draws)
            [(place, slopes)] = system.linearized(draws, units)
            misses = (place - known[point][:dimension].T) / size
            errors = np.nan_to_num(np.abs(misses).max(axis=1), nan=np.inf)
            if errors.min() < 1e-13 or not left:
                break
            slopes /= size
            system.step(draws, units, misses, slopes, 1e-4 * (slopes**2).sum(axis=(1, 2)))
    return taken(draws, [int(errors.argmin())])


def settled(draws: Draws, equations: Sequence[Term], dimension: int) -> Draws:
    """Figures near these on which the terms are zero. Some may have failed to get there."""
    circuit = circuit_of(equations, dimension)
    moving = {leaf: draws[leaf].copy() for leaf in circuit.leaves}
    system = _System(circuit, equations, circuit.leaves, {})
    with np.errstate(all="ignore"):
        units = reaches(draws)
        for _ in range(_SETTLING_STEPS):
            parts = system.linearized(moving, units)
            steepness = [np.sqrt((slopes**2).sum(axis=(1, 2)))[:, None] for _, slopes in parts]
            misses = np.hstack([value / steep for (value, _), steep in zip(parts, steepness, strict=True)])
            slopes = np.hstack([s / steep[..., None] for (_, s), steep in zip(parts, steepness, strict=True)])
            system.step(moving, units, misses, slopes, (misses**2).sum(axis=1))
    return draws | moving
