"""The family of figures that one construction builds: what it seems to satisfy, and what it provably does.

One figure of the family is known modulo a large prime, and hashing its axes and heights finds every relation
that holds there. Such a candidate is then proved by the incidence laws from the facts proved so far, or else
as a polynomial identity in the construction's parameters.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ga.modular import PRIME
from theorems.vision import plucker
from theorems.vision.construction.builder import Layout
from theorems.vision.construction.search import Construction
from theorems.vision.construction.terms import Residues, SampledTerm, normalized, residues
from theorems.vision.plucker import LINE, PLANE, POINT
from theorems.vision.reasoning.identities import IdentityProver, defect
from theorems.vision.scenes.closure import Closure, atoms_of
from theorems.vision.scenes.model import ACROSS, ALONG, APART, ON, Atom

if TYPE_CHECKING:
    from theorems.vision.reasoning.sampled import SampledFamily


class Family:
    """A construction's sample is a specialisation of it, so what fails there fails in general.

    What holds there is only a candidate, until the incidence laws or an identity prove it.
    """

    def __init__(self, construction: Construction) -> None:
        self.construction = construction
        self.layout = construction.layout
        self.built = construction.built
        self.scene = self.layout.scene
        self._prover = IdentityProver()
        self._facts = Closure(self.scene)
        self._given_up: set[Atom] = set()

    @cached_property
    def flat_planes(self) -> set[int]:
        """The planes that have three points or more, all on one line."""
        found = set()
        for x in self.layout.objects:
            if self.scene.kinds[x] == PLANE and len(self.layout.points[x]) > 2:
                first, second, *others = (self.built[point].value for point in self.layout.points[x])
                line = plucker.join(first, second)
                if not any(any(residues(plucker.join(line, other))) for other in others):
                    found.add(x)
        return found

    @cached_property
    def dof(self) -> int:
        # The plane of a `coplanar` is no part of the figure, so its turning about a line does not count.
        return sum(term.dof for term in self.construction.terms) - len(self.flat_planes & self.scene.implicit)

    def seems(self, atom: Atom) -> bool:
        relation, x, y = atom
        a, b = self.built[x], self.built[y]
        return not any(residues(defect(relation, a, a.value, b, b.value)))

    @cached_property
    def exact(self) -> bool:
        """Whether every constraint is proved to hold throughout the family."""
        duties = list(self._duties())
        for atom in duties:
            if self._facts.knows(atom) or self._by_coplanar_lines(atom):
                continue
            relation, a, b = atom
            if self._prover.by_definition(relation, self.built[a], self.built[b]):
                self._facts.add(atom)
        for atom in duties:
            self._prove(atom)
        return all(map(self._meets, atoms_of(self.scene.stated)))

    def _meets(self, atom: Atom) -> bool:
        relation, a, b = atom
        if relation == APART:  # axes that differ in the sample differ in general
            return not self.seems((ALONG, a, b))
        return self._prove(atom)

    def confirms(self, atom: Atom) -> bool:
        return self.layout.closure.knows(atom) or (self.exact and self._prove(atom))

    def _duties(self) -> Iterator[Atom]:
        """The facts that each object owes to those built before it."""
        layout = self.layout
        done: set[int] = set()
        for x in self.built:
            if x in layout.members:
                yield from ((ALONG, member, x) for member in layout.members[x] if member in done)
                yield from ((ACROSS, other, x) for other in layout.across[x] if other in done)
            else:
                if layout.axis.get(x) in done:
                    yield ALONG, x, layout.axis[x]
                for y in (*layout.points[x], *layout.lines[x], *layout.planes[x]):
                    if y in done:
                        yield (ON, x, y) if layout.kind[x] < layout.kind[y] else (ON, y, x)
            done.add(x)

    def _by_coplanar_lines(self, atom: Atom) -> bool:
        """The crossing of two lines in a plane is on both; the span of two lines that meet holds both."""
        facts = self._facts
        if atom[0] != ON:
            return facts.knows(atom)
        for x in atom[1:]:
            term = self.built[x].args[0]
            if term.op in ("crossing", "spanning") and all(arg.op == "name" for arg in term.args):
                l, m = (arg.owner for arg in term.args)
                if (
                    facts.planes[l] & facts.planes[m]
                    or facts.points[l] & facts.points[m]
                    or facts.knows((ALONG, l, m))
                ):
                    facts.add(*((ON, x, line) if term.grade == POINT else (ON, line, x) for line in (l, m)))
        return facts.knows(atom)

    def _prove(self, atom: Atom) -> bool:
        if self._facts.knows(atom) or self._by_coplanar_lines(atom):
            return True
        relation, a, b = atom
        key = atom if relation == ON else (relation, self._facts.root(a), self._facts.root(b))
        if key not in self._given_up and self._prover.prove(relation, *self._earliest(atom)):
            self._facts.add(atom)
            return True
        self._given_up.add(key)
        return False

    def _earliest(self, atom: Atom) -> list[SampledTerm]:
        """The terms to compare: an object's axis stands in for it where the two are known to agree."""
        terms = []
        for x in atom[1:]:
            axis = self.layout.axis.get(x, x)
            terms.append(self.built[axis if atom[0] != ON and self._facts.knows((ALONG, x, axis)) else x])
        return terms

    def candidates(self) -> Iterator[Atom]:
        """Every relation between named objects that holds in the sample."""
        kinds = self.scene.kinds
        named = list(self.scene.numbers.values())
        groups: dict[Residues, list[int]] = {}
        for x in named:
            if kinds[x] != POINT:
                groups.setdefault(normalized(plucker.axis(self.built[x].value)), []).append(x)
        yield from self._incidences(groups, [x for x in named if kinds[x] != PLANE])
        for members in groups.values():
            yield from ((ALONG, a, b) for a, b in itertools.combinations(members, 2))
        for (u, some), (v, others) in itertools.combinations(groups.items(), 2):
            if (u[0] * v[0] + u[1] * v[1] + u[2] * v[2]) % PRIME == 0:
                yield from ((ACROSS, min(a, b), max(a, b)) for a in some for b in others)

    def _incidences(self, groups: dict[Residues, list[int]], small: list[int]) -> Iterator[Atom]:
        """Parallel objects differ in height along a normal, so one table of heights serves them all."""
        kinds = self.scene.kinds
        rng = random.Random(0)
        probe = tuple(rng.randrange(PRIME) for _ in range(4))
        spots = {x: self._spot(x, probe) for members in (small, *groups.values()) for x in members}
        for axis, members in groups.items():
            for kind, (i, j, k) in ((LINE, residues(plucker.cross(axis, probe[1:]))), (PLANE, axis)):
                at_height: dict[int, list[int]] = {}
                for y in members:
                    if kinds[y] == kind:
                        at_height.setdefault(plucker.dot((i, j, k), spots[y]) % PRIME, []).append(y)
                if not at_height:
                    continue
                for x in small:
                    if kinds[x] < kind:
                        p, q, r = spots[x]
                        for y in at_height.get((i * p + j * q + k * r) % PRIME, ()):
                            if self.seems((ON, x, y)):
                                yield ON, x, y

    def _spot(self, x: int, probe: Residues) -> Residues:
        """The position of some point of an object."""
        value = self.built[x].value
        kind = self.scene.kinds[x]
        if kind == PLANE:
            value = plucker.meet(value, (1, *probe[:3]))
        return normalized(residues(value if kind == POINT else plucker.meet(value, probe)))[1:]


def sampled_families(layout: Layout, attempts: int) -> Iterator[SampledFamily]:
    """For a scene with no construction: a stand-in for `Family` from each numerical figure that is found."""
    # NumPy and SciPy take longer to load than most scenes take to analyse.
    from theorems.vision.reasoning import sampled

    return sampled.families(layout, attempts)
