"""Infix formulas with calls, parsed into trees. Each format gives the names and operators their meaning."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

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
?atom: NUMBER -> number | NAME -> name | DEGREE -> name | "(" start ")"
    | "(" start "," start ")" -> pair | "{{" _items? "}}" -> list
    | CALL _items? ")" -> call | SQUARE_CALL _items? "]" -> call
_items: start ("," start)*
IMPLIES: "→"
OR: "||" | "∨"
AND: "&&" | "∧"
NOT: /!(?!=)|¬/
RELATION: /[=!<>]=|[=<>≟≠≤≥∥⊥∈]/
SIGN: "+" | "-"
TIMES: "*" | "/" | "⊗"
POWER: "^"
DEGREE: "°"
NUMBER: /{NUMBER}/
CALL.2: /{_NAME}\(/
SQUARE_CALL.2: /{_NAME}\s*\[/
NAME: /{_NAME}/
%ignore /\s+/
"""
_SPELLINGS = {"=": "==", "≟": "==", "≠": "!=", "≤": "<=", "≥": ">=", "∧": "&&", "∨": "||", "¬": "!"}
_PLAIN_SIGNS = str.maketrans("⟂−·×", "⊥-**")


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


class _Trees:
    number = staticmethod(lambda parts: _node("number", parts[0]))
    name = staticmethod(lambda parts: _node("name", parts[0]))
    infix = staticmethod(lambda parts: _node("operator", parts[1], parts[0], parts[2]))
    prefix = staticmethod(lambda parts: _node("operator", *parts))
    beside = staticmethod(lambda parts: _node("operator", "*", *parts))
    pair = staticmethod(lambda parts: _node("pair", "", *parts))
    list = staticmethod(lambda parts: _node("list", "", *parts))
    call = staticmethod(lambda parts: _node("call", parts[0][:-1].strip(), *parts[1:]))


@cache
def _parser() -> Any:
    from lark import Lark

    trees: Any = _Trees()
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=trees)


@lru_cache(maxsize=512)
def parse_formula(text: str) -> Node:
    text = text.strip()
    if len(text) > LONGEST_FORMULA:
        raise InputError(f"a formula is longer than the limit of {LONGEST_FORMULA:,} characters")
    from lark import UnexpectedInput

    plain = re.sub(
        f"[{SUPERSCRIPTS}⁻]+", lambda raised: f"^({lowered(raised[0])})", text.translate(_PLAIN_SIGNS)
    )
    try:
        tree: Node = _parser().parse(plain)
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        place = "it ends too soon" if ended else f"it goes wrong at {quoted(plain[error.pos_in_stream :])}"
        raise InputError(f"cannot read the formula {quoted(text)}: {place}") from None
    return tree


def decimal(word: str) -> Fraction | None:
    """A signed decimal number, exactly as written."""
    return Fraction(word) if re.fullmatch(f"[-+]?{NUMBER}", word) else None
