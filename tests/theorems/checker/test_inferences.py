"""Certificates of false statements that misuse one inference each, beside honest uses of the same."""

import pytest
from msgspec.structs import replace

from euclid_ring import distance, equal_lengths, points, reflect
from rewriting.budgets import GaveUp, OutOfTime, TooLarge, time_limit
from tests.theorems.methods.frame.cases import euler_line
from theorems import prove
from theorems.checker import Rejected, replay
from theorems.checker.cases import Adjoined, Case, Certain, Constant, Fixed, Free, Known, Positive
from theorems.checker.claim import Claim, SavedAtom, SavedStatement, SavedTerm
from theorems.checker.figure import FigureCertificate
from theorems.checker.frame import ByFrame
from theorems.checker.numbers import SavedNumber
from theorems.checker.products import replay_products
from theorems.checker.records import verify
from theorems.checker.rejection import TooLargeToCheck

I, FIRST = 1, 2  # the bit masks of i and of the first root adjoined in the plane


def number(text, mask=0):
    return SavedNumber(((mask, text),) if text != "0" else ())


class Draft:
    """A plane proof by the frame, with one case, written term by term."""

    def __init__(self):
        self.rows, self.names, self.leaves = [], {}, []

    def __call__(self, op, *args, value=None, hint=None):
        self.rows.append(SavedTerm(op, args, value))
        if hint is not None:
            self.leaves.append((len(self.rows) - 1, hint))
        return len(self.rows) - 1

    def free(self, op, name):
        self.names[name] = self(op, hint=Free())
        return self.names[name]

    def square(self, start, end):
        vector = self("minus", end, start)
        return self("dot", vector, vector)

    def proof(self, goal, conditions=(), signs=(), anchors=(), unit=False):
        atoms = tuple(SavedAtom(*condition) for condition in conditions)
        statement = SavedStatement(
            2, tuple(self.rows), self.names, (), (), atoms, signs, (SavedAtom(goal, "="),)
        )
        case = Case("line", anchors, unit, variables=4, order=1, leaves=tuple(self.leaves), points=())
        return FigureCertificate(statement, (case,), ByFrame())


def refused(certificate, cause):
    with pytest.raises(Rejected, match=cause) as rejection:
        verify(certificate)
    assert not isinstance(rejection.value, GaveUp)


@pytest.mark.parametrize(("op", "accepted"), [("sub", False), ("add", False), ("sqrt", True)])
def test_only_a_root_takes_its_value_from_a_hint(op, accepted):
    """x - 0 is not the square root of its last argument, or every x would be zero."""
    draft = Draft()
    x, zero = draft.free("symbol", "x"), draft("number", value="0")
    args = [zero] if op == "sqrt" else [x, zero]
    certificate = draft.proof(draft(op, *args, hint=Certain(value=number("0"))))
    if accepted:
        verify(certificate)
    else:
        refused(certificate, "does not fit")


def test_a_root_that_the_statement_does_not_hold_need_not_be_real():
    """√(x⁴) is √(x²)·√(x²), but is not √(-x²)·√(-x²) = -x²."""

    def proof(sign, *, stated):
        draft = Draft()
        x = draft.free("symbol", "x")
        square = draft("mul", x, x)
        signed = draft("mul", draft("number", value=f"{sign}1"), square)
        value = number(f"{sign}x0^2")
        other = draft("sqrt", signed, hint=Adjoined(value=number("1", FIRST), adjoin=(value,)))
        hint = Positive(value=value, roots=((other, 1), (other, 1)))
        root = draft("sqrt", draft("mul", square, square), hint=hint)
        return draft.proof(draft("sub", root, signed), [(other, ">=")] if stated else [])

    verify(proof("", stated=True))
    refused(proof("-", stated=False), "no square root of the statement")


def test_a_root_in_a_condition_must_survive_the_scaling():
    """√(AB² - 2) is real on large figures, but imaginary once AB is 1. That would make √1 = -1."""
    draft = Draft()
    a, b = draft.free("free_point", "A"), draft.free("free_point", "B")
    radicand = draft("sub", draft.square(a, b), draft("number", value="2"))
    other = draft("sqrt", radicand, hint=Adjoined(value=number("1", FIRST), adjoin=(number("-1"),)))
    one = draft("number", value="1")
    root = draft("sqrt", one, hint=Positive(value=number("-1"), roots=((other, 1), (other, 1))))
    refused(draft.proof(draft("add", root, one), [(other, ">")], anchors=(a, b), unit=True), "special case")


def test_a_root_is_divided_by_only_if_it_is_not_zero():
    """If √(x²y) = x√y then |x| = x, unless y is zero."""
    draft = Draft()
    x, y = draft.free("symbol", "x"), draft.free("symbol", "y")
    square = draft("mul", x, x)
    below = draft("sqrt", y, hint=Adjoined(value=number("1", FIRST), adjoin=(number("x1"),)))
    above = draft("sqrt", draft("mul", square, y), hint=Fixed(value=number("x0", FIRST), sign=1))
    size = draft("sqrt", square, hint=Positive(value=number("x0"), roots=((above, 1), (below, -1))))
    goal = draft("sub", size, x)
    verify(draft.proof(goal, [(above, ">="), (below, "!=")], signs=(above,)))
    refused(draft.proof(goal, [(above, ">="), (below, ">=")], signs=(above,)), "is not listed")


def test_an_old_point_must_survive_the_scaling():
    """A + AB²·(B - A) is B only where AB is 1. Elsewhere X = A ± (B - A) may differ from it and be B."""

    def proof(*, scaled):
        draft = Draft()
        a, b = draft.free("free_point", "A"), draft.free("free_point", "B")
        side = draft("minus", b, a)
        old = draft("plus", a, draft("scale", draft.square(a, b), side)) if scaled else b
        new = draft("either", a, side, draft("number", value="1"), hint=Known(old))
        goal = draft("plus", draft("minus", new, a), side)
        return draft.proof(goal, [(draft("minus", old, new), "!=")], anchors=(a, b), unit=True)

    verify(proof(scaled=False))
    refused(proof(scaled=True), "not a named point")


def test_a_constant_keeps_clear_of_the_branch_cut():
    def proof(radicand, value):
        draft = Draft()
        two = draft("number", value="2")
        root = draft("sqrt", two, hint=Constant(value=value, adjoin=(number(radicand),)))
        return draft.proof(draft("sub", draft("mul", root, root), two))

    verify(proof("2", number("1", FIRST)))
    refused(proof("2", number("-1", FIRST)), "the root is negative")
    refused(proof("-2", number("-1", I | FIRST)), "not positive")


def test_a_mirror_needs_two_points():
    """If A = B, the relations of the mirror image of P in AB hold of every point."""
    A, B, P = points("A B P")
    certificate = prove(equal_lengths(A, reflect(P, A, B), A, P), method="products").proof.certificate()
    claim = Claim(certificate.statement)
    replay_products(claim, certificate.derivation)
    axis = {name: term for term, name in claim.names.items()}["B"]
    kept = [
        atom
        for atom in certificate.statement.conditions
        if not any(axis in part.args for part in (claim.term(atom.term), *claim.term(atom.term).args))
    ]
    with pytest.raises(Rejected, match="A ≠ B is not listed"):
        replay_products(Claim(replace(certificate.statement, conditions=tuple(kept))), certificate.derivation)


def test_one_choice_that_is_used_twice_is_not_printed_as_two():
    draft = Draft()
    along = draft("along", draft.free("free_vector", "v"), hint=Free())
    assert replay(draft.proof(draft("minus", along, along)))[1:] == ["Let #1 = along(v)", "Then #1 = #1"]


@pytest.mark.parametrize("method", ["rewriting", "products", "frame"])
def test_an_assumption_about_size_is_not_judged_in_a_scaled_frame(method):
    A, B, P = points("A B P")
    image = reflect(P, A, B)
    given = [distance(A, B) > 1, distance(A, P) > 1, distance(B, P) > 1]
    assert prove(equal_lengths(A, image, A, P), given, method=method).checked
    assert prove(equal_lengths(A, image, B, P), given, method=method).verdict == "refuted"


def test_size_and_time_are_not_faults_of_the_proof(monkeypatch):
    certificate = prove(euler_line()[0], method="frame").proof.certificate()
    with pytest.raises(OutOfTime), time_limit(-1):
        verify(certificate)
    monkeypatch.setattr("theorems.checker.branch.BUDGET", 5)
    with pytest.raises(TooLargeToCheck) as caught:
        verify(certificate)
    assert isinstance(caught.value, Rejected) and isinstance(caught.value, TooLarge)


@pytest.mark.parametrize("text", ["(x0 + 1)^99999", "x9", "x0^-1", "1e9", "", "1/0"])
def test_a_polynomial_is_only_a_sum_of_monomials(text):
    draft = Draft()
    draft.free("symbol", "x")
    refused(draft.proof(draft("sqrt", draft("number", value="0"), hint=Certain(value=number(text)))), "goal")
