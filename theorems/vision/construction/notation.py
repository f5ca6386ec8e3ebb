"""The formula of a step of a construction, as text.

The notation has `orthinf`, `INFINITY` and arbitrary planes, which `ga.brackets` cannot write. For a whole
construction in that algebra, see `cayley.py`.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from theorems.vision.construction.terms import Operation, SampledTerm
from theorems.vision.plucker import LINE


class Notation:
    """Writes terms in `^`, `&` and `orthinf`, with a new name for each arbitrary point or plane."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._taken = set(names)
        self._counter = itertools.count(1)

    def _unused(self, letter: str) -> str:
        names = (f"{letter}{number}" for number in self._counter)
        return next(name for name in names if name not in self._taken)

    def _any_point(self) -> str:
        return self._unused("u")

    def _any_plane(self) -> str:
        return self._unused("U")

    def _any_line(self) -> str:
        return f"{self._any_point()} ^ {self._any_point()}"

    def _operand(self, term: SampledTerm, within: Operation | None = None) -> str:
        text = self.text(term)
        arbitrary_point = term.op == "pick" and not term.args and not term.ideal
        if arbitrary_point or term.op in ("name", "orthinf", within):
            return text
        return f"({text})"

    def text(self, term: SampledTerm) -> str:
        args = term.args
        operand = self._operand
        match term.op:
            case "name":
                return self._names[term.owner]
            case "join":
                return f"{operand(args[0], term.op)} ^ {operand(args[1])}"
            case "meet":
                return f"{operand(args[0], term.op)} & {operand(args[1])}"
            case "orthinf":
                return f"orthinf({self.text(args[0])})"
            case "heading":
                return f"{operand(args[0])} & INFINITY"
            case "crossing":
                return f"{operand(args[0])} & ({operand(args[1])} ^ {self._any_point()})"
            case "spanning":
                return f"{operand(args[0])} ^ ({operand(args[1])} & {self._any_plane()})"
            case "slide" if len(args) == 1:
                return f"{operand(args[0])} ^ {self._any_point()}"
            case "slide":
                return f"({operand(args[0])} ^ {self._any_line()}) & {operand(args[1])}"
        if not args:
            return f"orthinf({self._any_plane()})" if term.ideal else self._any_point()
        cutter = self._any_plane() if args[0].grade == LINE else f"({self._any_line()})"
        return f"{operand(args[0])} & {cutter}"
