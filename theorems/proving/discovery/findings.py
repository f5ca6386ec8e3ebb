"""What a search answers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement


class _PrettyPrinter(Protocol):
    def text(self, text: str, /) -> None: ...


@dataclass(frozen=True)
class Fact:
    """A fact is one finding of `discover`.

    `kind` says what sort of claim it is, such as "collinear", and `points` names the points that it is about.
    `result` holds its proof, and `statement` can be given to `prove` for another.
    """

    kind: str
    points: tuple[str, ...]
    result: Result = field(repr=False)
    statement: Statement = field(repr=False, compare=False)

    @property
    def claim(self) -> str:
        """This is the fact in words, in the figure's own names."""
        return self.statement.claim

    @property
    def conditions(self) -> list[str]:
        """These are the conditions under which the fact was proved."""
        return self.result.conditions

    def to_json(self) -> dict[str, Any]:
        """Return the kind and the points, with the JSON form of the proof."""
        record = self.result.to_json()
        del record["name"], record["seconds"]
        return {"kind": self.kind, "points": list(self.points)} | record

    def lines(self, proof: bool) -> Iterator[str]:
        """Yield the lines that report this fact and its conditions, with its proof if `proof` is true."""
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
    """A discovery holds the findings in one figure. Iterating over it gives the proved `facts`.

    Those in `partial` are proved on some branch and have a counterexample on another. Those in `unproved`
    were seen on sampled figures, and nothing more. `message` says why there was no figure to search, or why
    the screening ended early, and `notes` say where the search kept to its limits or to a drawing.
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
        """This is true if the screening came to its end, and all that it found was decided."""
        return not (self.message or self.unproved)

    def __iter__(self) -> Iterator[Fact]:
        return iter(self.facts)

    def __len__(self) -> int:
        return len(self.facts)

    def __getitem__(self, position: int) -> Fact:
        return self.facts[position]

    def to_json(self) -> dict[str, Any]:
        """Return the object that `gaprove discover --json` prints."""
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
        """Return a report of every finding with its conditions, and with its proof if `proofs` is true."""
        count = "1 fact proved" if len(self.facts) == 1 else f"{len(self.facts)} facts proved"
        lines = [f"{self.name}: {count}" if self.name else count]
        sections = {"Proved": self.facts, "On some branches only": self.partial, "Not proved": self.unproved}
        for heading, facts in sections.items():
            if facts:
                lines += [heading, *(f"  {line}" for fact in facts for line in fact.lines(proofs))]
        if self.message:
            lines.append(self.message)
        lines += [f"Note: {note}." for note in self.notes]
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.text()

    def _repr_pretty_(self, printer: _PrettyPrinter, cycle: bool) -> None:
        printer.text(self.text())
