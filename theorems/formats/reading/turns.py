"""Sums of a figure's angles, with the conditions under which they have the size that is drawn.

An angle of the Euclid ring is a direction, known up to whole turns. A drawing program gives it a size, which
matters once it is halved or added. The size is a direction and a count of turns; the count is read from the
drawing, and it stays right while no angle in the sum passes 0° or 180°.
"""

from __future__ import annotations

import math
import operator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

import numpy as np

from euclid_ring import Angle, Complex, Phrase, Predicate, degrees
from euclid_ring.measures import as_angle
from euclid_ring.plane.relative import third_of
from ga.layout import signed_sum
from theorems.core.figures.floats import LARGEST, Reals
from theorems.errors import InputError
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Sketch, first_of

MAX_TERMS = 100


@dataclass(frozen=True, eq=False)
class Turn:
    """Multiples of the figure's angles plus `fixed` degrees. `drawn` is the sum in the sketch.

    The sum follows the drawing in two ways. Its direction is right while each of `senses` keeps the sign
    that it is drawn with. Its number of whole turns is right while each of `cuts` does too. `window` is
    where the true size lies in every figure, if that is known.
    """

    parts: tuple[tuple[Fraction, Angle], ...]
    fixed: Fraction
    drawn: Reals
    senses: tuple[Turn, ...] = ()
    cuts: tuple[Turn, ...] = ()
    window: tuple[int, int] | None = None
    description = "an angle"

    @staticmethod
    def of_degrees(size: Fraction) -> Turn:
        return Turn((), size, np.asarray(size if abs(size) < LARGEST else np.nan, float))

    @staticmethod
    def measured(angle: Angle, sketch: Sketch) -> Turn:
        """From -180° to 180°."""
        return Turn(((Fraction(1), angle),), Fraction(0), _drawn(angle.ray, sketch), window=(-180, 180))

    def __add__(self, other: Turn) -> Turn:
        if len(self.parts) + len(other.parts) > MAX_TERMS:
            raise InputError(f"a sum of angles may have at most {MAX_TERMS} terms")
        return Turn(
            self.parts + other.parts,
            self.fixed + other.fixed,
            self.drawn + other.drawn,
            _each_once(self.senses + other.senses),
            _each_once(self.cuts + other.cuts),
        )

    def __sub__(self, other: Turn) -> Turn:
        return self + other * Fraction(-1)

    def __mul__(self, factor: Fraction) -> Turn:
        parts = tuple((factor * share, angle) for share, angle in self.parts)
        drawn = self.drawn * Turn.of_degrees(factor).drawn
        return Turn(parts, self.fixed * factor, drawn, self.senses, self.cuts)

    def principal(self) -> Turn:
        """Less the whole turns that put it between -180° and 180° in the file's figure."""
        return self._from(-180 + 1e-9, (-180, 180))

    def anticlockwise(self) -> Turn:
        """Less the whole turns that put it between 0° and 360° in the file's figure."""
        return self._from(-1e-9, (0, 360))

    def _from(self, least: float, window: tuple[int, int]) -> Turn:
        if self.window and window[0] <= self.window[0] and self.window[1] <= window[1]:
            return self
        turns = np.nan_to_num(first_of(self.drawn - least) // 360)
        shifted = self - Turn.of_degrees(Fraction(360 * int(turns)))
        if not self.parts:
            return shifted
        return replace(shifted, cuts=(*self.cuts, self), window=window)

    def unsigned(self) -> Turn:
        """The same or the opposite angle, whichever is positive in the file's figure."""
        if self.window and self.window[0] >= 0:
            return self
        positive = self * Fraction(-1) if first_of(self.drawn) < 0 else self
        if not self.parts:
            return positive
        window = (0, 180) if self.window == (-180, 180) else None
        return replace(positive, senses=(*self.senses, self), window=window)

    @property
    def words(self) -> Phrase:
        parts = [Phrase("{}" if share == 1 else f"({share}) {{}}", angle) for share, angle in self.parts]
        if self.fixed or not parts:
            parts.append(Phrase("{}°", self.fixed))
        return Phrase(signed_sum("{}" for _ in parts), *parts)

    def sense_conditions(self, sketch: Sketch) -> list[Predicate]:
        """Under these the sum has the direction of the true angle."""
        found = []
        for turn in self.senses:
            if turn.window is None:
                found += turn.comparison_conditions(sketch)
            found += turn._half_plane(sketch)
        return found

    def size_conditions(self, sketch: Sketch) -> list[Predicate]:
        """Under these the sum is the true size."""
        found = self.sense_conditions(sketch)
        for turn in self.cuts:
            found += turn._winding(sketch) + turn._half_plane(sketch)
        return found

    def comparison_conditions(self, sketch: Sketch) -> list[Predicate]:
        """Under these the sum is the true size, and is less than a whole turn from its size as drawn."""
        return self.size_conditions(sketch) + self._winding(sketch)

    def _winding(self, sketch: Sketch) -> list[Predicate]:
        """Each angle keeps its half-plane; and if that leaves the sum too free, so does each partial sum."""
        singles = [Turn.measured(angle, sketch) for _, angle in self.parts]
        if len(singles) == 1 and abs(self.parts[0][0]) <= 1:
            return []
        found = [condition for single in singles for condition in single._half_plane(sketch)]
        steps = [single * share for single, (share, _) in zip(singles, self.parts, strict=True)]
        middle = sum(math.copysign(90 * step.parts[0][0], first_of(step.drawn)) for step in steps)
        reach = 90 * sum(abs(float(share)) for share, _ in self.parts)
        if abs(first_of(self.drawn) - float(self.fixed) - middle) + reach <= 360 + 1e-6:
            return found
        if reach > 90 * MAX_TERMS:
            raise InputError(f"a sum of angles may have at most {MAX_TERMS} terms, counting multiples")
        total = Turn.of_degrees(Fraction(0))
        for step in steps:
            count = math.ceil(abs(step.parts[0][0]))
            for _ in range(count):
                total += step * Fraction(1, count)
                found += total._half_plane(sketch)
        return found

    def _half_plane(self, sketch: Sketch) -> list[Predicate]:
        """The angle stays on the side of 0° and 180° on which it is drawn, if all figures agree on it."""
        ray = self._direction(sketch).ray
        words = replace(self, fixed=self.fixed % 360).words
        sides = [
            worded(ray.imag > 0, "{} is between 0° and 180°, anticlockwise", words),
            worded(ray.imag < 0, "{} is between 180° and 360°, anticlockwise", words),
            worded((ray.imag >= 0) & (ray.real > 0), "{} is 0° or acute, anticlockwise", words),
            worded((ray.imag >= 0) & (ray.real < 0), "{} is 180° or obtuse, anticlockwise", words),
        ]
        for side in sides:
            if sketch.drawing.shows(side):
                return [side]
        size = first_of(self.drawn) % 360
        if not math.isfinite(size):
            return []
        return [sides[0] if size < 180 else sides[1]]

    def rotation(self, sketch: Sketch) -> Angle:
        """As a turn of the plane. Of fractions of a variable angle, only halves and thirds are exact."""
        angle = self._direction(sketch)
        denominator = math.lcm(*(share.denominator for share, _ in self.parts))
        if denominator == 1:
            conditions = self.sense_conditions(sketch)
        elif 12 % denominator == 0:
            conditions = self.size_conditions(sketch)
        else:
            conditions = []
        for condition in conditions:
            sketch.assume(condition, (angle.ray.real.term, angle.ray.imag.term))
        return angle

    def _direction(self, sketch: Sketch) -> Angle:
        if any(_is_third(*part) for part in self.parts):
            parts = [
                (3 * k, third_of(angle)) if _is_third(k, angle) else (k, angle) for k, angle in self.parts
            ]
            return Turn(tuple(parts), self.fixed, self.drawn)._direction(sketch)
        if all(share.denominator == 1 for share, _ in self.parts):
            factors = [angle ** int(share) for share, angle in self.parts]
            if self.fixed % 360 or not factors:
                factors.append(degrees(self.fixed % 360))
            return reduce(operator.mul, factors)
        if all(share.denominator in (1, 2, 4) for share, _ in self.parts):
            return self._halved(sketch)
        return drawn_rotation(self.drawn, "a fraction of an angle", sketch)

    def _halved(self, sketch: Sketch) -> Angle:
        """Each angle is halved on its own, since half of one from -180° to 180° needs no choice."""
        parts = tuple(
            (share, angle) if share.denominator == 1 else (2 * share, _half_of(angle))
            for share, angle in self.parts
        )
        return Turn(parts, self.fixed, self.drawn)._direction(sketch)


def _half_of(angle: Angle) -> Angle:
    ray = angle.ray + angle.size
    return Angle(ray, abs(ray), Phrase("half of {}", angle))


def _each_once(turns: tuple[Turn, ...]) -> tuple[Turn, ...]:
    return tuple(dict.fromkeys(turns))


def _is_third(share: Fraction, angle: Angle) -> bool:
    return share.denominator in (3, 6) and len(angle.ray.factors) == 2


def _drawn(ray: Complex, sketch: Sketch) -> Reals:
    return np.degrees(np.arctan2(sketch.value(ray.imag), sketch.value(ray.real)))


def drawn_rotation(size: Reals, subject: str, sketch: Sketch) -> Angle:
    real, imag = (sketch.stand_in(part(np.radians(size)), subject) for part in (np.cos, np.sin))
    return as_angle("a rotation", Complex(real, imag))
