"""From a scheme's elements to a statement. Coordinates that only fix a frame give way to free points."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from euclid_ring import (
    Circle,
    GeometryError,
    Line,
    Point,
    Predicate,
    Scalar,
    all_of,
    circle,
    line,
    point_on,
    scalars,
)
from euclid_ring.generic import always_zero
from euclid_ring.operators import Op, is_point
from euclid_ring.plane.relative import on_line
from euclid_ring.point import free_point
from euclid_ring.scalar import as_scalar, describe
from rewriting import Term
from theorems.checker.scaling import degrees
from theorems.core.statement import Statement
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.reading.commands import Forms, apply_form, convert
from theorems.formats.reading.formulas import Node
from theorems.formats.reading.markup import parse_xml
from theorems.formats.reading.numbers import MAX_BITS, OPERATORS, bits, exact_power
from theorems.formats.symbolicdata.entries import Entry, blamed, needed_entries
from theorems.formats.symbolicdata.geocode import FUNCTIONS, SECOND_POINTS, expect_common_point

_CARRIERS: dict[str, Forms] = {
    "varpoint": {(Point, Point): line},
    "line_slider": {(Line,): lambda carrier: carrier},
    "circle_slider": {(Point, Point): circle},
}


class _Scheme:
    def __init__(self, entries: list[Entry], unknowns: set[str], framed: bool) -> None:
        """Unless `framed`, the points that fix the coordinate frame become free points too."""
        self._entries = entries
        self._unknowns = unknowns
        self._framed = framed
        self._uses = Counter(name for entry in entries for name in entry.formula.names())
        self._has_properties = any(entry.section == "Properties" for entry in entries)
        self._labels = {entry.label for entry in entries}
        self._values: dict[str, object] = {}
        self._known: dict[tuple[object, ...], object] = {}
        self._given: list[Predicate] = []
        self._general: list[Point] = []
        self._dependent: list[Point] = []

    def _is_parameter(self, name: str) -> bool:
        return not name.startswith("$") and name not in self._labels

    def _is_private(self, node: Node) -> bool:
        return node.kind == "name" and self._is_parameter(node.text) and self._uses[node.text] == 1

    def only_fixes_frame(self) -> bool:
        """Any two points are similar to any other two, so two special positions lose no generality."""
        special = [
            entry.formula
            for entry in self._entries
            if entry.formula.text == "Point" and not all(map(self._is_private, entry.formula.args))
        ]
        inside = Counter(name for formula in special for name in formula.names())
        confined = all(
            self._uses[name] == count and self._is_parameter(name) for name, count in inside.items()
        )
        if not confined or len(special) > 2:
            return False
        return len(special) < 2 or not self._is_one_place(*special)

    def _is_one_place(self, first: Node, second: Node) -> bool:
        try:
            places = [self._evaluate(formula) for formula in (first, second)]
            return always_zero(Term(Op.MINUS, *[convert(place, Point, {}).term for place in places]))
        except (GeometryError, InputError):
            return True  # the coordinates are kept, and the fault is met again with its line

    def statement(self, name: str, whole: bool) -> Statement:
        goals: list[Predicate] = []
        for section, label, element, formula in self._entries:
            with blamed(element):
                if label:
                    self._assign(label, formula)
                elif section == "Properties":
                    self._given.append(self._claim(formula))
                elif not whole:
                    goals.append(self._claim(formula))
        given = {claim.atoms: claim for claim in self._given}.values()
        if whole:
            return Statement(None, given, name=name, figure=(*self._general, *self._dependent))
        needed = set(Statement(all_of(*goals), given).terms)
        figure = [point for point in (*self._general, *self._dependent) if point.term in needed]
        return Statement(all_of(*goals), given, name=name, figure=figure)

    def _claim(self, formula: Node) -> Predicate:
        """A bare polynomial claims to be zero."""
        value = self._evaluate(formula)
        if not isinstance(value, Predicate | Scalar):
            cause = f"a property is a test such as is_collinear[...], not {describe(value)}"
            if formula.kind == "call":
                cause += f": {quoted(formula.text)} is a construction, and belongs in <Assignments>"
            raise InputError(cause)
        return value if isinstance(value, Predicate) else value == 0

    def _assign(self, label: str, formula: Node) -> None:
        name = label.lstrip("$") or label
        if formula.kind == "call" and (point := self._chosen_point(name, formula)):
            self._values[label] = point
            return
        # Schemes often repeat a construction under a new name; one object serves for both.
        key = (formula.kind, formula.text, *[self._identity(arg) for arg in formula.args])
        if key not in self._known:
            value = self._evaluate(formula)
            if isinstance(value, Point) and not (is_point(value.term) and value.term.value.name):
                value = value.named(name)
                self._dependent.append(value)
            self._known[key] = value
        self._values[label] = self._known[key]

    def _identity(self, node: Node) -> object:
        return id(self._values[node.text]) if node.kind == "name" and node.text in self._values else node

    def _chosen_point(self, name: str, formula: Node) -> Point | None:
        """A point that numbers of its own put anywhere in the plane, or anywhere on a line or circle."""
        is_unknown = not self._unknowns.isdisjoint(formula.names())
        point = free_point("P").named(name)
        if formula.text == "Point" and len(formula.args) == 2:
            if self._framed and not all(map(self._is_private, formula.args)):
                return None
        elif formula.text in _CARRIERS and formula.args and self._is_private(formula.args[-1]):
            args = [self._evaluate(arg) for arg in formula.args[:-1]]
            carrier = apply_form(formula.text, _CARRIERS[formula.text], args, {})
            assert isinstance(carrier, Line | Circle)
            if not is_unknown:
                point = point_on(carrier).named(name)
            elif isinstance(carrier, Circle):
                self._given.append(carrier.contains(point))
            else:
                self._given.append(on_line(point, carrier))
        else:
            return None
        if is_unknown or point.definition:
            self._dependent.append(point)
        else:
            self._general.append(point)
        return point

    def _evaluate(self, node: Node) -> object:
        if node.kind == "number":
            return as_scalar(Fraction(node.text))
        if node.kind == "name":
            if node.text in self._values:
                return self._values[node.text]
            if node.text in self._labels:
                raise InputError(f"{quoted(node.text)} is used before it is defined")
            if node.text.startswith("$"):
                raise InputError(
                    f"{quoted(node.text)} is not defined{suggestion(node.text, list(self._values)[-200:])}"
                )
            return scalars(node.text)[0]
        if node.kind == "call" and node.text not in FUNCTIONS:
            raise InputError(f"unknown function {quoted(node.text)}{suggestion(node.text, FUNCTIONS)}")
        args = [self._evaluate(arg) for arg in node.args]
        if node.kind == "call":
            if node.text in SECOND_POINTS and args and not self._has_properties:  # which may put it there
                expect_common_point(*args)
            return apply_form(node.text, FUNCTIONS[node.text], args, {})
        if node.text not in (*OPERATORS, "^"):
            raise InputError(f"GeoCode has no operator {quoted(node.text or ',')}")
        operands = [convert(arg, Scalar, {}) for arg in args]
        left, right = operands if len(operands) == 2 else (as_scalar(0), operands[0])  # -x is 0 - x
        value = exact_power(left, right) if node.text == "^" else OPERATORS[node.text](left, right)
        if value is None:
            raise InputError("a power needs a fixed exponent, at most 100 and whole or half")
        if bits(value) > MAX_BITS:
            raise InputError(f"a number may have at most {MAX_BITS} bits")
        return value


def statement(text: str, name: str, whole: bool, goal: str = "") -> Statement:
    """The scheme with its conclusions, or with the given goal in their place, or whole and with none."""
    root = parse_xml(text)
    entries = needed_entries(root, whole, goal)
    listed = root.child("vars")
    constrained = listed is not None and any(entry.section == "Properties" for entry in entries)
    unknowns = set(listed.text.replace(",", " ").split()) if listed and constrained else set()
    general = _Scheme(entries, unknowns, framed=False)
    if general.only_fixes_frame():
        found = general.statement(name, whole)
        if degrees(found.terms) is not None:  # nothing in it refers to the axes or the unit of length
            return found
    return _Scheme(entries, unknowns, framed=True).statement(name, whole)
