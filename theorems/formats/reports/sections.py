"""One result as HTML, for a notebook or for the page."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from html import escape
from importlib import resources

from theorems.core.result import Counterexample, Result, Step, Verdict
from theorems.formats.reports.panels import NoFigure, Panel, panels_of
from theorems.formats.reports.svg import BASELINE, as_text, drawing, numbers, printable
from theorems.formats.reports.typeset import Typesetter, unwrapped

# In these methods' proofs AB is a segment; in the others it is a product of numbers.
_SYNTHETIC = ("products", "rewriting")


@cache
def asset(name: str) -> str:
    return resources.files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def badge(verdict: str) -> str:
    return f'<span class="verdict is-{escape(verdict)}">{as_text(verdict)}</span>'


def heading(name: str, verdict: str, method: str | None) -> str:
    how = f' <span class="method">{as_text(method)}</span>' if method else ""
    title = f"<h2>{as_text(name)}</h2> " if name else ""
    return f'<div class="heading">{title}{badge(verdict)}{how}</div>'


def part(title: str, items: Iterable[str], kind: str = "") -> str:
    listed = "".join(items)
    return f'<h3>{title}</h3><ul class="{kind}">{listed}</ul>' if listed else ""


def note(text: str) -> str:
    return f'<p class="note">{as_text(text)}</p>' if text else ""


def _finite(data: object) -> object:
    """JSON has no infinity."""
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return list(map(_finite, data))
    return None if isinstance(data, float) and not math.isfinite(data) else data


def _figure(panel: Panel, claim: str, live: bool) -> str:
    svg = drawing(panel, live=live, attributes=f' role="group" aria-label="{escape(printable(claim))}"')
    # The program holds operators and numbers only, never a user's text.
    motion = json.dumps(_finite(panel.motion | {"baseline": BASELINE}), separators=(",", ":"))
    data = f" data-motion='{motion}'" if live and panel.motion else ""
    return f"<figure{data}>{svg}<figcaption>{panel.caption}</figcaption></figure>"


class _Writer:
    """Writes lines that know which objects of the figure they speak of."""

    def __init__(self, drawn: Sequence[str], live: bool) -> None:
        self.typeset = Typesetter(drawn)
        self.order: Mapping[str, int] = {name: k for k, name in enumerate(drawn) if name and live}

    def _groups(self, groups: Iterable[Sequence[str]]) -> str:
        known = [group for group in groups if self.order.keys() >= set(group)]
        return ",".join(dict.fromkeys(numbers([self.order[name] for name in group]) for group in known))

    def item(self, content: str, text: str, points: Sequence[str] = (), *, synthetic: bool = True) -> str:
        spoken = [name for name in points or self.typeset.mentioned(text) if name in self.order]
        data = {"of": self._groups([spoken])}
        if synthetic and spoken:
            data |= {"joins": self._groups(self.typeset.joins(text))}
            data |= {"circles": self._groups(self.typeset.circles(text))}
        attributes = "".join(f' data-{key}="{value}"' for key, value in data.items() if value)
        return f"<li{attributes}>{content}</li>"

    def sentence(self, text: str) -> str:
        return self.item(self.typeset(text), text)

    def step(self, step: Step, synthetic: bool) -> str:
        numbered = re.match(r"\d+\. ", step.text)
        number = f'<span class="number">{numbered[0]}</span>' if numbered else ""
        says = self.typeset(step.text[numbered.end() if numbered else 0 :])
        reason = f'<span class="reason">  ({self.typeset(step.reason)})</span>' if step.reason else ""
        content = f'<span class="says">{number}{says}</span>{reason}'
        if step.text.startswith("Write "):  # its letters stand for any points
            return f"<li>{content}</li>"
        return self.item(content, step.text, step.points, synthetic=synthetic)


def _counterexample(found: Counterexample | None, writer: _Writer) -> str:
    lines = str(found).splitlines() if found else []
    return part("Counterexample", map(writer.sentence, lines), "places")


def body(result: Result, *, live: bool) -> str:
    """The figures and the text. With `live`, they carry what the page's script needs."""
    panels = []
    remark = ""
    try:
        panels = panels_of(result)
    except NoFigure as reason:
        expected = result.statement is not None and result.verdict is not Verdict.DEGENERATE
        if expected or result.projective:
            remark = f"No figure: {reason}."
    drawn = list(panels[0].plan.names.values()) if panels else []
    writer = _Writer(drawn, live)
    steps = unwrapped(result.proof.steps) if result.proof else []
    opinions = result.cross_check.opinions if result.cross_check else ()
    text = [
        part("Given", map(writer.sentence, result.hypotheses)),
        part("Claim", map(writer.sentence, filter(None, [result.claim])), "claim"),
        note(result.message),
        part("Proof", (writer.step(step, result.method in _SYNTHETIC) for step in steps), "steps"),
        part("Provided that", map(writer.sentence, result.conditions), "conditions"),
        note(result.equality_remark),
        note(result.check_remark),
        _counterexample(result.counterexample, writer),
        part("Cross-check", (f"<li>{as_text(str(opinion))}</li>" for opinion in opinions)),
        note(remark),
    ]
    figures = "".join(_figure(panel, result.claim, live) for panel in panels)
    return columns(f'<div class="figures">{figures}</div>' if figures else "", "".join(text))


def columns(figures: str, text: str) -> str:
    return f'<div class="columns">{figures}<div class="text">{text}</div></div>'


def notebook_html(result: Result) -> str:
    """It has no script, and its classes tell every version of MathJax to keep out."""
    content = heading(result.name, result.verdict, result.method) + body(result, live=False)
    style = f"<style>{asset('result.css')}</style>"
    return f'<div class="gaprove tex2jax_ignore mathjax_ignore">{style}{content}</div>'
