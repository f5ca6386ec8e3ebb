"""Reads expressions from text. `^` binds tighter than `|`, and both tighter than `*`."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from difflib import get_close_matches
from fractions import Fraction
from functools import cache
from inspect import signature
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from ga.superscripts import SUPERSCRIPTS, lowered
from ga.symbolic import functions, ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError, LimitError, ParseError
from ga.symbolic.multivector import MAX_DEPTH, Multivector
from rewriting import Term

MAX_LENGTH = 1_000_000

_GRAMMAR = rf"""
?equation: sum | sum EQUALS sum -> infix
?sum: product ((PLUS | MINUS) product)*
?product: factor ((TIMES | OVER) factor | inner)*
?factor: inner | (PLUS | MINUS) factor -> prefix
?inner: outer | inner INNER signed -> infix
?signed: outer | MINUS outer -> prefix
?outer: unary | outer OUTER operand -> infix
?operand: unary | MINUS unary -> prefix
?unary: power | TILDE unary -> prefix
?power: postfix | postfix POWER exponent -> infix
?exponent: atom | MINUS atom -> prefix
?postfix: atom | postfix (DAGGER | RAISED) -> suffix
?atom: NUMBER -> number | NAME -> name | OPEN sum ")" -> group | CALL sum ("," sum)* ")" -> call
EQUALS: "==" | "="
PLUS: "+"
MINUS: "-" | "−"
POWER.2: "**"
TIMES: "*"
OVER: "/"
INNER: "|" | "·" | "⋅" | "<<" | "⌋" | ">>" | "⌊" | "&" | "∨"
OUTER: "^" | "∧"
TILDE: "~"
DAGGER: "†"
OPEN: "("
RAISED: /⁻?[{SUPERSCRIPTS}]+/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/
CALL.2: /[^\W\d{SUPERSCRIPTS}][^\W{SUPERSCRIPTS}]*\(/
NAME: /[^\W\d{SUPERSCRIPTS}][^\W{SUPERSCRIPTS}]*/
%ignore /[\s\ufeff]+/
"""
_INFIX = {
    "=": "subtract", "==": "subtract", "^": "outer", "∧": "outer", "|": "inner", "·": "inner", "⋅": "inner",
    "<<": "left", "⌋": "left", ">>": "right", "⌊": "right", "&": "meet", "∨": "meet",
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., Multivector]] = {
    name: getattr(functions, name)
    for name in (
        "commutator", "complement", "cross", "dual", "geometric", "grade", "inner", "inverse", "involute",
        "left_contraction", "meet", "outer", "project", "reflect", "reject", "reverse", "right_contraction",
        "rotate", "rotor", "scalar_product",
    )
}  # fmt: skip
SCALAR_FUNCTIONS = (
    "Abs", "Pow", "acos", "asin", "atan", "cos", "cosh", "exp", "log", "sin", "sinh", "sqrt", "tan", "tanh",
)  # fmt: skip
_reading: ContextVar[tuple[Algebra, str]] = ContextVar("reading")

Located = tuple[Multivector, Token]  # a value, and the token where it starts


def _error(cause: str, token: Token) -> ParseError:
    return ParseError(cause, _reading.get()[1], (token.start_pos or 0) + 1)


def _at(token: Token, build: Callable[..., Multivector], *arguments: Any) -> Multivector:
    try:
        return build(*arguments)
    except AlgebraError as error:
        raise _error(str(error), token) from error


def _whole(value: Located) -> int:
    if value[0].term.op != "number" or not isinstance(value[0].term.value, int):
        raise _error("expected a whole number", value[1])
    return value[0].term.value


def _is_literal(value: Located) -> bool:
    return value[1].type == "NUMBER" and value[0].term.op == "number"


@v_args(inline=True)
class _Builder(Transformer[Token, Located]):
    """Runs as the parser reduces, so nothing recurses."""

    def number(self, token: Token) -> Located:
        digits, marker, exponent = token.lower().partition("e")
        if marker and exponent.isdigit():
            raise _error(
                f"{token} could be a number or a product: write {digits}e+{exponent} or use *", token
            )
        if len(token) > ops.MAX_DIGITS or abs(int(exponent or 0)) > ops.MAX_DIGITS:
            raise _error(f"a number may have at most {ops.MAX_DIGITS} digits", token)
        return _at(token, _reading.get()[0], Fraction(str(token))), token

    def name(self, token: Token) -> Located:
        return _at(token, _look_up, _reading.get()[0], str(token)), token

    def group(self, bracket: Token, inside: Located) -> Located:
        return inside[0], bracket

    def call(self, token: Token, *arguments: Located) -> Located:
        name, values = token[:-1], [value for value, _ in arguments]
        if name in SCALAR_FUNCTIONS:
            from ga.symbolic.sympy_bridge import call

            return _at(token, call, name, values), token
        if name not in _FUNCTIONS:
            near = get_close_matches(name, [*_FUNCTIONS, *SCALAR_FUNCTIONS], 1)
            hint = f"did you mean {near[0]}?" if near else f"for a product write {name}*(...)"
            raise _error(f"unknown function {name}; {hint}", token)
        expected = signature(_FUNCTIONS[name])
        try:
            expected.bind(*values)
        except TypeError:
            raise _error(
                f"wrong number of arguments: write {name}({', '.join(expected.parameters)})", token
            ) from None
        if name == "grade":
            return _at(token, values[0].grade, _whole(arguments[1])), token
        return _at(token, _FUNCTIONS[name], *values), token

    def prefix(self, sign: Token, operand: Located) -> Located:
        method = {"PLUS": "__pos__", "MINUS": "__neg__", "TILDE": "reverse"}[sign.type]
        return _at(sign, getattr(operand[0], method)), sign

    def suffix(self, operand: Located, sign: Token) -> Located:
        if sign.type == "DAGGER":
            return _at(sign, operand[0].reverse), operand[1]
        return _at(sign, operand[0].__pow__, int(lowered(sign[:9]))), operand[1]

    def infix(self, left: Located, sign: Token, right: Located) -> Located:
        if sign.type == "POWER":
            return _at(sign, left[0].__pow__, _whole(right)), left[1]
        if sign == "^" and _is_literal(right):
            raise _error("^ is the outer product; for a power write **", sign)
        return _at(sign, left[0]._combine, _INFIX[sign], right[0]), left[1]

    def sum(self, first: Located, *others: Any) -> Located:
        terms = [first[0].term]
        for sign, (value, _) in zip(others[::2], others[1::2], strict=True):
            terms.append(value.term if sign.type == "PLUS" else ops.negate(value.term))
        return _at(first[1], lambda: Multivector(first[0].algebra, ops.add(*terms))), first[1]

    def product(self, first: Located, *others: Any) -> Located:
        terms, sign = [first[0].term], None
        for item in others:
            if isinstance(item, Token):
                sign = item
                continue
            if sign is None and item[1].type == "NUMBER":
                raise _error("expected an operator before this number", item[1])
            terms.append((_at(sign, item[0].inverse) if sign is not None and sign == "/" else item[0]).term)
            sign = None
        return _at(first[1], lambda: Multivector(first[0].algebra, ops.mul(*terms))), first[1]


def _look_up(algebra: Algebra, name: str) -> Multivector:
    if name in algebra._declared:
        return Multivector(algebra, algebra._declared[name])
    if name in algebra.basis_names:
        return algebra.basis[algebra.basis_names.index(name)]
    if name == "I":
        return algebra.I
    if name == "pi":
        from sympy import pi

        return algebra(pi)
    if name[0].isupper():
        return Multivector(algebra, Term("symbol", value=ops.Symbol(name, "multivector", None)))
    return Multivector(algebra, ops.vector(name))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="equation", parser="lalr", lexer="basic", transformer=_Builder())


def _check_brackets(text: str) -> None:
    opened: list[int] = []
    for column, character in enumerate(text, 1):
        if character == "(":
            opened.append(column)
            if len(opened) > MAX_DEPTH:
                raise ParseError(f"an expression may be nested at most {MAX_DEPTH} deep", text, column)
        elif character == ")":
            if not opened:
                raise ParseError("this bracket closes nothing", text, column)
            opened.pop()
    if opened:
        raise ParseError("this bracket is never closed", text, opened[-1])


def parse(algebra: Algebra, text: str) -> Multivector:
    """Read an expression; an equation is read as its left side minus its right."""
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the text of an expression may have at most {MAX_LENGTH} characters")
    _check_brackets(text)
    outer = _reading.set((algebra, text))
    try:
        located: Any = _parser().parse(text)
    except UnexpectedCharacters as error:
        raise ParseError(
            f"unexpected character {error.char!r}", text, (error.pos_in_stream or 0) + 1
        ) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise ParseError("expected an expression", text, len(text.rstrip()) + 1) from None
        raise _error(f"unexpected {error.token.value!r}", error.token) from None
    finally:
        _reading.reset(outer)
    value: Multivector = located[0]
    return value
