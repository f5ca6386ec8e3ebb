"""Placing labels beside their points: clear of each other and of every dot, and off the lines if possible."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from theorems.core.figures.floats import Complexes, Mask, Reals
from theorems.formats.reports.proportion import HEIGHT, WIDTH

FONT_SIZE = 17
LABEL_HEIGHT = 20
LONGEST_LABEL = 16
DOT_ROOM = 5.0
_WAYS = np.exp(2j * np.pi * (np.arange(24) / 24 - 1 / 8))
_GAPS = (1.5, 6.0, 16.0, 30.0, 50.0, 80.0)  # past the second, a thin line leads to the point
_CELL = 2
_BLOCKED = 1e6


@dataclass(frozen=True)
class Label:
    text: str
    center: complex
    width: float
    led: bool


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…"


def text_width(text: str) -> float:
    """Enough for the widest common serif font, since the reader's own is not known."""

    def ems(letter: str) -> float:
        if unicodedata.combining(letter):
            return 0.0
        if letter in "'′.,:;!|ijlI":
            return 0.42
        if letter in "MWmw@%" or not letter.isascii():
            return 1.05
        return 0.66 if letter.islower() or letter.isdigit() else 0.84

    return FONT_SIZE * sum(map(ems, text)) + 2


def _ink(paths: Iterable[Complexes]) -> Reals:
    """How many cells with a line in them lie above and to the left of each corner of a grid."""
    grid = np.zeros((HEIGHT // _CELL + 1, WIDTH // _CELL + 1))
    for path in paths:
        walked = np.concatenate([[0], np.cumsum(abs(np.diff(path)))])
        z = np.interp(np.linspace(0, walked[-1], min(int(walked[-1] / _CELL) + 2, 4000)), walked, path)
        z = z[(z.real >= 0) & (z.real < WIDTH) & (z.imag >= 0) & (z.imag < HEIGHT)] / _CELL
        grid[z.imag.astype(int) + 1, z.real.astype(int) + 1] = 1
    return grid.cumsum(axis=0).cumsum(axis=1)


def _ink_under(ink: Reals, centers: Complexes, half: complex) -> Reals:
    """How many cells with a line in them each box covers."""
    left, top = _cells(centers - half)
    right, bottom = _cells(centers + half)
    covered: Reals = ink[bottom, right] - ink[top, right] - ink[bottom, left] + ink[top, left]
    return covered


def _cells(z: Complexes) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    return np.clip(z.real, 0, WIDTH).astype(int) // _CELL, np.clip(z.imag, 0, HEIGHT).astype(int) // _CELL


def _overlap(gap: Complexes, room: Complexes | complex) -> Mask:
    return (abs(gap.real) < room.real) & (abs(gap.imag) < room.imag)


def _candidates(at: complex, half: complex, dots: Complexes, ink: Reals) -> tuple[Complexes, Reals]:
    """Places for one label, and what each costs before other labels are considered."""
    room = half + DOT_ROOM * (1 + 1j)
    reach = 1 / np.maximum(abs(_WAYS.real) / room.real, abs(_WAYS.imag) / room.imag)
    gaps = np.repeat(_GAPS, len(_WAYS))
    centers = at + np.tile(_WAYS, len(_GAPS)) * (np.tile(reach, len(_GAPS)) + gaps - 1)
    own = abs(centers - at)
    others = abs(centers[:, None] - dots[abs(dots - at) > 1])
    cost = 0.45 * own + 6 * (gaps > _GAPS[1])
    cost += 2 * _ink_under(ink, centers, half - (1 + 3j)) + 0.15 * _ink_under(ink, centers, half + (4 + 2j))
    cost += 1.5 * np.maximum(own + 6 - others.min(axis=1, initial=np.inf), 0).clip(max=16)
    middle = complex(WIDTH, HEIGHT) / 2
    blocked = _overlap(centers[:, None] - dots, room).any(axis=1) | ~_overlap(centers - middle, middle - half)
    return centers, cost + _BLOCKED * blocked


def place_labels(
    dots: Complexes, names: Sequence[str], paths: Iterable[Complexes], order: Sequence[int]
) -> list[Label | None]:
    """A label for each named dot that has room for one. Those early in `order` choose first."""
    ink = _ink(paths)
    texts = [shortened(name) for name in names]
    halves = np.array([complex(text_width(text), LABEL_HEIGHT) / 2 for text in texts])
    options = {k: _candidates(dots[k], halves[k], dots, ink) for k in order if texts[k]}
    chosen = np.full(len(dots), np.nan, complex)
    labels: list[Label | None] = [None] * len(dots)
    for k in [*options, *options]:  # in the second round each knows where all the others are
        centers, cost = options[k]
        chosen[k] = np.nan
        gaps = centers[:, None] - chosen
        room = halves + halves[k]
        # Labels that merely touch would read as one name.
        cost = cost + _BLOCKED * _overlap(gaps, room).any(axis=1) + 5 * _overlap(gaps, room + 6).any(axis=1)
        best = int(cost.argmin())
        if cost[best] < _BLOCKED:
            chosen[k] = centers[best]
            labels[k] = Label(texts[k], complex(chosen[k]), 2 * halves[k].real, best >= 2 * len(_WAYS))
    return labels
