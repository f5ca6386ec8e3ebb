"""Chasing: apply, round by round, every suggested lemma whose premises are products of known facts.

A product is a row of codes, one for each vector or conjugate in it, so that one test of the lattice
decides the premises of thousands of uses at once.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import compress, repeat
from typing import NamedTuple

import numpy as np

from rewriting.budgets import GaveUp, TooLarge, check_time
from theorems.checker.lemmas import lemma
from theorems.checker.vectors import Product
from theorems.methods.products.lattice import Integers, Lattice, Snapshot
from theorems.methods.products.suggestions import Sketch, Suggestions, by_three_sides

PREMISES = 3  # the most of any lemma
CONCLUSIONS = 6  # likewise, counting their conjugates
LEMMA_WIDTH = 8
BATCH = 200  # facts taken into the lattice at once; most of the rest then follow


class Limits(NamedTuple):
    points: int
    similar_pairs: int
    uses: int
    rounds: int


class Use(NamedTuple):
    """A lemma at some points, or with no name, the hypothesis numbered `points[0]`."""

    lemma: str
    points: tuple[int, ...]


def units(product: Product) -> list[tuple[int, int, int, int]]:
    """The factors one at a time, as (P, Q, conjugated, inverted)."""
    return [
        (p, q, conjugated, power < 0)
        for p, q, *powers in product.factors
        for conjugated, power in enumerate(powers)
        for _ in range(abs(power))
    ]


def with_conjugate(product: Product) -> list[Product]:
    """The fact, and its conjugate unless it speaks only of angles or only of lengths."""
    pure = all(m == n for _, _, m, n in product.factors) or all(m == -n for _, _, m, n in product.factors)
    return [product] if pure else [product, product.power(0, 1)]


class _Template(NamedTuple):
    """The units of a lemma. Each has a row (a premise, a conclusion or its conjugate) and a column in it."""

    rows: Integers
    columns: Integers
    starts: Integers
    ends: Integers
    conjugated: Integers
    inverted: Integers


@cache
def _template(name: str) -> _Template:
    premises, conclusions, _ = lemma(name)
    rows = list(enumerate(premises))
    for k, conclusion in enumerate(conclusions):
        rows += enumerate(with_conjugate(conclusion), PREMISES + 2 * k)
    entries = [(row, column, *unit) for row, product in rows for column, unit in enumerate(units(product))]
    return _Template(*np.array(entries, np.int64).T)


class Chase:
    """Fact f is conclusion f % CONCLUSIONS // 2 of use f // CONCLUSIONS, conjugated if f is odd.

    `fired` has the round in which each use was proved, or -1. `snapshots[r]` follows from rounds up to r.
    """

    def __init__(
        self,
        sketch: Sketch,
        hypotheses: Sequence[Product],
        goals: Sequence[Product],
    ) -> None:
        self.sketch = sketch
        self.hypotheses = hypotheses
        starts, ends = np.nonzero(sketch.apart & sketch.before)
        self.size = 2 * len(starts)
        self.pairs = np.full(sketch.apart.shape, -1)
        self.pairs[starts, ends] = self.pairs[ends, starts] = 2 * np.arange(len(starts))
        self.width = max(LEMMA_WIDTH, *(len(units(product)) for product in (*hypotheses, *goals)))
        self.goals = np.array(list(map(self._codes, goals)))
        self.uses: list[tuple[str, tuple[int, ...]]] = [("", (k,)) for k in range(len(hypotheses))]
        self.codes = np.full((len(hypotheses), PREMISES + CONCLUSIONS, self.width), 2 * self.size)
        for k, hypothesis in enumerate(hypotheses):
            for row, product in enumerate(with_conjugate(hypothesis), PREMISES):
                self.codes[k, row] = self._codes(product)
        self.fired = np.full(len(hypotheses), -1)
        self.lattice = Lattice(self.size)
        self.latest = self.lattice.snapshot()
        self.snapshots: list[Snapshot] = []

    def _codes(self, product: Product) -> list[int]:
        codes = [self.pairs[p, q] + bar + inverted * self.size for p, q, bar, inverted in units(product)]
        return codes + [2 * self.size] * (self.width - len(codes))

    def run(self, limits: Limits, one_branch: bool) -> None:
        """Return once the goals follow. A later stage of lemmas is used only when no earlier one helps."""
        self._fire(np.arange(len(self.uses)))
        stages = self._stages(limits, one_branch)
        starts = [len(self.uses)]  # where the uses of each stage begin
        stage = 0
        while not self.latest.contains(self.goals).all():
            check_time()
            if len(self.snapshots) > limits.rounds:
                raise TooLarge(f"out of size: no proof within {limits.rounds} rounds")
            if stage == len(starts) - 1:
                suggestions = next(stages, None)
                if suggestions is None:
                    raise GaveUp(
                        "the goal is not a product of the hypotheses and what the lemmas draw from them"
                    )
                self._suggest(suggestions, limits)
                starts.append(len(self.uses))
            waiting = np.flatnonzero(self.fired[starts[stage] : starts[stage + 1]] < 0) + starts[stage]
            stage = 0 if self._advance(waiting) else stage + 1

    def _stages(self, limits: Limits, one_branch: bool) -> Iterator[Suggestions]:
        yield self.sketch.basic()
        yield (similar := self.sketch.similar(limits.similar_pairs))
        if one_branch:
            yield by_three_sides(similar)

    def _advance(self, waiting: Integers) -> bool:
        """Fire those of these uses that are ready, and say whether that taught anything."""
        ready = waiting[self.latest.contains(self.codes[waiting, :PREMISES]).all(axis=1)]
        return bool(len(ready)) and self._fire(ready)

    def _fire(self, ready: Integers) -> bool:
        facts, codes = self.facts(ready)
        latest = self.latest
        while len(facts) and (new := ~self.latest.contains(codes)).any():
            check_time()
            facts, codes = facts[new], codes[new]
            self.lattice.add(codes[:BATCH], facts[:BATCH])
            self.latest = self.lattice.snapshot()
            facts, codes = facts[BATCH:], codes[BATCH:]
        self.fired[ready] = len(self.snapshots)
        self.snapshots.append(self.latest)
        return self.latest is not latest

    def facts(self, uses: Integers) -> tuple[Integers, Integers]:
        """The numbers and codes of the conclusions of these uses."""
        codes = self.codes[uses, PREMISES:]
        real = codes[..., 0] != 2 * self.size
        return (uses[:, None] * CONCLUSIONS + np.arange(CONCLUSIONS))[real], codes[real]

    def _suggest(self, suggestions: Suggestions, limits: Limits) -> None:
        """Keep the uses whose vectors and triangles are proper in every figure."""
        if len(self.uses) + sum(map(len, suggestions.values())) > limits.uses:
            raise TooLarge(f"out of size: the figure suggests more than {limits.uses} steps")
        blocks = [self.codes]
        for name, found in suggestions.items():
            if not found:
                continue
            points = np.array(found)
            template = _template(name)
            pairs = self.pairs[points[:, template.starts], points[:, template.ends]]
            usable = (pairs >= 0).all(axis=1)
            if corners := lemma(name).corners:
                usable &= self.sketch.proper(points[:, list(corners)])
            codes = pairs[usable] + (template.conjugated + template.inverted * self.size)
            block = np.full((len(codes), PREMISES + CONCLUSIONS, self.width), 2 * self.size)
            block[:, template.rows, template.columns] = codes
            blocks.append(block)
            self.uses += zip(repeat(name), compress(found, usable.tolist()))
        self.codes = np.concatenate(blocks)
        self.fired = np.concatenate([self.fired, np.full(len(self.uses) - len(self.fired), -1)])
