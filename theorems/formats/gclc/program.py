"""Running a GCLC program: its definitions, loops and procedures."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import floor, prod
from typing import NamedTuple, TypeVar

import numpy as np

from euclid_ring import Angle, Locus, Point, Predicate, Scalar, all_of
from euclid_ring.scalar import describe
from theorems.core.statement import Statement
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.gclc.conjecture import CONJECTURE_WORDS, Conjecture
from theorems.formats.gclc.constructions import KINDS, LONG_NAMES, constructions, ordered_crossings
from theorems.formats.gclc.decisions import TOLERANCE, Value
from theorems.formats.gclc.expressions import Calculator, fixed
from theorems.formats.gclc.formulas import parse_expression
from theorems.formats.gclc.paper import DEFAULTS, Paper
from theorems.formats.gclc.scope import Binding, Grounds, Reading, Unsupported, joined
from theorems.formats.gclc.tokens import Cursor, Token, conjectures, given_conjecture
from theorems.formats.gclc.words import DRAWING, UNSUPPORTED
from theorems.formats.goals import in_goal
from theorems.formats.reading.commands import Conversions, at_line, convert, describable
from theorems.formats.reading.formulas import decimal
from theorems.formats.reading.sketch import Sketch

T = TypeVar("T")
Definer = Callable[[Cursor, list[str]], Sequence[object]]  # from the arguments and the new names

MAX_STEPS = 50_000
MAX_ROUNDS = 10_000  # of one loop, as in GCLC
MAX_CALLS = 100  # blocks and procedures open at once

_INDEX = re.compile(r"\[([^][]*)\]")
# An index that has been worked out stands in brackets of its own, so that A[2] is not the name A_{2}.
_AS_SUBSCRIPTS = str.maketrans({"⟦": "_{", "⟧": "}"})


class _Procedure(NamedTuple):
    parameters: list[str]
    body: Token


class _Program:
    def __init__(self, wanted: Token | None) -> None:
        self.sketch = Sketch()
        self.goals: list[Predicate] = []
        self.goal_grounds: Grounds = ()
        self._wanted = wanted
        self._scope: dict[str, Binding] = {}
        self._outer_names: dict[str, str] = {}  # what the caller calls a procedure's results
        self._procedures: dict[str, _Procedure] = {}
        self._steps = 0
        self._depth = 0
        self._reading = Reading()
        self._calculator = calculator = Calculator(self.sketch, self._number, self._reading)
        self._paper = Paper(self.sketch, calculator, self._reading)
        self._conversions: Conversions = {
            (Value, Scalar): calculator.scalar,
            (Value, Angle): calculator.rotation,
        }
        self._constructions = constructions(self.sketch, self._reading)
        self._constructions["ang_getx"] = {"P": lambda P: self._paper.in_frame(P, 0)}
        self._constructions["ang_gety"] = {"P": lambda P: self._paper.in_frame(P, 1)}
        self._definers: dict[str, Definer] = {
            "point": self._point,
            "number": lambda cursor, _: [self._number(cursor.word())],
            "expression": lambda cursor, _: [self._evaluate(cursor.braces().formula)],
            "random": self._random,
            "intersec2": self._intersec2,
            "ang_point": self._ang_point,
            "ang_line": lambda cursor, names: [self._paper.line(names[0], *self._numbers(cursor, 3))],
        }
        self._commands: dict[str, Callable[[Cursor], None]] = {
            "array": self._array,
            "while": self._while,
            "if_then_else": self._if_then_else,
            "procedure": self._procedure,
            "call": self._call,
            "prove": self._prove,
            "ang_picture": self._ang_picture,
            "ang_origin": lambda cursor: self._set_frame(cursor, "x", "y"),
            "ang_unit": lambda cursor: self._set_frame(cursor, "unit"),
            "ang_scale": self._ang_scale,
        }

    def run(self, tokens: list[Token] | None) -> None:
        self._depth += 1
        if self._depth > MAX_CALLS:
            raise InputError(f"blocks and calls are nested deeper than the limit of {MAX_CALLS}")
        frame = dict(self._paper.frame)
        cursor = Cursor(tokens or [])
        while token := cursor.peek():
            with at_line(token.line):
                self._spend(1)
                word = cursor.word()
                name = LONG_NAMES.get(word, word)
                if not self.is_command(name):
                    raise InputError(self._lack(name))
            self._reading.restart()
            with at_line(token.line, word):
                if name in self._commands:
                    self._commands[name](cursor)
                elif self._defined_count(name):
                    self._define(name, cursor, token.line)
                else:
                    self._skip_arguments(cursor)
        self._paper.frame = frame  # GCLC forgets a frame that was set within a block
        self._depth -= 1

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise InputError(f"the figure takes more than the limit of {MAX_STEPS:,} steps")

    def is_command(self, word: str) -> bool:
        return word in self._commands or bool(self._defined_count(word) or DRAWING.fullmatch(word))

    def _defined_count(self, word: str) -> int:
        """How many of the words after this command are names that it defines."""
        name = LONG_NAMES.get(word, word)
        if name == "intersec2":
            return 2
        return UNSUPPORTED.get(name, int(name in self._definers or name in self._constructions))

    def _lack(self, name: str) -> str:
        if name == "include":
            return "include must start its line"
        if name in CONJECTURE_WORDS:
            return f"{quoted(name)} is a word of goals, not a construction: it belongs within 'prove {{ }}'"
        known = [*self._commands, *self._definers, *self._constructions]
        return f"unknown command {quoted(name)}{suggestion(name, known)}"

    def _skip_arguments(self, cursor: Cursor) -> None:
        """They end at a command, or at a line that starts with a word that is no argument."""
        while token := cursor.peek():
            word = token.word
            if self.is_command(word):
                if token.starts_line or word not in self._scope:
                    return
            elif token.starts_line and token.block is None and "[" not in word and not self.is_value(word):
                return
            cursor.take()

    # Names and numbers.

    def is_value(self, word: str) -> bool:
        return decimal(word) is not None or self._key(word) in self._scope

    def _key(self, word: str) -> str:
        """A name with its indices worked out."""
        while index := _INDEX.search(word):
            self._spend(1)
            position = self._calculator.settled(self._evaluate(index[1]))
            if position - floor(position) < TOLERANCE:
                position = floor(position)
            word = f"{word[: index.start()]}⟦{position:.6g}⟧{word[index.end() :]}"
        return word

    def _binding(self, word: str) -> Binding:
        if (value := decimal(word)) is not None:
            return Binding(fixed(value))
        key = self._key(word)
        if key not in self._scope:
            raise InputError(f"{quoted(word)} is not defined{suggestion(word, list(self._scope)[-200:])}")
        return self._scope[key]

    def find(self, word: str, kind: type[T]) -> T:
        """The number or the named object, as one of this kind."""
        thing = self._reading.use(self._binding(word))
        if isinstance(thing, Value) and not isinstance(thing, kind) and kind not in (Scalar, Angle):
            thing = thing.number
        try:
            return convert(thing, kind, self._conversions)
        except InputError as error:
            raise InputError(f"{quoted(word)}: {error.cause}") from None

    def _number(self, word: str) -> Value:
        found = self.find(word, object)
        if not isinstance(found, Value):
            raise InputError(f"{quoted(word)} is {describe(found)}, not a number")
        return found

    def _numbers(self, cursor: Cursor, count: int) -> list[Value]:
        return [self._number(cursor.word()) for _ in range(count)]

    def _evaluate(self, text: str) -> Value:
        self._spend(len(text) // 40)
        return self._calculator.evaluate(parse_expression(self._key(text)))

    # Definitions.

    def _define(self, command: str, cursor: Cursor, line: int) -> None:
        keys = [self._key(cursor.word()) for _ in range(self._defined_count(command))]
        names = [self._outer_names.get(key, key).translate(_AS_SUBSCRIPTS) for key in keys]
        try:
            things = self._made_by(command, cursor, names)
        except Unsupported as lack:
            self._skip_arguments(cursor)
            things = [Unsupported(lack.cause, line=lack.line or line)] * len(keys)
        for key, name, thing in zip(keys, names, things, strict=True):
            if isinstance(thing, Point):
                thing = self.sketch.add(thing, name)
            self._scope[key] = Binding(thing).resting_on(self._reading.grounds)

    def _made_by(self, command: str, cursor: Cursor, names: list[str]) -> Sequence[object]:
        if command in UNSUPPORTED:
            raise Unsupported(f"the GCLC command {command} is not supported")
        if command in self._definers:
            return self._definers[command](cursor, names)
        # The first argument tells the forms of a command apart.
        forms = self._constructions[command]
        token = cursor.peek()
        first = self.find(token.word, object) if token and len(forms) > 1 else None
        kinds = next((kinds for kinds in forms if isinstance(first, KINDS[kinds[0]])), next(iter(forms)))
        return [describable(forms[kinds](*[self.find(cursor.word(), KINDS[kind]) for kind in kinds]))]

    def _point(self, cursor: Cursor, names: list[str]) -> list[Point]:
        x, y = self._numbers(cursor, 2)
        if (token := cursor.peek()) and not self.is_command(token.word) and self.is_value(token.word):
            self._binding(cursor.word())  # where an animation takes it
            self._binding(cursor.word())
        return [self._paper.point(names[0], x, y)]

    def _ang_point(self, cursor: Cursor, names: list[str]) -> list[Point]:
        x, y = (self._paper.from_frame(value, axis) for axis, value in enumerate(self._numbers(cursor, 2)))
        return [self._paper.point(names[0], x, y)]

    def _random(self, cursor: Cursor, names: list[str]) -> list[Value]:
        return [Value(self.sketch.variable(names[0], self.sketch.random(0, 1), 0, 1))]

    def _intersec2(self, cursor: Cursor, names: list[str]) -> list[Point]:
        first, second = self.find(cursor.word(), Locus), self.find(cursor.word(), Locus)
        # The first point is named at once, so that the second can be told from it.
        return [
            self.sketch.add(self.sketch.meet(first, second, place), name)
            for name, place in zip(names, ordered_crossings(first, second, self.sketch), strict=True)
        ]

    def _array(self, cursor: Cursor) -> None:
        word = cursor.word()
        sizes = [self._calculator.settled(self._evaluate(size.text)) for size in cursor.braces().block or []]
        counts = [max(1, int(size)) for size in sizes]
        self._spend(prod(counts) // 4)
        for indices in product(*[range(1, count + 1) for count in counts]):
            self._scope[word + "".join(f"⟦{index}⟧" for index in indices)] = Binding(fixed(0))

    # The Cartesian frame.

    def _set_frame(self, cursor: Cursor, *settings: str) -> None:
        for setting in settings:
            word = cursor.word()
            binding = self._binding(word)
            if not isinstance(binding.value, Unsupported):
                self._number(word)
            self._paper.frame[setting] = binding

    def _ang_picture(self, cursor: Cursor) -> None:
        self._skip_arguments(cursor)
        self._paper.frame["stretch"] = Binding(DEFAULTS["stretch"])

    def _ang_scale(self, cursor: Cursor) -> None:
        line = cursor.line
        words = cursor.word(), cursor.word()
        try:
            kind, stretch = map(self._number, words)
            if self._calculator.holds(kind, ">=", fixed(2)):
                raise Unsupported("a logarithmic scale is not supported")
            if self._calculator.holds(stretch, "<=", fixed(0)):
                stretch = DEFAULTS["stretch"]
            self._paper.frame["stretch"] = Binding(stretch, self._reading.grounds)
        except Unsupported as lack:
            self._paper.frame["stretch"] = Binding(Unsupported(lack.cause, line=lack.line or line))

    # Control.

    def _while(self, cursor: Cursor) -> None:
        test, body = cursor.braces(), cursor.braces()
        for _ in range(MAX_ROUNDS + 1):
            if not self._branch(test, body):
                return
            self._spend(1)
        raise InputError(f"a loop may run at most {MAX_ROUNDS:,} times")

    def _if_then_else(self, cursor: Cursor) -> None:
        self._branch(cursor.braces(), cursor.braces(), cursor.braces())

    def _branch(self, test: Token, *blocks: Token) -> bool:
        """Run the first block if the test holds, or else the second if there is one.

        Whatever either block could define rests on the outcome, whether that block ran or not.
        """
        self._reading.restart()
        try:
            holds = self._calculator.is_one(self._evaluate(test.formula))
        except Unsupported as lack:
            self._leave_open(blocks, Unsupported(lack.cause, line=lack.line or test.line))
            return False
        grounds, goals = self._reading.grounds, len(self.goals)
        for block in blocks[:1] if holds else blocks[1:]:
            self.run(block.block)
        if grounds:
            for key in self._keys_defined_in(blocks):
                if key in self._scope:
                    self._scope[key] = self._scope[key].resting_on(grounds)
            if len(self.goals) > goals:
                self.goal_grounds = joined(self.goal_grounds, grounds)
        return holds

    def _leave_open(self, blocks: Sequence[Token], lack: Unsupported) -> None:
        """It is not known which block runs, so nothing that they define is known."""
        for block in (*blocks, *[procedure.body for procedure in self._procedures.values()]):
            if self._wanted in conjectures(block.block or []):
                raise lack
        for key in self._keys_defined_in(blocks):
            self._scope[key] = Binding(lack)

    def _keys_defined_in(self, blocks: Sequence[Token]) -> list[str]:
        """An element stands for its whole array, since its index is not known."""
        words = dict.fromkeys(word for block in blocks for word in self._words_defined_in(block, ()))
        arrays = tuple(f"{word.partition('[')[0]}⟦" for word in words if "[" in word)
        elements = [key for key in self._scope if key.startswith(arrays)] if arrays else []
        self._spend((len(words) + len(elements)) // 20)
        return [word for word in words if "[" not in word] + elements

    def _words_defined_in(self, block: Token, calling: tuple[str, ...]) -> Iterator[str]:
        tokens = block.block or []
        self._spend(len(tokens) // 20 + len(calling))
        for position, token in enumerate(tokens):
            following = tokens[position + 1 : position + 3]
            if token.block is not None:
                if tokens[position - 1].word != "prove":
                    yield from self._words_defined_in(token, calling)
            elif token.word == "call" and len(following) == 2:
                yield from self._arguments_changed(following[0].word, following[1], calling)
            elif token.word == "array" and following:
                yield f"{following[0].word}["
            else:
                yield from (name.word for name in following[: self._defined_count(token.word)])

    def _arguments_changed(self, name: str, arguments: Token, calling: tuple[str, ...]) -> list[str]:
        words = [token.word for token in arguments.block or []]
        if name not in self._procedures or name in calling or len(calling) > MAX_CALLS:
            return words
        parameters, body = self._procedures[name]
        changed = set(self._words_defined_in(body, (*calling, name)))
        return [word for word, parameter in zip(words, parameters, strict=False) if parameter in changed]

    def _procedure(self, cursor: Cursor) -> None:
        name = cursor.word()
        parameters = cursor.braces()
        self._procedures.setdefault(name, _Procedure(parameters.formula.split(), cursor.braces()))

    def _call(self, cursor: Cursor) -> None:
        """Arguments are copied in and out again; one that is not defined starts as 0."""
        name = cursor.word()
        keys = self._key(cursor.braces().formula).split()
        grounds = self._reading.grounds  # of the indices
        if name not in self._procedures:
            raise InputError(f"no procedure is named {quoted(name)}{suggestion(name, self._procedures)}")
        parameters, body = self._procedures[name]
        if len(keys) != len(parameters):
            raise InputError(f"{name} takes {len(parameters)} arguments, not {len(keys)}")
        values = [self._binding(key) if self.is_value(key) else Binding(fixed(0)) for key in keys]
        outer = self._scope
        self._scope = {own: value.resting_on(grounds) for own, value in zip(parameters, values, strict=True)}
        outer_names = self._outer_names
        self._outer_names = {
            own: outer_names.get(key, key) for own, key in zip(parameters, keys, strict=True)
        }
        self.run(body.block)
        for key, parameter in zip(keys, parameters, strict=True):
            outer[key] = self._scope[parameter].resting_on(grounds)
        self._scope = outer
        self._outer_names = outer_names

    # Goals.

    def _prove(self, cursor: Cursor) -> None:
        token = cursor.braces()
        if token is self._wanted:
            self.claim(token)

    def claim(self, token: Token) -> None:
        self._reading.restart()
        self.goals.append(Conjecture(self, self.sketch).read(token))
        self.goal_grounds = joined(self.goal_grounds, self._reading.grounds)

    def statement(self, name: str) -> Statement:
        if not self.goals:
            raise InputError("the program never reaches this goal")
        self.sketch.choices += self.goal_grounds
        return self.sketch.statement(name, all_of(*self.goals))


def statement(tokens: list[Token], index: int | None, name: str, goal: str = "") -> Statement:
    """The figure with its conjecture number `index`, or with the given goal, or else the whole figure."""
    program = _Program(None if index is None else conjectures(tokens)[index])
    with np.errstate(all="ignore"):
        program.run(tokens)
        if goal:
            with in_goal(goal):
                program.claim(given_conjecture(goal))
                return program.statement(name)
        return program.sketch.whole(name) if index is None else program.statement(name)
