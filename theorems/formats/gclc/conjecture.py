"""The prefix language of `prove { ... }`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol, TypeVar

from euclid_ring import (
    Phrase,
    Point,
    Predicate,
    Scalar,
    all_of,
    area,
    bracket,
    collinear,
    equal_angles,
    equal_lengths,
    is_midpoint,
    parallel,
    perpendicular,
)
from euclid_ring.operators import ONE, Leaf, Op
from rewriting import Term
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.gclc.tokens import MAX_NESTED, Token
from theorems.formats.reading.formulas import decimal
from theorems.formats.reading.sketch import Sketch

T = TypeVar("T")

_NAME = re.compile(r"[^\W\d][\w'^{}]*")


class Scope(Protocol):
    """The names that a program has defined."""

    def find(self, word: str, kind: type[T]) -> T: ...

    def is_value(self, word: str) -> bool: ...

    def is_command(self, word: str) -> bool: ...


class _Quantity(NamedTuple):
    """Only tangents have a `bottom`: keeping it apart lets a right angle stand in a claim."""

    words: Phrase
    top: Scalar
    bottom: Scalar = Scalar(ONE)
    angle: tuple[Point, ...] = ()
    is_sum: bool = False

    @property
    def factor(self) -> Phrase:
        return Phrase("({})", self.words) if self.is_sum else self.words


def _measure(template: str, formula: Callable[..., Scalar]) -> Callable[..., _Quantity]:
    return lambda *ends: _Quantity(Phrase(template, *ends), formula(*ends))


def _pythagoras3(A: Point, B: Point, C: Point) -> Scalar:
    return 2 * ((A - B) | (C - B))


def _pythagoras4(A: Point, B: Point, C: Point, D: Point) -> Scalar:
    return 2 * ((C - A) | (B - D))


def _tangent(A: Point, B: Point, C: Point) -> _Quantity:
    """GCLC measures it from the last arm to the first."""
    return _Quantity(Phrase("tan ∠{}{}{}", C, B, A), bracket(C - B, A - B), (C - B) | (A - B), (A, B, C))


def _sum(x: _Quantity, y: _Quantity) -> _Quantity:
    words = Phrase("{} + {}", x.words, y.words)
    return _Quantity(words, x.top * y.bottom + y.top * x.bottom, x.bottom * y.bottom, is_sum=True)


def _product(x: _Quantity, y: _Quantity) -> _Quantity:
    return _Quantity(Phrase("{} · {}", x.factor, y.factor), x.top * y.top, x.bottom * y.bottom)


def _ratio(x: _Quantity, y: _Quantity) -> _Quantity:
    words = Phrase("({}/({}))", x.factor, y.words)
    if x.bottom.term is y.bottom.term is ONE:
        return _Quantity(words, x.top / y.top)
    return _Quantity(words, x.top * y.bottom, x.bottom * y.top)


def _equal(x: _Quantity, y: _Quantity) -> Predicate:
    if x.angle and y.angle:
        return equal_angles(*x.angle, *y.angle)
    claim = x.top * y.bottom == y.top * x.bottom
    provisos = [
        Predicate("defined", (), (top**2 + bottom**2 != 0).atoms, Phrase("{} is not 0/0", words))
        for words, top, bottom, *_ in (x, y)
        if bottom.term is not ONE
    ]
    return Predicate(claim.kind, claim.args, claim.atoms, Phrase("{} = {}", x.words, y.words), provisos)


def _roots_cancel(*squares: _Quantity) -> Predicate:
    """√a ± √b ± √c = 0 for some signs."""
    a, b, c = (square.top / square.bottom for square in squares)
    atoms = ((a + b - c) ** 2 == 4 * a * b).atoms
    return Predicate(
        "roots_cancel",
        (),
        atoms,
        Phrase("√({}) ± √({}) ± √({}) = 0 for some signs", *[x.words for x in squares]),
    )


# In a signature, P is a point and x a quantity.
_MEANINGS: dict[str, tuple[str, Callable[..., object]]] = {
    "equal": ("xx", _equal),
    "identical": ("PP", lambda A, B: A == B),
    "collinear": ("PPP", collinear),
    "perpendicular": ("PPPP", perpendicular),
    "parallel": ("PPPP", parallel),
    "midpoint": ("PPP", is_midpoint),
    "same_length": ("PPPP", equal_lengths),
    "alg_sum_zero3": ("xxx", _roots_cancel),
    "sum": ("xx", _sum),
    "mult": ("xx", _product),
    "ratio": ("xx", _ratio),
    "segment": ("PP", _measure("{}{}²", lambda A, B: (B - A).square)),
    "angle": ("PPP", _tangent),
    "signed_area3": ("PPP", _measure("area({}{}{})", area)),
    "signed_area4": ("PPPP", _measure("area({}{}{}{})", area)),
    "pythagoras_difference3": ("PPP", _measure("({0}{1}² + {1}{2}² - {0}{2}²)", _pythagoras3)),
    "pythagoras_difference4": (
        "PPPP",
        _measure("({0}{1}² - {1}{2}² + {2}{3}² - {3}{0}²)", _pythagoras4),
    ),
}

CONJECTURE_WORDS = (*_MEANINGS, "harmonic", "sratio")


class Conjecture:
    """Reads one conjecture, in the names of a program."""

    def __init__(self, scope: Scope, sketch: Sketch) -> None:
        self._scope = scope
        self._sketch = sketch
        self._implied: list[Predicate] = []
        self._words: dict[str, tuple[str, Callable[..., object]]] = {
            **_MEANINGS,
            "harmonic": ("PPPP", self._harmonic),
            "sratio": ("PPPP", _measure("({}{}/{}{})", self._signed_ratio)),
        }

    def _signed_ratio(self, A: Point, B: Point, C: Point, D: Point) -> Scalar:
        u, v = B - A, D - C
        if not self._sketch.drawing.keeps(parallel(A, B, C, D)):
            self._implied.append(parallel(A, B, C, D))  # the ratio means nothing otherwise
        return (u | v) / v.square

    def _harmonic(self, A: Point, B: Point, C: Point, D: Point) -> Predicate:
        atoms = (self._signed_ratio(A, C, C, B) == self._signed_ratio(D, A, D, B)).atoms
        return Predicate(
            "harmonic", (A, B, C, D), atoms, Phrase("{} and {} divide {}{} harmonically", C, D, A, B)
        )

    def read(self, token: Token) -> Predicate:
        claim = self._next(iter([token]), "prove", 0)
        if not isinstance(claim, Predicate):
            raise InputError(
                "the conjecture is a quantity, not a claim such as 'equal ...' or 'collinear ...'"
            )
        return all_of(claim, *self._implied)

    def _next(self, tokens: Iterator[Token], user: str, depth: int) -> object:
        token = next(tokens, None)
        if token is None:
            raise InputError(f"{user} lacks an argument")
        if depth > MAX_NESTED:
            raise InputError(f"the conjecture is nested deeper than the limit of {MAX_NESTED}")
        if token.block is not None:
            inside = iter(token.block)
            found = self._next(inside, user, depth)
            if extra := next(inside, None):
                head = token.block[0].text
                if token.block[0].block is None and head not in self._words and decimal(head) is None:
                    raise self._unknown(head)
                raise InputError(f"{quoted(extra.text)} is one argument too many in {quoted(token.text)}")
            return found
        if token.word not in self._words:
            return self._number(token.word)
        kinds, meaning = self._words[token.word]
        args: list[_Quantity | Point] = []
        for kind in kinds:
            if kind == "x":
                args.append(_quantity(self._next(tokens, token.word, depth + 1), token.word))
            elif name := next(tokens, None):
                args.append(self._scope.find(name.text, Point))
            else:
                raise InputError(f"{token.word} needs {len(kinds)} points")
        return meaning(*args)

    def _unknown(self, word: str) -> InputError:
        if not self._scope.is_command(word):
            return InputError(f"unknown word {quoted(word)}{suggestion(word, self._words)}")
        advice = suggestion(word, [known for known in self._words if known.startswith(word)])
        return InputError(f"{quoted(word)} is a construction or command, not a word of goals{advice}")

    def _number(self, word: str) -> Scalar:
        """A name that the figure does not define stands for any real number."""
        if self._scope.is_value(word):
            return self._scope.find(word, Scalar)
        if not _NAME.fullmatch(word):
            raise InputError(
                f"{quoted(word)} is neither a number nor a name; a goal reads like 'collinear A B C'"
            )
        return Scalar(Term(Op.SYMBOL, value=Leaf(word)))


def _quantity(thing: object, user: str) -> _Quantity:
    if isinstance(thing, Scalar):
        return _Quantity(Phrase("{}", thing), thing)
    if not isinstance(thing, _Quantity):
        raise InputError(f"{user} needs a quantity, not a claim")
    return thing
