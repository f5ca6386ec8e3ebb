"""GCLC's commands that build nothing here: those that only draw, and those that are not supported."""

from __future__ import annotations

import re

DRAWING = re.compile(
    r"""(?:ang_|ang3d_)?draw\w+ | fill\w+ | (?:c?mark|printat|printvalueat)(?:_[lrtb]{1,2})? | export_to_\w+
    | (?:circle|bezier|ang_conic)precision | (?:hide_)?layer | hide_layers_(?:from|to) | linethickness | dash
    | dashstyle | arrowstyle | dmc | mcr | mcp | normal | double | dim | area | color | background | fontsize
    | animation_frames | trace | prooflevel | prooflimit | prover_timeout | theorem_name | random_seed
    | ang_plot_data | ang3d_(?:picture|origin|scale|unit|axes_drawing_range)""",
    re.VERBOSE,
)
# Each with the number of names that it defines. A parametric curve leaves its parameter changed.
UNSUPPORTED = {
    "rotateonellipse": 1,
    "ang_conic": 1,
    "ang_tangent": 1,
    "ang_intersec2": 2,
    "ang_intersection2": 2,
    "ang_draw_parametric_curve": 1,
    "ang3d_point": 1,
    "ang3d_getx": 1,
    "ang3d_gety": 1,
    "ang3d_getz": 1,
    "ang3d_draw_parametric_curve": 1,
    "ang3d_draw_parametric_surface": 2,
}
