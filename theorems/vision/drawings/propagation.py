"""Parametric propagation: solve face after face, then eliminate the free heights.

Three vertices fix the plane of a face, and so the heights of the others as linear forms in the heights that
are still free. A vertex that already has a height gives an equation. Where a ring of faces closes, the
equation is free of heights. The other equations each fix one free height, unless that would flatten a fold.

Reference: Li, "nD Polyhedral Scene Reconstruction from Single 2D Line Drawing by Local Propagation".
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rewriting import Term
from theorems.vision.drawings.calottes import Calotte, closed_by, triangles
from theorems.vision.drawings.factored import ONE, Brackets, Product
from theorems.vision.drawings.structure import Structure, Triple, spanning

Form = dict[str, Product]  # linear in the free heights, which go by the names of their vertices


@dataclass(frozen=True)
class Equation:
    """`product` is zero. Unless it is `necessary`, only a sample says that a polyhedron needs this."""

    product: Product
    calotte: Calotte | None = None
    necessary: bool = True


class Propagation:
    """Where no factor in `nonzero` vanishes, the `equations` make `heights` a lift with every fold."""

    def __init__(self, structure: Structure, brackets: Brackets) -> None:
        self.structure = structure
        self.brackets = brackets
        self.heights: dict[str, Form] = {}
        self.equations: list[Equation] = []
        self.nonzero: dict[Term, None] = {}
        self._rows: list[Form] = []
        solved: set[str] = set()
        while waiting := [name for name in structure.faces if name not in solved]:
            face = max(waiting, key=lambda name: len(self._known(name)))
            self._solve(face, solved)
            solved.add(face)
        for calotte in triangles(structure):
            self.equations.append(Equation(calotte.binomial(structure, brackets), calotte))
        for (one, other), edge in structure.folds.items():  # two planes share only a line
            shared = [vertex for vertex in structure.faces[one] if vertex in structure.faces[other]]
            self.equations += [Equation(brackets(*edge, vertex)) for vertex in shared]
        self._folds = [self._fold(*pair, edge) for pair, edge in structure.folds.items()]
        self._eliminate()
        for fold in self._folds:
            self._keep_open(fold)

    def _known(self, face: str) -> list[str]:
        return [vertex for vertex in self.structure.faces[face] if vertex in self.heights]

    def _assume(self, product: Product) -> None:
        self.nonzero.update(dict.fromkeys(product.powers))

    def _base(self, vertices: Sequence[str]) -> Triple:
        base = spanning(list(dict.fromkeys(vertices)), self.brackets.spans)
        assert base, "the guiding drawing shows no face edge-on"
        self._assume(self.brackets(*base))
        return base

    def _combined(self, parts: Iterable[tuple[Product, Form]]) -> Form:
        summands: dict[str, list[Product]] = {}
        for weight, form in parts:
            for free, coefficient in form.items():
                summands.setdefault(free, []).append(weight * coefficient)
        return {free: total for free, terms in summands.items() if (total := self.brackets.sum(terms))}

    def _plane(self, base: Triple, vertex: str) -> list[tuple[Product, Form]]:
        """The height over `vertex` of the plane through the lifted base, by Cramer's rule."""
        a, b, c = base
        turns = ((a, b, c), (b, c, a), (c, a, b))
        return [(self.brackets(vertex, q, r) / self.brackets(*base), self.heights[p]) for p, q, r in turns]

    def _gap(self, base: Triple, vertex: str) -> Form:
        return self._combined([*self._plane(base, vertex), (-ONE, self.heights[vertex])])

    def _fold(self, one: str, other: str, edge: tuple[str, str]) -> Form:
        near, far = (self._base([*edge, *self.structure.faces[face]]) for face in (one, other))
        return self._gap(near, far[2])

    def _solve(self, face: str, solved: set[str]) -> None:
        """Each known vertex after three gives an equation: a calotte's if possible, else one in heights."""
        known = self._known(face)
        vertices = self.structure.faces[face]
        closing = sorted(closed_by(face, solved, self.structure, self.brackets), key=lambda c: len(c[1].ring))
        base = self._base(closing[0][0] if closing else [*known, *vertices])
        for vertex in base:
            self.heights.setdefault(vertex, {vertex: ONE} if solved else {})
        placed = set(base)
        while pending := [vertex for vertex in known if vertex not in placed]:
            for four, calotte in closing:
                three = [vertex for vertex in four if vertex in placed]
                if len(three) == 3 and self.brackets.spans(*three):
                    self._assume(self.brackets(*three))
                    self._close(calotte)
                    placed.update(four)
                    break
            else:
                self._rows.append(self._gap(base, pending[0]))
                placed.add(pending[0])
        for vertex in vertices:
            if vertex not in self.heights:
                self.heights[vertex] = self._combined(self._plane(base, vertex))

    def _close(self, calotte: Calotte) -> None:
        for i, face in enumerate(calotte.ring):
            for link in (calotte.links[i - 1], calotte.links[i]):
                self._assume(self.brackets(*self.structure.neighbours[calotte.center][face], link))
        self.equations.append(Equation(calotte.binomial(self.structure, self.brackets), calotte))

    def _eliminate(self) -> None:
        """A row that would flatten a fold must vanish of itself. Any other fixes one free height."""
        while rows := sorted(filter(None, self._rows), key=len):
            self._rows = []
            folds = {self._direction(fold): fold for fold in reversed(self._folds) if self._simplest(fold)}
            for row in rows:
                if fold := folds.get(self._direction(row)):
                    self.equations += self._unless_flat(row, fold)
                else:
                    self._rows.append(row)
            pivots = ((row, free) for row in self._rows if (free := self._simplest(row)))
            if (pivot := next(pivots, None)) is None:
                self.equations += [equation for row in self._rows for equation in _termwise(row)]
                return
            pivot_row, height = pivot
            self._rows = [row for row in self._rows if row is not pivot_row]
            self._substitute(pivot_row, height)

    def _simplest(self, form: Form) -> str | None:
        """The free height with the simplest coefficient that the example leaves non-zero."""
        usable = [free for free, coefficient in form.items() if not self.brackets.vanishes(coefficient)]
        return min(
            usable, key=lambda free: sum(f not in self.nonzero for f in form[free].powers), default=None
        )

    def _unless_flat(self, row: Form, fold: Form) -> list[Equation]:
        """Equations that make the row zero, given that it seems to be a multiple of the fold."""
        free = self._simplest(fold)
        assert free
        self._assume(fold[free])
        rest = self._combined([(ONE, row), (-row[free] / fold[free], fold)])
        return _termwise(row) if rest.keys() - {free} else [Equation(row[free])]

    def _direction(self, form: Form) -> frozenset[tuple[str, int]]:
        """The form at a random drawing, up to scale."""
        values = {free: value for free in form if (value := self.brackets.at_random(form[free]))}
        return frozenset((free, int(value / values[min(values)])) for free, value in values.items())

    def _substitute(self, row: Form, free: str) -> None:
        self._assume(row[free])
        rest = {other: coefficient for other, coefficient in row.items() if other != free}

        def reduced(form: Form) -> Form:
            if free not in form:
                return form
            kept = {other: coefficient for other, coefficient in form.items() if other != free}
            return self._combined([(ONE, kept), (-form[free] / row[free], rest)])

        self._rows = list(map(reduced, self._rows))
        self._folds = list(map(reduced, self._folds))

    def _keep_open(self, fold: Form) -> None:
        if fold:
            self._assume(fold[self._simplest(fold) or min(fold)])
        else:
            self.equations.append(Equation(ONE))


def _termwise(row: Form) -> list[Equation]:
    return [Equation(coefficient, necessary=False) for coefficient in row.values()]
