"""What becomes of the values of roots that no sampled figure of a proof has."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from euclid_ring import Predicate
from rewriting import Term
from rewriting.budgets import GaveUp
from theorems.methods.frame.derivation import FrameDerivation

if TYPE_CHECKING:
    from theorems.methods.signs.search import Refutation


class NoCommonCondition(GaveUp):
    """No condition was found that closes a gap and holds on the figures of all the sampled branches."""


@dataclass(frozen=True)
class Excluded:
    """No figure that meets the assumptions and the new `conditions` is on the `branch`.

    The `argument` about signs rests on the `grounds`, and may take the root `not_zero` not to be zero. If
    there is none, some `trisectors` do not add up.
    """

    branch: FrameDerivation
    argument: Refutation | None
    grounds: tuple[Predicate, ...] = ()
    conditions: tuple[Predicate, ...] = ()
    not_zero: Term | None = None
    trisectors: tuple[Term, ...] = ()
    is_degenerate: bool = False  # the new conditions are ones that the figure's own constructions need


@dataclass
class Completion:
    """With the sampled branches, the further `cases` and the `excluded` ones make up every figure.

    The goal is zero in each of the cases. `conditions` are those that were added to exclude a branch, and
    `reasons` says, for a sampled branch and a root, why the root's other values need no more words.
    """

    cases: list[FrameDerivation] = field(default_factory=list)
    excluded: list[Excluded] = field(default_factory=list)
    conditions: list[Predicate] = field(default_factory=list)
    reasons: dict[tuple[FrameDerivation, Term], str] = field(default_factory=dict)
