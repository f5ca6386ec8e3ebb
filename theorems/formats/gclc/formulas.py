"""The syntax of GCLC's formulas, whose precedence is not that of C.

`&&` and `||` share one level, as do all the comparisons, and each level groups from the left. `!` binds as
tightly as a minus sign. A comma in parentheses, or outermost, gives the value on its right.
"""

from __future__ import annotations

import re
from functools import lru_cache

from theorems.errors import InputError, quoted
from theorems.formats.reading.formulas import LONGEST_FORMULA, MAX_NESTED, NUMBER, Node

_NAME = r"[^\W\d](?:[_^]\{[^{}\s]*\}|⟦[^⟧]*⟧|[\w'])*"
_WORD = re.compile(rf"\s*({NUMBER}|{_NAME}|[=!<>]=|&&|\|\||\S)")
_LEVELS = ((",",), ("&&", "||"), ("<", "<=", ">", ">=", "==", "!="), ("+", "-"), ("*", "/"))
_LEVEL_OF = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs}
_ARGUMENT_LEVEL = 1
_ADVICE = {"^": "a power is written pow(x, n)", "=": "a test of equality is written =="}
_TOO_DEEP = f"a formula is nested deeper than the limit of {MAX_NESTED} operations"


def _node(kind: str, text: str, *args: Node) -> Node:
    depth = 1 + max((arg.depth for arg in args), default=0)
    if depth > MAX_NESTED:
        raise InputError(_TOO_DEEP)
    return Node(kind, text, args, depth)


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._rest = ["", *reversed(_WORD.findall(text))]

    def whole(self) -> Node:
        tree = self._operations(0, 0)
        self._expect("")
        return tree

    def _operations(self, lowest: int, depth: int) -> Node:
        left = self._operand(depth)
        while (level := _LEVEL_OF.get(self._rest[-1], -1)) >= lowest:
            sign = self._rest.pop()
            left = _node("operator", sign, left, self._operations(level + 1, depth + 1))
        return left

    def _operand(self, depth: int) -> Node:
        if depth > MAX_NESTED:
            raise InputError(_TOO_DEEP)
        word = self._rest[-1]
        if word in ("-", "+", "!"):
            return _node("operator", self._rest.pop(), self._operand(depth + 1))
        if self._accept("("):
            inside = self._operations(0, depth + 1)
            self._expect(")")
            return inside
        if re.fullmatch(NUMBER, word):
            return _node("number", self._rest.pop())
        if not re.fullmatch(_NAME, word):
            raise self._fault()
        self._rest.pop()
        if not self._accept("("):
            return _node("name", word)
        args = [self._operations(_ARGUMENT_LEVEL, depth + 1)]
        while self._accept(","):
            args.append(self._operations(_ARGUMENT_LEVEL, depth + 1))
        self._expect(")")
        return _node("call", word, *args)

    def _accept(self, sign: str) -> bool:
        if self._rest[-1] != sign:
            return False
        self._rest.pop()
        return True

    def _expect(self, sign: str) -> None:
        if not self._accept(sign):
            raise self._fault()

    def _fault(self) -> InputError:
        word = self._rest[-1]
        if word in _ADVICE:
            return InputError(f"GCLC has no operator {quoted(word)}; {_ADVICE[word]}")
        place = f"it goes wrong at {quoted(word)}" if word else "it ends too soon"
        return InputError(f"cannot read the formula {quoted(self._text)}: {place}")


@lru_cache(maxsize=512)
def parse_expression(text: str) -> Node:
    if len(text) > LONGEST_FORMULA:
        raise InputError(f"a formula is longer than the limit of {LONGEST_FORMULA:,} characters")
    return _Parser(text.strip()).whole()
