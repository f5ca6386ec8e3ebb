"""An identity in words, written from the nodes that are replayed and never from stored prose."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ga.layout import multiple, signed_sum
from theorems.checker.identity.expressions import (
    BasisVector,
    Blade,
    Call,
    General,
    GradePart,
    Named,
    Node,
    Number,
    Operation,
    Scalar,
    Table,
    Vector,
    number,
)
from theorems.checker.records import Index

_SIGNS = {"outer": " ^ ", "inner": " | ", "left": " << ", "right": " >> ", "meet": " & "}
_ALWAYS_REAL = {("pi", 0), *((name, 1) for name in ("sin", "cos", "exp", "sinh", "cosh", "tanh", "Abs"))}
_LONGEST_TEXT = 300  # a longer part gets a line of its own, as shared parts could double at every level
_LOOSE, _PRODUCT, _ATOM = range(3)  # how tightly a text binds


class _Text(NamedTuple):
    text: str
    binding: int


class Wording:
    """Writes a statement. It declares every symbol of the table, and provides for every inverse in it."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.texts: dict[Index, _Text] = {}
        self.abbreviations = 0

    def lines(self, given: Sequence[Index], conditions: Sequence[Index], goal: Index) -> list[str]:
        nodes = self.table.nodes
        declared = [index for index, node in enumerate(nodes) if isinstance(node, Named)]
        partial = [index for index, node in enumerate(nodes) if _may_have_no_value(node)]
        lines = [self._algebra()]
        for index in self.table.below([*declared, *partial, *given, *conditions, goal]):
            lines += self._introduce(index)
        lines += [f"Given {self.texts[index].text} = 0" for index in given]
        lines += [f"Provided {self._has_value(index)}" for index in partial]
        lines += [f"Provided {self.texts[index].text} ≠ 0" for index in conditions]
        return [*lines, f"Then {self.texts[goal].text} = 0"]

    def _algebra(self) -> str:
        if self.table.dimension is None:
            return "In the real Clifford algebra of any dimension and signature"
        if self.table.is_orthogonal():
            squares = ", ".join(str(row[axis]) for axis, row in enumerate(self.table.gram))
            return f"In the real Clifford algebra of an orthogonal basis with the squares {squares}"
        return f"In the real Clifford algebra of a basis with the Gram matrix {self.table.gram}"

    def _introduce(self, index: Index) -> list[str]:
        """Write the node. The lines are those that must come before its text is used."""
        node = self.table.nodes[index]
        written = self.texts[index] = self._write(node)
        if isinstance(node, Named):
            lines = [f"Let {node.name} be {_kind(node)}"]
            if isinstance(node, Vector):
                for other, value in node.products(index):
                    lines.append(
                        f"    with {node.name} | {self.texts[other].text} = {self.texts[value].text}"
                    )
            return lines
        if len(written.text) <= _LONGEST_TEXT:
            return []
        self.abbreviations += 1
        self.texts[index] = _Text(f"#{self.abbreviations}", _ATOM)
        return [f"Let #{self.abbreviations} = {written.text}"]

    def _has_value(self, index: Index) -> str:
        node = self.table.nodes[index]
        if isinstance(node, Operation):
            return f"{self.texts[node.args[0]].text} is invertible"
        return f"{self.texts[index].text} is a real number"

    def _write(self, node: Node) -> _Text:
        match node:
            case Number(value):
                text = str(number(value))
                return _Text(text, _ATOM if text.isdigit() else _PRODUCT)
            case GradePart(arg, grade):
                return _Text(f"grade({self.texts[arg].text}, {grade})", _ATOM)
            case Operation("add", args):
                return _Text(signed_sum(self._operands(args, _PRODUCT)), _LOOSE)
            case Operation("mul", args):
                if isinstance(self.table.nodes[args[0]], Number):
                    factors = "*".join(self._operands(args[1:], _ATOM))
                    return _Text(multiple(self.texts[args[0]].text, factors, "*"), _PRODUCT)
                return _Text("*".join(self._operands(args, _ATOM)), _PRODUCT)
            case Operation(op, args) if op in _SIGNS:
                return _Text(_SIGNS[op].join(self._operands(args, _ATOM)), _LOOSE)
            case Operation(name, args) | Call(name, args):
                return _Text(f"{name}({', '.join(self._operands(args, _LOOSE))})", _ATOM)
        return _Text(node.name, _ATOM)

    def _operands(self, args: Sequence[Index], tightest: int) -> list[str]:
        texts = [self.texts[arg] for arg in args]
        return [text if binding >= tightest else f"({text})" for text, binding in texts]


def _may_have_no_value(node: Node) -> bool:
    if isinstance(node, Call):
        return (node.function, len(node.args)) not in _ALWAYS_REAL
    return isinstance(node, Operation) and node.op == "inverse"


def _kind(node: Named) -> str:
    match node:
        case BasisVector(axis=axis):
            return f"basis vector number {axis + 1}"
        case Scalar():
            return "any real number"
        case Vector():
            return "any vector"
        case Blade(grade=grade):
            return f"any blade of grade {grade}"
        case General(grades=grades) if grades is not None:
            return f"any multivector of grade {' and '.join(map(str, grades))}"
    return "any multivector"
