"""GCLC text as words and nested blocks."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import pairwise

from theorems.errors import InputError, quoted
from theorems.files import NOT_UNICODE, UNREADABLE

MAX_NESTED = 100

# Indices may hold spaces, and one more level of indices.
_INDEX = r"\[(?:[^][{}\n]|\[[^][{}\n]*+\])*+\]"
# A name is also a label in LaTeX, such as Q_{a}' or \bar{A}, whose braces open no block.
_LATEX = r"(?:[_^]|\\[A-Za-z]++)\{(?:[^\s{}%]|\{[^\s{}%]*+\})*+\}"
# A form feed ends a line of an included file.
_TOKEN = re.compile(rf"(%[^\n\f]*)|([\n\f])|([{{}}])|((?:{_INDEX}|{_LATEX}|[^\s{{}}%])++)")
_BRACE = re.compile(r"[{}]")
_TAKES_TEXT = re.compile(r"printat(?:_[lrtb]{1,2})?|export_to_\w+|theorem_name|ang_draw_parametric_curve")


@dataclass(frozen=True, eq=False)
class Token:
    """A word, or with `block` the contents of a pair of braces."""

    word: str
    line: int
    starts_line: bool
    block: list[Token] | None = None

    @property
    def text(self) -> str:
        return self.word if self.block is None else " ".join(token.text for token in self.block)

    @property
    def formula(self) -> str:
        """The text of a block that may hold no other."""
        if any(token.block is not None for token in self.block or []):
            raise InputError(f"braces cannot stand within {quoted(self.text)}; a formula has parentheses")
        return self.text


class Cursor:
    """Takes tokens one by one. `line` is that of the last one taken."""

    def __init__(self, tokens: list[Token]) -> None:
        self.line = 1
        self._rest = tokens[::-1]

    def peek(self) -> Token | None:
        return self._rest[-1] if self._rest else None

    def take(self) -> Token:
        if not self._rest:
            raise InputError("an argument is missing")
        self.line = self._rest[-1].line
        return self._rest.pop()

    def word(self) -> str:
        token = self.take()
        if token.block is not None:
            raise InputError("expected a name or a number, not '{'")
        if UNREADABLE in token.word:
            raise InputError(NOT_UNICODE)
        return token.word

    def braces(self) -> Token:
        token = self.take()
        if token.block is None:
            raise InputError(f"expected '{{', not {quoted(token.word)}")
        return token


def tokenize(text: str) -> list[Token]:
    stack = [Token("", 1, True, [])]
    position = 0
    line = 1
    starts_line = True
    while match := _TOKEN.search(text, position):
        position = match.end()
        _, line_end, brace, word = match.groups()
        siblings = stack[-1].block
        assert siblings is not None
        if line_end:
            line += line_end.count("\n")
            starts_line = True
        elif word:
            siblings.append(Token(word, line, starts_line))
            starts_line = False
        elif brace == "{":
            siblings.append(Token("{", line, starts_line, []))
            if any(_TAKES_TEXT.fullmatch(token.word) for token in siblings[-3:]):
                position = _end_of_text(text, position, line)
                line += text.count("\n", match.end(), position)
            elif len(stack) > MAX_NESTED:
                raise InputError(f"braces are nested deeper than the limit of {MAX_NESTED}", line=line)
            else:
                stack.append(siblings[-1])
        elif brace:
            stack.pop()
            if not stack:
                raise InputError("this '}' closes nothing", line=line)
    if len(stack) > 1:
        raise InputError("this '{' is never closed", line=stack[-1].line)
    return stack[0].block or []


def _end_of_text(text: str, start: int, line: int) -> int:
    """Text to print is not GCLC: a per cent sign in it starts no comment."""
    depth = 1
    for brace in _BRACE.finditer(text, start):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return brace.end()
    raise InputError("this '{' is never closed", line=line)


def given_conjecture(text: str) -> Token:
    """A goal as one block. The word `prove` and the outer braces may be left out."""
    try:
        tokens = tokenize(text)
    except InputError as error:
        raise InputError(error.cause) from None  # its line is no line of the file
    if tokens and tokens[0].word == "prove":
        tokens = tokens[1:]
    return Token("{", 1, True, tokens)


def conjectures(tokens: list[Token]) -> list[Token]:
    """What follows each `prove`, in the order of the text."""
    found = []
    for before, token in pairwise(tokens):
        if before.word == "prove":
            found.append(token)
        elif token.block:
            found += conjectures(token.block)
    return found
