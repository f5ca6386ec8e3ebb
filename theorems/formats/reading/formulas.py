"""Infix formulas with calls, parsed into trees. Each format gives the names and operators their meaning."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from ga.superscripts import SUPERSCRIPTS, lowered
from theorems.errors import InputError, quoted

MAX_NESTED = 100
LONGEST_FORMULA = 20_000

NUMBER = r"(?:[0-9]{1,100}(?:\.[0-9]{0,100})?|\.[0-9]{1,100})(?:[eE][-+]?[0-9]{1,2})?(?![0-9.])"
_NAME = r"(?:[^\W\d]|\$)(?:_\{[^{}]*\}|[\w'$])*"
_GRAMMAR = rf"""
?start: any | any IMPLIES any -> infix
?any: all | any OR all -> infix
?all: test | all AND test -> infix
?test: sum | sum RELATION sum -> infix | NOT test -> prefix
?sum: product | sum SIGN product -> infix
?product: signed | product TIMES signed -> infix | product power -> beside
?signed: power | SIGN signed -> prefix
?power: atom | atom POWER signed -> infix
?atom: NUMBER -> number | DEGREES -> degrees | NAME -> name | DEGREE -> name | "(" start ")"
    | "(" start "," start ")" -> pair | "{{" _items? "}}" -> list
    | CALL _items? ")" -> call | SQUARE_CALL _items? "]" -> call
_items: start ("," start)*
IMPLIES: "→" | "->"
OR: "||" | "∨"
AND: "&&" | "∧"
NOT: /!(?!=)|¬/
RELATION: /[=!<>]=|[=<>≟≠≤≥∥⊥∈]/
SIGN: "+" | "-"
TIMES: "*" | "/" | "⊗"
POWER: "^"
DEGREE: "°"
NUMBER: /{NUMBER}/
DEGREES.2: /{NUMBER}°/
CALL.2: /{_NAME}\(/
SQUARE_CALL.2: /{_NAME}\s*\[/
NAME: /{_NAME}/
%ignore /\s+/
"""
_SPELLINGS = {
    "->": "→",
    "=": "==",
    "≟": "==",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "∧": "&&",
    "∨": "||",
    "¬": "!",
}
_PLAIN_SIGNS = str.maketrans("⟂−·×", "⊥-**")
_TYPED_SIGNS = str.maketrans({"′": "'", "’": "'", "″": "''", "‖": "∥", "⇒": "→"})
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_RAISED = str.maketrans(_SUBSCRIPTS, "0123456789")


class Node(NamedTuple):
    """`kind` is number, name, call, operator, pair or list; `text` is the digits, name or operator."""

    kind: str
    text: str
    args: tuple[Node, ...] = ()
    depth: int = 0

    def names(self) -> Iterator[str]:
        """Each use of a name, other than as a function."""
        if self.kind == "name":
            yield self.text
        for arg in self.args:
            yield from arg.names()


def _node(kind: str, text: str, *args: Node) -> Node:
    depth = 1 + max((arg.depth for arg in args), default=0)
    if depth > MAX_NESTED:
        raise InputError(f"a formula is nested deeper than the limit of {MAX_NESTED} operations")
    return Node(kind, _SPELLINGS.get(text, str(text)), args, depth)


@v_args(inline=True)
class _Trees(Transformer[Token, Node]):
    """A method for each named rule of the grammar."""

    def number(self, digits: str) -> Node:
        return _node("number", digits)

    def degrees(self, size: str) -> Node:
        return _node("operator", "*", _node("number", size[:-1]), _node("name", "°"))

    def name(self, word: str) -> Node:
        return _node("name", word)

    def infix(self, left: Node, sign: str, right: Node) -> Node:
        return _node("operator", sign, left, right)

    def prefix(self, sign: str, operand: Node) -> Node:
        return _node("operator", sign, operand)

    def beside(self, left: Node, right: Node) -> Node:
        return _node("operator", "*", left, right)

    def pair(self, x: Node, y: Node) -> Node:
        return _node("pair", "", x, y)

    def list(self, *items: Node) -> Node:
        return _node("list", "", *items)

    def call(self, opening: str, *args: Node) -> Node:
        return _node("call", opening[:-1].strip(), *args)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Trees())


@lru_cache(maxsize=512)
def parse_formula(text: str) -> Node:
    text = text.strip()
    if len(text) > LONGEST_FORMULA:
        raise InputError(f"a formula is longer than the limit of {LONGEST_FORMULA:,} characters")
    plain = re.sub(
        f"[{SUPERSCRIPTS}⁻]+", lambda raised: f"^({lowered(raised[0])})", text.translate(_PLAIN_SIGNS)
    )
    try:
        tree: object = _parser().parse(plain)
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        place = "it ends too soon" if ended else f"it goes wrong at {quoted(plain[error.pos_in_stream :])}"
        raise InputError(f"cannot read the formula {quoted(text)}: {place}") from None
    assert isinstance(tree, Node)
    return tree


def typed_formula(text: str) -> Node:
    """A formula as a person types or pastes it: with primes, small digits, or a space after a command."""
    text = text.translate(_TYPED_SIGNS)
    text = re.sub(f"[{_SUBSCRIPTS}]+", lambda low: f"_{{{low[0].translate(_RAISED)}}}", text)
    return parse_formula(re.sub(r"\b([A-Za-z]{3,}|If)\s+\(", r"\1(", text))


def decimal(word: str) -> Fraction | None:
    """A signed decimal number, exactly as written."""
    return Fraction(word) if re.fullmatch(f"[-+]?{NUMBER}", word) else None
