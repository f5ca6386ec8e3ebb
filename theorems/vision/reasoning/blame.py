"""Small sets of constraints that rule out every figure.

Runs of constraints are dropped for as long as the rest still has no figure, with the runs halved each round.
What is left is minimal, though not always the smallest such set.

Reference: Zeller and Hildebrandt, "Simplifying and Isolating Failure-Inducing Input".
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence

from theorems.vision.construction.builder import Layout
from theorems.vision.construction.search import OrderSearch
from theorems.vision.reasoning.family import sampled_families
from theorems.vision.scenes.closure import atoms_of, cases
from theorems.vision.scenes.model import Constraint, Scene, mentioned

_MAX_EXPLAINED = 40


def _shrink(constraints: Sequence[Constraint], fails: Callable[[list[Constraint]], bool]) -> list[Constraint]:
    """Drops ever shorter runs while the rest still fails, so that no single constraint can go at the end."""
    kept = list(constraints)
    run = len(kept)
    while run > 1:
        run = (run + 1) // 2
        start = 0
        while start < len(kept):
            rest = kept[:start] + kept[start + run :]
            if rest and fails(rest):
                kept = rest
            else:
                start += run
    return kept


def contradicts(scene: Scene, constraints: Sequence[Constraint]) -> bool:
    """Whether the laws rule out a figure even if objects may coincide."""
    return not cases(scene, atoms_of(constraints), distinct=False)


def proved_blame(scene: Scene, suspects: Sequence[Constraint]) -> list[Constraint]:
    """A minimal set for which the incidence laws leave no figure; a contradiction if there is one."""
    if contradicts(scene, suspects):
        suspects = _shrink(suspects, lambda some: contradicts(scene, some))
    return _shrink(suspects, lambda some: not cases(scene, atoms_of(some)))


def has_figure(scene: Scene, constraints: Sequence[Constraint], attempts: int) -> bool:
    """Whether a construction, or one of some numerical attempts, finds a figure."""
    objects = mentioned(constraints)
    layouts = [Layout(scene, case, objects) for case in cases(scene, atoms_of(constraints))]
    if any(OrderSearch(layout, effort=0.05).run() for layout in layouts):
        return True
    return any(any(sampled_families(layout, attempts)) for layout in layouts)


def sampled_blame(scene: Scene, suspects: Sequence[Constraint]) -> list[Constraint]:
    """A minimal set for which no figure is found, or nothing if that set has one after all."""
    blamed = _shrink(suspects, lambda some: not has_figure(scene, some, 4))
    return [] if has_figure(scene, blamed, 30) else blamed


def ways_out(scene: Scene, blamed: Sequence[Constraint]) -> list[tuple[int, int]]:
    """Pairs of objects such that the blamed constraints have a figure once the two are one."""
    objects = [x for x in mentioned(blamed) if x not in scene.implicit]
    if len(objects) > _MAX_EXPLAINED:
        return []
    pairs = []
    for a, b in itertools.combinations(objects, 2):
        if scene.kinds[a] == scene.kinds[b]:
            atoms = [(r, a if x == b else x, a if y == b else y) for r, x, y in atoms_of(blamed)]
            merged = [Constraint((), tuple(atoms), (), None)]
            layouts = (Layout(scene, case, mentioned(merged)) for case in cases(scene, atoms))
            if any(OrderSearch(layout, effort=0.02).run() for layout in layouts):
                pairs.append((a, b))
    return pairs
