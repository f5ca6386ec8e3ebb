"""Solid geometry: planes, spheres, and what is built from them. Its points are `points("A B C D", 3)`."""

from euclid_ring.solid.constructions import (
    circumcenter,
    circumsphere,
    common_point,
    foot,
    nearest_point,
    reflect,
)
from euclid_ring.solid.planes import (
    Plane,
    bisecting_plane,
    common_line,
    cross,
    dihedral_bisector,
    normal_line,
    normal_plane,
    parallel_plane,
    plane,
    plane_along,
)
from euclid_ring.solid.predicates import coplanar, cospherical, height, parallel_to, perpendicular_to, volume
from euclid_ring.solid.spheres import Sphere, radical_plane, sphere, tangent_plane

__all__ = [
    "Plane",
    "Sphere",
    "bisecting_plane",
    "circumcenter",
    "circumsphere",
    "common_line",
    "common_point",
    "coplanar",
    "cospherical",
    "cross",
    "dihedral_bisector",
    "foot",
    "height",
    "nearest_point",
    "normal_line",
    "normal_plane",
    "parallel_plane",
    "parallel_to",
    "perpendicular_to",
    "plane",
    "plane_along",
    "radical_plane",
    "reflect",
    "sphere",
    "tangent_plane",
    "volume",
]
