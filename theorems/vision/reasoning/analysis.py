"""From a scene to its order, degrees of freedom, redundant constraints and consequences, or to blame.

The incidence laws split the scene into cases. In each, a constructive order gives a family of figures, or
failing that a numerical figure stands for one. A relation that holds on a family's sample is reported as a
consequence only once it is proved in every family.

Reference: Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer
Vision".
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from theorems.vision.construction.builder import AXIS, Layout
from theorems.vision.construction.notation import Notation
from theorems.vision.construction.search import Construction, OrderSearch
from theorems.vision.construction.terms import definition
from theorems.vision.reasoning import blame, redundancy
from theorems.vision.reasoning.family import Family, sampled_families
from theorems.vision.reasoning.result import Analysis, Step
from theorems.vision.scenes.closure import Closure, atoms_of, cases
from theorems.vision.scenes.model import KIND_NAMES, ON, Atom, Constraint, Scene, mentioned

if TYPE_CHECKING:
    from theorems.vision.reasoning.sampled import SampledFamily

    AnyFamily = Family | SampledFamily

MAX_CONSEQUENCES = 1_000_000
MAX_SAMPLED_OBJECTS = 400
# A small scene is ordered several times, as other orders may reach other families of figures.
_MAX_REORDERED = 150
_ORDERS = 4
_ORDERS_IF_SURPRISED = 12
_MAX_SUSPECTS = 300


def analyze(scene: Scene, *, consequences: bool = True) -> Analysis:
    """Order a scene and find what its constraints repeat and imply, or which of them rule out a figure.

    The list of consequences can grow with the square of the scene's size; `consequences=False` skips it.
    """
    everything = range(len(scene.kinds))
    layouts = [Layout(scene, case, everything) for case in cases(scene, atoms_of(scene.stated))]
    if not layouts:
        return _blamed(scene, blame.proved_blame(scene, scene.stated), exact=True)
    families: list[AnyFamily] = []
    stuck: list[int] = []
    undecided: list[Closure] = []
    for layout in layouts:
        search = OrderSearch(layout, effort=1 / len(layouts))
        construction = search.run()
        found = _reordered(construction) if construction else _sampled(layout, len(layouts))
        families += found
        if not found:
            undecided.append(layout.closure)
        stuck = stuck or search.stuck
    if not families:
        return _without_figure(scene, stuck)
    families = _different(families)
    main = families[0]
    result = Analysis(scene, "no_order", not undecided and all(f.exact for f in families), main.dof)
    if isinstance(main, Family):
        result.status = "constructive"
        result.steps = _steps(main.construction)
        result._construction = main.construction
        if not result.exact:
            result.notes.append("Part of the analysis rests on a sample that could not be confirmed exactly.")
    else:
        result.notes.append("Bundle adjustment will use constrained optimisation.")
    if len(families) > 1:
        sizes = ", ".join(str(family.dof) for family in families)
        result.notes.append(f"The figures fall into {len(families)} families, of {sizes} degrees of freedom.")
    _add_redundant(result, families)
    if consequences:
        _add_consequences(result, families, undecided)
    return result


def _reordered(construction: Construction) -> list[AnyFamily]:
    first = Family(construction)
    layout = construction.layout
    if len(layout.objects) > _MAX_REORDERED:
        return [first]
    orders = _ORDERS if all(map(layout.closure.knows, first.candidates())) else _ORDERS_IF_SURPRISED
    others = (OrderSearch(layout, seed, effort=0.05).run() for seed in range(1, orders))
    return [first, *(Family(found) for found in others if found)]


def _sampled(layout: Layout, share: int) -> list[AnyFamily]:
    attempts = min(12, 2 * MAX_SAMPLED_OBJECTS // (share * len(layout.objects)))
    if not attempts or len(layout.objects) > MAX_SAMPLED_OBJECTS:
        return []
    found = itertools.islice(sampled_families(layout, attempts), 3)
    best = min(found, key=lambda family: (len(family.flat_planes), -family.dof), default=None)
    return [best] if best else []


def _different(families: list[AnyFamily]) -> list[AnyFamily]:
    """Without repeats and special cases; first the largest of those that flatten fewest faces to lines."""
    if len(families) == 1:
        return families
    kept: list[tuple[AnyFamily, set[Atom]]] = []
    for family in sorted(families, key=lambda f: (len(f.flat_planes), -f.dof, not isinstance(f, Family))):
        facts = set(family.candidates())
        for k, (rival, its_facts) in enumerate(kept):
            if its_facts <= facts:
                if (its_facts, rival.dof) == (facts, family.dof) and not rival.exact and family.exact:
                    kept[k] = family, facts  # the same figures, by an order that is easier to confirm
                break
        else:
            kept.append((family, facts))
    return [family for family, _ in kept]


def _steps(construction: Construction) -> list[Step]:
    layout = construction.layout
    names = layout.names()
    parts = {x: definition(named) for x, named in construction.built.items()}
    uses = {x: [term.owner for term in terms if term.op == "name"] for x, terms in parts.items()}
    needed = set(layout.objects).union(*uses.values())
    notation = Notation(names)
    return [
        Step(
            names[x],
            KIND_NAMES.get(layout.kind[x], "direction"),
            named.args[0].dof,
            notation.text(named.args[0]),
            tuple(names[y] for y in uses[x]),
        )
        for x, named in construction.built.items()
        if layout.kind[x] != AXIS or x in needed
    ]


def _add_redundant(result: Analysis, families: Sequence[AnyFamily]) -> None:
    scene = result.scene
    main = families[0]
    alone = len(families) == 1
    if isinstance(main, Family):
        kept = redundancy.essential(main, by_rank=alone and result.exact)
        needed = set(redundancy.essential(main, by_rank=True) if alone and not result.exact else kept)
        doubtful = [constraint for constraint in kept if constraint not in needed]
    else:
        kept = redundancy.essential_by_laws(scene)
        doubtful = main.spare(kept) if alone else []
    result.unconfirmed_redundant = [constraint.words for constraint in doubtful]
    needed = set(kept)
    result.redundant = [constraint.words for constraint in scene.stated if constraint not in needed]


def _add_consequences(result: Analysis, families: Sequence[AnyFamily], undecided: Sequence[Closure]) -> None:
    scene = result.scene
    main, *others = families
    stated = {(r, a, b) if r == ON else (r, min(a, b), max(a, b)) for r, a, b in atoms_of(scene.stated)}
    fresh = (atom for atom in main.candidates() if atom not in stated)
    by_identity = 0
    for atom in sorted(itertools.islice(fresh, MAX_CONSEQUENCES), key=lambda atom: (atom[0] != ON, atom)):
        listing = result.unconfirmed
        if main.confirms(atom):
            if not all(other.seems(atom) for other in others):
                listing = result.conditional
            elif all(other.confirms(atom) for other in others) and all(c.knows(atom) for c in undecided):
                listing = result.consequences
                if not main.layout.closure.knows(atom):
                    by_identity += 1
        listing.append(scene.words(atom))
    if by_identity:
        result.notes.append(
            f"Proved for figures in general position only: {by_identity} of the consequences."
        )
    if next(fresh, None):
        result.notes.append(f"Only the first {MAX_CONSEQUENCES:,} consequences are listed.")


def _without_figure(scene: Scene, stuck: list[int]) -> Analysis:
    """Neither laws nor search decided, so look for blame where the search stuck, and then everywhere."""
    near = set(stuck) | scene.implicit
    nearby = [constraint for constraint in scene.stated if near.issuperset(mentioned([constraint]))]
    if not cases(scene, atoms_of(nearby)):
        return _blamed(scene, blame.proved_blame(scene, nearby), exact=True)
    widening = [nearby]
    if nearby != scene.stated:
        widening.append(scene.stated)
    for suspects in widening:
        if 0 < len(suspects) <= _MAX_SUSPECTS and not blame.has_figure(scene, suspects, 4):
            if blamed := blame.sampled_blame(scene, suspects):
                return _blamed(scene, blamed, exact=not cases(scene, atoms_of(blamed)))
            break
    note = f"The search for an order stuck around {', '.join(scene.names[x] for x in stuck[:20])}."
    return Analysis(scene, "unknown", False, notes=[note])


def _blamed(scene: Scene, blamed: list[Constraint], exact: bool) -> Analysis:
    result = Analysis(scene, "contradiction" if blame.contradicts(scene, blamed) else "collapse", exact)
    result.blame = [constraint.words for constraint in blamed]
    result.blame_lines = [constraint.line for constraint in blamed]
    if result.status == "collapse" and (pairs := blame.ways_out(scene, blamed)):
        ways = ", or ".join(f"{scene.names[a]} = {scene.names[b]}" for a, b in pairs[:6])
        result.notes.append(f"The constraints to blame can hold if {ways}.")
    return result
