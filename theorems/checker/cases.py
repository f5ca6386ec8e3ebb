"""The records of one case of a figure: its frame, and a hint for each term that no formula determines.

No hint is trusted. `parameters.py` and `roots.py` hold the inference that checks each.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

from theorems.checker.numbers import SavedNumber
from theorems.checker.records import Index, Record

FrameKind: TypeAlias = Literal["line", "circle", "turned"]


class BaseHint(Record, frozen=True, tag_field="how"):
    """How a free term or a root gets its value."""


class Free(BaseHint, frozen=True, tag="free"):
    """A parameter takes new variables in the usual way."""


class Ratio(BaseHint, frozen=True, tag="ratio"):
    """An `along` or a `radial` in the plane is itself a new variable, as a complex number."""


class Known(BaseHint, frozen=True, tag="known"):
    """Of the two points of an `either`, one is the `old` point, so the other is meant."""

    old: Index


class RootHint(BaseHint, frozen=True, kw_only=True):
    """The `value` of a root, in the field with the square roots of `adjoin` added to it."""

    value: SavedNumber
    adjoin: tuple[SavedNumber, ...] = ()


class Constant(RootHint, frozen=True, kw_only=True, tag="constant"):
    """A cosine, or the square root of a constant."""


class Certain(RootHint, frozen=True, kw_only=True, tag="certain"):
    """The root is zero, its sign is immaterial, or it is a length that the frame lays along an axis."""


class Adjoined(RootHint, frozen=True, kw_only=True, tag="adjoined"):
    """The root is a multiple of the last one adjoined, which has either sign."""


class Rationalized(RootHint, frozen=True, kw_only=True, tag="rational"):
    """The root is rational once `variable` everywhere `becomes` a function of its own square or cube."""

    variable: int
    becomes: SavedNumber


class Positive(RootHint, frozen=True, kw_only=True, tag="positive"):
    """The root is a positive number times earlier square `roots`, each to the power 1 or -1."""

    roots: tuple[tuple[Index, Literal[1, -1]], ...]


class Fixed(RootHint, frozen=True, kw_only=True, tag="fixed"):
    """This case covers only the figures on which the root is `sign` times the value.

    A cube root is instead the value times the power `turn` of `omega`, a cube root of unity.
    """

    sign: Literal[1, -1]
    turn: Literal[0, 1, 2] = 0
    omega: SavedNumber | None = None


Hint: TypeAlias = Free | Ratio | Known | Constant | Certain | Adjoined | Rationalized | Positive | Fixed


class Case(Record, frozen=True):
    """One branch of a figure, in one frame.

    frame      "line": the first of the `anchors` is the origin, the second is on the first axis and the
               third in the first plane; "circle": three anchors are on the unit circle; "turned": also,
               the first of them is 1
    unit       the figure is scaled, so that the second anchor is 1 or the circle's radius is
    variables  how many variables the field has
    order      above 1, the field also has a primitive root of unity of this order, as its last variable
    leaves     the hints, in the order in which they apply
    points     the constructed points of this branch, each with the value that the proof prints, if any
    sample     numbers to stand for the variables: the case then shows only that a figure exists
    """

    frame: FrameKind
    anchors: tuple[Index, ...]
    unit: bool
    variables: int
    order: int
    leaves: tuple[tuple[Index, Hint], ...]
    points: tuple[tuple[Index, tuple[SavedNumber, ...] | None], ...]
    sample: tuple[SavedNumber, ...] | None = None
