"""Numbers that print by their names, such as R or cos ∠ABC, with the conditions under which they exist."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from euclid_ring.operators import Op
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import DENIED, Number, Scalar, scalar_term, sqrt
from euclid_ring.words import Phrase
from ga.layout import power, signed_sum

SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly a wording binds
LONGEST_WRITTEN = 100  # operands


class Wording(NamedTuple):
    """How a number is written. `brief` serves within one triangle, and `full` names the triangles."""

    brief: Phrase
    full: Phrase
    level: int = ATOM
    triangles: tuple[Phrase, ...] = ()
    conditions: tuple[Predicate, ...] = ()
    operands: int = 1

    @classmethod
    def plain(cls, words: Phrase, level: int = ATOM, conditions: Sequence[Predicate] = ()) -> Wording:
        return cls(words, words, level, (), tuple(conditions))

    def at(self, level: int) -> Wording:
        """The wording, in parentheses if it binds less tightly than the level."""
        return self if self.level >= level else joined("({})", ATOM, self)

    @property
    def phrase(self) -> Phrase:
        return self.full if len(self.triangles) > 1 else self.brief

    @property
    def sentence(self) -> Phrase:
        """The words of a whole claim, which must say which triangle is meant."""
        if len(self.triangles) == 1:
            return Phrase("{} in triangle {}", self.brief, self.triangles[0])
        return self.full


def joined(template: str, level: int, *parts: Wording) -> Wording:
    """The template filled with the parts, under all their conditions."""
    triangles = {name.key(): name for part in parts for name in part.triangles}
    conditions = {need.atoms: need for part in parts for need in part.conditions}
    operands = sum(part.operands for part in parts)
    brief = Phrase(template, *[part.brief for part in parts])
    full = Phrase(template, *[part.full for part in parts])
    if operands > LONGEST_WRITTEN:
        brief = full = Phrase("(a long formula)")
    return Wording(brief, full, level, tuple(triangles.values()), tuple(conditions.values()), operands)


def wording_of(number: Scalar) -> Wording:
    if isinstance(number, Named):
        return number.wording
    term = number.term
    level = ATOM
    if term.op in (Op.ADD, Op.SUB) or _is_negated(number):
        level = SUM
    elif term.op in (Op.MUL, Op.DIV, Op.DOT) or (term.op == Op.NUMBER and term.value.denominator > 1):
        level = PRODUCT
    return Wording.plain(Phrase("{}", term), level)


def _is_negated(number: Scalar) -> bool:
    lead = number.term.args[0] if number.term.op == Op.MUL else number.term
    return bool(lead.op == Op.NUMBER and lead.value < 0)


def _sum(left: Scalar, right: Scalar) -> Wording:
    if left.term.op == Op.NUMBER and left.term.value == 0:  # as Python's `sum` begins
        return wording_of(right)
    return joined(signed_sum(["{}", "{}"]), SUM, wording_of(left), wording_of(right).at(PRODUCT))


def _difference(left: Scalar, right: Scalar) -> Wording:
    return joined(signed_sum(["{}", "-{}"]), SUM, wording_of(left), wording_of(right).at(PRODUCT))


def _product(left: Scalar, right: Scalar) -> Wording:
    if right.term.op == Op.NUMBER:
        left, right = right, left
    factors = [wording_of(side).at(ATOM if _is_quotient(side) else PRODUCT) for side in (left, right)]
    return joined("{}·{}" if _has_coefficient(right) else "{} {}", PRODUCT, *factors)


def _is_quotient(number: Scalar) -> bool:
    term = number.term
    return bool(term.op == Op.DIV or (term.op == Op.NUMBER and term.value.denominator > 1))


def _has_coefficient(number: Scalar) -> bool:
    term = number.term
    while term.op == Op.MUL:
        if term.args[1].op == Op.NUMBER:
            return True
        term = term.args[0]
    return term.op == Op.NUMBER


def _quotient(left: Scalar, right: Scalar) -> Wording:
    return joined("{}/{}", PRODUCT, wording_of(left).at(PRODUCT), wording_of(right).at(POWER))


def _operator(
    compute: Callable[[Scalar, Scalar], Scalar],
    write: Callable[[Scalar, Scalar], Wording],
    reflected: bool = False,
) -> Callable[[Scalar, Number], Scalar]:
    def method(self: Scalar, other: Number) -> Scalar:
        term = scalar_term(other)
        if term is None:
            refused: Scalar = NotImplemented
            return refused
        that = other if isinstance(other, Scalar) else Scalar(term)
        left, right = (that, self) if reflected else (self, that)
        return Named(compute(left, right), write(left, right))

    return method


class Named(Scalar):
    """A scalar that prints as it was written. A claim about it has its conditions as provisos."""

    __slots__ = ("wording",)

    def __init__(self, value: Scalar, wording: Wording) -> None:
        super().__init__(value.term)
        self.wording = wording

    __add__ = _operator(Scalar.__add__, _sum)
    __radd__ = _operator(Scalar.__add__, _sum, reflected=True)
    __sub__ = _operator(Scalar.__sub__, _difference)
    __rsub__ = _operator(Scalar.__sub__, _difference, reflected=True)
    __mul__ = _operator(Scalar.__mul__, _product)
    __rmul__ = _operator(Scalar.__mul__, _product, reflected=True)
    __truediv__ = _operator(Scalar.__truediv__, _quotient)
    __rtruediv__ = _operator(Scalar.__truediv__, _quotient, reflected=True)

    def __neg__(self) -> Scalar:
        return Named(-Scalar(self.term), joined("-{}", SUM, self.wording.at(PRODUCT)))

    def __abs__(self) -> Scalar:
        return Named(abs(Scalar(self.term)), joined("|{}|", ATOM, self.wording))

    def __pow__(self, exponent: int) -> Scalar:
        value = Scalar(self.term) ** exponent
        if exponent < 1:
            return Named(value, joined(f"{{}}^({exponent})", POWER, self.wording.at(ATOM)))
        return Named(value, joined(power("{}", exponent), POWER, self.wording.at(ATOM)))

    def _root(self) -> Scalar:
        return Named(sqrt(Scalar(self.term)), joined("√{}", POWER, self.wording.at(ATOM)))

    def _compared(self, sign: str, other: object) -> Predicate:
        claim = super()._compared(sign, other)
        term = scalar_term(other)
        if term is None:
            return claim
        that = other if isinstance(other, Scalar) else Scalar(term)
        said, denied = (
            joined(f"{{}} {each} {{}}", SUM, self.wording, wording_of(that)) for each in (sign, DENIED[sign])
        )
        return Predicate(
            claim.kind,
            claim.args,
            claim.atoms,
            said.sentence,
            said.conditions,
            denial=denied.sentence,
            truth=claim.truth,
        )

    def __repr__(self) -> str:
        return self.wording.phrase.say({})
