"""The entries of a scheme that its hypotheses and its goal need, in their order."""

from __future__ import annotations

import re
from contextlib import AbstractContextManager
from typing import NamedTuple

from theorems.core.statement import MAX_POINTS
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.goals import in_goal, other_ways
from theorems.formats.reading.commands import at_line
from theorems.formats.reading.formulas import Node, parse_formula
from theorems.formats.reading.markup import Element

_DEFINING = ("Points", "Assignments")
_SECTIONS = (*_DEFINING, "Properties", "Conclusions")
# Other elements that hold only text, such as the title, are remarks. These would be lost among them.
_MISPLACED = re.compile(r"points?|lines?|circles?|assignments?|prop|property|properties|conclusions?", re.I)
_TEST = re.compile(r"\s*(?:is|on|eq)_\w+\s*[\[(]")
_NAME = re.compile(r"[\w$']++(?!\s*[\[(])")


class Entry(NamedTuple):
    """`label` is the name that it defines, and is empty for a property or a conclusion."""

    section: str
    label: str
    element: Element
    formula: Node


def blamed(element: Element) -> AbstractContextManager[None]:
    """Gives a fault its place. A goal that was given beside the file has no line."""
    return at_line(element.line) if element.line else in_goal(element.text)


def needed_entries(root: Element, whole: bool, goal: str) -> list[Entry]:
    """Every definition if `whole`; or else those that a property, a conclusion or the given goal uses."""
    _check_layout(root)
    definitions = _definitions(root)
    claims = [_entry("Properties", "", element) for element in _elements(root, "Properties")]
    if whole:
        return [_entry(section, label, element) for label, (section, element) in definitions.items()] + claims
    if goal:
        claims.append(_given_entry(goal, root, set(definitions)))
    elif conclusions := _elements(root, "Conclusions"):
        claims += [_entry("Conclusions", "", element) for element in conclusions]
    else:
        advice = other_ways("is_collinear[A, B, C]")
        raise InputError(f"the scheme has no conclusion to prove: add a goal in <Conclusions>, {advice}")
    used: dict[str, Entry] = {}
    waiting = [name for claim in claims for name in claim.formula.names()]
    while waiting:
        label = waiting.pop()
        if label in definitions and label not in used:
            section, element = definitions[label]
            used[label] = _entry(section, label, element)
            waiting += used[label].formula.names()
    for label, (_, element) in definitions.items():
        # To leave such an entry out would be to drop what was meant for a hypothesis.
        if label not in used and _TEST.match(element.text):
            cause = f"{quoted(element.text)} is a test, not a construction"
            raise InputError(f"{cause}: it belongs in <Properties> or <Conclusions>", line=element.line)
    return [used[label] for label in definitions if label in used] + claims


def _check_layout(root: Element) -> None:
    for child in root.children:
        if child.tag not in _SECTIONS and (
            child.children or (child.text and _MISPLACED.fullmatch(child.tag))
        ):
            cause = f"unknown section <{child.tag}>{suggestion(child.tag, _SECTIONS)}"
            raise InputError(cause, line=child.line)
        if child.tag in _SECTIONS and child.text:
            raise InputError(f"{quoted(child.text)} stands loose in <{child.tag}>", line=child.line)
    if sum(len(child.children) for child in root.children) > 4 * MAX_POINTS:
        raise InputError(f"a scheme may have at most {4 * MAX_POINTS:,} entries")


def _elements(root: Element, tag: str) -> list[Element]:
    return [element for section in root.children if section.tag == tag for element in section.children]


def _definitions(root: Element) -> dict[str, tuple[str, Element]]:
    """The section and the element of each label."""
    found = {}
    for section in _DEFINING:
        for element in _elements(root, section):
            label = element.required("id")
            if not label:
                raise InputError(f"<{element.tag}> has an empty id", line=element.line)
            if label in found:
                raise InputError(f"{quoted(label)} is defined twice", line=element.line)
            found[label] = section, element
    return found


def _entry(section: str, label: str, element: Element) -> Entry:
    with blamed(element):
        if element.children:
            raise InputError(f"<{element.tag}> holds a formula, not <{element.children[0].tag}>")
        return Entry(section, label, element, parse_formula(element.text))


def _given_entry(goal: str, root: Element, labels: set[str]) -> Entry:
    """A goal may name an object as proofs do, without its `$`. It may bring in no number of its own."""
    texts = [element.text for tag in _SECTIONS for element in _elements(root, tag)]
    known = labels | {name for text in texts for name in _NAME.findall(text)}

    def resolved(node: Node) -> Node:
        if node.kind != "name":
            return node._replace(args=tuple(map(resolved, node.args)))
        if node.text in known:
            return node
        if f"${node.text}" in labels:
            return node._replace(text=f"${node.text}")
        raise InputError(f"{quoted(node.text)} is not defined{suggestion(node.text, sorted(labels)[:200])}")

    element = Element("prop", {}, 0, pieces=[goal])
    with blamed(element):
        return Entry("Conclusions", "", element, resolved(parse_formula(goal)))
