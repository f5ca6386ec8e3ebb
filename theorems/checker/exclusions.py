"""The branches on which the goal need not be shown, since no figure of the statement is on them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import assert_never

from euclid_ring.computation import Computation
from euclid_ring.operators import FREE_VECTOR_OPS, Op, is_point, radicand_of
from ga.scalars.field import Exact
from rewriting import Term, walk
from rewriting.budgets import TooLarge
from theorems.checker.branch import COMPUTED_OPS, Branch
from theorems.checker.cases import Case
from theorems.checker.claim import SCALAR, Claim
from theorems.checker.evaluator import LARGEST_EXPONENT, need_nonzero
from theorems.checker.order import (
    ANY_SIGN,
    NEGATIVE,
    NOT_NEGATIVE,
    POSITIVE,
    Argument,
    Identity,
    Product,
    SavedProduct,
    Signs,
    assumed_signs,
    contradiction,
    is_identity,
    signs_by_form,
)
from theorems.checker.records import Index, Record, fraction
from theorems.checker.rejection import need
from theorems.checker.scaling import degrees

_ALWAYS_REAL = COMPUTED_OPS | FREE_VECTOR_OPS | {Op.COS}


class BySigns(Record, frozen=True, tag_field="by", tag="signs"):
    """The `argument` finds the `identities` at odds with the signs that the statement assumes.

    It may take the root `not_zero`, which the case fixes, not to be zero.
    """

    identities: tuple[tuple[SavedProduct, ...], ...]
    argument: Argument
    not_zero: Index | None = None


class ByThirds(Record, frozen=True, tag_field="by", tag="thirds"):
    """The `trisectors` of one angle from both its arms, or of a triangle's three angles, do not add up."""

    trisectors: tuple[Index, ...]


class Exclusion(Record, frozen=True):
    """A case that holds no figure of the statement. Its hints may stop once they suffice to show that."""

    case: Case
    reason: BySigns | ByThirds


def is_excluded(branch: Branch, reason: BySigns | ByThirds) -> None:
    match reason:
        case BySigns():
            signs_clash(branch, reason)
        case ByThirds():
            thirds_clash(branch, [branch.claim.term(index) for index in reason.trisectors])
        case _:
            assert_never(reason)


def signs_clash(branch: Branch, reason: BySigns) -> None:
    """On a figure of the branch the terms would be real numbers with these signs that meet the identities."""
    claim = branch.claim
    identities = [_read(claim, saved) for saved in reason.identities]
    terms = {term for identity in identities for _, powers in identity for term, _ in powers}
    if reason.argument.split is not None:
        terms.add(claim.term(reason.argument.split))
    are_real(claim, terms)
    for number, identity in enumerate(identities):
        holds_on_figures(branch, identity, number)
    known = known_signs(claim)
    if reason.not_zero is not None:
        known |= root_is_not_zero(claim, claim.term(reason.not_zero), known)
    start = {term: signs_by_form(term) & known.get(term, ANY_SIGN) for term in terms}
    contradiction(reason.argument, identities, claim.terms, start)


def _read(claim: Claim, saved: Sequence[SavedProduct]) -> Identity:
    exponents = [power for part in saved for _, power in part.powers]
    need(min(exponents, default=1) > 0, "a power is not positive")
    if max(exponents, default=1) >= LARGEST_EXPONENT:
        raise TooLarge("an exponent is out of range")
    return tuple(
        Product(fraction(part.coefficient), tuple((claim.term(index), power) for index, power in part.powers))
        for part in saved
    )


def are_real(claim: Claim, terms: Collection[Term]) -> None:
    """The terms are scalars, and each root in them is a length or one that the statement takes to be real.

    That their divisors are not zero is checked as they are computed.
    """
    need(all(claim.sorts[term] == SCALAR for term in terms), "only a number has a sign")
    for term in walk(*terms, stop=claim.shown.__contains__):
        is_length = term.op == Op.SQRT and not signs_by_form(term.args[0]) & NEGATIVE
        is_real = is_length or term in claim.shown or term.op in _ALWAYS_REAL
        need(is_real, "a root or choice is not one of the statement's")


def holds_on_figures(branch: Branch, identity: Identity, number: int) -> None:
    """The sum is zero in the field, and so on the branch's figures once they are put into the frame.

    If that scales them, the sum must be homogeneous: then it is zero on the figure itself, and stays so in
    the limit where the frame has no unit.
    """
    need(is_identity(identity, branch), f"identity {number} is wrong")
    if branch.case.unit:
        found = degrees(walk(*[term for _, powers in identity for term, _ in powers]))
        need(found is not None, f"identity {number} depends on the figure's size")
        assert found is not None
        totals = {sum(found[term] * power for term, power in powers) for _, powers in identity}
        need(len(totals) <= 1, f"identity {number} depends on the figure's size")


def known_signs(claim: Claim) -> dict[Term, Signs]:
    """What the statement assumes. It speaks only of figures on which no radicand of its own is negative."""
    known = assumed_signs([*claim.given, *claim.conditions])
    for radicand in filter(None, map(radicand_of, claim.shown)):
        known[radicand] = known.get(radicand, ANY_SIGN) & NOT_NEGATIVE
    return known


def root_is_not_zero(claim: Claim, root: Term, known: dict[Term, Signs]) -> dict[Term, Signs]:
    """A figure on which a fixed root is zero lies on the branches of both its signs, so one may pass it by.

    `frame.zeros_are_kept` checks that the other branch does not.
    """
    radicand = radicand_of(root)
    need(radicand is not None and root in claim.shown, "only a square root can be taken not to be zero")
    assert radicand is not None
    return {radicand: known[radicand] & POSITIVE}


def thirds_clash(branch: Branch, trisectors: Sequence[Term]) -> None:
    """The product of the trisectors' cube roots is not what it is on any real figure.

    Each root is the turn through two thirds of an angle that is strictly within ±180°, as its arms are not
    on one line. From its two arms an angle has opposite sizes, so the product is 1. The angles of a
    triangle, taken in one sense, add up to ±180°, so the product is a cube root of unity other than 1.
    """
    need(len(trisectors) in (2, 3) and branch.claim.shown.issuperset(trisectors), "these are no trisectors")
    need(thirds_disagree(trisectors, branch), "the thirds may add up")
    need_nonzero(branch.claim, Term(Op.BRACKET, *trisectors[0].args))


def thirds_disagree(trisectors: Sequence[Term], figure: Computation[Exact]) -> bool:
    """Whether two or three trisectors are placed, and their roots multiply, as `thirds_clash` needs."""
    corners = [_corner(trisector) for trisector in trisectors]
    first = corners[0]
    if len(set(first)) != 3 or any(set(corner) != set(first) for corner in corners):
        return False
    if len(corners) == 2:
        if corners[1] != (first[0], first[2], first[1]):
            return False
        turn = _cube_root(trisectors[0], figure) * _cube_root(trisectors[1], figure)
        return not turn * turn + turn + 1
    if len({corner[0] for corner in corners}) != 3:
        return False
    turn = figure.number(1)
    for trisector, corner in zip(trisectors, corners, strict=True):
        in_same_sense = corner in (first, first[1:] + first[:1], first[2:] + first[:2])
        turn *= _cube_root(trisector, figure) ** (1 if in_same_sense else -1)
    return turn == 1


def _corner(trisector: Term) -> tuple[Term, ...]:
    """The vertex and the ends of the arms, if the term is the trisector of an angle of three named points."""
    if trisector.op != Op.TRISECTOR or any(arm.op != Op.MINUS for arm in trisector.args):
        return ()
    (start, vertex), (end, again) = (arm.args for arm in trisector.args)
    return (vertex, start, end) if vertex is again and all(map(is_point, (vertex, start, end))) else ()


def _cube_root(trisector: Term, figure: Computation[Exact]) -> Exact:
    return figure.vector(trisector)[0] / figure.vector(trisector.args[0])[0] - 1
