"""A claim as a script for Singular, an SMT solver or SymPy. Users' names appear only in comments."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace

from euclid_ring.operators import Op
from euclid_ring.predicate import as_list
from rewriting.budgets import GaveUp, time_limit
from theorems.core.figures.survey import survey
from theorems.core.statement import Statement
from theorems.core.task import Task
from theorems.errors import InputError
from theorems.methods.polynomial.arithmetic import Poly, main_variable, show
from theorems.methods.polynomial.branches import Sampled
from theorems.methods.polynomial.certifying import BITS
from theorems.methods.polynomial.claims import CoordinateClaim
from theorems.methods.polynomial.implicit import proper
from theorems.methods.polynomial.layout import arrange, on_axes
from theorems.methods.polynomial.system import Fact, System
from theorems.methods.polynomial.translation import translate
from theorems.methods.polynomial.witness import Witness
from theorems.proving.claims import Claim
from theorems.proving.premises import with_premises
from theorems.proving.prover import claim_of

SECONDS = 30.0
_PLAIN = str.maketrans(
    {
        "≠": "!=",
        "∥": "||",
        "⊥": "_|_",
        "·": "*",
        "²": "^2",
        "∠": "angle ",
        "∡": "angle ",
        "°": " deg",
        "√": "sqrt",
        "≥": ">=",
        "≤": "<=",
        "±": "+-",
    }
)


def plain(text: str) -> str:
    """One line that is harmless in a comment or a string of any of the three languages."""
    letters = unicodedata.normalize("NFC", text).translate(_PLAIN)
    escaped = re.sub(r"[^A-Za-z0-9 _.,:'()\[\]<>=!|*/+^&~-]", lambda odd: f"<U+{ord(odd[0]):04X}>", letters)
    return escaped[:300]


def export(goal: object, given: Iterable[object] = (), *, to: str, name: str = "") -> str:
    """Return a script that decides the claim in another system: `to` is "singular", "smt2" or "sympy".

    The goal and `given` are as for `prove`, and the script prints `name` with its answer. A claim that has
    no polynomials, or an inequality for a target other than "smt2", raises `InputError`.
    """
    hypotheses = as_list(given)
    return document([section(claim_of(goal, hypotheses, name, sys._getframe(1)), to, name)], to)


def section(claim: Claim, to: str, name: str) -> tuple[str, list[str]]:
    """The name and the lines for the claim behind one call of `prove`."""
    if to not in _WRITERS:
        raise InputError(f"cannot export to {to!r}: choose one of {', '.join(_WRITERS)}")
    name = name or claim.name
    statement = claim.statement
    remarks: Sequence[str] = ()
    if isinstance(statement, Statement) and to == "smt2":
        statement, remarks = with_premises(statement)
    elif isinstance(statement, Statement):
        remarks = _signs_left_out(statement)
    try:
        with time_limit(SECONDS):
            if isinstance(statement, Statement):
                system = _of_statement(statement, to == "smt2")
            else:
                system = _of_hypotheses(CoordinateClaim.of(statement), to == "smt2")
        if to != "smt2" and not system.is_equation:
            raise GaveUp("the goal is not an equation, which only smt2 takes")
    except GaveUp as failure:
        raise InputError(f"cannot export {name or 'the claim'}: {failure}") from None
    name = plain(name or "theorem")
    mark = _MARKS[to]
    heading = [f"Problem {name}", f"Claim {claim.undecided().claim}", *remarks]
    comments = [f"{mark} {plain(line)}" for line in (*heading, *system.legend(system.symbols))]
    return name, comments + _WRITERS[to](system, name)


def _signs_left_out(statement: Statement) -> list[str]:
    """Over the complex numbers an inequality means nothing, so it can only be told in a comment."""
    limits = [limit for of_point in statement.limits.values() for limit in of_point]
    remarks = [
        f"Left out, as it is a sign: {statement.say(condition)}"
        for condition in (*statement.given, *limits)
        if any(atom.relation in (">", ">=") for atom in condition.atoms)
    ]
    if statement.pinned and any(term.op == Op.EITHER for term in statement.terms):
        remarks.append("Left out, as it is a sign: which of two common points is drawn")
    return remarks


def document(sections: Sequence[tuple[str, list[str]]], to: str) -> str:
    """One script for all the sections."""
    lines = [_HEADS[to]]
    for name, body in sections:
        if to == "smt2" and len(sections) > 1:
            lines += ["", f'(echo "{name}")', *body, "(reset)"]
        else:
            lines += ["", *body]
    if to == "singular":
        lines.append("quit;")
    return "\n".join(lines) + "\n"


def _of_statement(statement: Statement, real: bool) -> System:
    if statement.goal is None:
        raise GaveUp("it has no goal")
    figures = survey(statement, 0).figures
    if not len(figures):
        return _of_hypotheses(CoordinateClaim.of(statement), real)
    if real:
        system = translate(statement, faithful=True, inequalities=True)
        return on_axes(system, system.points)
    sampled = Sampled(Task(statement, figures))
    system = arrange(sampled.system, *next(iter(sampled)))
    needed = sampled.second_points()
    return replace(
        system, nonzero=tuple(fact for fact in system.nonzero if fact.words in needed), provisos=()
    )


def _of_hypotheses(claim: CoordinateClaim, real: bool) -> System:
    """A real figure tells which variables are free, and which points are meant to differ."""
    system = claim.system()
    figures = []
    if system.hypotheses:
        sample = claim.sample(system, 0)
        figures = sample.good + sample.bad
    if not figures:
        return on_axes(system, system.points)
    figure = figures[0]
    system = figure.system if figure.system.arranged else arrange(figure.system, figure.places, BITS)
    apart = proper(system, Witness.at(system, figure.places, BITS)) if real else []
    return replace(system, nonzero=(*system.nonzero, *apart))


class _Infix:
    """A system in the notation of Singular or Python. `unknowns` start with one to invert each polynomial."""

    def __init__(self, system: System, raised: str, mark: str) -> None:
        self.symbols, self.raised, self.mark = system.symbols, raised, mark
        self.conditions = [
            fact
            for fact in (*system.nonzero, *system.provisos)
            if not fact.poly or main_variable(fact.poly) >= system.parameters
        ]
        inverses = [f"y{k}" for k in range(len(self.conditions) + 1)]
        self.parameters = system.symbols[: system.parameters]
        self.unknowns = inverses + system.symbols[system.parameters :][::-1]

    def listed(self, facts: Sequence[Fact]) -> list[str]:
        return [
            f"    {show(fact.poly, self.symbols, '*', self.raised)},  {self.mark} {plain(fact.words)}"
            for fact in facts
        ]


def _singular(system: System, name: str) -> list[str]:
    infix = _Infix(system, "^", "//")
    parameters, unknowns = infix.parameters, infix.unknowns
    return [
        f"ring r = ({', '.join(['0', *parameters])}), ({', '.join(unknowns)}), dp;",
        *("ideal hypotheses =", *infix.listed(system.hypotheses), "    0;"),
        *("ideal conditions =", *infix.listed(infix.conditions), "    1;"),
        *("ideal goals =", *infix.listed(system.conclusions), "    0;"),
        "for (k = 1; k < ncols(conditions); k++) {",
        "    hypotheses = hypotheses, 1 - var(k + 1) * conditions[k];",
        "}",
        'verdict = "true";',
        "for (k = 1; k < ncols(goals); k++) {",
        '    if (reduce(1, slimgb(hypotheses + (1 - y0 * goals[k]))) != 0) { verdict = "not true"; }',
        "}",
        'if (verdict == "true") { if (reduce(1, slimgb(hypotheses)) == 0) { verdict = "inconsistent"; } }',
        f'print("{name}: " + verdict);',
        "kill r;",
    ]


def _sympy(system: System, name: str) -> list[str]:
    infix = _Infix(system, "**", "#")
    parameters, unknowns = infix.parameters, infix.unknowns
    return [
        f"parameters = [{', '.join(parameters)}] = symbols({parameters!r})",
        f"unknowns = [{', '.join(unknowns)}] = symbols({unknowns!r})",
        *("hypotheses = [", *infix.listed(system.hypotheses), "]"),
        *("conditions = [", *infix.listed(infix.conditions), "]"),
        *("goals = [", *infix.listed(system.conclusions), "]"),
        f'print("{name}:", decide(parameters, unknowns, hypotheses, conditions, goals))',
    ]


def _applied(operator: str, parts: Sequence[str], empty: str) -> str:
    if not parts:
        return empty
    return parts[0] if len(parts) == 1 else f"({operator} {' '.join(parts)})"


def _prefix(poly: Poly, symbols: Sequence[str]) -> str:
    """The polynomial in the notation of SMT-LIB, which has neither powers nor negative numerals."""
    terms = []
    for powers, number in poly.terms():
        factors = [symbol for symbol, power in zip(symbols, powers, strict=False) for _ in range(power)]
        if number != 1:
            factors.insert(0, f"{number}.0" if number > 0 else f"(- {-number}.0)")
        terms.append(_applied("*", factors, "1.0"))
    return _applied("+", terms, "0.0")


def _smt2(system: System, name: str) -> list[str]:
    def compared(sign: str, fact: Fact) -> str:
        return f"({sign} {_prefix(fact.poly, system.symbols)} 0.0)"

    assumed = {
        "=": system.hypotheses,
        "distinct": system.nonzero + system.provisos,
        ">": system.positive,
        ">=": system.nonnegative,
    }
    lines = ["(set-logic QF_NRA)", *(f"(declare-const {symbol} Real)" for symbol in system.symbols)]
    lines += dict.fromkeys(
        f"(assert {compared(sign, fact)})  ; {plain(fact.words)}"
        for sign, facts in assumed.items()
        for fact in facts
    )
    goals = [
        compared("distinct" if fact.relation == "!=" else fact.relation, fact) for fact in system.conclusions
    ]
    return [*lines, f"(assert (not (and true {' '.join(goals)})))  ; the claim fails", "(check-sat)"]


_WRITERS = {"singular": _singular, "smt2": _smt2, "sympy": _sympy}
_MARKS = {"singular": "//", "smt2": ";", "sympy": "#"}
_GENERIC = """{0} Written by gaprove. Prints "true" if the goals follow over the complex numbers for
{0} general u1, u2, ..., "inconsistent" if the hypotheses have no solution, and otherwise "not true".
{0} A claim that holds on only some components, or only for real points, is "not true" here."""
_HEADS = {
    "singular": _GENERIC.format("//") + "\nint k; string verdict;",
    "smt2": """; Written by gaprove. It asks for a real figure that meets the hypotheses and breaks the claim.
; unsat: there is none, so the claim holds. sat: there is one, which may be degenerate.""",
    "sympy": _GENERIC.format("#")
    + '''
from sympy import QQ, groebner, symbols, sympify


def decide(parameters, unknowns, hypotheses, conditions, goals):
    """The first unknowns invert a goal and each condition."""
    options = {"order": "lex", "domain": QQ.frac_field(*parameters) if parameters else QQ}
    inverted = [1 - y * condition for y, condition in zip(unknowns[1:], conditions)]
    basis = groebner([0, *hypotheses, *inverted], *unknowns, **options)
    if basis.exprs == [1]:
        return "inconsistent"
    for goal in goals:
        rest = basis.reduce(sympify(goal))[1] if basis.exprs else goal
        if rest != 0 and groebner([*basis.exprs, 1 - unknowns[0] * rest], *unknowns, **options).exprs != [1]:
            return "not true"
    return "true"
''',
}
