"""The expressions of an identity: a table of nodes, each of which speaks only of earlier ones."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias, get_args

from flint import fmpq

from rewriting.budgets import GaveUp, TooLarge
from theorems.checker.records import Index, Rational, Record
from theorems.checker.rejection import need

Operator: TypeAlias = Literal[
    "add", "mul", "outer", "inner", "left", "right", "scalar_product", "commutator", "meet",
    "reverse", "involute", "dual", "complement", "inverse",
]  # fmt: skip
Gram: TypeAlias = tuple[tuple[Rational, ...], ...]

ASSOCIATIVE = ("add", "mul", "outer")
UNARY = ("reverse", "involute", "dual", "complement", "inverse")
ORIENTED = ("meet", "dual", "complement")  # these need a basis
OPERATOR_NAMES = frozenset([*get_args(Operator), "grade"])

_LARGEST_DIMENSION = 64
_MOST_ARGUMENTS = 300_000  # in the whole table
_LONGEST_NUMBER = 10_000  # characters
_LONGEST_NAME = 300


class Inconclusive(GaveUp):
    """A replay that cannot show every true statement has not shown this one."""


class Number(Record, frozen=True, array_like=True, tag="number"):
    value: Rational


class BasisVector(Record, frozen=True, array_like=True, tag="basis"):
    name: str
    axis: int  # its row of the Gram matrix, counted from 0


class Scalar(Record, frozen=True, array_like=True, tag="scalar"):
    name: str


class Vector(Record, frozen=True, array_like=True, tag="vector"):
    """A symbol for any vector with this `square`. `inner` pairs other vectors with its inner products."""

    name: str
    square: Index | None = None
    inner: tuple[tuple[Index, Index], ...] = ()

    def products(self, own: Index) -> tuple[tuple[Index, Index], ...]:
        """The pairs of `inner`, and the square as one more; `own` is the index of this node."""
        return self.inner if self.square is None else (*self.inner, (own, self.square))


class Blade(Record, frozen=True, array_like=True, tag="blade"):
    """A symbol for any outer product of so many vectors."""

    name: str
    grade: int


class General(Record, frozen=True, array_like=True, tag="multivector"):
    """A symbol for any multivector, or for any that has only these grades."""

    name: str
    grades: tuple[int, ...] | None = None


class Operation(Record, frozen=True, array_like=True, tag="apply"):
    """`mul` is the geometric product, `inner` is Hestenes', and `left` and `right` are the contractions."""

    op: Operator
    args: tuple[Index, ...]


class GradePart(Record, frozen=True, array_like=True, tag="grade"):
    arg: Index
    grade: int


class Call(Record, frozen=True, array_like=True, tag="call"):
    """A real function of scalars, such as cos. If `functions.py` does not know it, it may be any at all."""

    function: str
    args: tuple[Index, ...]


Named: TypeAlias = BasisVector | Scalar | Vector | Blade | General
Node: TypeAlias = Number | Named | Operation | GradePart | Call


def mentions(node: Node) -> Sequence[Index]:
    """The node's arguments, or for a vector the nodes in its assumptions."""
    if isinstance(node, Operation | Call):
        return node.args
    if isinstance(node, GradePart):
        return [node.arg]
    if isinstance(node, Vector):
        in_pairs = [index for pair in node.inner for index in pair]
        return in_pairs if node.square is None else [*in_pairs, node.square]
    return ()


def negates(involution: str, grade: int) -> bool:
    """Whether the reverse, or the grade involution, changes the sign of this grade."""
    return grade % 4 >= 2 if involution == "reverse" else grade % 2 == 1


def kept_grade(product: str, r: int, s: int) -> int:
    """The grade that a product keeps of an r-vector times an s-vector; negative if it keeps none."""
    if product == "outer":
        return r + s
    if product == "left":
        return s - r
    if product == "right":
        return r - s
    if product == "inner":
        return abs(r - s) if r and s else -1
    return 0 if r == s else -1  # the scalar product


def number(text: Rational) -> fmpq:
    if len(text) > _LONGEST_NUMBER:
        raise TooLarge("a number is too long")
    return fmpq(text)


class Table:
    """The nodes, in the algebra of a Gram matrix or in every algebra. Making one checks their form."""

    def __init__(self, nodes: Sequence[Node], gram: Gram | None) -> None:
        self.nodes = nodes
        self.dimension = None if gram is None else len(gram)
        self.gram = [] if gram is None else _read_gram(gram)
        self.mentions = [mentions(node) for node in nodes]
        if len(nodes) + sum(map(len, self.mentions)) > _MOST_ARGUMENTS:
            raise TooLarge("the statement is too long")
        self._coefficients: set[Index] = set()  # the nodes that are made of numbers and scalar symbols alone
        for index, node in enumerate(nodes):
            for earlier in self.mentions[index]:
                need(0 <= earlier < index, "a node speaks of one that is not before it")
            self._check(node)
            if self._is_coefficient(node):
                self._coefficients.add(index)
        names = [node.name for node in nodes if isinstance(node, Named)]
        if any(len(name) > _LONGEST_NAME for name in names):
            raise TooLarge("a name is too long")
        need(all(name.isidentifier() for name in names), "a symbol has a bad name")
        need(len(set(names)) == len(names), "two symbols share a name")

    def _check(self, node: Node) -> None:
        match node:
            case Operation(op, args):
                arity = 1 if op in UNARY else 2
                fits = len(args) == arity or (op in ASSOCIATIVE and len(args) > arity)
                need(fits, "an operator has too few or too many arguments")
                need(self.gram or op not in ORIENTED, "an operator needs a dimension")
            case Vector(inner=inner):
                others = [self.nodes[other] for other, _ in inner]
                need(all(isinstance(x, Vector | BasisVector) for x in others), "an assumption is ill-formed")
            case Number(value):
                number(value)
            case BasisVector(axis=axis):
                need(0 <= axis < len(self.gram), "there is no such basis vector")
            case Blade(grade=grade):
                need(1 <= grade <= _LARGEST_DIMENSION, "a grade is out of range")
            case General(grades=grades) if grades is not None:
                need(grades and all(0 <= k <= _LARGEST_DIMENSION for k in grades), "a grade is out of range")
                need(len(set(grades)) == len(grades), "a grade is listed twice")
            case GradePart(grade=grade):
                need(grade >= 0, "a grade is out of range")
            case Call(function, args):
                need(function.isidentifier() and function not in OPERATOR_NAMES, "a function has a bad name")
                need(self._coefficients.issuperset(args), "a function takes scalars only")

    def _is_coefficient(self, node: Node) -> bool:
        if isinstance(node, Operation):
            return node.op in ("add", "mul", "inverse") and self._coefficients.issuperset(node.args)
        return isinstance(node, Number | Scalar | Call)

    def is_orthogonal(self) -> bool:
        """Whether the Gram matrix is diagonal."""
        return not any(any(row[:axis]) for axis, row in enumerate(self.gram))

    def below(self, roots: Iterable[Index]) -> list[Index]:
        """The roots and all the nodes that they speak of, in order."""
        found = set(roots)
        for index in reversed(range(len(self.nodes))):
            if index in found:
                found.update(self.mentions[index])
        return sorted(found)


def _read_gram(gram: Gram) -> list[list[fmpq]]:
    need(1 <= len(gram) <= _LARGEST_DIMENSION, "the dimension is out of range")
    need(all(len(row) == len(gram) for row in gram), "the Gram matrix is not square")
    need(list(map(tuple, gram)) == list(zip(*gram, strict=True)), "the Gram matrix is not symmetric")
    return [[number(entry) for entry in row] for row in gram]
