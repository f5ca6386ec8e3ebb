"""Replaying a proof about a plane or solid figure."""

from __future__ import annotations

import json
from importlib import import_module
from typing import Any

from euclid_ring.operators import Op
from rewriting import Term
from theorems.checker.claim import Claim
from theorems.checker.frame import Branch
from theorems.checker.rejection import at, need

# Each has `replay(claim, derivation)`, which shows the goal without a frame.
METHODS = {"rewriting": "theorems.checker.elimination", "products": "theorems.checker.products"}


def check(certificate: dict[str, Any]) -> list[str]:
    claim, method, cases = Claim(certificate["statement"]), certificate["method"], certificate["cases"]
    need(cases and (method == "frame" or method in METHODS), "the proof has no figure or no method")
    general = not any("sample" in case for case in cases)
    need(general or method == "products", "one figure is a special case")
    earlier: set[Term] = set()
    for point in (term for term in claim.terms if term in claim.relations):
        with at(f"point {claim.names[point]}"):
            claim.check_general(point, earlier)
    branches = [Branch(claim, case, f"case {n}, " * (len(cases) > 1)) for n, case in enumerate(cases, 1)]
    need(
        {point for branch in branches for point in branch.points} >= set(claim.relations),
        "a point is left out",
    )
    for branch in branches:
        with at(f"{branch.label}conditions"):
            for term, relation in claim.given + claim.conditions:
                if relation != ">=" and branch.can_compute(term):
                    need(
                        branch.vanishes(term) == (relation == "="),
                        f"{claim.say((term, relation))} never holds",
                    )
        with at(f"{branch.label}goal"):
            for atom in claim.goal if method == "frame" else ():
                need(branch.vanishes(atom[0]), f"{claim.say(atom)} does not follow")
    if method == "frame":
        with at("conditions"):
            need(
                one_sided(cases) <= set(certificate["statement"]["signs"]),
                "a root's fixed sign is not listed",
            )
    else:
        with at("derivation"):
            import_module(METHODS[method]).replay(claim, certificate["derivation"])
    return claim.lines(with_formulas=general)


def one_sided(cases: list[dict[str, Any]]) -> set[int]:
    """The roots that some case fixes, while no case that agrees with it so far takes the opposite sign."""
    signs: dict[tuple[str, int], set[int]] = {}
    for case in cases:
        path = json.dumps([case[key] for key in ("frame", "unit", "anchors", "order", "variables")])
        for index, hint in case["leaves"]:
            path += json.dumps([index, {**hint, Op.SIGN: None}], sort_keys=True)
            if hint.get("how") == "fixed":
                signs.setdefault((path, index), set()).add(hint["sign"])
                path += str(hint["sign"])
    return {index for (_, index), taken in signs.items() if len(taken) < 2}
