"""From a plane or solid statement to polynomials, through each point's defining relations.

Each point gets a variable for each coordinate, and each root one more, with the equation that its square
is the radicand. A term is then a quotient of polynomials, and it is zero where its numerator is. A point's
formula is not used, so these provers are a second opinion on the methods that use nothing else.

Reference: Chou and Gao, "Automated reasoning in geometry".
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import fmpz_poly

from euclid_ring import Point, Predicate, distinct
from euclid_ring.cartesian import OPERATIONS, bracket, dot, minus, perp, plus, scale
from euclid_ring.computation import Computation
from euclid_ring.operators import CHOICE_OPS, FREE_OPS, SCALAR_OPS, Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from rewriting.budgets import GaveUp, TooLarge
from theorems.core.statement import Statement
from theorems.methods.polynomial.arithmetic import Poly, PolynomialMeter, degree_in, primitive, ring_of
from theorems.methods.polynomial.quotients import RationalFunction
from theorems.methods.polynomial.system import Fact, Kind, Source, System, Third, Unknown

Vector: TypeAlias = tuple[RationalFunction, ...]
MAX_VARIABLES = 600
LARGEST_ANGLE_DENOMINATOR = 360
WORK = 30_000_000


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
    goal = statement.goal
    if not inequalities and goal is not None and any(atom.relation != "=" for atom in goal.atoms):
        raise GaveUp("out of scope: the goal is not an equation")
    return Translator(statement, list(also), statement.given if given else (), faithful).system()


def _own_terms(point: Term) -> list[Term]:
    """The terms of a point's formula, down to the other points."""
    return list(walk(point.args[0], stop=is_point))


def _terms_of(predicates: Iterable[Predicate]) -> list[Term]:
    return [atom.term for predicate in predicates for atom in predicate.atoms]


def _is_variable_root(term: Term) -> bool:
    return term.op == Op.TRISECTOR or (term.op == Op.SQRT and term.args[0].op != Op.NUMBER)


def _most_variables(term: Term, dimension: int) -> int:
    if is_point(term) or term.op in (Op.FREE_VECTOR, Op.RADIAL, Op.TRISECTOR):
        return dimension
    return int(term.op in FREE_OPS or term.op == Op.SQRT)


class Translator(Computation[RationalFunction]):
    """The values of terms in the variables. Computing one adds the unknowns and facts that it needs."""

    def __init__(
        self, statement: Statement, also: list[Term], given: Sequence[Predicate], faithful: bool
    ) -> None:
        super().__init__(statement.dimension)
        self.statement, self.also, self.given, self.faithful = statement, also, given, faithful
        self.meter = PolynomialMeter(WORK)
        self.relations: dict[Term, list[Predicate]] = {}
        self.equations: dict[Term, list[Atom]] = {}  # what each constructed point was translated by
        self.divisors: list[Term] = []
        self.written_out: set[Term] = set()
        self.unknowns: list[Unknown] = []
        self.facts: dict[str, list[Fact]] = {kind: [] for kind in ("=", "!=", ">", ">=", "goal", "proviso")}
        self.used = 0
        self.placing: Term | None = None  # the point whose formula is being translated
        self.needed = self._needed_terms()
        room = 1 + sum(_most_variables(term, self.dimension) for term in self.needed)
        if room > MAX_VARIABLES:
            raise TooLarge(f"out of size: the polynomial provers take at most {MAX_VARIABLES} variables")
        self.ring = ring_of(f"v{k}" for k in range(room))
        self.turn = math.lcm(*(term.value.denominator for term in self.needed if term.op == Op.COS))
        if self.turn > LARGEST_ANGLE_DENOMINATOR:
            raise TooLarge(
                f"out of size: the fixed angles need a unit finer than 180°/{LARGEST_ANGLE_DENOMINATOR}"
            )

    def _needed_terms(self) -> set[Term]:
        """The terms that matter, with the relations of the points among them."""
        claims = list(self.given)
        if self.statement.goal is not None:
            claims.append(self.statement.goal)
        roots = self.also + _terms_of(part for claim in claims for part in (claim, *claim.provisos))
        needed: set[Term] = set()
        while roots:
            for term in walk(roots.pop(), stop=lambda term: is_point(term) or term in needed):
                if term not in needed and term.op == Op.POINT:
                    self.relations[term] = list(term.value.relations(Point(term, term.value.dimension)))
                    roots += _terms_of(self.relations[term])
                    if self.faithful:
                        roots += [term.args[0], *_terms_of(self._restrictions(term))]
                needed.add(term)
        return needed

    def system(self) -> System:
        """Translate the points in their order, then the hypotheses, the goal and the points' conditions."""
        for point in self.statement.points:
            if point.term in self.needed:
                self.value(point.term)
        for term in self.also:
            self.value(term)
        for hypothesis in self.given:
            for predicate in (hypothesis, *hypothesis.provisos):
                self._assume(predicate)
        if self.statement.goal is not None:
            self._claim(self.statement.goal)
        for term in self.relations:
            self._restrict(term)
        given = [atom for hypothesis in self.given for atom in hypothesis.atoms]
        whole = System(
            self.ring,
            tuple(self.unknowns),
            hypotheses=tuple(self.facts["="]),
            conclusions=tuple(self.facts["goal"]),
            nonzero=tuple(self.facts["!="]),
            provisos=tuple(self.facts["proviso"]),
            positive=tuple(self.facts[">"]),
            nonnegative=tuple(self.facts[">="]),
            movable=not any(term.op in (Op.ORIGIN, Op.AXIS) for term in self.needed),
            source=Source(self.statement, self.equations, given, self.divisors, frozenset(self.written_out)),
        )
        return whole.renumbered(range(self.used))

    def _claim(self, goal: Predicate) -> None:
        for part in goal.parts:
            words = self.statement.say(part)
            for atom in part.atoms:
                self.facts["goal"] += [Fact(poly, words, None, atom.relation) for poly in self._polys(atom)]
            for proviso in part.provisos:
                self._assume(proviso, "proviso")

    def _restrictions(self, point: Term) -> list[Predicate]:
        size = self.dimension
        avoided = [old for term in _own_terms(point) if term.op == Op.EITHER for old in term.args[3:]]
        return [
            *point.value.conditions,
            *self.statement.limits.get(point, ()),
            *(distinct(Point(point, size), Point(old, size)) for old in avoided),
        ]

    def _restrict(self, point: Term) -> None:
        """Add the point's conditions. Unless `faithful`, leave out any that needs new variables."""
        for predicate in self._restrictions(point):
            if self.faithful or all(map(self._adds_nothing, walk(*_terms_of([predicate]), stop=is_point))):
                self._assume(predicate)

    def _adds_nothing(self, term: Term) -> bool:
        """Whether computing the term from its arguments brings in no variable and no condition."""
        if term in self.values or term.op == Op.NUMBER:
            return True
        return term.op in OPERATIONS and term.op not in (Op.POINT, Op.DIV)

    def _assume(self, predicate: Predicate, unequal: str = "!=") -> None:
        words = self.statement.say(predicate)
        for atom in predicate.atoms:
            kind = unequal if atom.relation == "!=" else atom.relation
            self.facts[kind] += [Fact(poly, words, atoms=predicate.atoms) for poly in self._polys(atom)]

    def _polys(self, atom: Atom) -> list[Poly]:
        """Polynomials that stand in the atom's relation to zero. A real vector is zero when its square is."""
        if atom.term.op in SCALAR_OPS:
            number = self.scalar(atom.term)
            return [primitive(number.top) if atom.relation in ("=", "!=") else number.signed()]
        vector = self.vector(atom.term)
        if atom.relation == "=":
            return [primitive(part.top) for part in vector]
        return [primitive(dot(vector, vector).top)]

    def _unknown(self, key: Hashable, name: str, kind: Kind, size: int = 1, fixed: bool = False) -> Vector:
        slots = range(self.used, self.used + size)
        self.used += size
        self.unknowns.append(Unknown(name, kind, tuple(slots), key, fixed))
        one = self.ring.constant(1)
        return tuple(RationalFunction(self.ring.gen(slot), one, self.meter) for slot in slots)

    def _is_zero(self, value: RationalFunction, words: str, owner: Term | None = None) -> None:
        self.facts["="].append(Fact(value.top, words, owner))

    def _has_sign(self, value: RationalFunction, relation: str, words: str) -> None:
        self.facts[relation].append(Fact(value.signed(), words))

    def _by_meaning(self, term: Term) -> str:
        return f"by the meaning of {self.statement.say(term)}"

    # The operators.

    def number(self, value: Fraction | int) -> RationalFunction:
        return RationalFunction.number(value, self.ring, self.meter)

    def needs(self, term: Term) -> Sequence[Term]:
        return () if is_point(term) else super().needs(term)

    def _free_point(self, term: Term) -> Vector:
        return self._unknown(term, self.statement.say(term), "point", self.dimension)

    def _free_vector(self, term: Term) -> Vector:
        return self._unknown(term, self.statement.say(term), "vector", self.dimension)

    def _symbol(self, term: Term) -> RationalFunction:
        return self._unknown(term, self.statement.say(term), "number")[0]

    def _div(self, term: Term, above: RationalFunction, below: RationalFunction) -> RationalFunction:
        divisor = term.args[1]
        if not below:
            raise GaveUp(f"out of scope: the divisor {self.statement.say(divisor)} is always zero")
        if divisor.op != Op.NUMBER:
            self.divisors.append(divisor)
            words = f"{self.statement.say(divisor)} ≠ 0"
            self.facts["!="].append(Fact(below.top, words, self.placing, atoms=(Atom(divisor, "!="),)))
        return above / below

    def _along(self, term: Term, direction: Vector) -> Vector:
        [multiple] = self._unknown(term, "a place on a line", "root")
        return scale(multiple, direction)

    def _radial(self, term: Term, square: RationalFunction) -> Vector:
        radius = self._unknown(term, "a radius", "vector", self.dimension)
        self._is_zero(dot(radius, radius) - square, "the length of a radius", term)
        return radius

    def _root_of(self, term: Term, square: RationalFunction, name: str = "") -> RationalFunction:
        [root] = self._unknown(term, name or self.statement.say(term), "root", fixed=True)
        self._is_zero(root * root - square, name or self._by_meaning(term), term)
        return root

    def _sign(self, term: Term) -> RationalFunction:
        return self._root_of(term, self.number(1))

    def _sqrt(self, term: Term, square: RationalFunction) -> RationalFunction:
        root = self._root_of(term, square)
        self._has_sign(root, ">=", f"{self.statement.say(term)} is not negative")
        return root

    def _either(self, term: Term, middle: Vector, direction: Vector, square: RationalFunction) -> Vector:
        return plus(middle, scale(self._root_of(term, square, "the choice of a crossing"), direction))

    def _trisector(self, term: Term, u: Vector, v: Vector) -> Vector:
        """r = c + s·i is the unit number within 60° of 1 whose cube has the direction of u·v."""
        [c] = self._unknown(Third(term, 0), "the cosine of a third", "root")
        [s] = self._unknown(Third(term, 1), "the sine of a third", "root")
        real = c * (c * c - 3 * s * s)
        imag = s * (3 * c * c - s * s)
        inner, outer = dot(u, v), bracket(u, v)
        words = "a third of an angle"
        self._is_zero(c * c + s * s - 1, words)
        self._is_zero(real * outer - imag * inner, words)
        self._has_sign(real * inner + imag * outer, ">", words)
        self._has_sign(2 * c - 1, ">", words)
        return plus(scale(2 * c * c, u), scale(2 * c * s, perp(u)))

    def _cos(self, term: Term) -> RationalFunction:
        """Every cosine is a Chebyshev polynomial in that of the finest angle."""
        unit = Term(Op.COS, value=Fraction(1, self.turn))
        if unit not in self.values:
            [root] = self._unknown(unit, self.statement.say(unit), "root", fixed=True)
            self.values[unit] = root
            words = self._by_meaning(unit)
            self._is_zero(self._at(fmpz_poly.cos_minpoly(2 * self.turn), 2 * root), words, unit)
            # The next root is at most cos(3π/n), and the gap is far wider than any rounding here.
            self._has_sign(root - Fraction(math.cos(2 * math.pi / self.turn)), ">", words)
        return self._at(fmpz_poly.chebyshev_t(int(term.value * self.turn)), self.scalar(unit))

    def _at(self, poly: fmpz_poly, x: RationalFunction) -> RationalFunction:
        total = self.number(0)
        for coefficient in reversed(poly.coeffs()):
            total = total * x + int(coefficient)
        return total

    def _point(self, point: Term) -> Vector:
        own, formula = _own_terms(point), point.args[0]
        atoms = [atom for part in self.relations[point] for atom in part.atoms]
        for earlier in walk(*(atom.term for atom in atoms), stop=is_point):
            if is_point(earlier) and earlier is not point:
                self.value(earlier)
        sliding = any(term.op in (Op.ALONG, Op.RADIAL) for term in own)
        place = self._unknown(point, self.statement.say(point), "point", self.dimension, fixed=not sliding)
        self.values[point] = place
        slots = self.unknowns[-1].variables
        self.equations[point] = [atom for atom in atoms if atom.relation == "="]
        polys = [poly for atom in self.equations[point] for poly in self._polys(atom)]
        open_choice = any(term.op in CHOICE_OPS or term.op == Op.RADIAL for term in own)
        several = not open_choice and any(degree_in(poly, slots) > 1 for poly in polys)
        if self.faithful and (several or any(map(_is_variable_root, own))):
            self.equations[point] = [Atom(Term(Op.MINUS, point, formula), "=")]
            polys = [part.top for part in minus(place, self._formula_of(point))]
        words = self.statement.describe(Point(point, self.dimension))
        self.facts["="] += [Fact(primitive(poly), words, point) for poly in polys]
        if any(term.op == Op.ORIGIN for term in own) and not sliding and not open_choice:
            # Given coordinates are written out where they are used, which keeps the polynomials short.
            self.written_out.add(point)
            return self.vector(formula)
        return place

    def _formula_of(self, point: Term) -> Vector:
        outer, self.placing = self.placing, point
        place = self.vector(point.args[0])
        self.placing = outer
        return place
