"""Running a GCLC program: its definitions, loops and procedures."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from math import isfinite, prod
from typing import TypeVar

import numpy as np

from euclid_ring import Angle, Locus, Point, Predicate, Scalar, all_of, line
from euclid_ring.scalar import as_scalar, describe
from theorems.core.figures.floats import Complexes, Reals
from theorems.core.statement import Statement
from theorems.errors import InputError, quoted, suggestion
from theorems.files import NOT_UNICODE, UNREADABLE
from theorems.formats.gclc.conjecture import Conjecture
from theorems.formats.gclc.constructions import KINDS, LONG_NAMES, constructions, ordered_crossings
from theorems.formats.gclc.expressions import Calculator, Number
from theorems.formats.gclc.tokens import Token, conjectures, given_conjecture
from theorems.formats.goals import in_goal
from theorems.formats.reading.commands import Conversions, at_line, convert, describable
from theorems.formats.reading.formulas import decimal, parse_formula
from theorems.formats.reading.numbers import Turn
from theorems.formats.reading.sketch import Place, Sketch

T = TypeVar("T")

MAX_STEPS = 50_000
MAX_ROUNDS = 10_000  # of one loop, as in GCLC
MAX_CALLS = 100  # blocks and procedures open at once

_DRAWING = re.compile(
    r"""(?:ang_|ang3d_)?draw\w+ | fill\w+ | (?:c?mark|printat|printvalueat)(?:_[lrtb]{1,2})? | export_to_\w+
    | (?:circle|bezier|ang_conic)precision | (?:hide_)?layer | hide_layers_(?:from|to) | linethickness | dash
    | dashstyle | arrowstyle | dmc | mcr | mcp | normal | double | dim | area | color | background | fontsize
    | animation_frames | trace | prooflevel | prooflimit | prover_timeout | theorem_name | random_seed
    | ang_picture | ang_plot_data | ang3d_(?:picture|origin|scale|unit|axes_drawing_range)""",
    re.VERBOSE,
)
_LACKING = re.compile(
    r"rotateonellipse|ang_(?:conic|tangent|intersec2|intersection2)|ang3d_(?:point|get[xyz])"
)
_INDEX = re.compile(r"\[([^][]*)\]")


class _Cursor:
    def __init__(self, tokens: list[Token]) -> None:
        self._rest = tokens[::-1]

    def peek(self) -> Token | None:
        return self._rest[-1] if self._rest else None

    def take(self) -> Token:
        if not self._rest:
            raise InputError("an argument is missing")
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


class _Program:
    def __init__(self, wanted: Token | None) -> None:
        self.sketch = Sketch()
        self.goals: list[Predicate] = []
        self._wanted = wanted
        self._scope: dict[str, object] = {}
        self._outer_names: dict[str, str] = {}  # what the caller calls a procedure's results
        self._procedures: dict[str, tuple[list[str], Token]] = {}
        self._steps = 0
        self._depth = 0
        # The Cartesian frame of the ang_ commands, on the paper.
        self._origin: Place = 0j
        self._unit: Reals | float = 10.0
        self._stretch: Reals | float = 1.0
        self._calculator = calculator = Calculator(self.sketch, self._number)
        self._conversions: Conversions = {
            (Turn, Scalar): calculator.scalar,
            (Turn, Angle): calculator.rotation,
            (Scalar, Angle): calculator.rotation,
        }
        self._constructions = constructions(self.sketch)
        self._constructions["ang_getx"] = self._cartesian_coordinate(np.real)
        self._constructions["ang_gety"] = self._cartesian_coordinate(np.imag)
        self._commands: dict[str, Callable[[_Cursor], None]] = {
            "point": self._point,
            "number": lambda cursor: self._define(cursor.word(), self._number(cursor.word())),
            "expression": lambda cursor: self._define(cursor.word(), self._evaluate(cursor.braces().text)),
            "random": self._random,
            "array": self._array,
            "intersec2": self._intersec2,
            "while": self._while,
            "if_then_else": self._if_then_else,
            "procedure": self._procedure,
            "call": self._call,
            "prove": self._prove,
            "ang_origin": self._ang_origin,
            "ang_unit": self._ang_unit,
            "ang_scale": self._ang_scale,
            "ang_point": lambda cursor: self._free(cursor.word(), self._on_paper(self._place(cursor))),
            "ang_line": self._ang_line,
        }

    def run(self, tokens: list[Token] | None) -> None:
        self._depth += 1
        if self._depth > MAX_CALLS:
            raise InputError(f"blocks and calls are nested deeper than the limit of {MAX_CALLS}")
        cursor = _Cursor(tokens or [])
        while token := cursor.peek():
            with at_line(token.line):
                self._spend(1)
                word = cursor.word()
                name = LONG_NAMES.get(word, word)
                if not self._is_command(name):
                    raise InputError(self._lack(name))
            with at_line(token.line, word):
                if name in self._commands:
                    self._commands[name](cursor)
                elif name in self._constructions:
                    self._define(cursor.word(), self._construct(self._constructions[name], cursor))
                else:
                    self._skip_drawing(cursor)
        self._depth -= 1

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise InputError(f"the figure takes more than the limit of {MAX_STEPS:,} steps")

    def _is_command(self, word: str) -> bool:
        name = LONG_NAMES.get(word, word)
        return name in self._commands or name in self._constructions or bool(_DRAWING.fullmatch(name))

    def _lack(self, name: str) -> str:
        if _LACKING.fullmatch(name):
            return f"the GCLC command {name} is not supported"
        if name == "include":
            return "include must start its line"
        return f"unknown command {quoted(name)}{suggestion(name, [*self._commands, *self._constructions])}"

    def _skip_drawing(self, cursor: _Cursor) -> None:
        """Its arguments end at a command, or at a line that starts with a word that is no argument."""
        while token := cursor.peek():
            word = token.word
            if self._is_command(word) or _LACKING.fullmatch(word):
                if token.starts_line or word not in self._scope:
                    return
            elif token.starts_line and token.block is None and not self.is_value(word):
                return
            cursor.take()

    def is_value(self, word: str) -> bool:
        return decimal(word) is not None or self._key(word) in self._scope

    def _key(self, word: str) -> str:
        """A name with its indices worked out: A[1 + 1] is A_{2}."""
        while index := _INDEX.search(word):
            self._spend(1)
            position = self._calculator.drawn(self._evaluate(index[1]))
            word = f"{word[: index.start()]}_{{{position}}}{word[index.end() :]}"
        return word

    def find(self, word: str, kind: type[T]) -> T:
        """The number or the named object, as one of this kind."""
        if (value := decimal(word)) is not None:
            return convert(as_scalar(value), kind, self._conversions)
        key = self._key(word)
        if key not in self._scope:
            raise InputError(f"{quoted(word)} is not defined{suggestion(word, list(self._scope)[-200:])}")
        try:
            return convert(self._scope[key], kind, self._conversions)
        except InputError as error:
            raise InputError(f"{quoted(word)}: {error.cause}") from None

    def _number(self, word: str) -> Number:
        found = self.find(word, object)
        if not isinstance(found, Scalar | Turn):
            raise InputError(f"{quoted(word)} is {describe(found)}, not a number")
        return found

    def _evaluate(self, text: str) -> Number:
        self._spend(len(text) // 40)
        return self._calculator.evaluate(parse_formula(self._key(text).replace(" (", "(")))

    def _drawn(self, cursor: _Cursor) -> Reals:
        return self.sketch.value(self.find(cursor.word(), Scalar))

    def _place(self, cursor: _Cursor) -> Complexes:
        return self._drawn(cursor) + 1j * self._drawn(cursor)

    def _define(self, word: str, thing: object) -> None:
        key = self._key(word)
        if isinstance(thing, Point):
            thing = self.sketch.add(thing, self._outer_names.get(key, key))
        self._scope[key] = thing

    def _free(self, word: str, place: Place) -> None:
        self._define(word, self.sketch.free_point(self._key(word), place))

    def _construct(self, forms: dict[str, Callable[..., object]], cursor: _Cursor) -> object:
        """The first argument tells the forms of a command apart."""
        token = cursor.peek()
        first = self.find(token.word, object) if token and len(forms) > 1 else None
        kinds = next((kinds for kinds in forms if isinstance(first, KINDS[kinds[0]])), next(iter(forms)))
        return describable(forms[kinds](*[self.find(cursor.word(), KINDS[kind]) for kind in kinds]))

    def _point(self, cursor: _Cursor) -> None:
        word = cursor.word()
        place = self._place(cursor)
        if (token := cursor.peek()) and not self._is_command(token.word) and self.is_value(token.word):
            self._place(cursor)  # where an animation takes it
        self._free(word, place)

    def _random(self, cursor: _Cursor) -> None:
        word = cursor.word()
        self._define(word, self.sketch.variable(self._key(word), self.sketch.random(0, 1), 0, 1))

    def _array(self, cursor: _Cursor) -> None:
        word = cursor.word()
        sizes = [self._calculator.drawn(self._evaluate(size.text)) for size in cursor.braces().block or []]
        counts = [max(1, int(size)) for size in sizes if isinstance(size, Fraction) or isfinite(size)]
        self._spend(prod(counts) // 4)
        for indices in product(*[range(1, count + 1) for count in counts]):
            self._scope[word + "".join(f"_{{{index}}}" for index in indices)] = as_scalar(0)

    def _intersec2(self, cursor: _Cursor) -> None:
        words = cursor.word(), cursor.word()
        first, second = self.find(cursor.word(), Locus), self.find(cursor.word(), Locus)
        for word, place in zip(words, ordered_crossings(first, second, self.sketch), strict=True):
            self._define(word, self.sketch.meet(first, second, place))

    def _holds(self, test: Token) -> bool:
        return bool(self._calculator.drawn(self._evaluate(test.text)))

    def _while(self, cursor: _Cursor) -> None:
        test, body = cursor.braces(), cursor.braces()
        for _ in range(MAX_ROUNDS + 1):
            if not self._holds(test):
                return
            self._spend(1)
            self.run(body.block)
        raise InputError(f"a loop may run at most {MAX_ROUNDS:,} times")

    def _if_then_else(self, cursor: _Cursor) -> None:
        test, then, otherwise = cursor.braces(), cursor.braces(), cursor.braces()
        self.run((then if self._holds(test) else otherwise).block)

    def _procedure(self, cursor: _Cursor) -> None:
        name = cursor.word()
        parameters = cursor.braces()
        self._procedures.setdefault(name, (parameters.text.split(), cursor.braces()))

    def _call(self, cursor: _Cursor) -> None:
        """Arguments are copied in and out again; one that is not defined starts as 0."""
        name = cursor.word()
        words = [self._key(token.text) for token in cursor.braces().block or []]
        if name not in self._procedures:
            raise InputError(f"no procedure is named {quoted(name)}{suggestion(name, self._procedures)}")
        parameters, body = self._procedures[name]
        if len(words) != len(parameters):
            raise InputError(f"{name} takes {len(parameters)} arguments, not {len(words)}")
        values = [self.find(word, object) if self.is_value(word) else as_scalar(0) for word in words]
        outer = self._scope
        self._scope = dict(zip(parameters, values, strict=True))
        outer_names = self._outer_names
        self._outer_names = {
            own: outer_names.get(word, word) for own, word in zip(parameters, words, strict=True)
        }
        self.run(body.block)
        for word, parameter in zip(words, parameters, strict=True):
            outer[word] = self._scope[parameter]
        self._scope = outer
        self._outer_names = outer_names

    def _prove(self, cursor: _Cursor) -> None:
        token = cursor.braces()
        if token is self._wanted:
            self.goals.append(Conjecture(self, self.sketch).read(token))

    def _ang_origin(self, cursor: _Cursor) -> None:
        self._origin = self._place(cursor)

    def _ang_unit(self, cursor: _Cursor) -> None:
        self._unit = self._drawn(cursor)

    def _ang_scale(self, cursor: _Cursor) -> None:
        if self._drawn(cursor) >= 2:
            raise InputError("a logarithmic scale is not supported")
        self._stretch = self._drawn(cursor)

    def _on_paper(self, place: Place) -> Complexes:
        return np.asarray(self._origin + self._unit * (place.real + 1j * self._stretch * place.imag))

    def _cartesian_coordinate(self, part: Callable[[Complexes], Reals]) -> dict[str, Callable[..., object]]:
        def coordinate(P: Point) -> Scalar:
            value = part(self.sketch.value(P) - self._origin) / part(self._on_paper(1 + 1j) - self._origin)
            return self.sketch.stand_in(value, "a coordinate of the drawing")

        return {"P": coordinate}

    def _ang_line(self, cursor: _Cursor) -> None:
        """ax + by + c = 0 draws a free line, as coordinates draw a free point."""
        word = cursor.word()
        normal = self._place(cursor)
        base = -self._drawn(cursor) / np.conj(normal)
        ends = [self.sketch.free_point(word, self._on_paper(base + step * normal)) for step in (0, 1j)]
        self._define(word, line(*ends))


def statement(tokens: list[Token], index: int | None, name: str, goal: str = "") -> Statement:
    """The figure with its conjecture number `index`, or with the given goal, or else the whole figure."""
    program = _Program(None if index is None else conjectures(tokens)[index])
    with np.errstate(all="ignore"):
        program.run(tokens)
        if goal:
            with in_goal(goal):
                claim = Conjecture(program, program.sketch).read(given_conjecture(goal))
                return program.sketch.statement(name, claim)
        if index is None:
            return program.sketch.whole(name)
        if not program.goals:
            raise InputError("the program never reaches this goal")
        return program.sketch.statement(name, all_of(*program.goals))
