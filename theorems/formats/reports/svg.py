"""Figures as SVG. Styles are attributes, so that a figure looks the same in any viewer."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from theorems.core.figures.floats import Complexes
from theorems.formats.reports.labels import FONT_SIZE, Label
from theorems.formats.reports.panels import Panel
from theorems.formats.reports.proportion import HEIGHT, WIDTH
from theorems.formats.reports.strokes import Stroke

INK = "#1c2430"
GOAL = "#c8371e"
FREE = "#1f66c1"
PAPER = "#ffffff"
FONTS = "'STIX Two Text','Times New Roman',Times,serif"
BASELINE = 5.5  # below the middle of a label
DOT_RADIUS = 3.4
CAPTION_HEIGHT = 28
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Style(NamedTuple):
    colour: str
    width: float
    dashed: bool = False
    fill: float = 0.0  # opacity


def style_of(stroke: Stroke) -> Style:
    kind, _, role = stroke.shape
    if kind == "polygon":
        return Style(GOAL, 0, fill=0.16) if role == "goal" else Style(FREE, 0, fill=0.07)
    if role == "goal":
        width = 2.2 if kind in ("line", "circle", "curve") else 1.4
        return Style(GOAL, width, fill=0.18 if kind == "arc" else 0.0)
    if role == "faint":
        return Style("#8a94a3", 0.75, dashed=True)
    return Style("#4d5869" if kind == "line" else "#7d8ba0", 1.1)


def printable(text: str) -> str:
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def as_text(text: str, wrapper: str = "span") -> str:
    """Markup for plain text. A notebook's MathJax reads no delimiter that stands alone in an element."""
    return re.sub(r"[$\\]", rf"<{wrapper}>\g<0></{wrapper}>", escape(printable(text)))


def _pair(z: complex) -> str:
    return f"{z.real:.1f} {z.imag:.1f}"


def _outline(stroke: Stroke) -> str:
    if stroke.circle:
        center, radius = stroke.circle
        half = f"A{radius:.1f} {radius:.1f} 0 0 0 "
        # Quarter arcs: the centre of a half arc is too sensitive to rounding.
        rim = [_pair(center + radius * way) for way in (1, -1j, -1, 1j, 1)]
        return f"M{half.join(rim)}"
    return "".join(f"M{'L'.join(map(_pair, path.tolist()))}" for path in stroke.paths)


def _path(stroke: Stroke, members: Sequence[int]) -> str:
    colour, width, dashed, fill = style_of(stroke)
    paint = f'stroke="{colour}" stroke-width="{width}"'
    if dashed:
        paint += ' stroke-dasharray="3 4"'
    if fill:
        paint += f' fill="{colour}" fill-opacity="{fill}"'
    kind, _, role = stroke.shape
    return f'<path class="{kind} {role}" data-of="{numbers(members)}" d="{_outline(stroke)}" {paint}/>'


def numbers(indices: Sequence[int]) -> str:
    return " ".join(map(str, indices))


def leader(at: complex, label: Label) -> Complexes:
    """The line from a dot most of the way to its distant label."""
    gap = label.center - at
    half_labels = max(abs(gap.real) / (label.width / 2), abs(gap.imag) / (FONT_SIZE / 2))
    return np.array([at, at + gap * (1 - 1 / half_labels)])


def _point(panel: Panel, index: int, live: bool) -> str:
    """A dot with its label, in a group that the page moves as one."""
    term, name = list(panel.plan.names.items())[index]
    at = complex(panel.dots[index])
    label = panel.labels[index]
    colour = GOAL if term in panel.plan.goal else INK
    movable = live and term in panel.handles
    parts = []
    if name and (not label or label.text != name):
        parts.append(f"<title>{escape(printable(name))}</title>")
    if movable:
        parts.append(f'<circle class="grip" r="6.5" fill="{FREE}" fill-opacity=".18" stroke="{FREE}"/>')
    parts.append(f'<circle class="dot" r="{DOT_RADIUS}" stroke="{PAPER}"/>')
    if label:
        if label.led:
            parts.append(
                f'<path d="M0 0L{_pair(leader(at, label)[1] - at)}" stroke="{INK}" stroke-width=".5"/>'
            )
        x, y = _pair(label.center - at + BASELINE * 1j).split()
        halo = f'stroke="{PAPER}" stroke-width="3" stroke-opacity=".8" paint-order="stroke"'
        parts.append(f'<text x="{x}" y="{y}" {halo}>{as_text(label.text, "tspan")}</text>')
    focus = f' tabindex="0" aria-label="Move {escape(printable(name))}"' if movable else ""
    classes = "point free" if movable else "point"
    opening = f'<g class="{classes}" transform="translate({_pair(at)})" fill="{colour}"{focus}>'
    return f"{opening}{''.join(parts)}</g>"


def drawing(panel: Panel, *, live: bool = False, attributes: str = "") -> str:
    """One figure. A `live` one shows which points can be dragged."""
    order = {term: index for index, term in enumerate(panel.plan.names)}
    paths = [
        _path(stroke, sorted(order[term] for term in panel.plan.shapes[stroke.shape]))
        for stroke in panel.strokes
    ]
    points = [_point(panel, index, live) for index in range(len(order))]
    return (
        f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"{attributes}>'
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="{PAPER}"/>'
        f'<g class="shapes" fill="none" stroke-linecap="round" stroke-linejoin="round">{"".join(paths)}</g>'
        f'<g font-family="{FONTS}" font-size="{FONT_SIZE}" font-style="italic" text-anchor="middle" '
        f'stroke-linejoin="round">{"".join(points)}</g></svg>'
    )


def sheet_size(panels: Sequence[Panel]) -> tuple[int, int]:
    captioned = any(panel.caption for panel in panels)
    return WIDTH * len(panels), HEIGHT + CAPTION_HEIGHT if captioned else HEIGHT


def document(panels: Sequence[Panel], title: str) -> str:
    """A whole SVG file, with the figures side by side."""
    width, height = sheet_size(panels)
    parts = [
        f"<title>{escape(printable(title))}</title>",
        f'<rect width="100%" height="100%" fill="{PAPER}"/>',
    ]
    for column, panel in enumerate(panels):
        parts.append(drawing(panel, attributes=f' x="{column * WIDTH}"'))
        if panel.caption:
            place = f'x="{(column + 0.5) * WIDTH:g}" y="{HEIGHT + CAPTION_HEIGHT // 2}" text-anchor="middle"'
            parts.append(f'<text {place} font-family="{FONTS}" font-size="15">{panel.caption}</text>')
    size = f'viewBox="0 0 {width} {height}" width="{width}" height="{height}"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img">', *parts, "</svg>\n"])
