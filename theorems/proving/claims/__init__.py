"""The kinds of claim. Each knows its words and its own search; `route.decide` does all the rest."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from theorems.core.options import Options
from theorems.core.result import Result

if TYPE_CHECKING:
    from theorems.core.identity import Identity
    from theorems.core.projective.statement import ProjectiveStatement
    from theorems.core.statement import Statement


class Claim(ABC):
    """A named statement of some kind, with the way to decide it."""

    statement: Statement | ProjectiveStatement | Identity
    name: str

    @abstractmethod
    def undecided(self) -> Result:
        """The result `unknown`, with the claim's name and words."""

    @abstractmethod
    def search(self, options: Options) -> Result:
        """The verdict, with its proof or counterexample. It may raise `GaveUp` instead."""

    def prepare(self) -> None:  # noqa: B027
        """Load what the search needs, so that the time limit does not pay for it."""

    def needs_coordinates(self, options: Options) -> bool:
        """Whether the method asked for is beyond `search`, and takes the statement as polynomials."""
        return options.is_polynomial
