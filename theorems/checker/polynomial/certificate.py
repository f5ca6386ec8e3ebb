"""The certificate of a proof by Wu's method or by Gröbner bases.

It says: take any real values of the free terms, and any points that meet their relations. If `given` and
`conditions` hold, and so does all that one of the cases assumes, then the goal holds. The certificate holds
none of the hypotheses' or the goal's polynomials: the kernel computes them from the statement's terms.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile

from flint import fmpq_mpoly
from msgspec.structs import replace

from euclid_ring.operators import Op
from euclid_ring.words import formula
from ga.layout import monomial, multiple, signed_sum
from ga.scalars.field import Field
from rewriting import Term
from rewriting.budgets import TooLarge
from theorems.checker.claim import Claim, SavedAtom, SavedStatement
from theorems.checker.evaluator import BUDGET
from theorems.checker.numbers import PolynomialText
from theorems.checker.polynomial.coordinates import Coordinates, PolynomialFact, Slots, fact
from theorems.checker.polynomial.inferences import Inference, Table, is_absurd, replay_steps
from theorems.checker.records import BaseCertificate, Index, Record
from theorems.checker.rejection import at, need
from theorems.checker.wording import Wording

_MOST_VARIABLES = 2000
_ROLES = {Op.ALONG: "the multiple in ", Op.EITHER: "the root in ", Op.TRISECTOR: "the unit number in "}


class PolynomialCase(Record, frozen=True):
    """A part of the figures, such as one component, and the steps that show the goal on it.

    variables   the names to print for x0, x1, ...
    slots       the variables of each point, free term and root
    spare       how many more variables there are, to name inverses
    conditions  what this case assumes beyond the statement
    nonzero     polynomials that it assumes not to be zero
    """

    variables: tuple[str, ...]
    slots: tuple[tuple[Index, Slots], ...]
    spare: int
    conditions: tuple[SavedAtom, ...]
    nonzero: tuple[PolynomialText, ...]
    steps: tuple[Inference, ...]


class PolynomialCertificate(BaseCertificate, frozen=True, tag="polynomial"):
    """The goal holds in each of the `cases`. Nothing is said of a figure that lies in none."""

    statement: SavedStatement
    cases: tuple[PolynomialCase, ...]

    def verify(self) -> None:
        need(self.cases, "the proof has no case")
        for number, case in enumerate(self.cases, 1):
            with at(f"case {number}"):
                opened = OpenCase(self.statement, case)
                not_vacuous(opened.table.facts)
                replay_steps(opened.table, case.steps, f"case {number}, step ")
                need(not any(map(is_absurd, opened.table.facts)), "the assumptions contradict one another")
            with at(f"case {number}, goal"):
                goal_is_shown(opened)

    def lines(self) -> list[str]:
        texts = [OpenCase(self.statement, case).lines() for case in self.cases]
        if len(texts) == 1:
            return texts[0]
        rows = zip(*[text[:-1] for text in texts], strict=False)
        lines = [row[0] for row in takewhile(lambda row: len(set(row)) == 1, rows)]
        shared = len(lines)
        for number, text in enumerate(texts, 1):
            lines.append(f"In case {number} of {len(texts)}:")
            lines += [f"    {line}" for line in text[shared:]]
        return lines


class OpenCase:
    """A case with its claim, its coordinates and the table of its premises."""

    def __init__(self, statement: SavedStatement, case: PolynomialCase) -> None:
        need(not statement.signs, "a proof by polynomials fixes no sign but by a condition")
        self.claim = Claim(replace(statement, conditions=statement.conditions + case.conditions))
        count = len(case.variables)
        need(case.spare >= 0, "there is no such field")
        if count + case.spare > _MOST_VARIABLES:
            raise TooLarge("there are too many variables")
        field = Field(count + case.spare, budget=BUDGET)
        slots = {self.claim.term(index): own for index, own in case.slots}
        self.coordinates = Coordinates(self.claim, field, slots, count)
        self.names = _variable_names(self.claim, case.variables, slots)
        self.table = Table(field, count)
        self.nonzero = [self.table.read_of_figure(text) for text in case.nonzero]
        self.table.facts += self.coordinates.premises()
        self.table.facts += [fact(poly, "!=") for poly in self.nonzero]

    def goal(self) -> list[PolynomialFact]:
        return [part for term in self.claim.goal for part in self.coordinates.compare(term, "=")]

    def lines(self) -> list[str]:
        """The statement of this case. Coordinates are named only if a condition speaks of them."""
        wording = Wording(self.claim, with_formulas=False)
        *lines, conclusion = wording.lines()
        if self.nonzero:
            meanings = [self._meaning(term, wording.names) for term in self.coordinates.slots]
            axes = " on some right-handed unit axes" if self.coordinates.placed else ""
            if any(meanings):
                lines.append(f"With {', '.join(filter(None, meanings))}{axes}")
            lines += [f"Provided {self._show(poly)} ≠ 0" for poly in self.nonzero]
        return [*lines, conclusion]

    def _meaning(self, term: Term, names: Mapping[Term, str]) -> str:
        if term.op == Op.SYMBOL:
            return ""
        values = ["0" if slot is None else self.names[slot] for slot in self.coordinates.slots[term]]
        value = values[0] if len(values) == 1 else f"({', '.join(values)})"
        return f"{_ROLES.get(term.op, '')}{formula(term, names)} = {value}"

    def _show(self, poly: fmpq_mpoly) -> str:
        return signed_sum(
            multiple(number, monomial(self.names, powers, "·"), "·") for powers, number in poly.terms()
        )


def _variable_names(claim: Claim, offered: Sequence[str], slots: Mapping[Term, Slots]) -> list[str]:
    """A number of the statement goes by its own name, and no other variable can pass for anything else."""
    own = {slots[term][0]: claim.names[term] for term in slots if term.op == Op.SYMBOL}
    taken = set(claim.names.values())
    for variable, name in enumerate(offered):
        if variable in own:
            need(name == own[variable], "a number is not called by its name")
        else:
            need(re.fullmatch("[ux][0-9]+", name) and name not in taken, "a variable's name is misleading")
            taken.add(name)
    return list(offered)


def not_vacuous(premises: Sequence[PolynomialFact]) -> None:
    """No premise is false outright, or by one equation alone.

    The truth of the statement does not rest on this test, and it does not show that a real figure exists.
    It guards a reader against a statement that plainly speaks of nothing.
    """
    equations = [poly for poly, relation in premises if relation == "=" and poly]
    for poly, relation in premises:
        if relation == "=":
            need(not poly.is_one(), "a hypothesis never holds")
        elif relation == "!=":
            need(poly, "a condition is identically zero")
            need(all(poly != equation for equation in equations), "a condition denies a hypothesis")
        else:
            need(not (-poly).is_one(), "a sign never holds")


def goal_is_shown(case: OpenCase) -> None:
    """Each numerator of the goal is the zero polynomial, or a fact says that it is zero."""
    for wanted in case.goal():
        need(not wanted.poly or wanted in case.table.facts, "the steps do not end in the goal")
