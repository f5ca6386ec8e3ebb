"""From a plane or solid statement to polynomials, through each point's defining relations."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpz_poly

from euclid_ring import Point, Predicate, distinct
from euclid_ring.cartesian import OPERATIONS, dot, minus, plus, scale
from euclid_ring.operators import SCALAR_OPS, Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from rewriting.budgets import GaveUp, TooLarge
from theorems.core.statement import Statement
from theorems.methods.polynomial.arithmetic import Budget, Poly, degree_in, primitive, ring_of
from theorems.methods.polynomial.quotients import Quotient
from theorems.methods.polynomial.system import Fact, System, Unknown

MAX_VARIABLES = 600
LARGEST_ANGLE_DENOMINATOR = 360
WORK = 30_000_000
_ROOTS = ("sqrt", "sign", "along", Op.RADIAL, "either", "trisector")


def translate(
    statement: Statement,
    *,
    also: Iterable[Term] = (),
    given: bool = True,
    faithful: bool = False,
    inequalities: bool = False,
) -> System:
    """The polynomials of the goal, of the terms in `also`, and of the points that these depend on.

    given     include the statement's `given`
    faithful  have exactly the statement's real figures as real solutions. The relations of an incentre also
              admit the excentres, so such a point is then defined by its formula.
    inequalities  allow them in the goal
    """
    if (
        not inequalities
        and statement.goal is not None
        and any(atom.relation != "=" for atom in statement.goal.atoms)
    ):
        raise GaveUp("out of scope: the goal is not an equation")
    translator = Translator(statement, faithful)
    translator.add(also, statement.given if given else ())
    return translator.system()


def _own_terms(point: Term) -> list[Term]:
    return list(walk(point.args[0], stop=is_point))


def _is_variable_root(term: Term) -> bool:
    return term.op == Op.TRISECTOR or (term.op == Op.SQRT and term.args[0].op != Op.NUMBER)


class Translator:
    def __init__(self, statement: Statement, faithful: bool) -> None:
        self.statement, self.faithful, self.budget = statement, faithful, Budget(WORK)
        self.relations: dict[Term, list[Predicate]] = {}
        self.values: dict[Term, Any] = {}
        self.unknowns: list[Unknown] = []
        self.facts: dict[str, list[Fact]] = {kind: [] for kind in ("=", "!=", ">", ">=", "goal", "proviso")}
        self.used = 0
        self.placing: Term | None = None  # the point whose formula is being translated

    def add(self, also: Iterable[Term], given: Sequence[Predicate]) -> None:
        statement, goal, extra = self.statement, self.statement.goal, list(also)
        claims = [*given, *([] if goal is None else [goal])]
        roots = extra + [
            atom.term for claim in claims for part in (claim, *claim.provisos) for atom in part.atoms
        ]
        self._prepare(roots)
        for point in statement.points:
            if point.term in self.needed:
                self.value(point.term)
        for term in extra:
            self.value(term)
        for hypothesis in given:
            for predicate in (hypothesis, *hypothesis.provisos):
                self._assume(predicate)
        for part in () if goal is None else goal.parts:
            for atom in part.atoms:
                self.facts["goal"] += [
                    Fact(poly, statement.say(part), None, atom.relation) for poly in self._polys(atom)
                ]
            for proviso in part.provisos:
                self._assume(proviso, "proviso")
        for term in self.relations:
            self._restrict(term)

    def _prepare(self, roots: list[Term]) -> None:
        """Find the points that matter, and make a ring with room for every variable."""
        self.needed: set[Term] = set()
        while roots:
            for term in walk(roots.pop(), stop=lambda term: is_point(term) or term in self.needed):
                if term not in self.needed and term.op == Op.POINT:
                    definition = term.value
                    self.relations[term] = list(definition.relations(Point(term, definition.dimension)))
                    roots += [atom.term for part in self.relations[term] for atom in part.atoms]
                    if self.faithful:
                        roots += [term.args[0], *(a.term for p in self._restrictions(term) for a in p.atoms)]
                self.needed.add(term)
        dimension = self.statement.dimension
        room = 1 + sum(
            dimension if is_point(term) or term.op in (Op.FREE_VECTOR, Op.RADIAL, Op.TRISECTOR) else 1
            for term in self.needed
            if is_point(term) or term.op in (*_ROOTS, Op.FREE_VECTOR, Op.SYMBOL)
        )
        if room > MAX_VARIABLES:
            raise TooLarge(f"out of size: the polynomial provers take at most {MAX_VARIABLES} variables")
        self.ring = ring_of(f"v{k}" for k in range(room))
        self.turn = math.lcm(*(term.value.denominator for term in self.needed if term.op == Op.COS))
        if self.turn > LARGEST_ANGLE_DENOMINATOR:
            raise TooLarge(
                f"out of size: the fixed angles need a unit finer than 180°/{LARGEST_ANGLE_DENOMINATOR}"
            )

    def system(self) -> System:
        facts = {kind: tuple(found) for kind, found in self.facts.items()}
        whole = System(
            self.ring,
            tuple(self.unknowns),
            facts["="],
            facts["goal"],
            facts["!="],
            facts["proviso"],
            facts[">"],
            facts[">="],
            movable=not any(term.op in (Op.ORIGIN, Op.AXIS) for term in self.needed),
        )
        return whole.renumbered(range(self.used))

    def value(self, root: Term) -> Any:
        """A `Quotient`, or one for each coordinate."""
        for term in walk(root, stop=lambda term: is_point(term) or term in self.values):
            if term not in self.values:
                self.values[term] = self._compute(term)
        return self.values[root]

    def _number(self, value: Fraction | int) -> Quotient:
        return Quotient.number(value, self.ring, self.budget)

    def _unknown(
        self, term: Term, kind: Any, size: int = 1, fixed: bool = False, name: str = ""
    ) -> list[Quotient]:
        slots = range(self.used, self.used + size)
        self.used += size
        self.unknowns.append(Unknown(name or self.statement.say(term), kind, tuple(slots), term, fixed))
        return [Quotient(self.ring.gen(slot), self.ring.constant(1), self.budget) for slot in slots]

    def _note(self, kind: str, value: Quotient, words: str, owner: Term | None = None) -> None:
        self.facts[kind].append(Fact(value.top if kind in ("=", "!=") else value.signed(), words, owner))

    def _compute(self, term: Term) -> Any:
        op, dimension = term.op, self.statement.dimension
        if op == Op.POINT:
            return self._construct(term)
        args = [self.values.get(arg) for arg in term.args]
        if op == Op.DIV:
            if not self.values[term.args[1]].top:
                raise GaveUp(f"out of scope: the divisor {self.statement.say(term.args[1])} is always zero")
            if term.args[1].op != Op.NUMBER:
                self._note(
                    "!=", self.values[term.args[1]], f"{self.statement.say(term.args[1])} ≠ 0", self.placing
                )
        if op in OPERATIONS:
            return OPERATIONS[op](*args)
        match op:
            case Op.NUMBER:
                return self._number(term.value)
            case Op.ORIGIN | Op.AXIS:
                return tuple(self._number(int(k == term.value)) for k in range(dimension))
            case Op.FREE_POINT | Op.FREE_VECTOR:
                return tuple(self._unknown(term, op.removeprefix("free_"), dimension))
            case Op.SYMBOL:
                return self._unknown(term, "number")[0]
            case Op.COS:
                return self._cosine(term.value)
        return self._root(term, args)

    def _root(self, term: Term, args: list[Any]) -> Any:
        words = f"by the meaning of {self.statement.say(term)}"
        if term.op == Op.RADIAL:
            radial = self._unknown(term, "vector", self.statement.dimension, name="a radius")
            self._note("=", dot(radial, radial) - args[0], "the length of a radius", term)
            return radial
        if term.op == Op.TRISECTOR:
            return self._trisector(term, *args)
        if term.op not in _ROOTS:
            raise GaveUp(f"out of scope: no polynomials are known for the operator {term.op}")
        name = {Op.ALONG: "a place on a line", Op.EITHER: "the choice of a crossing"}.get(term.op, "")
        [root] = self._unknown(term, "root", fixed=term.op != Op.ALONG, name=name)
        if term.op == Op.ALONG:
            return scale(root, args[0])
        square = self._number(1) if term.op == Op.SIGN else args[2 if term.op == Op.EITHER else 0]
        self._note("=", root * root - square, name or words, term)
        if term.op == Op.SQRT:
            self._note(">=", root, f"{self.statement.say(term)} is not negative")
        return plus(args[0], scale(root, args[1])) if term.op == Op.EITHER else root

    def _trisector(self, term: Term, u: Any, v: Any) -> Any:
        """r = c + s·i is the unit number within 60° of 1 whose cube has the direction of u·v."""
        [c], [s] = (
            self._unknown(Term(part, term), "root", name=f"the {part} of a third")
            for part in ("cosine", "sine")
        )
        one, two, three = map(self._number, (1, 2, 3))
        real, imag = c * (c * c - three * s * s), s * (three * c * c - s * s)
        inner, outer = dot(u, v), OPERATIONS[Op.BRACKET](u, v)
        words = "a third of an angle"
        self._note("=", c * c + s * s - one, words)
        self._note("=", real * outer - imag * inner, words)
        self._note(">", real * inner + imag * outer, words)
        self._note(">", two * c - one, words)
        return plus(scale(two * c * c, u), scale(two * c * s, (-u[1], u[0])))

    def _cosine(self, multiple: Fraction) -> Quotient:
        """Every cosine is a Chebyshev polynomial in that of the finest angle."""
        unit = Term(Op.COS, value=Fraction(1, self.turn))

        def at(poly: Any, x: Quotient) -> Quotient:
            total = self._number(0)
            for coefficient in reversed(poly.coeffs()):
                total = total * x + self._number(int(coefficient))
            return total

        least = fmpz_poly.cos_minpoly(2 * self.turn)(fmpz_poly([0, 2]))
        if unit not in self.values:
            [root] = self._unknown(unit, "root", fixed=True)
            self.values[unit], words = root, f"by the meaning of {self.statement.say(unit)}"
            self._note("=", at(least, root), words, unit)
            # The next root is at most cos(3π/n), and the gap is far wider than any rounding here.
            self._note(">", root - self._number(Fraction(math.cos(2 * math.pi / self.turn))), words)
        return at(fmpz_poly.chebyshev_t(int(multiple * self.turn)), self.values[unit])

    def _construct(self, point: Term) -> Any:
        own = _own_terms(point)
        sliding = any(term.op in (Op.ALONG, Op.RADIAL) for term in own)
        atoms = [atom for part in self.relations[point] for atom in part.atoms]
        for earlier in walk(*(atom.term for atom in atoms), stop=is_point):
            if is_point(earlier) and earlier is not point:
                self.value(earlier)
        place = self.values[point] = tuple(
            self._unknown(point, "point", self.statement.dimension, not sliding)
        )
        slots = self.unknowns[-1].variables
        words = self.statement.describe(Point(point, self.statement.dimension))
        equations = [poly for atom in atoms if atom.relation == "=" for poly in self._polys(atom)]
        open_choice = any(term.op in (Op.EITHER, Op.SIGN, Op.RADIAL) for term in own)
        several = not open_choice and any(degree_in(poly, slots) > 1 for poly in equations)
        if self.faithful and (several or any(map(_is_variable_root, own))):
            outer, self.placing = self.placing, point
            equations = [part.top for part in minus(place, self.value(point.args[0]))]
            self.placing = outer
        self.facts["="] += [Fact(primitive(poly), words, point) for poly in equations]
        # Given coordinates are written out where they are used, which keeps the polynomials short.
        return self.value(point.args[0]) if point.value.kind == "point_at" else place

    def _restrictions(self, point: Term) -> list[Predicate]:
        size = self.statement.dimension
        avoided = [old for term in _own_terms(point) if term.op == Op.EITHER for old in term.args[3:]]
        return [
            *point.value.conditions,
            *self.statement.limits.get(point, ()),
            *(distinct(Point(point, size), Point(old, size)) for old in avoided),
        ]

    def _restrict(self, point: Term) -> None:
        """Add the point's conditions. Unless `faithful`, leave out any that needs new variables."""
        for predicate in self._restrictions(point):
            terms = walk(*(atom.term for atom in predicate.atoms), stop=is_point)
            plain = (
                term in self.values
                or term.op == Op.NUMBER
                or (term.op in OPERATIONS and term.op not in (Op.POINT, Op.DIV))
                for term in terms
            )
            if self.faithful or all(plain):
                self._assume(predicate)

    def _assume(self, predicate: Predicate, unequal: str = "!=") -> None:
        for atom in predicate.atoms:
            kind = unequal if atom.relation == "!=" else atom.relation
            self.facts[kind] += [Fact(poly, self.statement.say(predicate)) for poly in self._polys(atom)]

    def _polys(self, atom: Atom) -> list[Poly]:
        """Polynomials that stand in the atom's relation to zero. A real vector is zero when its square is."""
        value = self.value(atom.term)
        if atom.term.op in SCALAR_OPS:
            return [primitive(value.top) if atom.relation in ("=", "!=") else value.signed()]
        if atom.relation == "=":
            return [primitive(part.top) for part in value]
        return [primitive(dot(value, value).top)]
