"""The numbers of the language, and advice on words that are not in it."""

from __future__ import annotations

import re
from fractions import Fraction

from theorems.errors import InputError, quoted

_DIGITS = r"[0-9]{1,100}"
_DECIMAL = rf"[-+]?(?:{_DIGITS}(?:\.[0-9]{{0,100}})?|\.{_DIGITS})"
_NUMBER = re.compile(rf"({_DECIMAL})(?:/({_DIGITS}))?")
_DEGREES = re.compile(rf"({_DECIMAL})[o°]?")
_RADIANS = re.compile(rf"(?:({_DECIMAL})|([-+]?))pi(?:/({_DIGITS}))?")
_COORDINATE = rf"{_DECIMAL}(?:[eE][-+]?[0-9]{{1,2}})?"
_PLACE = re.compile(rf"({_COORDINATE})_({_COORDINATE})")


def _fraction(word: str, top: str, bottom: str | None) -> Fraction:
    if bottom and not int(bottom):
        raise InputError(f"{quoted(word)} divides by zero")
    return Fraction(top) / int(bottom or 1)


def number(word: str) -> Fraction:
    if not (match := _NUMBER.fullmatch(word)):
        raise InputError(f"{quoted(word)} is not a number such as 2, 0.5 or 3/4")
    return _fraction(word, match[1], match[2])


def positive(word: str) -> Fraction:
    value = number(word)
    if value <= 0:
        raise InputError(f"{quoted(word)} is a length or a ratio of lengths, so it must be positive")
    return value


def angle(word: str) -> Fraction:
    """In degrees. AlphaGeometry writes 30; Newclid writes 30o, 1pi/6 or 1/6."""
    if match := _DEGREES.fullmatch(word):
        return Fraction(match[1])
    if match := _RADIANS.fullmatch(word):
        return 180 * _fraction(word, match[1] or f"{match[2]}1", match[3])
    if _NUMBER.fullmatch(word):
        return 180 * number(word)
    raise InputError(f"{quoted(word)} is not an angle such as 30, 30o or 1pi/6")


def coordinates(word: str) -> tuple[float, float]:
    if not (match := _PLACE.fullmatch(word)):
        raise InputError(f"{quoted(word)} is not a pair of coordinates such as 1.5_-2")
    return float(match[1]), float(match[2])


# In a signature, these stand for numbers; any other word is a point.
NUMBERS = {"ANGLE": angle, "RATIO": positive, "LENGTH": positive, "M": number, "N": positive}
