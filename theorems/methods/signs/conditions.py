"""The exact argument from some suggested conditions, with as few more about zeros as it can do with.

The suggestion holds where no quantity is zero, so the argument is first made there. Then each quantity that
it took not to be zero is let go if it can be, and the rest become conditions such as "A ≠ B".
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from euclid_ring import Predicate
from euclid_ring.operators import Op
from rewriting import Term, walk
from theorems.checker.order import ANY_SIGN, NOT_ZERO, ZERO, Signs, assumed_signs
from theorems.methods.signs.quantities import by_form, points_of
from theorems.methods.signs.reasoner import Scene
from theorems.methods.signs.search import Refutation, Solver
from theorems.methods.signs.specimens import RealFigures
from theorems.methods.signs.vocabulary import not_zero


class Conditional(NamedTuple):
    """An argument against a branch, and the conditions that it needs."""

    argument: Refutation
    conditions: list[Predicate]


def argue(
    scene: Scene, assumed: Mapping[Term, Signs], conditions: Sequence[Predicate], figures: RealFigures
) -> Conditional | None:
    """The exact argument, if there is one. Any further condition holds on all the figures."""
    new = assumed_signs(atom for condition in conditions for atom in condition.atoms)
    signs = {**assumed, **{term: assumed.get(term, ANY_SIGN) & new[term] for term in new}}
    parts = [term for term in walk(*new, stop=scene.terms.__contains__) if term not in scene.terms]
    forms = list(filter(None, map(by_form, parts)))

    def refute(solver: Solver, zero_free: Iterable[Term], splits: Sequence[Term]) -> Refutation | None:
        return solver.refute(
            signs | {term: signs.get(term, ANY_SIGN) & NOT_ZERO for term in zero_free}, splits
        )

    solver = scene.by_products.with_identities(forms)
    if any(condition.kind == "inside" for condition in conditions):
        solver = scene.by_triangles.with_identities(forms)
    products = [term for term in scene.scalars if term.op in (Op.DOT, Op.BRACKET) and not points_of(term)]
    quantities = [term for term in (*scene.quantities.terms, *products) if term in solver.uses]
    quantities = [term for term in quantities if term not in scene.zeros]
    general = [term for term, row in zip(quantities, figures.signs(quantities), strict=True) if row.all()]
    found = refute(solver, general, solver.outwards([*new, *scene.scalars]))
    if found is None:
        return None
    splits = [term for term in solver.uses if term in found.premises]
    needed = [term for term in general if term in found.premises]
    if plain := refute(solver, [], splits):
        found, needed = plain, []
    else:
        solver = scene.by_triangles.with_identities(forms)
        known = solver.consequences(signs)
        squares = list(scene.quantities.squares.values())
        doubtful = [term for term in needed if known[term] & ZERO]
        for fewer in ([], [term for term in doubtful if term in squares], doubtful):
            if shorter := refute(solver, fewer, splits):
                found, needed = shorter, fewer
                break
    for term in reversed(needed):
        fewer = [other for other in needed if other is not term]
        if shorter := refute(solver, fewer, splits):
            found, needed = shorter, fewer
    if not scene.reasoner.confirms(found):
        return None
    return Conditional(found, [*conditions, *[not_zero(scene.quantities, term) for term in needed]])
