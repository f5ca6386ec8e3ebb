"""The steps of a GeoGebra construction, as its XML lists them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from theorems.errors import InputError
from theorems.formats.reading.markup import Element, parse_xml

PROVING = ("Prove", "ProveDetails")
TRACING = ("Locus", "LocusEquation", "Envelope")
_ASKING_CALL = re.compile(rf"\s*({'|'.join(PROVING + TRACING)})[\[(]")


@dataclass(frozen=True)
class ConstructionStep:
    """A command with its inputs, an expression as its one input, or with neither a free object.

    `saved` holds the element that records each output's kind and position, where there is one. `fault` says
    why the step cannot be read at all.
    """

    command: str
    inputs: tuple[str, ...]
    labels: tuple[str, ...]
    saved: tuple[Element | None, ...]
    line: int
    fault: str = ""

    @property
    def asks(self) -> str:
        """The command by which the step asks for a proof or a locus; empty if it does not."""
        if self.command:
            return self.command if self.command in PROVING + TRACING else ""
        match = _ASKING_CALL.match(self.inputs[0]) if self.inputs else None
        return match[1] if match else ""

    @property
    def subject(self) -> str:
        return self.command or next(iter(self.labels), "")


def plain_label(label: str) -> str:
    """One spelling for A_1, A_{1} and the spreadsheet's $A$1."""
    return re.sub(r"[{}$]", "", label)


def is_set(element: Element | None, tag: str, attribute: str = "val") -> bool:
    child = element.child(tag) if element else None
    return child is not None and child.attributes.get(attribute, "").strip() == "true"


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
    elements = [child for child in construction.children if child.tag == "element"]
    saved = {_label(element): element for element in elements if _label(element)}
    steps = []
    made: set[str] = {""}
    for child in construction.children:
        command = fault = ""
        inputs: tuple[str, ...] = ()
        if child.tag == "command":
            command = child.required("name")
            inputs = _listed(child, "input")
            labels = _listed(child, "output")
        elif child.tag == "expression":
            inputs = (child.attributes.get("exp", "").strip(),)
            labels = (_label(child),)
        elif child.tag == "cascell" and "caslabel" in child.attributes:
            fault = "a cell of the CAS view is not supported"
            labels = (child.required("caslabel"),)
        elif child.tag == "element" and _label(child) not in made:
            labels = (_label(child),)
        else:
            continue
        made.update(labels)
        steps.append(
            ConstructionStep(command, inputs, labels, tuple(map(saved.get, labels)), child.line, fault)
        )
    return steps


def _label(element: Element) -> str:
    return element.attributes.get("label", "").strip()
