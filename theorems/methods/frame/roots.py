"""The record of how a derivation took a root."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ga.scalars import Exact
from ga.scalars.substitution import Substitution
from rewriting import Term
from rewriting.budgets import GaveUp

Factors: TypeAlias = tuple[tuple[Term, Literal[1, -1]], ...]


@dataclass(frozen=True)
class Root:
    """How a root was taken, with its `value` at that moment. Only a `fixed` root narrows the figures covered.

    fixed     it lay in the field already, and `branch` of the `branches` values was chosen
    known     the other root is the `old` point
    adjoined  it is a multiple of a new root of the field, which may have either sign
    rational  it is odd in the parameter that `substitution` brought in, which may have either sign
    positive  it is a positive multiple of the product of the earlier `factors`, so has no other value
    constant  it is the principal root of a number, or a cosine
    certain   it is zero, its sign is immaterial, or it is a length that the frame lays along an axis

    A fixed root is `first` times a power of -1, or of `omega` if it is a cube root. For a rational root,
    `raised` is the square or cube of the new parameter, in the old ones.
    """

    how: Literal["fixed", "known", "adjoined", "rational", "positive", "constant", "certain"]
    value: Exact
    branch: int = 0
    branches: int = 1
    old: Term | None = None
    substitution: Substitution | None = None
    factors: Factors = ()
    first: Exact | None = None
    omega: Exact | None = None
    raised: Exact | None = None


class Undecided(GaveUp):
    """A derivation that follows given choices has met a root for which it has none."""

    def __init__(self, root: Term, branches: int) -> None:
        super().__init__("a root has several values, and none is chosen")
        self.root = root
        self.branches = branches
