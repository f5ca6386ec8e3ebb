"""What a prover answers: a verdict with its proof, conditions or counterexample."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from euclid_ring import Predicate
    from theorems.checker.certificates import Certificate
    from theorems.core.opinions import CrossCheck
    from theorems.core.projective.statement import ProjectiveStatement
    from theorems.core.statement import Statement
    from theorems.formats.reports.picture import Picture

Coordinates = Mapping[str, tuple[float, ...]]


class Verdict(StrEnum):
    """What became of a claim. Each member equals its name in lower case, such as "proved"."""

    PROVED = "proved"
    PARTIAL = "partial"
    REFUTED = "refuted"
    DEGENERATE = "degenerate"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Step:
    """One printed line of a proof. `points` names the objects it speaks of."""

    text: str
    reason: str = ""
    points: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.text}  ({self.reason})" if self.reason else self.text


@dataclass(frozen=True)
class Proof:
    """An exact derivation. `certificate` builds, on demand, what the kernel replays.

    `narrowed` says that the conditions fix the sign of a root, so the proof may miss some figures.
    `provisos` are the conditions as predicates, in the same order. `equality` says when an inequality that
    is not strict becomes an equation.
    """

    method: str
    steps: tuple[Step, ...]
    conditions: tuple[str, ...] = ()
    certificate: Callable[[], Certificate] | None = field(default=None, compare=False, repr=False)
    narrowed: bool = False
    provisos: tuple[Predicate, ...] = field(default=(), compare=False, repr=False)
    equality: str = ""


@dataclass(frozen=True)
class Counterexample:
    """A real figure that breaks the goal. Coordinates are rounded; the check behind them was not."""

    points: Coordinates
    reason: str
    scalars: Mapping[str, float] = field(default_factory=dict)
    delicate: bool = field(default=False, repr=False)  # six digits may not break the goal, so all are printed

    def to_json(self) -> dict[str, object]:
        """The coordinates and the reason, as the command's `--json` prints them."""
        points = {name: list(place) for name, place in self.points.items()}
        return {"points": points, "scalars": dict(self.scalars), "reason": self.reason}

    def __str__(self) -> str:
        form = "" if self.delicate else ".6g"
        places = [f"{name} = ({', '.join(format(x, form) for x in at)})" for name, at in self.points.items()]
        places += [f"{name} = {format(value, form)}" for name, value in self.scalars.items()]
        return "\n".join([self.reason, *places])


@dataclass(frozen=True)
class Result:
    """The outcome of `prove`. It is true for `proved` alone, and it prints as the proof with its conditions.

    `claim` and `hypotheses` say the statement in words. `checked` is true if the kernel replayed the proof
    and accepted it; where there is a proof and it is false, `why_unchecked` gives the reason. `message`
    explains any verdict but `proved`, and `example` holds the coordinates of a figure that meets the goal.
    """

    verdict: Verdict
    claim: str
    name: str = ""
    hypotheses: tuple[str, ...] = ()
    proof: Proof | None = None
    counterexample: Counterexample | None = None
    message: str = ""
    example: Coordinates | None = field(default=None, repr=False)  # a figure on which the goal holds
    seconds: float = field(default=0.0, compare=False)
    statement: Statement | None = field(default=None, compare=False, repr=False)
    cross_check: CrossCheck | None = None
    projective: ProjectiveStatement | None = field(default=None, compare=False, repr=False)
    checked: bool = False
    why_unchecked: str = field(default="", repr=False)

    @property
    def method(self) -> str | None:
        """How the proof was reached; None when there is no proof."""
        return self.proof.method if self.proof else None

    @property
    def steps(self) -> list[str]:
        """The printed proof, one string for each line."""
        return [str(step) for step in self.proof.steps] if self.proof else []

    @property
    def conditions(self) -> list[str]:
        """What the proof assumes beyond the hypotheses, such as that a triangle is not flat."""
        return list(self.proof.conditions) if self.proof else []

    @property
    def provisos(self) -> list[Predicate]:
        """The conditions as predicates, in the same order. Each prints as its condition does.

        Test one on a figure with `proviso.at(places)`, or assume it with `given=`. Only claims about a plane
        or solid figure have them: for a projective theorem or an identity of Clifford algebra the list is
        empty, and `conditions` alone says what was assumed.
        """
        return list(self.proof.provisos) if self.proof else []

    @property
    def equality(self) -> str:
        """When a proved inequality is an equation, in words that complete "Equality holds ..."; or empty."""
        return self.proof.equality if self.proof else ""

    @property
    def equality_remark(self) -> str:
        """The sentence that says when equality holds; it is empty if that is not known."""
        return f"Equality holds {self.equality}." if self.equality else ""

    @property
    def check_remark(self) -> str:
        """The sentence that says whether the kernel accepted the proof; it is empty if there is no proof."""
        if self.proof is None:
            return ""
        if self.checked:
            return "Checked by the kernel."
        return f"Not checked by the kernel: {self.why_unchecked or 'it was not replayed'}."

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PROVED

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the proof as JSON for `gaprove check`. The file appears whole or not at all."""
        from theorems.core.saving import save

        save(self, path)

    def figure(self, path: str | os.PathLike[str] | None = None) -> Picture:
        """The labelled figure, saved as SVG or PNG if a path is given."""
        from theorems.formats.reports.picture import Picture

        picture = Picture(self)
        if path is not None:
            picture.save(path)
        return picture

    def _repr_html_(self) -> str:
        from theorems.formats.reports.sections import notebook_html

        return notebook_html(self)

    def to_json(self) -> dict[str, object]:
        """The result as the command's `--json` prints it."""
        return {
            "name": self.name,
            "verdict": self.verdict.value,
            "method": self.method,
            "checked": self.checked,
            "seconds": round(self.seconds, 6),
            "claim": self.claim,
            "conditions": self.conditions,
            "equality": self.equality,
            "steps": self.steps,
            "counterexample": self.counterexample.to_json() if self.counterexample else None,
            "message": self.message,
        }

    def __str__(self) -> str:
        title = f"{self.name}: " if self.name else ""
        lines = [f"{title}{self.verdict}" + (f" ({self.method})" if self.method else "")]
        sections = {
            "Given": self.hypotheses,
            "Claim": [self.claim],
            "Proof": self.steps,
            "Provided that": self.conditions,
            "Counterexample": str(self.counterexample).splitlines() if self.counterexample else [],
            "Cross-check": list(map(str, self.cross_check.opinions)) if self.cross_check else [],
        }
        for heading, body in sections.items():
            if body:
                lines += [heading, *(f"  {line}" for line in body)]
        return "\n".join(filter(None, [*lines, self.equality_remark, self.check_remark, self.message]))
