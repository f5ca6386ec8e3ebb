"""The certificate of a proof about a plane or solid figure."""

from __future__ import annotations

from typing import TypeAlias, assert_never

from euclid_ring.operators import Op, is_point
from rewriting import Term, walk
from theorems.checker.assumed_values import assumed_values
from theorems.checker.cases import Case
from theorems.checker.claim import SCALAR, Claim, SavedStatement
from theorems.checker.elimination import ByRewriting, replay_rewriting
from theorems.checker.frame import ByFrame, goal_in_every_case, replay_cases
from theorems.checker.products import ByProducts, replay_products
from theorems.checker.records import BaseCertificate
from theorems.checker.rejection import Unconfirmed, at, need
from theorems.checker.wording import PARTIAL, Wording

FigureDerivation: TypeAlias = ByFrame | ByRewriting | ByProducts


class FigureCertificate(BaseCertificate, frozen=True, tag="figure"):
    """The `cases` show that the points meet their relations, and the `derivation` that the goal follows."""

    statement: SavedStatement
    cases: tuple[Case, ...]
    derivation: FigureDerivation

    @property
    def is_general(self) -> bool:
        """Whether the cases hold variables. A proof by the frame needs that; the others do not."""
        return all(case.sample is None for case in self.cases)

    def verify(self) -> None:
        claim = Claim(self.statement)
        need(self.cases, "the proof has no figure")
        need(self.is_general or not isinstance(self.derivation, ByFrame), "one figure is a special case")
        branches = replay_cases(claim, self.cases)
        with at("derivation"):
            match self.derivation:
                case ByFrame():
                    goal_in_every_case(claim, branches, self.derivation.excluded)
                case ByRewriting():
                    replay_rewriting(claim, self.derivation)
                case ByProducts():
                    replay_products(claim, self.derivation)
                case _:
                    assert_never(self.derivation)
        formulas_are_general(claim)

    def lines(self) -> list[str]:
        from_relations_alone = isinstance(self.derivation, ByProducts) and not self.is_general
        claim = Claim(self.statement)
        wording = Wording(claim, with_formulas=not from_relations_alone)
        *assumptions, conclusion = wording.lines()
        if claim.signs:
            assumptions += assumed_values(replay_cases(claim, self.cases), wording.names)
        lines = [*assumptions, conclusion]
        if self.statement.partial:
            lines.append(PARTIAL)
        return lines


def formulas_are_general(claim: Claim) -> None:
    """Each point's formula has a parameter of its own for each freedom that its relations leave.

    The statement holds the formulas, so its truth does not rest on this count. It guards a reader who
    trusts the relations: a proof about the midpoint must not pass for one about any point of the line.
    """
    freedoms = {Op.ALONG: 1, Op.RADIAL: claim.dimension - 1}
    earlier: set[Term] = set()
    for point in claim.terms:
        if point in claim.relations:
            own = set(walk(*point.args, stop=is_point)) - earlier
            earlier |= own
            parameters = sum(freedoms.get(term.op, 0) for term in own)
            equations = sum(_equations_in(claim, term) for term in set(claim.relations[point]))
            if parameters + equations < claim.dimension:
                cause = "its formula is a special case of what its relations allow"
                raise Unconfirmed(f"point {claim.names[point]}", cause)


def _equations_in(claim: Claim, term: Term) -> int:
    """How many scalar equations say that the term is zero."""
    if claim.sorts[term] == SCALAR:
        return 1
    return 2 if term.op == Op.CROSS else claim.dimension
