"""One frame derivation as the case that `theorems.checker.frame` replays."""

from __future__ import annotations

from collections.abc import Callable

from euclid_ring.operators import FREE_OPS, Op
from ga.scalars import Exact
from rewriting import Term
from theorems.checker import cases
from theorems.checker.numbers import write_number
from theorems.methods.frame.derivation import FrameDerivation

Indexer = Callable[[Term], int]  # gives a term's position in the certificate's table


def saved_case(branch: FrameDerivation, index: Indexer, *, with_values: bool) -> cases.Case:
    """The points' values are saved only for a proof that prints them."""
    leaves: list[tuple[int, cases.Hint]] = []
    for term in branch.values:  # in the order of their computation
        if term in branch.roots:
            leaves.append((index(term), _root_hint(branch, term, index)))
        elif term.op in FREE_OPS:
            leaves.append((index(term), cases.Ratio() if term in branch.by_ratio else cases.Free()))
    points = [
        (index(term), tuple(map(write_number, branch.parts(term))) if with_values else None)
        for term in branch.terms
        if term.op == Op.POINT
    ]
    reference = branch.reference
    return cases.Case(
        frame=reference.kind,
        anchors=tuple(map(index, reference.anchors)),
        unit=reference.unit,
        variables=branch.field.variables,
        order=branch.field.order,
        leaves=tuple(leaves),
        points=tuple(points),
        sample=tuple(map(write_number, branch.space.sample)) if reference.sample else None,
    )


def _root_hint(branch: FrameDerivation, term: Term, index: Indexer) -> cases.Hint:
    root, field = branch.roots[term], branch.field
    if root.old:
        return cases.Known(index(root.old))
    adjoin = tuple(write_number(Exact(field, parts, field.unit)) for parts in branch.radicands[term])
    if root.branch and root.branches == 2:
        return cases.Fixed(value=write_number(-root.value), adjoin=adjoin, sign=-1)
    value = write_number(root.value)
    if root.substitution:
        change = root.substitution
        image = write_number(Exact(field, {0: change.above}, change.below))
        return cases.Rationalized(value=value, adjoin=adjoin, variable=change.variable, becomes=image)
    if root.how == "fixed":
        return cases.Fixed(value=value, adjoin=adjoin, sign=1)
    if root.how == "positive":
        roots = tuple((index(other), exponent) for other, exponent in root.factors)
        return cases.Positive(value=value, adjoin=adjoin, roots=roots)
    if root.how == "adjoined":
        return cases.Adjoined(value=value, adjoin=adjoin)
    if root.how == "constant":
        return cases.Constant(value=value, adjoin=adjoin)
    return cases.Certain(value=value, adjoin=adjoin)
