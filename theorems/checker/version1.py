"""Certificates of format version 1, rewritten as present ones.

Nothing here is trusted: the result is replayed like any other certificate, and its own statement is printed.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

from flint import fmpq, fmpz
from msgspec import convert
from msgspec.structs import replace

from euclid_ring.operators import Op
from ga.layout import monomial, multiple, signed_sum
from theorems.checker import cases
from theorems.checker.certificates import Certificate
from theorems.checker.claim import SavedAtom, SavedStatement
from theorems.checker.elimination import ByRewriting, Factor, LeafPower, Monomial, NormalForm, Part
from theorems.checker.figure import FigureCertificate, FigureDerivation
from theorems.checker.frame import ByFrame
from theorems.checker.numbers import SavedNumber
from theorems.checker.products import ByProducts
from theorems.checker.projective import ProjectiveCertificate
from theorems.checker.records import Index, Rational, Record
from theorems.checker.rejection import Invalid, need
from theorems.checker.roots import divisors_of

_Fields: TypeAlias = dict[str, object]
_Whole: TypeAlias = int | str  # text where a double would lose digits
_Polynomial: TypeAlias = list[list[_Whole]]  # each term is [numerator, denominator, exponents...]
_Invariants: TypeAlias = list[tuple[_Whole, _Whole, list[tuple[str, list[Index], int]]]]


class _Number(Record, frozen=True):
    parts: list[tuple[int, _Polynomial]]
    over: _Polynomial


class _Step(Record, frozen=True):
    term: Index
    parts: list[tuple[tuple[Index, ...], _Invariants]]
    over: _Invariants


class _Rewriting(Record, frozen=True):
    vectors: tuple[Index, ...]
    seconds: tuple[tuple[Index, Index], ...]
    steps: list[_Step]


class _Figure(Record, frozen=True):
    kind: Literal["figure"]
    method: Literal["frame", "rewriting", "products"]
    statement: _Fields
    cases: list[_Fields]
    derivation: _Fields | None


def migrate(saved: _Fields) -> Certificate:
    if saved.get("kind") == "figure":
        return _figure(convert(saved, _Figure))
    if saved.get("kind") == "projective":
        return _projective(saved)
    raise Invalid(f"unknown kind of proof {saved.get('kind')!r}")


def _rational(above: _Whole, below: _Whole = 1) -> Rational:
    return str(fmpq(fmpz(above), fmpz(below)))


def _figure(saved: _Figure) -> FigureCertificate:
    rows = convert(saved.statement.get("terms"), list[list[object]])
    statement = convert(saved.statement | {"terms": [_term(*row) for row in rows]}, SavedStatement)
    found = tuple(map(_case, saved.cases))
    # Version 1 divided by a root without saying that it is not zero.
    hints = [hint for case in found for _, hint in case.leaves if isinstance(hint, cases.Positive)]
    divisors = [SavedAtom(index, "!=") for hint in hints for index in divisors_of(hint)]
    statement = replace(statement, conditions=(*statement.conditions, *divisors))
    return FigureCertificate(statement, found, _derivation(saved))


def _term(op: object, args: object, *value: object) -> list[object]:
    if value:
        return [op, args, _rational(*convert(value, list[int]))]
    return [Op.RADIAL if op == "spoke" else op, args]


def _case(saved: _Fields) -> cases.Case:
    leaves = convert(saved.get("leaves"), list[tuple[Index, _Fields]])
    points = convert(saved.get("points"), list[tuple[Index, object]])
    case = convert(saved | {"leaves": [], "points": [], "sample": None}, cases.Case)
    return replace(
        case,
        leaves=tuple((index, _hint(hint)) for index, hint in leaves),
        points=tuple((index, _numbers(value)) for index, value in points),
        sample=_numbers(saved["sample"]) if "sample" in saved else None,
    )


def _hint(saved: _Fields) -> cases.Hint:
    if saved.get("how") == "known":
        return cases.Known(convert(saved.get("old"), Index))
    numbers: _Fields = {key: _number(saved[key]) for key in ("value", "becomes") if key in saved}
    if "adjoin" in saved:
        numbers["adjoin"] = _numbers(saved["adjoin"])
    hint: cases.Hint = convert(saved | numbers, cases.Hint)
    return hint


def _numbers(saved: object) -> tuple[SavedNumber, ...]:
    return tuple(map(_number, convert(saved, list[object])))


def _number(saved: object) -> SavedNumber:
    number = convert(saved, _Number)
    return SavedNumber(tuple((mask, _text(part)) for mask, part in number.parts), _text(number.over))


def _text(polynomial: _Polynomial) -> str:
    terms = []
    for above, below, *exponents in polynomial:
        names = [f"x{k}" for k in range(len(exponents))]
        product = monomial(names, map(int, exponents), "*", "^")
        terms.append(multiple(_rational(above, below), product, "*"))
    return signed_sum(terms)


def _derivation(saved: _Figure) -> FigureDerivation:
    if saved.method == "frame":
        need(saved.derivation is None, "a proof by the frame has no derivation")
        return ByFrame()
    if saved.derivation is None:
        raise Invalid("the proof has no derivation")
    if saved.method == "rewriting":
        return _rewriting(saved.derivation)
    steps = convert(saved.derivation.get("steps"), list[_Fields])
    return convert(saved.derivation | {"steps": list(map(_product_step, steps))}, ByProducts)


def _product_step(saved: _Fields) -> _Fields:
    if "lemma" not in saved:
        return saved | {"by": "hypothesis"}
    return saved | {"by": "lemma", "ratio": _rational(*convert(saved.get("ratio"), tuple[int, int]))}


def _rewriting(saved: _Fields) -> ByRewriting:
    derivation = convert(saved, _Rewriting)
    steps = []
    for step in derivation.steps:
        parts = tuple(Part(vectors, _monomials(polynomial)) for vectors, polynomial in step.parts)
        steps.append(NormalForm(step.term, parts, _monomials(step.over)))
    return ByRewriting(derivation.vectors, derivation.seconds, tuple(steps))


def _monomials(saved: _Invariants) -> tuple[Monomial, ...]:
    return tuple(
        Monomial(_rational(above, below), tuple(_factor(*factor) for factor in factors))
        for above, below, factors in saved
    )


def _factor(op: str, indices: list[Index], power: int) -> Factor:
    if op == "scalar":
        return LeafPower(indices[0], power)
    factor: Factor = convert([op, indices, power], Factor)
    return factor


def _projective(saved: _Fields) -> ProjectiveCertificate:
    need("version" in saved, "the certificate has no version")
    content = {key: value for key, value in saved.items() if key != "version"}
    content["nodes"] = [_node(*row) for row in convert(saved.get("nodes"), list[list[object]])]
    steps = convert(saved.get("steps"), list[_Fields])
    content["steps"] = [step | {"by": "product" if "powers" in step else "identity"} for step in steps]
    return convert(content, ProjectiveCertificate)


def _node(op: object, *args: object) -> list[object]:
    return [op, *args] if op in ("point", "number") else ["apply", op, args]
