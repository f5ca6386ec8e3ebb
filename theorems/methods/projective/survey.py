"""Choose, among the figures that meet the hypotheses, those that the statement means."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from enum import IntEnum
from itertools import combinations
from math import comb

from ga.brackets import Expression, nodes
from theorems.core.projective.incidence import Incidence, span
from theorems.core.projective.statement import ProjectiveStatement
from theorems.methods.projective.figures import Figure, Sampler
from theorems.methods.projective.generality import StatedFlats, spanning

_WANTED = 5
_MAX_JOINED = 130  # equations for one line or plane


class Standing(IntEnum):
    GENERAL = 0  # its points, lines and planes differ, unless a hypothesis says otherwise
    FORCED = 1  # some merge, though every free choice in building it was made at random
    COLLAPSED = 2  # some merge, and the figures that are meant may have been missed


class Survey:
    """`figures` are those of the best `standing` found that are not special cases of one another.

    `rivals` are figures of another family, in which nothing merges but what the goal says does.
    """

    def __init__(self, statement: ProjectiveStatement, seed: int) -> None:
        self.statement = statement
        self.sampler = Sampler(statement, seed)
        points = self.sampler.points
        self._stated = StatedFlats(statement.premises if statement.given else (), points)
        # By standing, and by whether the figure lies in a hyperplane.
        self._tiers: dict[tuple[Standing, bool], list[Figure]] = defaultdict(list)
        self._gather(self.sampler)
        if not self._has_general() and (joined := self._joined()):
            self._gather(Sampler(joined, seed))
        self.standing, flat = min(self._tiers, default=(Standing.COLLAPSED, False))
        best = self._tiers.pop((self.standing, flat), [])
        merged = [(Standing.FORCED, False), (Standing.COLLAPSED, False)]
        direct = [x for key, tier in self._tiers.items() if key in merged for x in tier if x.direct]
        claimed = StatedFlats((*statement.premises, statement.goal) if direct else (), points)
        rivals = [figure for figure in direct if not any(claimed.collapses(figure.rank))]
        found = [(figure.coincidences(points), figure) for figure in best]
        found.sort(key=lambda pair: len(pair[0]))
        self.figures = [figure for own, figure in found if not any(other < own for other, _ in found)]
        self.rivals = [x for x in rivals if not any(other <= x.coincidences(points) for other, _ in found)]

    def _has_general(self) -> bool:
        return any(standing is Standing.GENERAL for standing, _ in self._tiers)

    def _gather(self, sampler: Sampler) -> None:
        successes = 0
        full = min(len(sampler.points), self.statement.rank)
        # A goal that would collapse a stated flat may hold on a family of its own, which is met less often.
        goals = filter(None, (spanning(goal.term) for goal in self.statement.conclusions))
        rare = any(len(x) == flat.step and flat.holds(x) for x in goals for flat in self._stated.flats)
        for found in sampler.attempts():
            for figure in found:
                standing = self._standing(figure)
                if rare and standing is Standing.GENERAL:
                    rare = not all(figure.vanishes(goal.term) for goal in self.statement.conclusions)
                if sampler is self.sampler or standing is Standing.GENERAL:
                    self._tiers[standing, figure.rank(sampler.points) < full].append(figure)
            if found:
                successes += 1
            if not rare and self._is_enough(successes, sampler):
                break

    def _is_enough(self, successes: int, sampler: Sampler) -> bool:
        """Whether so many attempts that gave figures make more of them needless."""
        spans = (Standing.GENERAL, False) in self._tiers
        if sampler.forked:
            return self._has_general() and successes >= 5 * _WANTED
        if None in sampler.failures:  # a hypothesis was left over, so figures may be of several kinds
            return spans and successes >= 2 * _WANTED
        if not self._has_general():
            return False
        if not self.statement.given:
            return successes >= 2
        return successes >= (_WANTED if spans else 4 * _WANTED)

    def _standing(self, figure: Figure) -> Standing:
        if not self.statement.given or not any(self._stated.collapses(figure.rank)):
            return Standing.GENERAL
        # If a stated line falls apart, this is another family than the one meant, unless `given` asks for it.
        apart = list(filter(None, (spanning(part.term) for part in self.statement.nonzero)))
        meant = all(
            any(len(points) > flat.step and flat.holds(points) for points in apart)
            for flat in self._stated.broken(figure.rank)
        )
        return Standing.FORCED if figure.direct and meant else Standing.COLLAPSED

    def _joined(self) -> ProjectiveStatement | None:
        """The statement with one hypothesis for each whole line or plane, which allows more orders."""
        flats = [
            flat
            for flat in self._stated.flats
            if flat.step + 1 < len(flat.points)
            and comb(len(flat.points), flat.step + 1) <= _MAX_JOINED
            and all(map(nodes.is_point, flat.points))
        ]
        whole = [
            Incidence("", tuple(span(*map(Expression, x)) for x in combinations(flat.points, flat.step + 1)))
            for flat in flats
        ]

        def implied(equation: Expression) -> bool:
            points = spanning(equation.term)
            return any(len(points) == flat.step + 1 and flat.holds(points) for flat in flats)

        rest = [
            replace(each, equations=tuple(x for x in each.equations if not implied(x)))
            for each in self.statement.given
        ]
        return replace(self.statement, given=(*whole, *rest)) if whole else None
