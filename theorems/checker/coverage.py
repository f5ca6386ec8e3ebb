"""Whether some cases, taken together, cover every figure.

Cases with the same frame and the same first hints have the same values that far, so they form a tree. A
hint that is not `Fixed` loses no figure. Where a root is fixed the tree forks, and each figure follows one
of the root's values.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Sequence
from typing import NamedTuple, TypeAlias

from theorems.checker.cases import Case, Fixed
from theorems.checker.records import Index

_Way: TypeAlias = tuple[int, int]  # the sign and the turn of a fixed root
_BOTH_SIGNS = {(1, 0), (-1, 0)}
_THREE_TURNS = {(1, 0), (1, 1), (1, 2)}


class Fork(NamedTuple):
    """A root after some hints, with the number whose multiples are its values."""

    node: int
    root: Index
    hint: Fixed


class Tree:
    """Each node is a number, and is greater than its parent."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self._nodes: dict[object, int] = {}
        self._tops: set[int] = set()
        self._ends: set[int] = set()
        self._children: dict[int, set[int]] = defaultdict(set)
        self._forks: dict[int, dict[Fork, dict[_Way, int]]] = defaultdict(dict)
        self.paths = [self._add(case) for case in cases]

    def _node(self, key: object) -> int:
        return self._nodes.setdefault(key, len(self._nodes))

    def _add(self, case: Case) -> dict[Index, tuple[Fork, int]]:
        """Put the case in the tree, and return the fork and the sign of each root that it fixes."""
        node = self._node((case.frame, case.anchors, case.unit, case.variables, case.order))
        self._tops.add(node)
        path: dict[int, tuple[Fork, int]] = {}
        for index, hint in case.leaves:
            child = self._node((node, index, hint))
            if isinstance(hint, Fixed):
                fork = Fork(
                    node, index, Fixed(value=hint.value, adjoin=hint.adjoin, sign=1, omega=hint.omega)
                )
                self._forks[node].setdefault(fork, {})[hint.sign, hint.turn] = child
                path[index] = fork, hint.sign
            else:
                self._children[node].add(child)
            node = child
        self._ends.add(node)
        return path

    def covers(self, assumed: Container[Index] = ()) -> bool:
        """Whether every figure follows some path to the end of a case.

        That is so at a fork if it is so after each value of the root, or if the statement has `assumed` that
        the root takes one of the values at hand.
        """
        covered = set(self._ends)
        for node in reversed(range(len(self._nodes))):
            if self._children[node] & covered:
                covered.add(node)
            for fork, ways in self._forks[node].items():
                complete = ways.keys() >= _BOTH_SIGNS or ways.keys() >= _THREE_TURNS
                if (complete or fork.root in assumed) and covered.issuperset(ways.values()):
                    covered.add(node)
        return bool(self._tops & covered)
