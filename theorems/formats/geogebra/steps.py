"""The steps of a GeoGebra construction, as its XML lists them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from theorems.errors import InputError
from theorems.formats.reading.markup import Element, parse_xml

PROVING = ("Prove", "ProveDetails")
_PROVING_CALL = re.compile(rf"\s*(?:{'|'.join(PROVING)})[\[(]")


@dataclass(frozen=True)
class ConstructionStep:
    """A command with its inputs, an expression as its one input, or with neither a free object.

    `saved` holds the element that records each output's kind and position, where there is one.
    """

    command: str
    inputs: tuple[str, ...]
    labels: tuple[str, ...]
    saved: tuple[Element | None, ...]
    line: int

    @property
    def is_goal(self) -> bool:
        return self.command in PROVING if self.command else any(map(_PROVING_CALL.match, self.inputs))

    @property
    def kinds(self) -> set[str]:
        return {kind_of(element) for element in self.saved if element}


def kind_of(element: Element | None) -> str:
    return element.attributes.get("type", "").strip().lower() if element else ""


def numbers(element: Element | None, tag: str, *attributes: str) -> list[float]:
    """Those attributes of the element's child; NaN for what is absent or undefined."""
    child = element.child(tag) if element else None
    found = []
    for attribute in attributes:
        try:
            found.append(float(child.attributes[attribute]) if child else math.nan)
        except (KeyError, ValueError):  # a bound may be a formula
            found.append(math.nan)
    return [value if math.isfinite(value) else math.nan for value in found]


def _listed(command: Element, tag: str) -> tuple[str, ...]:
    child = command.child(tag)
    return tuple(child.required(f"a{k}") for k in range(len(child.attributes))) if child else ()


@lru_cache(maxsize=1)
def construction_steps(text: str) -> list[ConstructionStep]:
    construction = parse_xml(text).child("construction")
    if construction is None:
        raise InputError("the file holds no <construction>")
    saved = {child.required("label"): child for child in construction.children if child.tag == "element"}
    steps = []
    made: set[str] = set()
    for child in construction.children:
        command = ""
        inputs: tuple[str, ...] = ()
        if child.tag == "command":
            command = child.required("name")
            inputs = _listed(child, "input")
            labels = _listed(child, "output")
        elif child.tag == "expression":
            inputs = (child.required("exp"),)
            labels = (child.attributes.get("label", "").strip(),)
        elif child.tag == "cascell" and "caslabel" in child.attributes:
            command = "cascell"
            labels = (child.required("caslabel"),)
        elif child.tag == "element" and child.required("label") not in made:
            labels = (child.required("label"),)
        else:
            continue
        made.update(labels)
        steps.append(ConstructionStep(command, inputs, labels, tuple(map(saved.get, labels)), child.line))
    return steps
