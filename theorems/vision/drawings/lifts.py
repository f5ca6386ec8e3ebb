"""All the ways to give a drawing's vertices heights that keep each face flat.

Four lifted points are coplanar when one linear form in their heights vanishes, whose coefficients are areas
in the drawing. The lifts are the null space of these forms, Crapo's syzygies, which is found exactly.

Reference: Li, "nD Polyhedral Scene Reconstruction from Single 2D Line Drawing by Local Propagation".
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from math import lcm
from numbers import Real
from random import Random

from flint import fmpz, fmpz_mat, nmod_mat

from ga.modular import PRIME
from theorems.errors import InputError
from theorems.vision.drawings.structure import Position, Structure, Triple, area, spanning

Number = Fraction | float  # exact, unless the drawing was given a tolerance

FLAT_LIFTS = 3
MAX_WORK = 10**10  # of an exact elimination; see `_null_space`


@dataclass(frozen=True)
class Lifts:
    """These are the ways to give a drawing's vertices heights that keep every face flat.

    Each lift is a plane `a x + b y + c` plus one combination of `basis`, whose members map vertices to
    heights and are zero on the first face. `coplanar` lists the neighbouring faces that lie in one plane in
    every lift. `positions` are as given, or as corrected within the `tolerance`, and `shift` is the furthest
    that a vertex was moved. The object is true if the drawing shows a polyhedron.
    """

    positions: dict[str, tuple[Number, Number]]
    basis: tuple[dict[str, Number], ...]
    coplanar: tuple[tuple[str, str], ...]
    tolerance: float = 0
    shift: float = 0
    _general: tuple[Number, ...] = field(default=(), repr=False)  # weights that fold all that can fold

    @property
    def dimension(self) -> int:
        """This is the dimension of the space of all lifts. It is 3 when they are all flat."""
        return FLAT_LIFTS + len(self.basis)

    @property
    def is_polyhedron(self) -> bool:
        """This is true if some lift puts every two neighbouring faces in different planes."""
        return not self.coplanar

    def __bool__(self) -> bool:
        return self.is_polyhedron

    def vertices(self, weights: Sequence[Number] | None = None) -> dict[str, tuple[Number, Number, Number]]:
        """Return each vertex's (x, y, z) in the lift with these weights of `basis`.

        By default the weights are chosen so that all faces that can fold do.
        """
        weights = self._general if weights is None else weights
        numbers = hasattr(weights, "__len__") and all(isinstance(weight, Real) for weight in weights)
        if not numbers or len(weights) != len(self.basis):
            raise InputError(
                f"a lift takes one weight for each of the {len(self.basis)} in its basis, not {weights!r}"
            )
        return {
            vertex: (x, y, sum(w * lift[vertex] for w, lift in zip(weights, self.basis, strict=True)))
            for vertex, (x, y) in self.positions.items()
        }

    def __str__(self) -> str:
        if self.is_polyhedron:
            text = f"A polyhedron. Its lifts have dimension {self.dimension}."
        elif not self.basis:
            text = "Not a polyhedron: every lift is flat."
        else:
            pairs = "; ".join(f"{one} and {other}" for one, other in self.coplanar)
            text = (
                f"Not a polyhedron. Its lifts have dimension {self.dimension}, "
                f"but in all of them these faces are coplanar: {pairs}."
            )
        if self.shift:
            text += f" Vertices were moved by up to {self.shift:.3g}, of the {self.tolerance:g} allowed."
        return text


def exact_lifts(structure: Structure, positions: dict[str, Position]) -> Lifts:
    """The null space of Crapo's syzygies, one for each vertex of a face after its first three."""
    column = {vertex: i for i, vertex in enumerate(structure.vertices)}

    def spans(*three: str) -> Fraction:
        return area(*(positions[vertex] for vertex in three))

    def base(name: str, first: Sequence[str] = ()) -> Triple:
        if (triple := spanning([*first, *structure.faces[name]], spans)) is None:
            raise InputError(f"face {name} is seen edge-on: all its vertices are drawn on one line")
        return triple

    def syzygy(a: str, b: str, c: str, d: str) -> list[int]:
        """Zero on the heights when the four lifted points are coplanar."""
        if d in (a, b, c):
            return [0] * len(column)
        minors = {a: spans(b, c, d), b: -spans(a, c, d), c: spans(a, b, d), d: -spans(a, b, c)}
        scale = lcm(*(minor.denominator for minor in minors.values()))
        row = [0] * len(column)
        for vertex, minor in minors.items():
            row[column[vertex]] = int(scale * minor)
        return row

    bases = {name: base(name) for name in structure.faces}
    rows = [[int(vertex == level) for vertex in column] for level in next(iter(bases.values()))]
    rows += [syzygy(*bases[name], v) for name in bases for v in structure.faces[name] if v not in bases[name]]
    basis = _null_space(rows)
    bends = {}
    if basis:
        folds = [
            syzygy(*base(one, edge), base(other, edge)[2]) for (one, other), edge in structure.folds.items()
        ]
        bends = dict(
            zip(structure.folds, (fmpz_mat(folds) * fmpz_mat(basis).transpose()).tolist(), strict=True)
        )
    return Lifts(
        dict(positions),
        tuple(dict(zip(column, lift, strict=True)) for lift in basis),
        tuple(pair for pair in structure.folds if not any(bends.get(pair, ()))),
        _general=_bending_all([bend for bend in bends.values() if any(bend)], len(basis)),
    )


def _null_space(rows: list[list[int]]) -> list[list[int]]:
    matrix = fmpz_mat(rows)
    if nmod_mat(matrix, PRIME).rank() == matrix.ncols():  # the true rank is no less
        return []
    # Elimination makes about rows × columns × rank products of numbers as long as a determinant.
    bits = sorted(max(map(abs, row)).bit_length() for row in rows)
    size = min(len(rows), len(rows[0]))
    if len(rows) * len(rows[0]) * size * (sum(bits[-size:]) / 64) > MAX_WORK:
        raise InputError(
            f"the coordinates are too long for an exact lift of {len(rows[0])} vertices: give a tolerance"
        )
    null, nullity = matrix.nullspace()
    return [_primitive([null[i, j] for i in range(matrix.ncols())]) for j in range(nullity)]


def _primitive(heights: list[fmpz]) -> list[int]:
    divisor = heights[0]
    for height in heights:
        divisor = divisor.gcd(height)
    sign = 1 if next(filter(None, heights)) > 0 else -1
    return [int(sign * height // divisor) for height in heights]


def _bending_all(bends: list[list[fmpz]], size: int) -> tuple[int, ...]:
    """Weights off finitely many hyperplanes, which cannot cover the space."""
    random = Random(0)
    trials = (tuple(random.randint(1, 2**attempt) for _ in range(size)) for attempt in count())
    return next(
        weights
        for weights in trials
        if all(sum(w * x for w, x in zip(weights, bend, strict=True)) for bend in bends)
    )
