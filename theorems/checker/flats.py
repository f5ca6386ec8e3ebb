"""The expressions of a projective proof, and their values in the Grassmann algebra of a vector space.

A value has a *step*: 0 for a scalar, 1 for a point, 2 for a line, and so on up to the rank. The reference
is Doubilet, Rota and Stein, "On the foundations of combinatorial theory IX: combinatorial methods in
invariant theory".
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from functools import reduce
from typing import Generic, Literal, TypeAlias, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_poly

from rewriting.budgets import Meter
from theorems.checker.records import Index, Rational, Record, entry
from theorems.checker.rejection import Invalid, need

C = TypeVar("C", fmpq_mpoly, fmpq_poly)
Flat: TypeAlias = dict[int, C]  # the coefficient of each join of basis points, by its bit mask
Operator: TypeAlias = Literal["sum", "join", "meet", "bracket", "boundary"]

_SEPARATORS = {"sum": " + ", "join": " ^ ", "meet": " & ", "bracket": " ", "boundary": ""}
_ENCLOSURES = {"bracket": "[{}]", "boundary": "∂({})"}
_LONGEST_TEXT = 50_000


class PointNode(Record, frozen=True, array_like=True, tag="point"):
    name: str


class NumberNode(Record, frozen=True, array_like=True, tag="number"):
    value: Rational


class Operation(Record, frozen=True, array_like=True, tag="apply"):
    """An operator on earlier nodes. The boundary takes a point to its weight, and a line to its direction."""

    op: Operator
    args: tuple[Index, ...]


Node: TypeAlias = PointNode | NumberNode | Operation


class Table:
    """The nodes with their steps. Making one checks that they are well formed.

    If it is `affine`, every named point has weight 1, which is its last coordinate.
    """

    def __init__(self, nodes: Sequence[Node], rank: int, affine: bool) -> None:
        need(2 <= rank <= 12, "the rank is out of range")
        self.nodes = nodes
        self.rank = rank
        self.affine = affine
        self.steps: list[int] = []
        for node in nodes:
            step = self._step(node)
            need(0 <= step <= rank, "steps do not fit")
            self.steps.append(step)
        self.points = {index: node.name for index, node in enumerate(nodes) if isinstance(node, PointNode)}
        need(len(set(self.points.values())) == len(self.points), "two points share a name")

    def _step(self, node: Node) -> int:
        if isinstance(node, PointNode):
            need(node.name.rstrip("'").replace("_", "x").isalnum(), "a point has a bad name")
            return 1
        if isinstance(node, NumberNode):
            return 0
        steps = [entry(self.steps, index, "node") for index in node.args]
        need(steps, "an operator has no arguments")
        match node.op:
            case "sum":
                need(len(set(steps)) == 1, "steps do not fit")
                return steps[0]
            case "join":
                return sum(steps)
            case "meet":
                return sum(steps) - self.rank * (len(steps) - 1)
            case "bracket":
                need(sum(steps) == self.rank, "steps do not fit")
                return 0
            case "boundary":
                need(self.affine and len(steps) == 1, "a boundary needs weights of 1")
                return steps[0] - 1
        raise Invalid("there is no such operator")

    def checked(self, indices: Iterable[Index]) -> set[Index]:
        """The indices, once each is known to be that of a node."""
        found = set(indices)
        need(all(0 <= index < len(self.nodes) for index in found), "there is no such node")
        return found

    def args(self, index: Index, op: Operator | None = None) -> tuple[Index, ...]:
        """The node's arguments; none if an operator is named and the node has another."""
        node = self.nodes[index]
        return node.args if isinstance(node, Operation) and op in (None, node.op) else ()

    def below(self, roots: Iterable[Index], leaves: Container[Index]) -> list[Index]:
        """The nodes under the roots, in order, without going into the leaves."""
        found: set[Index] = set()
        waiting = list(roots)
        while waiting:
            index = waiting.pop()
            if index not in found:
                found.add(index)
                if index not in leaves:
                    waiting += self.args(index)
        return sorted(found)

    def texts(self) -> list[str]:
        texts: list[str] = []
        for node in self.nodes:
            if isinstance(node, PointNode):
                text = node.name
            elif isinstance(node, NumberNode):
                text = str(fmpq(node.value))
            else:
                inside = _SEPARATORS[node.op].join(texts[index] for index in node.args)
                text = _ENCLOSURES.get(node.op, "({})").format(inside)
            texts.append(text if len(text) < _LONGEST_TEXT else "...")
        return texts


def _sign(left: int, right: int) -> int:
    """The sign of the permutation that sorts the basis points of `left` followed by those of `right`."""
    swaps = sum(((left >> shift) & right).bit_count() for shift in range(1, left.bit_length()))
    return -1 if swaps % 2 else 1


class Grassmann(Generic[C]):
    """The operators in coordinates, with polynomials as coefficients."""

    def __init__(self, table: Table, one: C, meter: Meter) -> None:
        self.table = table
        self.one: C = one
        self.zero: C = one * 0
        self.meter = meter
        self.last = 1 << (table.rank - 1)  # the basis point whose coefficient is the weight
        self.full = (1 << table.rank) - 1

    def value(self, root: Index, leaves: dict[Index, Flat[C]]) -> Flat[C]:
        known = dict(leaves)
        for index in self.table.below([root], leaves):
            if index not in known:
                known[index] = self.apply(index, known)
        return known[root]

    def apply(self, index: Index, known: dict[Index, Flat[C]]) -> Flat[C]:
        """The value of a node that is no point, from those of its arguments."""
        node = self.table.nodes[index]
        if isinstance(node, NumberNode):
            return {0: self.one * fmpq(node.value)}
        assert isinstance(node, Operation)
        parts = [known[arg] for arg in node.args]
        match node.op:
            case "sum":
                return reduce(self.add, parts)
            case "join":
                return reduce(self.join, parts)
            case "meet":
                return reduce(self.meet, parts)
            case "bracket":
                return {0: reduce(self.join, parts).get(self.full, self.zero)}
            case "boundary":
                return self.boundary(parts[0])

    def add(self, x: Flat[C], y: Flat[C]) -> Flat[C]:
        return {mask: x.get(mask, self.zero) + y.get(mask, self.zero) for mask in x | y}

    def equal(self, x: Flat[C], y: Flat[C]) -> bool:
        return all(x.get(mask, self.zero) == y.get(mask, self.zero) for mask in x | y)

    def join(self, x: Flat[C], y: Flat[C]) -> Flat[C]:
        """The outer product."""
        return self._bilinear(x, y, [(a, b, a | b, _sign(a, b)) for a in x for b in y if not a & b])

    def meet(self, x: Flat[C], y: Flat[C]) -> Flat[C]:
        """The shuffle product: what y lacks is taken from the front of x, and fills a bracket with y."""
        spanning = [(a, b) for a in x for b in y if a | b == self.full]
        rules = [(a, b, a & b, _sign(a & ~b, a & b) * _sign(a & ~b, b)) for a, b in spanning]
        return self._bilinear(x, y, rules)

    def boundary(self, x: Flat[C]) -> Flat[C]:
        """The contraction with the linear form that gives a point's weight."""
        last = self.last
        return {mask ^ last: part * _sign(last, mask ^ last) for mask, part in x.items() if mask & last}

    def _bilinear(self, x: Flat[C], y: Flat[C], rules: Iterable[tuple[int, int, int, int]]) -> Flat[C]:
        """A product in which a rule (a, b, c, sign) says that basis element a times b is sign·c."""
        self.meter.spend(sum(map(len, x.values())) * sum(map(len, y.values())))
        total: Flat[C] = {}
        for a, b, mask, sign in rules:
            total[mask] = total.get(mask, self.zero) + x[a] * y[b] * sign
        return total
