"""Reads expressions from text. `^` binds tighter than `|`, and both tighter than `*`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from difflib import get_close_matches
from fractions import Fraction
from functools import cache
from inspect import signature
from typing import NamedTuple

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from ga import symbolic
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


class Located(NamedTuple):
    """A value, and the token where its text starts."""

    value: Multivector
    start: Token


def _error(cause: str, token: Token) -> ParseError:
    return ParseError(cause, _reading.get()[1], (token.start_pos or 0) + 1)


def _at(token: Token, build: Callable[..., Multivector], *arguments: object) -> Multivector:
    try:
        return build(*arguments)
    except AlgebraError as error:
        raise _error(str(error), token) from error


def _whole(located: Located) -> int:
    term = located.value.term
    if term.op != "number" or not isinstance(term.value, int):
        raise _error("expected a whole number", located.start)
    return term.value


def _is_literal(located: Located) -> bool:
    return located.start.type == "NUMBER" and located.value.term.op == "number"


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
        return Located(_at(token, _reading.get()[0], Fraction(str(token))), token)

    def name(self, token: Token) -> Located:
        return Located(_at(token, _look_up, _reading.get()[0], str(token)), token)

    def group(self, bracket: Token, inside: Located) -> Located:
        return Located(inside.value, bracket)

    def call(self, token: Token, *arguments: Located) -> Located:
        name = token[:-1]
        values = [argument.value for argument in arguments]
        if name in SCALAR_FUNCTIONS:
            return Located(_at(token, symbolic.call, name, values), token)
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
            return Located(_at(token, values[0].grade, _whole(arguments[1])), token)
        return Located(_at(token, _FUNCTIONS[name], *values), token)

    def prefix(self, sign: Token, operand: Located) -> Located:
        method = {"PLUS": "__pos__", "MINUS": "__neg__", "TILDE": "reverse"}[sign.type]
        return Located(_at(sign, getattr(operand.value, method)), sign)

    def suffix(self, operand: Located, sign: Token) -> Located:
        if sign.type == "DAGGER":
            return Located(_at(sign, operand.value.reverse), operand.start)
        return Located(_at(sign, operand.value.__pow__, int(lowered(sign[:9]))), operand.start)

    def infix(self, left: Located, sign: Token, right: Located) -> Located:
        if sign.type == "POWER":
            return Located(_at(sign, left.value.__pow__, _whole(right)), left.start)
        if sign == "^" and _is_literal(right):
            raise _error("^ is the outer product; for a power write **", sign)
        return Located(_at(sign, left.value._combine, _INFIX[sign], right.value), left.start)

    def sum(self, first: Located, *others: Token | Located) -> Located:
        terms = [first.value.term]
        for sign, operand in _signed(others):
            term = operand.value.term
            terms.append(term if sign == "+" else ops.negate(term))
        return Located(
            _at(first.start, lambda: Multivector(first.value.algebra, ops.add(*terms))), first.start
        )

    def product(self, first: Located, *others: Token | Located) -> Located:
        terms = [first.value.term]
        for sign, operand in _signed(others):
            factor = operand.value
            if sign is None:
                if operand.start.type == "NUMBER":
                    raise _error("expected an operator before this number", operand.start)
            elif sign == "/":
                factor = _at(sign, factor.inverse)
            terms.append(factor.term)
        return Located(
            _at(first.start, lambda: Multivector(first.value.algebra, ops.mul(*terms))), first.start
        )


def _signed(items: Iterable[Token | Located]) -> Iterator[tuple[Token | None, Located]]:
    """Each operand, with the sign that stands before it if there is one."""
    sign = None
    for item in items:
        if isinstance(item, Token):
            sign = item
        else:
            yield sign, item
            sign = None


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
        located: object = _parser().parse(text)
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
    assert isinstance(located, Located)  # the builder has replaced the tree
    return located.value
