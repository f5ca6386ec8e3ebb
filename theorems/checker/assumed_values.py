"""The values that an older proof assumes for its roots, written out so that a reader can judge them."""

from __future__ import annotations

from collections.abc import Mapping

from euclid_ring.words import formula
from ga.scalars.printing import show
from rewriting import Term
from theorems.checker.branch import Branch

_FRAMES = {2: "the complex numbers", 3: "the coordinates"}


def assumed_values(branches: Mapping[str, Branch], names: Mapping[Term, str]) -> list[str]:
    """For each case, its points in the frame and the value of each root that the statement lists."""
    lines: list[str] = []
    for label, branch in branches.items():
        claim, field = branch.claim, branch.field
        start = "Provided" if not lines else "    or else"
        likeness = "similarity" if branch.case.unit else "motion"
        lines.append(f"{start} that, {label}after a {likeness}, {_FRAMES[claim.dimension]} of the figure are")
        lines += [
            f"    {names[term]} = {_value(branch, term)}" for term in claim.names if term in branch.values
        ]
        lines += [f"    where r{k}² = {show(field.radicand(k))}" for k in range(len(field.radicands))]
        for root in claim.signs:
            if root in branch.values:
                lines.append(f"    and {formula(root, names)} = {_value(branch, root)}")
    return lines


def _value(branch: Branch, term: Term) -> str:
    parts = list(map(show, branch.parts(term)))
    if len(parts) == 2:
        return f"{parts[0]}, with conjugate {parts[1]}"
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
