"""Choosing a command's form by the kinds of its arguments, and saying where one fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TypeVar

from euclid_ring import GeometryError, Phrase
from euclid_ring.scalar import describe
from theorems.errors import InputError

MAX_PHRASES = 100
MAX_LISTED = 20  # forms in one message

T = TypeVar("T")
Forms = Mapping[tuple[type, ...], Callable[..., object]]  # by the kinds of the arguments
Conversions = Mapping[tuple[type, type], Callable[..., object]]  # by the kind given and the kind wanted


def apply_form(name: str, forms: Forms, args: Sequence[object], conversions: Conversions) -> object:
    """Call the first form that fits as it is, or else the first that fits after conversions."""
    for allowed in ({}, conversions):
        for kinds, function in forms.items():
            if len(kinds) == len(args):
                pairs = list(zip(args, kinds, strict=True))
                if all(isinstance(arg, kind) or (type(arg), kind) in allowed for arg, kind in pairs):
                    return describable(function(*[convert(arg, kind, allowed) for arg, kind in pairs]))
    wanted = " or ".join(f"({', '.join(map(_kind_name, kinds))})" for kinds in forms)
    if len(forms) > MAX_LISTED:
        raise InputError(f"{name} is not read with ({', '.join(map(describe, args))})")
    raise InputError(f"{name} is read with {wanted}, not with ({', '.join(map(describe, args))})")


def describable(thing: T) -> T:
    """A line or circle has no name in a proof, so its description holds those of all that it is built on."""
    waiting: list[object] = [thing]
    count = 0
    while waiting:
        part = waiting.pop()
        words = part if isinstance(part, Phrase) else getattr(part, "words", None)
        if isinstance(words, Phrase):
            waiting += words.args
            count += 1
        else:
            waiting += getattr(part, "objects", ())
        if count > MAX_PHRASES:
            raise InputError(f"a line, circle or claim may be built from at most {MAX_PHRASES} others")
    return thing


def convert(thing: object, kind: type[T], conversions: Conversions) -> T:
    """The thing as one of this kind, or an error that names both."""
    if isinstance(thing, kind):
        return thing
    if (type(thing), kind) not in conversions:
        raise InputError(f"expected {_kind_name(kind)}, not {describe(thing)}")
    converted = conversions[type(thing), kind](thing)
    assert isinstance(converted, kind)
    return converted


def _kind_name(kind: type) -> str:
    return str(getattr(kind, "description", f"a {kind.__name__.lower()}"))


@contextmanager
def at_line(line: int, subject: str = "") -> Iterator[None]:
    """Gives a fault its line, unless it has one."""
    lead = f"{subject}: " if subject else ""
    try:
        yield
    except GeometryError as error:
        raise InputError(f"{lead}{error}", line=line) from None
    except InputError as error:
        if error.line is not None:
            raise
        raise InputError(lead + error.cause, line=line) from None
