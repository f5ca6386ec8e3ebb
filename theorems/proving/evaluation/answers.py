"""Candidate values of each kind of quantity, with the claim that would make them true."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from euclid_ring import (
    Angle,
    AngleMeasure,
    Complex,
    GeometryError,
    Phrase,
    Point,
    Predicate,
    Scalar,
    Vector,
    bracket,
    degrees,
    point_at,
    sqrt,
)
from euclid_ring.computation import is_numeric
from euclid_ring.named import Named
from euclid_ring.operators import Op
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar, describe, scalar_term
from ga.layout import multiple, signed_sum
from rewriting import Term
from rewriting.budgets import GaveUp
from theorems.core.figures.sampling import Figures
from theorems.core.figures.tracing import ancestors
from theorems.proving.evaluation.constants import guess_degrees, guess_numbers
from theorems.proving.evaluation.formulas import Formula, find_formulas

Value = Fraction | Scalar | Complex | Angle | AngleMeasure | Vector | Point


@dataclass(frozen=True)
class Answer:
    """In every figure the quantity is one of `values`, if `claim` can be proved."""

    values: tuple[Value, ...]
    texts: tuple[str, ...]
    claim: Predicate
    modulo: int | None = None
    notes: tuple[str, ...] = ()


class Quantity:
    """Something to evaluate, as real `parts`. `assemble` rebuilds a value and its text from theirs."""

    def __init__(
        self,
        label: object,
        parts: Sequence[Scalar],
        assemble: Callable[[Sequence[Formula]], tuple[Value, str]] | None = None,
        provisos: Sequence[Predicate] = (),
    ) -> None:
        self.label = label
        self.parts = parts
        self.provisos = provisos
        self.assemble = assemble or _number

    @property
    def terms(self) -> list[Term]:
        """What the sampled figures must hold."""
        return [part.term for part in self.parts]

    def restated(self, terms: Sequence[Term], label: str, provisos: Sequence[Predicate]) -> Quantity:
        """The same quantity in another construction of the figure, where `terms` stand for its own."""
        return Quantity(label, [Scalar(term) for term in terms], self.assemble, provisos)

    def answers(self, figures: Figures) -> Iterator[Answer]:
        """The most likely first."""
        if not is_numeric(*self.terms) and (cases := guess_numbers(self.parts, figures)):
            yield self._answer([tuple(Formula(value, repr(value)) for value in case) for case in cases])
        yield self._answer(find_formulas(self.parts, figures))

    def _answer(self, cases: Sequence[Sequence[Formula]]) -> Answer:
        values, texts = zip(*map(self.assemble, cases), strict=True)
        misses = [
            [
                Scalar((part == found.value).atoms[0].term)
                for part, found in zip(self.parts, case, strict=True)
            ]
            for case in cases
        ]
        if len(cases) > 1:
            misses = [[as_scalar(prod(map(_zero_when_all_are, misses)))]]
        notes = tuple(dict.fromkeys(note for case in cases for found in case for note in found.notes))
        atoms = [Atom(miss.term, "=") for miss in misses[0]]
        return Answer(values, texts, self._claim(atoms, texts), notes=notes)

    def _claim(self, atoms: Sequence[Atom], texts: Sequence[str], suffix: str = "") -> Predicate:
        words = Phrase("{} = {}{}", self.label, " or ".join(texts), suffix)
        return Predicate("has_value", (), atoms, words, self.provisos)


class AngleQuantity(Quantity):
    """A directed angle modulo 180° or 360°, or an undirected one."""

    def __init__(self, turn: Angle, modulo: int | None, label: object = None) -> None:
        self.turn = turn
        self.modulo = modulo
        if not turn.directed:
            super().__init__(turn, [turn.real], self._from_cosine, turn.conditions)
        elif modulo == 180:
            super().__init__(
                label or turn, [turn.ray.imag / turn.ray.real], self._from_tangent, turn.conditions
            )
        else:
            super().__init__(turn, [turn.real, turn.imag], self._from_both, turn.conditions)

    @property
    def terms(self) -> list[Term]:
        # A tangent is left out, as a right angle has none.
        return [self.turn.ray.real.term, self.turn.ray.imag.term, self.turn.size.term]

    def restated(self, terms: Sequence[Term], label: str, provisos: Sequence[Predicate]) -> Quantity:
        real, imag, size = map(Scalar, terms)
        turn = Angle(Complex(real, imag), size, Phrase("{}", label), self.turn.directed)
        return AngleQuantity(turn, self.modulo)

    def answers(self, figures: Figures) -> Iterator[Answer]:
        turn = self.turn
        ray = turn.ray
        sizes = [] if self.modulo == 180 and turn.directed else guess_degrees(turn, figures, 360)
        opposed = turn.directed and all(size - 180 in sizes or size + 180 in sizes for size in sizes)
        if sizes and not (opposed and self.modulo is None):
            if len(sizes) == 1:
                yield self._sized(sizes, (turn == degrees(sizes[0])).atoms, 360)
            # The cosine of the difference is 1. That needs roots, and no inequality.
            miss = as_scalar(prod(turn.size - (ray * ~degrees(size)).real for size in sizes))
            yield self._sized(sizes, [Atom(miss.term, "=")], 360)
        if turn.directed and self.modulo != 360 and (sizes := guess_degrees(turn, figures, 180)):
            sines = [_sine_beyond(ray, size) for size in sizes]
            yield self._sized(sizes, [Atom(as_scalar(prod(sines)).term, "=")], 180)
        found = self._answer(find_formulas(self.parts, figures))
        yield self._with_modulus(
            found.values, found.texts, found.claim.atoms, self.modulo or 360, found.notes
        )

    def _sized(self, sizes: Sequence[Fraction], atoms: Sequence[Atom], modulo: int) -> Answer:
        return self._with_modulus(
            [degrees(size) for size in sizes], [f"{size}°" for size in sizes], atoms, modulo
        )

    def _with_modulus(
        self,
        values: Sequence[Value],
        texts: Sequence[str],
        atoms: Sequence[Atom],
        modulo: int,
        notes: tuple[str, ...] = (),
    ) -> Answer:
        directed = self.turn.directed
        suffix = f" (directed, modulo {modulo}°)" if directed else " (not directed, from 0° to 180°)"
        claim = self._claim(atoms, texts, suffix)
        return Answer(tuple(values), tuple(texts), claim, modulo if directed else None, notes)

    @staticmethod
    def _from_cosine(case: Sequence[Formula]) -> tuple[Angle, str]:
        cosine = case[0].value
        text = f"arccos({case[0].text})"
        return Angle(Complex(cosine, sqrt(1 - cosine**2)), as_scalar(1), Phrase("{}", text), False), text

    @staticmethod
    def _from_tangent(case: Sequence[Formula]) -> tuple[Angle, str]:
        ray = Complex(1, case[0].value)
        text = f"arctan({case[0].text})"
        return Angle(ray, abs(ray), Phrase("{}", text)), text

    @staticmethod
    def _from_both(case: Sequence[Formula]) -> tuple[Angle, str]:
        text = f"the angle with cosine {case[0].text} and sine {case[1].text}"
        return Angle(Complex(case[0].value, case[1].value), as_scalar(1), Phrase("{}", text)), text


def _sine_beyond(ray: Complex, size: Fraction) -> Scalar:
    """A multiple of the sine of the ray's angle less so many degrees."""
    if not ray.factors:
        sine: Scalar = (ray * ~degrees(size)).imag
        return sine
    first, *others = ray.factors
    return bracket(first * degrees(size), *others)


def _zero_when_all_are(numbers: Sequence[Scalar]) -> Scalar:
    return numbers[0] if len(numbers) == 1 else as_scalar(sum(x * x for x in numbers))


def _number(case: Sequence[Formula]) -> tuple[Value, str]:
    (found,) = case
    if found.value.term.op == Op.NUMBER:
        return Fraction(found.value.term.value), found.text
    return found.value, found.text


def _complex(case: Sequence[Formula]) -> tuple[Value, str]:
    real, imag = case
    return Complex(real.value, imag.value), _combination([(real.text, ""), (imag.text, "i")])


def _combination(parts: Sequence[tuple[str, str]]) -> str:
    """Multiples of named things, added up."""
    return signed_sum(
        multiple(_as_coefficient(size), name, " ") if name else size for size, name in parts if size != "0"
    )


def _as_coefficient(text: str) -> str:
    """In parentheses, unless it is one name or number, perhaps over a number."""
    above, _, below = text.removeprefix("-").partition("/")
    simple = above.isalnum() and (not below or below.isdigit())
    return text if simple else f"({text})"


def _by_coordinates(thing: Point | Vector) -> Quantity:
    dimension = thing.dimension
    axes = [Vector(Term(Op.AXIS, value=k), dimension) for k in range(dimension)]
    offset = thing if isinstance(thing, Vector) else thing - Point(Term(Op.ORIGIN), dimension)

    def located(case: Sequence[Formula]) -> tuple[Value, str]:
        text = f"({', '.join(found.text for found in case)})"
        if isinstance(thing, Point):
            return point_at(*[found.value for found in case]), text
        return _vector_sum(case, axes), text

    return Quantity(thing, [offset | axis for axis in axes], located)


def _vector_sum(case: Sequence[Formula], basis: Sequence[Vector]) -> Vector:
    first, *others = (found.value * vector for found, vector in zip(case, basis, strict=True))
    total: Vector = sum(others, first)
    return total


def _placed(thing: Point | Vector) -> Quantity:
    """A point or vector by its numeric coordinates, or as a combination of the free ones."""
    dimension = thing.dimension
    used = ancestors([thing.term])
    if any(term.op == Op.AXIS for term in used):
        return _by_coordinates(thing)
    free = sorted(
        (term for term in used if term.op in (Op.FREE_POINT, Op.FREE_VECTOR)), key=lambda t: t.value.name
    )
    points = [Point(term, dimension) for term in free if term.op == Op.FREE_POINT]
    basis = [P - points[0] for P in points[1:]] + [
        Vector(t, dimension) for t in free if t.op == Op.FREE_VECTOR
    ]
    basis = basis[:dimension]
    if len(basis) == dimension - 1:
        basis.append(basis[0].perp if dimension == 2 else Vector(Term(Op.CROSS, *[v.term for v in basis]), 3))
    if len(basis) < dimension:
        raise GaveUp("out of scope: there are too few free objects to refer this to")
    offset = thing if isinstance(thing, Vector) else thing - points[0]
    shares = [bracket(*basis[:k], offset, *basis[k + 1 :]) / bracket(*basis) for k in range(dimension)]

    def combined(case: Sequence[Formula]) -> tuple[Value, str]:
        total = _vector_sum(case, basis)
        parts = [(f.text, f"({v})" if v.term.args else repr(v)) for f, v in zip(case, basis, strict=True)]
        if isinstance(thing, Vector):
            return total, _combination(parts)
        return points[0] + total, _combination([("1", repr(points[0])), *parts])

    return Quantity(thing, shares, combined)


def quantity_of(thing: object, modulo: int | None) -> Quantity:
    if modulo is not None and (modulo not in (180, 360) or not (isinstance(thing, Angle) and thing.directed)):
        raise GeometryError("modulo is 180 or 360, and applies only to a directed angle")
    if isinstance(thing, Angle):
        return AngleQuantity(thing, modulo)
    if isinstance(thing, Complex):
        return Quantity(thing, [thing.real, thing.imag], _complex)
    if isinstance(thing, Point | Vector):
        return _placed(thing)
    if scalar_term(thing) is None:
        raise GeometryError(
            f"evaluate needs a number, angle, vector or point of a figure, not {describe(thing)}"
        )
    if isinstance(thing, Named):
        return Quantity(thing.wording.phrase, [thing], provisos=thing.wording.conditions)
    return Quantity(as_scalar(thing), [as_scalar(thing)])
