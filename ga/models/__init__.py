"""Models of Euclidean, spherical and hyperbolic geometry, for abstract points and for coordinates."""

from ga.models.arithmetic import DegenerateError
from ga.models.curved import Hyperbolic, Spherical
from ga.models.euclidean import Clifford, Conformal, Degenerate, Grassmann
from ga.models.quaternions import DualQuaternion, DualVector
from ga.models.shapes import Shape
from ga.models.transformations import Transformation

__all__ = [
    "Clifford",
    "Conformal",
    "Degenerate",
    "DegenerateError",
    "DualQuaternion",
    "DualVector",
    "Grassmann",
    "Hyperbolic",
    "Shape",
    "Spherical",
    "Transformation",
]
