"""What a search answers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement


@dataclass(frozen=True)
class Fact:
    """One finding. `result` holds its proof, and `statement` can be given to `prove` for another."""

    kind: str
    points: tuple[str, ...]
    result: Result = field(repr=False)
    statement: Statement = field(repr=False, compare=False)

    @property
    def claim(self) -> str:
        return self.statement.claim

    @property
    def conditions(self) -> list[str]:
        return self.result.conditions

    def to_json(self) -> dict[str, Any]:
        record = self.result.to_json()
        del record["name"], record["seconds"]
        return {"kind": self.kind, "points": list(self.points)} | record

    def lines(self, proof: bool) -> Iterator[str]:
        yield self.claim
        if proof:
            yield from (f"  {step}" for step in self.result.steps)
        if self.conditions:
            yield f"  provided that {'; '.join(self.conditions)}"
        if self.result.verdict is not Verdict.PROVED:
            yield from (f"  {line}" for line in self.result.message.splitlines())

    def __str__(self) -> str:
        return self.claim

    def __repr__(self) -> str:
        return f"<{self.result.verdict}: {self.claim}>"


@dataclass(frozen=True)
class Discovery:
    """The findings in one figure. Iterating gives the proved `facts`.

    partial   proved on some branch, with a counterexample on another
    unproved  seen on sampled figures, and nothing more
    message   why there was no figure to search, or why the screening ended early
    notes     where the search kept to its limits
    """

    name: str = ""
    points: tuple[str, ...] = ()
    facts: tuple[Fact, ...] = ()
    partial: tuple[Fact, ...] = ()
    unproved: tuple[Fact, ...] = ()
    message: str = ""
    notes: tuple[str, ...] = ()
    seconds: float = field(default=0.0, compare=False)

    @property
    def complete(self) -> bool:
        """Whether the screening came to its end, and all that it found was decided."""
        return not (self.message or self.unproved)

    def __iter__(self) -> Iterator[Fact]:
        return iter(self.facts)

    def __len__(self) -> int:
        return len(self.facts)

    def __getitem__(self, position: int) -> Fact:
        return self.facts[position]

    def to_json(self) -> dict[str, Any]:
        lists = {"facts": self.facts, "partial": self.partial, "unproved": self.unproved}
        return {
            "name": self.name,
            "points": list(self.points),
            **{key: [fact.to_json() for fact in facts] for key, facts in lists.items()},
            "complete": self.complete,
            "message": self.message,
            "notes": list(self.notes),
            "seconds": round(self.seconds, 6),
        }

    def text(self, *, proofs: bool = False) -> str:
        """Every finding with its conditions, and with its proof if asked."""
        count = f"{len(self.facts)} fact{'s' * (len(self.facts) != 1)} proved"
        lines = [f"{self.name}: {count}" if self.name else count]
        sections = {"Proved": self.facts, "On some branches only": self.partial, "Not proved": self.unproved}
        for heading, facts in sections.items():
            if facts:
                lines += [heading, *(f"  {line}" for fact in facts for line in fact.lines(proofs))]
        return "\n".join([*lines, *filter(None, [self.message]), *(f"Note: {note}." for note in self.notes)])

    def __str__(self) -> str:
        return self.text()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.text())
