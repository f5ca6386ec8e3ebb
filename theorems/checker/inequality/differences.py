"""Signs read from coefficients, at once or after successive difference substitution.

Variables that are not negative lie in some order, and then each is the sum of the differences below it. So
the orthant is a union of n! cones, each the image of the orthant under a linear map. A polynomial whose
coefficients are all positive after each map is not negative; otherwise a cone is divided again. The maps are
weighted so that the cones shrink to rays. Such a polynomial vanishes exactly on the faces of a cone where
all its terms do, which decides strictness and gives the cases of equality.

Reference: Lu Yang, Solving harder problems with lesser mathematics.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import combinations, permutations
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly

from theorems.checker.inequality.facts import Facts, project, sign_of
from theorems.checker.inequality.problem import (
    NOT_NEGATIVE,
    POSITIVE,
    Signs,
    power_signs,
    product_signs,
    ring_of,
    side_of,
    sum_signs,
    variables_of,
)
from theorems.checker.rejection import Invalid, need

MOST_VARIABLES = 5
DEEPEST = 12
Ray: TypeAlias = tuple[fmpq, ...]
Face: TypeAlias = tuple[Ray, ...]  # the sums of positive multiples of these rays
Powers: TypeAlias = tuple[int, ...]


class Expansion:
    """A polynomial in its `variables`, with coefficients that may hold roots of numbers.

    It is the sum of `numbers[k]` times `parts[k]`, where the parts are in a ring of those variables alone.
    """

    def __init__(self, facts: Facts, polynomial: fmpq_mpoly) -> None:
        self.facts = facts
        present = variables_of(polynomial)[::-1]
        self.variables = [k for k in present if k not in facts.constants]
        pieces = [(facts.one, polynomial)]
        for root in (facts.context.gen(k) for k in present if k in facts.constants):
            halves = [(number, *divmod(piece, root)) for number, piece in pieces]
            pieces = [(number, rest) for number, _, rest in halves]
            pieces += [(number * root, multiple) for number, multiple, _ in halves]
        self.numbers = [number for number, piece in pieces if piece]
        self.parts = [project(piece, self.variables) for _, piece in pieces if piece]

    def coefficient_signs(self, parts: Sequence[fmpq_mpoly]) -> dict[Powers, int]:
        """The sign of each coefficient that is not zero, with these parts in place of its own."""
        if len(parts) == 1:
            return {powers: sign_of(coefficient) for powers, coefficient in parts[0].terms()}
        coefficients: dict[Powers, fmpq_mpoly] = {}
        for number, part in zip(self.numbers, parts, strict=True):
            self.facts.meter.spend(200 * len(part))
            for powers, coefficient in part.terms():
                coefficients[powers] = number * coefficient + coefficients.get(powers, 0)
        signs = {powers: min(self.facts.signs(number)) for powers, number in coefficients.items()}
        return {powers: sign for powers, sign in signs.items() if sign}


def term_by_term(facts: Facts, polynomial: fmpq_mpoly) -> Signs:
    """A sum of terms of one sign has that sign."""
    expansion = Expansion(facts, polynomial)
    known = [facts.variable_signs[k] for k in expansion.variables]
    shapes = {
        (sign, tuple([n and 2 - n % 2 for n in powers]))
        for powers, sign in expansion.coefficient_signs(expansion.parts).items()
    }
    return sum_signs(
        product_signs(frozenset({sign}), *map(power_signs, known, shape)) for sign, shape in shapes
    )


@cache
def _cones(size: int) -> list[tuple[Face, list[fmpq_mpoly]]]:
    """For each order of the variables, its rays and the substitution. Ray k is the mean of the k largest."""
    cones = []
    for order in permutations(range(size)):
        rays = tuple(tuple(fmpq(int(i in order[:k]), k) for i in range(size)) for k in range(size, 0, -1))
        cones.append((rays, images_of(rays, size)))
    return cones


def images_of(rays: Face, size: int) -> list[fmpq_mpoly]:
    """The coordinates of the sum of x_k times ray k."""
    ring = ring_of(size)
    zero = ring.constant(0)
    return [sum((ray[i] * ring.gen(k) for k, ray in enumerate(rays)), zero) for i in range(size)]


class Substitution:
    """Shows that a polynomial is not negative, dividing each cone at most `depth` times, or raises `Invalid`.

    `zeros` are the faces on which it vanishes, but for those that a strict hypothesis rules out. They are in
    the sizes of the variables: one that is never positive is negated first.
    """

    def __init__(self, facts: Facts, polynomial: fmpq_mpoly, depth: int) -> None:
        self.facts = facts
        self.expansion = expansion = Expansion(facts, polynomial)
        variables = expansion.variables
        self.size = len(variables)
        self.sides = [side_of(facts.variable_signs[k]) for k in variables]
        need(all(self.sides), "a variable may have either sign")
        need(0 < self.size <= MOST_VARIABLES and depth <= DEEPEST, "the substitution is too large")
        flips = [gen * side for gen, side in zip(ring_of(self.size).gens(), self.sides, strict=True)]
        strict = [
            (project(poly, variables).compose(*flips), relation)
            for poly, relation in facts.conditions()
            if relation in (">", "!=") and set(variables_of(poly)) <= set(variables)
        ]
        self._done: dict[tuple[str, int], list[Face]] = {}
        self.cones = 0
        positive = [poly for poly, relation in strict if relation == ">"]
        faces = self._zeros([part.compose(*flips) for part in expansion.parts], positive, depth)
        self.zeros = [face for face in faces if not any(self._excludes(face, *fact) for fact in strict)]
        self.signs = NOT_NEGATIVE if self.zeros else POSITIVE

    def _excludes(self, face: Face, hypothesis: fmpq_mpoly, relation: str) -> bool:
        on_face = hypothesis.compose(*images_of(face, self.size))
        return _never_positive(on_face) if relation == ">" else not on_face

    def _zeros(self, parts: list[fmpq_mpoly], positive: list[fmpq_mpoly], depth: int) -> list[Face]:
        """The faces, in this cone's own coordinates. Cones that a symmetry swaps are done once."""
        if any(map(_never_positive, positive)):
            return []
        positive = [poly for poly in positive if min(poly.coeffs()) < 0]
        key = str((parts, sorted(map(str, positive)))), depth
        if key not in self._done:
            self._done[key] = self._divide(parts, positive, depth)
        return self._done[key]

    def _divide(self, parts: list[fmpq_mpoly], positive: list[fmpq_mpoly], depth: int) -> list[Face]:
        signs = self.expansion.coefficient_signs(parts)
        if -1 not in signs.values():
            self.cones += 1
            return self._bare_faces({frozenset(k for k, n in enumerate(powers) if n) for powers in signs})
        if depth <= 0 or 1 not in signs.values():
            raise Invalid("a coefficient stays negative")
        faces: dict[frozenset[Ray], Face] = {}
        for rays, images in _cones(self.size):
            self.facts.meter.spend(sum(2000 + 10 * len(part) * int(part.total_degree()) for part in parts))
            moved = ([poly.compose(*images) for poly in group] for group in (parts, positive))
            for face in self._zeros(next(moved), next(moved), depth - 1):
                outer = tuple(_combined(ray, rays) for ray in face)
                faces[frozenset(outer)] = outer
        return list(faces.values())

    def _bare_faces(self, supports: set[frozenset[int]]) -> list[Face]:
        """The faces of the orthant on which every term has a variable that is zero."""
        axes = range(self.size)
        subsets = (chosen for count in range(self.size + 1) for chosen in combinations(axes, count))
        return [
            tuple(tuple(fmpq(int(i == k)) for i in axes) for k in chosen)
            for chosen in subsets
            if not any(support.issubset(chosen) for support in supports)
        ]


def _never_positive(polynomial: fmpq_mpoly) -> bool:
    return all(coefficient < 0 for coefficient in polynomial.coeffs())


def _combined(weights: Ray, rays: Face) -> Ray:
    columns = zip(*rays, strict=True)
    return tuple(sum((w * x for w, x in zip(weights, column, strict=True)), fmpq(0)) for column in columns)
