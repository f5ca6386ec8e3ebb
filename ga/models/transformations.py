"""Conformal maps as versors."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import overload

from ga import symbolic
from ga.models.arithmetic import DegenerateError, brief, divide, nonzero, root, settled, value
from ga.models.model import Model
from ga.models.shapes import Shape
from ga.models.space import Place, scalar_of, square
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector, Operand


class Transformation:
    """A conformal map. Call it on a point or a shape; `second * first` does `first`, then `second`.

    Up to a factor, the image of a conformal point X is `versor * X * ~versor`.
    """

    def __init__(self, model: Model, versor: Multivector, sign: int = 1) -> None:
        # `sign` on the image of each vector keeps orientations, which the versor alone may reverse.
        self.model = model
        self.versor = versor
        self._sign = sign

    def _image(self, blade: Multivector, grade: int) -> Multivector:
        versor = self.versor
        image = (versor * blade * ~versor).grade(grade) * self._sign**grade
        return divide(image, (versor * ~versor).grade(0), "the map is not invertible")

    @overload
    def __call__(self, x: Shape) -> Shape: ...

    @overload
    def __call__(self, x: Place) -> Multivector: ...

    def __call__(self, x: Shape | Place) -> Shape | Multivector:
        model = self.model
        if isinstance(x, Shape):
            return Shape(x.model, self._image(model._shape(x).blade, x._grade), x._grade)
        image = (self.versor * model._lift(x) * ~self.versor).grade(1)
        return model._lower(model.algebra.unit_weight(image, f"the map sends {brief(x)} to infinity"))

    def __mul__(self, first: Transformation) -> Transformation:
        if not isinstance(first, Transformation):
            return NotImplemented
        return Transformation(self.model, settled(self.versor * first.versor), self._sign * first._sign)

    def inverse(self) -> Transformation:
        """Return the map that undoes this one."""
        return Transformation(self.model, settled(~self.versor), self._sign)

    def __repr__(self) -> str:
        return f"<transformation of {self.model} with versor {brief(self.versor)}>"


class Maps(Model):
    """The makers of transformations, for every Euclidean model."""

    def _mirror(self, shape: Shape) -> Transformation:
        if shape._normal is not None:
            return Transformation(self, shape._normal, -1)
        return Transformation(self, shape.blade, (-1) ** (shape._grade - 1))

    def reflection(self, flat: Shape) -> Transformation:
        """Make the reflection in a line or a plane."""
        if self._shape(flat).kind not in ("line", "plane"):
            raise AlgebraError(f"a reflection is in a line or a plane, not {brief(flat)}")
        return self._mirror(flat)

    def inversion(self, shape: Shape) -> Transformation:
        """Make the inversion in a circle of the plane or in a sphere, real or imaginary."""
        self._shape(shape)._require_hyper("an inversion")
        if shape.is_flat or shape.kind == "point":
            raise DegenerateError(f"an inversion is in a circle or a sphere, not {brief(shape)}")
        return self._mirror(shape)

    def translation(self, vector: Place) -> Transformation:
        """Make the translation by a vector."""
        return Transformation(
            self, settled(1 + (self.algebra.inf ^ self._vector(vector, "a translation")) / 2)
        )

    def rotation(self, angle: Operand, about: Place | Shape | None = None) -> Transformation:
        """Make the anticlockwise rotation about a point of the plane, or about a line of space.

        The point is by default the origin.
        A Python number is turned into a rational rotation within rounding of it; a SymPy angle is exact.
        """
        space = self.algebra
        half = scalar_of(space, angle, "an angle") / 2
        if self.dimension == 2:
            if isinstance(about, Shape):
                raise AlgebraError(f"a rotation of the plane is about a point, not {brief(about)}")
            axis = space.inf ^ self._affine(self.origin if about is None else about)
        elif isinstance(about, Shape) and self._shape(about).kind == "line":
            axis = about.blade
        else:
            raise AlgebraError("a rotation of space is about a line")
        length = root(settled(square(axis)), "the length of the axis")
        if isinstance(angle, int | float):
            if isinstance(angle, int) and abs(angle) > 2**53:
                raise AlgebraError(f"the angle {brief(angle)} is too large to round: give a SymPy number")
            # Every pair of numbers makes an exact rotation, so a root in the length can be rounded away.
            cosine, sine = space(math.cos(angle / 2)), space(math.sin(angle / 2))
            if not isinstance(size := value(length), Fraction | Multivector):
                length = space(Fraction(str(size.evalf(17))))
        else:
            cosine, sine = symbolic.call("cos", [half]), symbolic.call("sin", [half])
        return Transformation(self, settled(cosine * length + sine * axis.dual()))

    def dilation(self, ratio: Operand, center: Place | None = None) -> Transformation:
        """Make the dilation about a point, by default the origin. The ratio may be negative."""
        space = self.algebra
        factor = nonzero(scalar_of(space, ratio, "a ratio"), "a dilation cannot have the ratio 0")
        fixed = space.inf ^ self._affine(self.origin if center is None else center)
        return Transformation(self, settled((1 + factor) + (1 - factor) * fixed))

    def transversion(self, vector: Place) -> Transformation:
        """The special conformal map that sends x to 1 / (1/x + vector)."""
        space = self.algebra
        step = space.euclidean(self._vector(vector, "a transversion"))
        return Transformation(self, settled(1 + (space.origin ^ step)))
