"""Claims that treat their arguments alike, though their formulas single some out.

That points are concyclic is written as: the rest are on the circle through the first three. This is short,
but says nothing where those three are collinear. Such a claim therefore knows its other forms, one for each
choice of the arguments that anchor it. It is true just where one of its forms holds with its provisos.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import TypeVar

from euclid_ring.computation import is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.predicate import Predicate

T = TypeVar("T")
Forms = Callable[[], Iterator[Predicate]]


class Anchored(Predicate):
    """A claim in one of its `forms`. Its negation is that of `even`, a form that needs no anchor."""

    __slots__ = ("even", "forms")

    def __init__(self, form: Predicate, forms: Forms, even: Callable[[], Predicate] | None) -> None:
        super().__init__(form.kind, form.args, form.atoms, form.words, form.provisos, denial=form.denial)
        self.forms = forms
        self.even = even

    def __invert__(self) -> Predicate:
        return ~self.even() if self.even else super().__invert__()


def anchored(forms: Forms, even: Callable[[], Predicate] | None = None) -> Predicate:
    """The claim in its first form; or, on numeric data, in the first whose provisos hold."""
    form = next(forms())
    if is_numeric(*[atom.term for atom in form.atoms]):
        with suppress(GeometryError):  # a point that does not exist is reported where the claim is used
            form = next((each for each in forms() if all(each.provisos)), form)
    return Anchored(form, forms, even)


def led_by(things: Sequence[T], count: int) -> Iterator[list[T]]:
    """The things with each choice of so many of them moved to the front, starting with their own order."""
    for chosen in combinations(range(len(things)), count):
        yield [things[k] for k in chosen] + [thing for k, thing in enumerate(things) if k not in chosen]
