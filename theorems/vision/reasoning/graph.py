"""The dependency graph of a constructive order, as Graphviz text or as a picture."""

from __future__ import annotations

import io
from pathlib import Path
from statistics import fmean

from theorems.errors import InputError
from theorems.files import PathLike, write_atomically
from theorems.vision.reasoning.result import Analysis, Step

MAX_DRAWN_STEPS = 600
GRAPH_SUFFIXES = (".dot", ".gv", ".svg", ".png", ".pdf")
_COLOURS = {"point": "#cfe3f7", "line": "#d5ecd0", "plane": "#fbe0bf", "direction": "#e8e8e8"}


def draw_dependencies(analysis: Analysis, path: PathLike) -> None:
    """Write a graph that shows which object of a constructive order is built from which.

    The path's suffix chooses the format: .dot or .gv for Graphviz text, or .svg, .png or .pdf for a picture.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in GRAPH_SUFFIXES:
        raise InputError(f"a graph is written as one of {', '.join(GRAPH_SUFFIXES)}", str(path))
    if not analysis.steps:
        raise InputError("the scene has no constructive order to draw", analysis.scene.file)
    analysis.scene.protect(path)
    if suffix in (".dot", ".gv"):
        write_atomically(path, _dot(analysis.steps))
    elif len(analysis.steps) > MAX_DRAWN_STEPS:
        raise InputError(
            f"a picture holds at most {MAX_DRAWN_STEPS} steps; write a .dot file instead", str(path)
        )
    else:
        write_atomically(path, _picture(analysis.steps, suffix[1:]))


def _label(step: Step) -> str:
    return f"{step.name} +{step.dof}" if step.dof else step.name


def _dot(steps: list[Step]) -> str:
    numbers = {step.name: number for number, step in enumerate(steps)}
    lines = ["digraph scene {", '  node [shape=box, style="rounded,filled"];']
    for number, step in enumerate(steps):
        label = _label(step).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        lines.append(f'  n{number} [label="{label}", fillcolor="{_COLOURS[step.kind]}"];')
        lines += [f"  n{numbers[name]} -> n{number};" for name in step.uses]
    return "\n".join([*lines, "}\n"])


def _places(steps: list[Step]) -> dict[str, tuple[float, float]]:
    """Each step goes one column right of all that it uses, level with them as far as room allows."""
    depth: dict[str, int] = {}
    columns: dict[int, list[Step]] = {}
    for step in steps:
        depth[step.name] = 1 + max((depth[name] for name in step.uses), default=-1)
        columns.setdefault(depth[step.name], []).append(step)
    places: dict[str, tuple[float, float]] = {}
    height = max(map(len, columns.values())) + 2
    for x, column in sorted(columns.items()):
        column.sort(key=lambda step: fmean([places[name][1] for name in step.uses] or [0]))
        for y, step in enumerate(column):
            places[step.name] = x, height * (y + 0.4 + 0.2 * (x % 2)) / len(column)
    return places


def _picture(steps: list[Step], kind: str) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    places = _places(steps)
    width, height = (max(place[k] for place in places.values()) + 1 for k in (0, 1))
    pitch = 0.55 + 0.065 * max(len(_label(step)) for step in steps)
    figure = Figure(figsize=(min(60, pitch * width + 0.3), min(60, 0.42 * height + 0.4)))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.6, width - 0.4), ylim=(height, -0.5))
    axes.set_axis_off()
    boxes = {}
    for step in steps:
        box = {"boxstyle": "round", "fc": _COLOURS[step.kind], "ec": "#333", "lw": 1.5 if step.dof else 0.4}
        x, y = places[step.name]
        text = axes.text(
            x, y, _label(step), ha="center", va="center", size=9, parse_math=False, zorder=3, bbox=box
        )
        boxes[step.name] = text.get_bbox_patch()
    figure.draw_without_rendering()
    for step in steps:
        for name in step.uses:
            arrow = {"arrowstyle": "-|>", "color": "#888", "lw": 0.7, "patchB": boxes[step.name]}
            arrow["connectionstyle"] = "arc3,rad=0.08"
            axes.annotate("", places[step.name], places[name], arrowprops=arrow, zorder=1)
    stream = io.BytesIO()
    # Without a fixed salt and date, the same graph would give different files.
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with rc_context({"svg.hashsalt": "gaprove"}):
        figure.savefig(stream, format=kind, metadata=undated)
    return stream.getvalue()
