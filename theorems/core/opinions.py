"""Several opinions on one claim, side by side."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from theorems.core.result import Result

# The verdicts that each answer leaves possible. A numeric test sees only some figures.
_POSSIBLE = {
    "proved": {"proved"},
    "partial": {"partial"},
    "refuted": {"refuted"},
    "degenerate": {"degenerate"},
    "unknown": {"proved", "partial", "refuted", "degenerate"},
    "holds": {"proved", "partial", "refuted"},
    "mixed": {"partial", "refuted"},
    "fails": {"partial", "refuted"},
    "inconsistent": set[str](),
}


@dataclass(frozen=True)
class Opinion:
    source: str
    answer: str
    note: str = ""

    def __str__(self) -> str:
        return f"{self.source}: {self.answer}" + (f" ({self.note})" if self.note else "")


@dataclass(frozen=True)
class CrossCheck:
    """The result's own verdict, an independent prover's, and a numeric test's."""

    opinions: tuple[Opinion, ...]

    @property
    def disagreement(self) -> bool:
        """Whether two opinions cannot both be right. `unknown`, as after a time-out, agrees with all."""
        return any(not _POSSIBLE[a.answer] & _POSSIBLE[b.answer] for a, b in combinations(self.opinions, 2))

    def to_json(self) -> dict[str, Any]:
        return {"disagreement": self.disagreement, "opinions": [asdict(each) for each in self.opinions]}

    def __str__(self) -> str:
        return "; ".join(map(str, self.opinions))


class Disagreement(Exception):
    """A cross-check found opinions that cannot both be right. `result` holds them."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the provers disagree on '{self.result.claim}': {self.result.cross_check}"
