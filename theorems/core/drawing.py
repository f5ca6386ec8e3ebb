"""The numbers of a saved drawing, and what a small move does to them."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence

import numpy as np

from euclid_ring import Predicate
from euclid_ring.operators import CHOICE_OPS, Op
from euclid_ring.predicate import Atom
from rewriting import Term
from theorems.core.figures.floats import Complexes, Draws, Reals, Values, hold, is_zero, run
from theorems.core.figures.program import circuit_of

NUDGE = 0.01  # how far a leaf is moved: a share of the drawing's size for a point, and else of 1


class Drawing:
    """What the drawing has for each leaf of its terms. It guides and explains, and never decides a claim.

    `by_hand` holds the leaves that a person can drag, in the order in which they were made.
    """

    def __init__(self) -> None:
        self.draws: Draws = {}
        self.by_hand: list[Term] = []

    def record(self, leaf: Term, number: Reals | Complexes | complex, *, by_hand: bool = False) -> None:
        """A vector is given as a complex number. An array has one entry for each of several figures."""
        numbers = np.atleast_1d(np.asarray(number, complex))
        self.draws[leaf] = np.array([numbers.real, numbers.imag, 0 * numbers.real])
        if by_hand and np.ndim(number) == 0:
            self.by_hand.append(leaf)

    def values(self, atoms: Sequence[Atom], moved: Iterable[Term] = (), seed: int = 0) -> Values:
        """The values of the atoms' terms, after a small random move of some leaves."""
        circuit = circuit_of([atom.term for atom in atoms], 2)
        draws = {leaf: self.draws[leaf] for leaf in circuit.leaves if leaf in self.draws}
        places = [draw[:2, 0] for leaf, draw in draws.items() if leaf.op == Op.FREE_POINT]
        size = float(np.ptp(places, axis=0).max()) if len(places) > 1 else 1.0
        chance = random.Random(seed)
        for leaf in moved:
            if leaf in draws and leaf.op not in CHOICE_OPS:
                turn = chance.uniform(0.3, 1.2) + seed * np.pi / 2
                reach = NUDGE * size if leaf.op == Op.FREE_POINT else NUDGE
                draws[leaf] = draws[leaf] + reach * np.array([[np.cos(turn)], [np.sin(turn)], [0.0]])
        return run(circuit, draws)

    def shows(self, claim: Predicate, moved: Iterable[Term] = (), seed: int = 0) -> bool | None:
        """Whether the claim seems to hold in every drawn figure that has its objects; None if none has."""
        values = self.values(claim.atoms, moved, seed)
        with np.errstate(all="ignore"):
            holds = hold(claim.atoms, values)
        exists = np.ones(holds.shape, bool)
        for term, _ in claim.atoms:
            exists &= np.isfinite(values[term]).reshape(-1, values[term].shape[-1]).all(axis=0)
        return bool(holds[exists].all()) if exists.any() else None

    def keeps(self, claim: Predicate) -> bool:
        """Whether the claim seems to hold by construction, and not by an accident of the drawing."""
        for seed in range(4):  # a move may take away a crossing, which leaves nothing to test
            verdict = self.shows(claim, self.draws, seed)
            if verdict is not None:
                return verdict
        return False

    def miss(self, claim: Predicate, moved: Iterable[Term] = (), seed: int = 0) -> float:
        """By how much the claim's equations fail; NaN if the drawing lacks an object."""
        values = self.values(claim.atoms, moved, seed)
        total = 0.0
        for term, relation in claim.atoms:
            if relation == "=" and not is_zero(values[term]).all():
                quiet_lane = values[term][..., 0, :]
                total += float(np.abs(quiet_lane).max())
        return total
