"""Replaying one branch of a figure in a frame.

The figure is general by construction: the replay itself gives every free term variables of its own.
A proof supplies only the frame, the value of each root, and the values it claims for the points.
"""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

from flint import arb, fmpq, fmpz

from euclid_ring.cartesian import OPERATIONS, minus, on_unit_sphere, plus, scale
from euclid_ring.operators import Op
from ga.scalars.enclosures import enclose, sign
from ga.scalars.field import Exact, Field
from ga.scalars.substitution import Substitution
from rewriting import Term, walk
from theorems.checker.claim import Claim
from theorems.checker.rejection import at, need
from theorems.checker.scaling import degrees

BUDGET, LARGEST_ORDER, MOST_VARIABLES, LARGEST_EXPONENT = 3e9, 3600, 20_000, 100_000


class Branch:
    """`choices` lists how each root was taken; `values` holds the terms computed so far."""

    def __init__(self, claim: Claim, saved: dict[str, Any], label: str) -> None:
        self.claim, self.label, self.plane = claim, label, claim.dimension == 2
        self.values: dict[Term, Any] = {}
        self.choices: list[tuple[Term, dict[str, Any]]] = []
        with at(f"{label}frame"):
            need(
                0 < saved["order"] <= LARGEST_ORDER and 0 <= saved["variables"] <= MOST_VARIABLES, "too large"
            )
            self.field, self.used = Field(saved["variables"], saved["order"], BUDGET), 0
            self.kind, self.unit = saved["frame"], saved["unit"]
            self.anchors = [claim.term(index) for index in saved["anchors"]]
            self._check_frame()
            self.sample = map(self.read, saved["sample"]) if "sample" in saved else None
            hints = [(claim.term(index), hint) for index, hint in saved["leaves"]]
        for term, hint in hints:
            with at(label + self._place(term)):
                need(term not in self.values, "it is given twice")
                self.values[term] = self._leaf(term, hint)
                self.choices.append((term, hint))
        self.points = [claim.term(index) for index, _ in saved["points"]]
        for point, (_, claimed) in zip(self.points, saved["points"], strict=True):
            with at(label + self._place(point)):
                need(
                    list(self.value(point)) == list(map(self.read, claimed)),
                    "it does not have the value given",
                )
                for atom in claim.relations.get(point, []):
                    need(atom[1] == "=" and self.vanishes(atom[0]), f"it does not meet {claim.say(atom)}")

    def _place(self, term: Term) -> str:
        terms = self.claim.terms
        owner = next((later for later in terms[terms.index(term) :] if later in self.claim.names), None)
        return f"point {self.claim.names[owner]}" if owner else "goal"

    def _check_frame(self) -> None:
        """Only a motion, and a scaling that changes nothing, may separate a figure from the frame."""
        claim, anchors, field = self.claim, self.anchors, self.field
        free = len(set(anchors)) == len(anchors) and all(anchor.op == Op.FREE_POINT for anchor in anchors)
        on_circle = self.kind in ("circle", "turned") and self.plane and len(anchors) == 3 and self.unit
        fits = on_circle or (self.kind == "line" and len(anchors) <= claim.dimension)
        movable = not anchors or not any(term.op in (Op.ORIGIN, Op.AXIS) for term in claim.terms)
        equations = [term for atoms in (claim.goal, *claim.relations.values()) for term, _ in atoms]
        scalable = not self.unit or degrees(walk(*equations, *claim.relations)) is not None
        need(free and fits and movable and scalable, "it makes the figure a special case")
        if self.plane:
            need(field.order == 1 or field.order % 4 == 0, "its numbers lack i")
            self.i = (
                field.adjoin(-field.one)
                if field.order == 1
                else field.variable(field.variables) ** (field.order // 4)
            )

    def polynomial(self, terms: list[Any]) -> Any:
        for _, _, *powers in terms:
            need(all(0 <= power < LARGEST_EXPONENT for power in powers), "an exponent is out of range")
            need(
                not any(powers[self.used : self.field.variables]),
                "a variable is used before it has a meaning",
            )
        coefficients = {tuple(powers): fmpq(fmpz(p), fmpz(q)) for p, q, *powers in terms}
        return self.field.context.from_dict(coefficients)

    def read(self, saved: dict[str, Any]) -> Exact:
        parts = {mask: self.polynomial(terms) for mask, terms in saved["parts"]}
        below = self.polynomial(saved["over"])
        known = all(0 <= mask < 1 << len(self.field.radicands) for mask in parts)
        need(known and below and all(parts.values()), "a number is ill-formed")
        return self.field.fraction(parts, below)

    def variable(self) -> Exact:
        if self.sample is not None:
            return next(self.sample)
        self.used += 1
        need(self.used <= self.field.variables, "there are too few variables")
        return self.field.variable(self.used - 1)

    def can_compute(self, root: Term) -> bool:
        """Whether the term uses only the points of this branch."""
        leaves = [term for term in walk(root, stop=self.values.__contains__) if term not in self.values]
        return all(term.op in OPERATIONS or term.op in (Op.NUMBER, Op.ORIGIN, Op.AXIS) for term in leaves)

    def vanishes(self, term: Term) -> bool:
        value = self.value(term)
        return not (any(value) if isinstance(value, tuple) else value)

    def value(self, root: Term) -> Any:
        values = self.values
        for term in walk(root, stop=values.__contains__) if root not in values else ():
            if term not in values:
                values[term] = self._compute(term, [values[arg] for arg in term.args])
        return values[root]

    def _compute(self, term: Term, args: list[Any]) -> Any:
        op, field = term.op, self.field
        if op == Op.DIV:
            self.claim.assume(term.args[1])
        if op == Op.NUMBER:
            return field.number(term.value)
        if op in (Op.ORIGIN, Op.AXIS):
            x, y, z = (field.number(int(k == term.value)) for k in range(3))
            return (x + self.i * y, x - self.i * y) if self.plane else (x, y, z)
        if op == Op.PERP:
            return args[0][0] * self.i, args[0][1] * -self.i
        if self.plane and op in (Op.DOT, Op.BRACKET):
            z, w = (reduce(mul, [v[(k + start) % 2] for k, v in enumerate(args)]) for start in (1, 0))
            return (z + w) * Fraction(1, 2) if op == Op.DOT else (w - z) * (self.i * Fraction(1, 2))
        need(op in OPERATIONS, f"no value is given for a {op}")
        return OPERATIONS[op](*args)

    def _leaf(self, term: Term, hint: dict[str, Any]) -> Any:
        op, args = term.op, [self.value(arg) for arg in term.args]
        for radicand in map(self.read, hint.get("adjoin", [])):
            need(radicand.denominator.is_one(), "a radicand has a denominator")
            self.field.adjoin(radicand)
        if op in (Op.FREE_POINT, Op.FREE_VECTOR):
            return self._free(term)
        if op == Op.SYMBOL:
            return self.variable()
        if op in (Op.ALONG, Op.RADIAL) and self.plane and hint["how"] == "ratio":
            z = self.variable()
            return z, z * (args[0][1] / args[0][0]) if op == Op.ALONG else args[0] / z
        if op == Op.ALONG:
            return scale(self.variable(), args[0])
        if op == Op.RADIAL and self.plane:
            (z, w), turn = self.value(term.args[0].args[0]), self.variable()
            need(z * w == args[0], "the radius is wrong")
            return z * turn, w / turn
        if op == Op.COS:
            return self._cosine(term.value, self.read(hint["value"]))
        root = self._root(term, hint, 3 if op == Op.TRISECTOR else 2)
        args = [self.value(arg) for arg in term.args]
        if op == Op.TRISECTOR:
            return args[0][0] * (root + 1), args[0][1] * (1 / root + 1)
        if op == Op.RADIAL:
            return scale(root, on_unit_sphere(self.variable(), self.variable()))
        return plus(args[0], scale(root, args[1])) if op == Op.EITHER else root

    def _free(self, term: Term) -> tuple[Exact, ...]:
        zero, one, dimension = self.field.zero, self.field.one, self.claim.dimension
        rank = self.anchors.index(term) if term in self.anchors else dimension
        if term in self.anchors and self.kind != "line":
            z = one if self.kind == "turned" and rank == 0 else self.variable()
            return z, 1 / z
        place = [
            zero if k >= rank else one if self.unit and rank == 1 else self.variable()
            for k in range(dimension)
        ]
        return (place[0], place[0]) if self.plane and rank == 1 else tuple(place)

    def _cosine(self, multiple: Fraction, value: Exact) -> Exact:
        """cos(nθ) = ±1 has no two solutions closer than 1/n², so an enclosure tells which this is."""
        need(multiple.denominator <= LARGEST_ORDER and self._principal(), "the cosine is not a constant")
        before, now = self.field.one, value
        for _ in range(multiple.denominator - 1):
            before, now = now, value * now * 2 - before
        gap = abs(enclose(value) - arb(fmpq(multiple.numerator, multiple.denominator)).cos_pi())
        need(now * now == 1 and gap * multiple.denominator**2 < 1, "the cosine is wrong")
        return value

    def _principal(self) -> bool:
        """Whether every root so far is a constant with its principal value."""
        return all(hint.get("how") == "constant" for _, hint in self.choices)

    def _root(self, term: Term, hint: dict[str, Any], power: int) -> Exact:
        how, field = hint["how"], self.field
        if how == "rational":
            self._substitute(hint["variable"], self.read(hint["becomes"]), power)
        args, root = [self.value(arg) for arg in term.args], self.read(hint["value"])
        if term.op == Op.TRISECTOR:
            args = [args[1][0] * args[0][1] / (args[1][1] * args[0][0])]
        need(root**power == (args[-1] if args else 1), "the root is wrong")
        if how == "known":
            old = self.claim.term(hint["old"])
            need(
                term.op == Op.EITHER and self.value(old) == minus(args[0], scale(root, args[1])),
                "the other root is wrong",
            )
            owners = [point for point in self.claim.relations if point.args[0] is term]
            self.claim.assume(Term(Op.MINUS, old, owners[0] if owners else term))
        elif how == "adjoined":
            top = 1 << len(field.radicands) - 1
            need(
                hint["adjoin"] and power == 2 and all(mask & top for mask in root.parts),
                "the root is not new",
            )
        elif how == "rational":
            above, below = (
                {powers[hint["variable"]] % power for poly in polys for powers in poly.monoms()}
                for polys in (root.parts.values(), [root.denominator])
            )
            need(len(above) == len(below) == 1 and above != below, "the parameter does not reach every root")
        elif how == "constant":
            need(term.op == Op.SQRT and self._principal() and sign(root) >= 0, "the root is negative")
        elif how == "positive":
            roots = [(self.claim.term(index), exponent) for index, exponent in hint["roots"]]
            need(
                term.op == Op.SQRT and all(other.op == Op.SQRT and abs(k) == 1 for other, k in roots),
                "no such roots",
            )
            quotient = reduce(mul, [self.values[other] ** -k for other, k in roots], root).as_fraction()
            need(quotient is not None and quotient > 0, "the root is not a positive multiple of earlier ones")
        elif how == "fixed":
            need(hint["sign"] == 1 or (hint["sign"] == -1 and power == 2), "a sign is +1 or -1")
            root *= hint["sign"]
        else:
            need(how == "certain" and (not root or term.op == Op.RADIAL), "the root has another value too")
        return root

    def _substitute(self, variable: int, image: Exact, power: int) -> None:
        """Put a function of variable^power for the variable, everywhere."""
        field = self.field
        exponents = {powers[variable] for poly in image.polynomials() for powers in poly.monoms()}
        varies = set(image.parts) == {0} and 0 <= variable < self.used
        slope = image.parts[0].derivative(variable) * image.denominator - image.parts[
            0
        ] * image.denominator.derivative(variable)
        need(
            varies and exponents <= {0, power} and field.fraction({0: slope} if slope else {}, field.unit),
            "it makes the figure a special case",
        )
        change = Substitution(variable, *image.polynomials())
        radicands = [change(field.radicand(k)) for k in range(len(field.radicands))]
        need(all(radicand.denominator.is_one() for radicand in radicands), "a radicand has a denominator")
        field.replace_radicands([radicand.parts for radicand in radicands])
        for term, old in self.values.items():
            self.values[term] = tuple(map(change, old)) if isinstance(old, tuple) else change(old)
