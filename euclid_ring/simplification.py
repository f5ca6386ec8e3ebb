"""`ga.simplify`, `expand`, `explain` and `is_zero` for the values of the Euclid ring.

A value is taken apart into terms, which are eliminated to the normal form of `ga.symbolic`. The forms are
read back as a value of the same kind, which prints in the figure's names. Cancelling proves nothing about
an expression that has no value, so one random figure must first show that it has.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import islice

from euclid_ring.angles import Angle
from euclid_ring.calculation import Calculation, Explanation
from euclid_ring.element import Element, element
from euclid_ring.errors import GeometryError
from euclid_ring.figure import Figure
from euclid_ring.operators import ONE, ZERO, is_point
from euclid_ring.point import Point
from euclid_ring.scalar import Scalar
from euclid_ring.vector import Complex, Vector
from euclid_ring.witnesses import FigureCounterexample, Witness, witnesses
from euclid_ring.words import Names, Phrase, say
from ga import Algebra, LimitError, NotInvertibleError, UndecidedError, layout
from ga.symbolic.decide import Decision
from ga.symbolic.derivations import Derivation, Line
from ga.symbolic.forms import Form
from ga.symbolic.invariants import BRACKET, DOT
from rewriting import Term
from rewriting.budgets import GaveUp, OutOfTime, TooLarge

FIGURES = 24  # that are tried for a counterexample
LARGEST_RESOLVED = 40  # terms in a vector that is worth resolving along each free vector
_NO_FIGURE = "no figure was found in which every construction, quotient and root has a value"
_REAL, _ALONG_FIRST, _ALONG_SECOND, _IMAGINARY = (0,), (1,), (2,), (3,)  # the words with no point in them
Value = Scalar | Vector | Point | Complex | Element


class _Written:
    """A result that prints as it was worked out. What is computed from it prints in the usual way."""

    text: str

    def __repr__(self) -> str:
        return self.text


class _WrittenScalar(_Written, Scalar):
    pass


class _WrittenVector(_Written, Vector):
    pass


class _WrittenPoint(_Written, Point):
    pass


class _WrittenComplex(_Written, Complex):
    pass


class FigureDerivation(Derivation):
    """A derivation whose steps may each rest on several laws."""

    def __init__(self, dimension: int, result: Value, steps: Sequence[Line], rules: Sequence[str]) -> None:
        super().__init__(Algebra(dimension), result, steps)
        self.rules = tuple(rules)


class Expression:
    """A value of the ring as a guest of `ga`. `offered` has names for points that have none."""

    def __init__(self, value: Value, offered: Names) -> None:
        self.value = value
        self.figure = Figure(_terms(value), offered, getattr(value, "dimension", None))

    @cached_property
    def _witnesses(self) -> list[Witness]:
        figure = self.figure
        return list(islice(witnesses(figure.roots, figure.dimension, figure.conditions), FIGURES))

    def _counterexample(self, root: Term) -> Witness | None:
        return next((each for each in self._witnesses if each.certain and each.is_nonzero(root)), None)

    def _is_zero(self, calculation: Calculation, root: Term) -> bool:
        return self._counterexample(root) is None and calculation.vanishes(calculation.form(root))

    def decision(self) -> Decision:
        figure = self.figure
        if isinstance(self.value, Point):
            raise GeometryError("a point is never zero: ask about its difference from another point")
        for root in figure.roots:
            if witness := self._counterexample(root):
                whole = isinstance(self.value, Scalar | Vector)
                found = FigureCounterexample(witness, root, figure.names, whole)
                return Decision("nonzero", "counterexample", counterexample=found)
        if not self._witnesses:
            return Decision("undecided", reason=_NO_FIGURE)
        try:
            calculation = Calculation(figure)
            if not all(self._is_zero(calculation, root) for root in figure.roots):
                raise GaveUp("the rules do not reduce it to 0, as they know a root only by its square")
            explanation = Explanation(calculation)
            steps = explanation.lines(self._said(explanation), "0", [])
        except OutOfTime:
            raise
        except (GaveUp, NotInvertibleError) as obstacle:
            return Decision("undecided", reason=f"{obstacle}; no counterexample was found")
        conditions = dict.fromkeys(say(condition, figure.names) for condition in figure.conditions)
        return Decision("zero", "rewriting", steps, conditions=list(conditions))

    def simplified(self) -> Derivation:
        return self._derivation(multiply_out=False)

    def expanded(self) -> Derivation:
        return self._derivation(multiply_out=True)

    def _derivation(self, multiply_out: bool) -> Derivation:
        try:
            calculation = Calculation(self.figure)
            if not self._witnesses:
                raise UndecidedError(_NO_FIGURE)
            zeros = {root for root in self.figure.roots if not is_point(root)}
            zeros = {root for root in zeros if self._is_zero(calculation, root)}
            writer = _Writer(calculation, zeros, multiply_out)
            result = writer.written(self.value)
            explanation = writer.explanation
            steps = explanation.lines(self._said(explanation), repr(result), writer.forms)
        except OutOfTime:
            raise
        except TooLarge as cause:
            raise LimitError(f"out of size: {cause}") from None
        except GaveUp as cause:
            raise GeometryError(str(cause)) from None
        if result is self.value:
            return FigureDerivation(self.figure.dimension, result, [], [])
        return FigureDerivation(self.figure.dimension, result, steps, list(explanation.rules))

    def _said(self, explanation: Explanation) -> str:
        if isinstance(self.value, Complex | Element):
            return say(self.value, explanation.names)
        return explanation.say(self.value.term)


def _terms(value: Value) -> list[Term]:
    if isinstance(value, Element):
        return [part.term for part in value.parts.values()]
    if isinstance(value, Complex):
        return [value.real.term, value.imag.term]
    return [value.term]


class _Writer:
    """Makes the result of a calculation. `zeros` are the roots that vanish; `forms` are those written."""

    def __init__(self, calculation: Calculation, zeros: set[Term], multiply_out: bool) -> None:
        self.calculation = calculation
        self.ring = calculation.ring
        self.readback = calculation.readback
        self.zeros = zeros
        self.multiply_out = multiply_out
        self.explanation = Explanation(calculation)
        self.forms: list[Form] = []

    def written(self, value: Value) -> Value:
        if isinstance(value, Element):
            return self._element(value)
        if isinstance(value, Complex):
            return self._complex(value)
        form = self._finished(self._form(value.term))
        result: _WrittenScalar | _WrittenVector | _WrittenPoint
        if isinstance(value, Scalar):
            result = _WrittenScalar(self.readback.scalar(form).term)
        elif isinstance(value, Vector):
            result = _WrittenVector(self.readback.vector(form).term, value.dimension)
        else:
            result = _WrittenPoint(self.readback.point(form).term, value.dimension)
        result.text = self._text(form, point=isinstance(value, Point))
        return result

    def _form(self, term: Term) -> Form:
        return self.ring.number(0) if term in self.zeros else self.calculation.form(term)

    def _finished(self, form: Form) -> Form:
        calculation = self.calculation
        if self.multiply_out:
            return calculation.normalizer.substitute(form, used=calculation.used)
        form = calculation.shortest(form)
        return form if form.is_scalar else self._along_one_vector(form)

    def _along_one_vector(self, form: Form) -> Form:
        """A vector as a multiple of one free vector, and of its quarter turn, if that is shorter."""
        ring, normalizer = self.ring, self.calculation.normalizer
        complete = len(ring.vectors) <= self.calculation.limits.completed
        if len(form.coefficients) < 2 or form.size > LARGEST_RESOLVED or not complete:
            return form
        for k in range(len(ring.vectors)):
            vector = ring.vector(k)
            units = [vector, ring.turn(vector)] if ring.dimension == 2 else [vector]
            total = ring.add(*(ring.multiple(ring.inner(form, unit), unit) for unit in units))
            over = ring.reciprocal(ring.inner(vector, vector))
            option = normalizer.shortest(ring.multiple(over, normalizer.normal(total)))
            no_new_divisor = not form.denominator % option.denominator
            if option.size < form.size and no_new_divisor and self.calculation.equal(option, form):
                return option
        return form

    def _text(self, form: Form, point: bool = False) -> str:
        self.forms.append(form)
        notation = self.explanation.notation
        if self.multiply_out:
            return self.explanation.with_last_axis(notation.multiplied_out(form, point))
        return self.explanation.show(form, point)

    def _sum_text(self, real: Form, vector: Form, imaginary: Form) -> str:
        summands = [self._text(form) for form in (real, vector) if form]
        if imaginary:
            text = self._text(imaginary)
            if " + " in text or " - " in text or "/" in text or "·" in text:
                text = f"({text})"
            summands.append(layout.multiple(text, "i", " "))
        return layout.signed_sum(summands)

    def _complex(self, value: Complex) -> Complex:
        real, imaginary = (self._finished(self._form(part.term)) for part in (value.real, value.imag))
        result = _WrittenComplex(self.readback.scalar(real), self.readback.scalar(imaginary))
        result.text = self._sum_text(real, self.ring.number(0), imaginary)
        if isinstance(value, Angle):
            return Angle(result, Scalar(ONE), Phrase("{}", result.text), value.directed)
        return result

    def _element(self, value: Element) -> Element:
        """A general element, if it is the sum of a number, a vector and a multiple of i."""
        calculation = self.calculation
        parts = {word: part.term for word, part in value.parts.items() if part.term not in self.zeros}
        if any(len(word) > 1 for word in parts):
            if self.multiply_out:
                raise GeometryError("out of scope: points are left in this element, and it has no short form")
            return value

        def part(word: tuple[int]) -> Form:
            # The parts are computed along the axes, which only the normal form is sure to be free of.
            return calculation.normalizer.normal(calculation.form(parts.get(word, ZERO)), calculation.used)

        vector = self._without_axes(part(_ALONG_FIRST), part(_ALONG_SECOND))
        real, vector, imaginary = map(self._finished, (part(_REAL), vector, part(_IMAGINARY)))
        total = element(Complex(self.readback.scalar(real), self.readback.scalar(imaginary)))
        result = copy(total + self.readback.vector(vector) if vector else total)
        result.words = Phrase("{}", self._sum_text(real, vector, imaginary))
        return result

    def _without_axes(self, x: Form, y: Form) -> Form:
        """The vector with these components. If x is a·e1 + [b, e1], it is a + b⊥."""
        if not x and not y:
            return x
        ring = self.ring
        last = len(ring.vectors) - 1
        axis = ring.vector(last)
        along_axes = ring.add(ring.multiple(x, axis), ring.multiple(y, ring.turn(axis)))
        numerator = x.plain.get(0, ring.invariants.zero)
        plain, turned = (
            {1 << k: numerator.derivative(ring.invariants.index[kind, (k, last)]) for k in range(last)}
            for kind in (DOT, BRACKET)
        )
        vector = ring.quotient(plain, turned, x.below)
        return vector if self.calculation.equal(vector, along_axes) else along_axes
