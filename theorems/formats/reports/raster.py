"""Figures as PNG, painted by matplotlib without touching its global state.

matplotlib takes long to load and SVG has no need of it, so each function imports what it uses.
"""

from __future__ import annotations

import io
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from theorems.core.figures.floats import Complexes
from theorems.formats.reports import svg
from theorems.formats.reports.labels import FONT_SIZE
from theorems.formats.reports.panels import Panel
from theorems.formats.reports.proportion import HEIGHT, WIDTH

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.patches import PathPatch

_POINTS_PER_INCH = 72  # so that one of matplotlib's points is one of the figure's pixels
_MAGNIFICATION = 2
_FONTS = ("STIXGeneral", "DejaVu Sans")  # both come with matplotlib
_WIDER_FONTS = ("Noto Sans CJK SC", "Droid Sans Fallback", "Microsoft YaHei", "Arial Unicode MS")


@cache
def _fonts() -> list[str]:
    from matplotlib import font_manager

    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [*_FONTS, *(name for name in _WIDER_FONTS if name in installed)]


def _patch(paths: Sequence[Complexes], paint: svg.Style) -> PathPatch:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    path = Path.make_compound_path(*(Path(np.column_stack([np.real(z), np.imag(z)])) for z in paths))
    return PathPatch(
        path,
        edgecolor=paint.colour,
        facecolor=(paint.colour, paint.fill),
        linewidth=paint.width,
        linestyle=(0, (3, 4)) if paint.dashed else "-",
        capstyle="round",
        joinstyle="round",
        snap=False,
    )


def _write(axes: Axes, at: complex, text: str, **options: Any) -> None:
    options |= {"family": _fonts(), "ha": "center", "parse_math": False}
    axes.text(at.real, at.imag, svg.printable(text).replace("\n", " "), **options)


def _paint(axes: Axes, panel: Panel) -> None:
    from matplotlib.patches import Circle
    from matplotlib.patheffects import withStroke

    axes.set(xlim=(0, WIDTH), ylim=(HEIGHT, 0))
    axes.set_axis_off()
    for stroke in panel.strokes:
        if stroke.paths:
            axes.add_artist(_patch(stroke.paths, svg.style_of(stroke)))
    halo = [withStroke(linewidth=3, foreground=svg.PAPER, alpha=0.8)]
    for term, at, label in zip(panel.plan.names, panel.dots, panel.labels, strict=True):
        colour = svg.GOAL if term in panel.plan.goal else svg.INK
        axes.add_artist(Circle((at.real, at.imag), svg.DOT_RADIUS, facecolor=colour, edgecolor=svg.PAPER))
        if label:
            place = label.center + svg.BASELINE * 1j
            _write(axes, place, label.text, size=FONT_SIZE, style="italic", color=colour, path_effects=halo)
        if label and label.led:
            axes.add_artist(_patch([svg.leader(at, label)], svg.Style(svg.INK, 0.5)))
    _write(axes, complex(WIDTH / 2, HEIGHT + svg.CAPTION_HEIGHT / 2), panel.caption, size=15)


def png(panels: Sequence[Panel]) -> bytes:
    from matplotlib import style
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    width, height = svg.sheet_size(panels)
    content = io.BytesIO()
    with style.context("default"):
        figure = Figure(
            (width / _POINTS_PER_INCH, height / _POINTS_PER_INCH), _POINTS_PER_INCH * _MAGNIFICATION
        )
        for column, panel in enumerate(panels):
            box = column / len(panels), 1 - HEIGHT / height, 1 / len(panels), HEIGHT / height
            _paint(figure.add_axes(box), panel)
        FigureCanvasAgg(figure).print_png(content, metadata={"Software": None})
    return content.getvalue()
