"""One frame derivation as the JSON that `theorems.checker.frame` replays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from euclid_ring.operators import FREE_OPS, Op
from ga.scalars import Exact
from rewriting import Term
from theorems.methods.frame.derivation import Derivation, Root
from theorems.methods.frame.spaces import Plane

_EXACT_IN_JSON = 2**53


def _whole(number: Any) -> int | str:
    return int(number) if abs(number) < _EXACT_IN_JSON else str(number)


def _polynomial(poly: Any) -> list[list[int | str]]:
    return [[_whole(c.p), _whole(c.q), *map(int, powers)] for powers, c in poly.terms()]


def _number(value: Exact) -> dict[str, Any]:
    parts = [[mask, _polynomial(poly)] for mask, poly in sorted(value.parts.items())]
    return {"parts": parts, "over": _polynomial(value.denominator)}


def _root(root: Root, branch: Derivation, index: Callable[[Term], int]) -> dict[str, Any]:
    sign = -1 if root.branch and root.branches == 2 else 1
    hint: dict[str, Any] = {"how": root.how, "value": _number(root.value if sign > 0 else -root.value)}
    if root.how == "fixed":
        hint["sign"] = sign
    elif root.how == "positive":
        hint["roots"] = [[index(other), exponent] for other, exponent in root.factors]
    elif root.old:
        hint["old"] = index(root.old)
    elif change := root.substitution:
        hint |= {
            "variable": change.variable,
            "becomes": _number(Exact(branch.field, {0: change.above}, change.below)),
        }
    return hint


def case_json(branch: Derivation, index: Callable[[Term], int]) -> dict[str, Any]:
    field, reference, space, leaves = branch.field, branch.reference, branch.space, []
    for term in branch.values:  # in the order of their computation
        if term in branch.roots:
            adjoined = [_number(Exact(field, parts, field.unit)) for parts in branch.radicands[term]]
            leaves.append([index(term), _root(branch.roots[term], branch, index) | {"adjoin": adjoined}])
        elif term.op in FREE_OPS:
            leaves.append([index(term), {"how": "ratio" if term in branch.by_ratio else "free"}])
    return {
        "frame": reference.kind,
        "anchors": [index(anchor) for anchor in reference.anchors],
        "unit": reference.unit,
        "variables": field.variables,
        "order": field.order,
        "leaves": leaves,
        **(
            {"sample": list(map(_number, space.samples))}
            if isinstance(space, Plane) and reference.sample
            else {}
        ),
        "points": [
            [index(term), list(map(_number, branch.values[term]))]
            for term in branch.terms
            if term.op == Op.POINT
        ],
    }
