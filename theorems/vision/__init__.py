"""Computer vision: reasoning about a scene's constraints, and fitting the scene to images."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
from theorems.vision.construction.locate import locate
from theorems.vision.flats import INFINITY, Flat, orthinf
from theorems.vision.reasoning.analysis import analyze
from theorems.vision.reasoning.graph import draw_dependencies
from theorems.vision.reasoning.result import Analysis, Step
from theorems.vision.scenes.model import Scene
from theorems.vision.scenes.reader import read_scene

if TYPE_CHECKING:
    from theorems.vision.bundle.adjustment import Adjustment, adjust
    from theorems.vision.bundle.colmap import Reconstruction, read_colmap, write_colmap
    from theorems.vision.bundle.synthetic import shape_error, synthetic_views
    from theorems.vision.bundle.wavefront import write_obj
    from theorems.vision.drawings.conditions import Conditions
    from theorems.vision.drawings.drawing import Drawing
    from theorems.vision.drawings.lifts import Lifts
    from theorems.vision.views import back_project, residual_kernel

__all__ = [
    "INFINITY",
    "Adjustment",
    "Analysis",
    "Conditions",
    "Drawing",
    "Flat",
    "Lifts",
    "Reconstruction",
    "Scene",
    "Step",
    "adjust",
    "analyze",
    "back_project",
    "draw_dependencies",
    "locate",
    "orthinf",
    "read_colmap",
    "read_scene",
    "residual_kernel",
    "shape_error",
    "synthetic_views",
    "write_colmap",
    "write_obj",
]

# These load on first use, as they need SciPy, numba or the projective prover.
_LAZY = {
    "bundle.adjustment": ("Adjustment", "adjust"),
    "bundle.colmap": ("Reconstruction", "read_colmap", "write_colmap"),
    "bundle.synthetic": ("shape_error", "synthetic_views"),
    "bundle.wavefront": ("write_obj",),
    "drawings.conditions": ("Conditions",),
    "drawings.drawing": ("Drawing",),
    "drawings.lifts": ("Lifts",),
    "views": ("back_project", "residual_kernel"),
}

__getattr__, __dir__ = lazy_names(globals(), _LAZY)
