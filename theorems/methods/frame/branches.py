"""One frame derivation as the case that `theorems.checker.frame` replays."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Literal

from euclid_ring.operators import FREE_OPS
from ga.scalars import Exact
from rewriting import Term
from theorems.checker import cases
from theorems.checker.exclusions import BySigns, ByThirds, Exclusion
from theorems.checker.numbers import write_number
from theorems.checker.order import Argument, Product, SavedProduct
from theorems.checker.records import rational
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.outcomes import Excluded

if TYPE_CHECKING:
    from theorems.methods.signs.search import Refutation

_TURNS: tuple[Literal[0, 1, 2], ...] = (0, 1, 2)
Indexer = Callable[[Term], int]  # gives a term's position in the certificate's table


def saved_case(
    branch: FrameDerivation, index: Indexer, points: Iterable[Term], *, with_values: bool
) -> cases.Case:
    """The kernel is to check the `points`. Their values are saved only for a proof that prints them."""
    leaves: list[tuple[int, cases.Hint]] = []
    for term in branch.values:  # in the order of their computation
        if term in branch.roots:
            leaves.append((index(term), _root_hint(branch, term, index)))
        elif term.op in FREE_OPS:
            leaves.append((index(term), cases.Ratio() if term in branch.by_ratio else cases.Free()))
    placed = [
        (index(term), tuple(map(write_number, branch.parts(term))) if with_values else None)
        for term in points
    ]
    reference = branch.reference
    return cases.Case(
        frame=reference.kind,
        anchors=tuple(map(index, reference.anchors)),
        unit=reference.unit,
        variables=branch.field.variables,
        order=branch.field.order,
        leaves=tuple(leaves),
        points=tuple(placed),
        sample=tuple(map(write_number, branch.space.sample)) if reference.sample else None,
    )


def _root_hint(branch: FrameDerivation, term: Term, index: Indexer) -> cases.Hint:
    root, field = branch.roots[term], branch.field
    if root.old:
        return cases.Known(index(root.old))
    adjoin = tuple(write_number(Exact(field, parts, field.unit)) for parts in branch.radicands[term])
    if root.first is not None:
        first = write_number(root.first)
        if root.omega is None:
            return cases.Fixed(value=first, adjoin=adjoin, sign=-1 if root.branch else 1)
        turn = _TURNS[root.branch]
        return cases.Fixed(value=first, adjoin=adjoin, sign=1, turn=turn, omega=write_number(root.omega))
    value = write_number(root.value)
    if root.substitution:
        change = root.substitution
        image = write_number(Exact(field, {0: change.above}, change.below))
        return cases.Rationalized(value=value, adjoin=adjoin, variable=change.variable, becomes=image)
    if root.how == "positive":
        roots = tuple((index(other), exponent) for other, exponent in root.factors)
        return cases.Positive(value=value, adjoin=adjoin, roots=roots)
    if root.how == "adjoined":
        return cases.Adjoined(value=value, adjoin=adjoin)
    if root.how == "constant":
        return cases.Constant(value=value, adjoin=adjoin)
    return cases.Certain(value=value, adjoin=adjoin)


def saved_exclusion(excluded: Excluded, index: Indexer) -> Exclusion:
    case = saved_case(excluded.branch, index, (), with_values=False)
    if excluded.argument is None:
        return Exclusion(case, ByThirds(tuple(map(index, excluded.trisectors))))
    numbers = {identity: k for k, identity in enumerate(dict.fromkeys(excluded.argument.identities()))}

    def product(part: Product[Term]) -> SavedProduct:
        powers = tuple((index(term), power) for term, power in part.powers)
        return SavedProduct(rational(part.coefficient), powers)

    def argument(refutation: Refutation) -> Argument:
        steps = tuple((numbers[identity], index(term)) for identity, term in refutation.steps)
        split = None if refutation.split is None else index(refutation.split)
        return Argument(steps, split, tuple((sign, argument(case)) for sign, case in refutation.cases))

    identities = tuple(tuple(map(product, identity)) for identity in numbers)
    not_zero = None if excluded.not_zero is None else index(excluded.not_zero)
    return Exclusion(case, BySigns(identities, argument(excluded.argument), not_zero))
