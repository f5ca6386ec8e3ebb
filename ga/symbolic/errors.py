"""What the symbolic algebra refuses, and why."""

from __future__ import annotations

from rewriting.budgets import TooLarge


class AlgebraError(ValueError):
    """An expression or a declaration has no meaning. The other errors of the algebra derive from this."""


class NotInvertibleError(AlgebraError, ZeroDivisionError):
    """An inverse was asked of something that has none."""


class LimitError(TooLarge, AlgebraError):
    """An expression, or the work on it, passed a limit of size or nesting."""


class UndecidedError(AlgebraError):
    """An undecided question was used as true or false."""


class ParseError(AlgebraError):
    """The text is not an expression. `column` says where it fails, counting from 1."""

    def __init__(self, cause: str, text: str, column: int) -> None:
        super().__init__(cause, text, column)
        self.cause = cause
        self.text = text
        self.column = column

    def __str__(self) -> str:
        start = max(0, self.column - 41)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[start : start + 80])
        return f"column {self.column}: {self.cause}\n  {excerpt}\n  {' ' * (self.column - 1 - start)}^"
