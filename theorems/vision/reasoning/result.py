"""What the analysis of a scene found, as text and as JSON."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from theorems.errors import InputError
from theorems.vision.construction.search import Construction
from theorems.vision.scenes.model import VERSION, Scene, Words, phrase

if TYPE_CHECKING:
    from ga.brackets import Expression

Status = Literal["constructive", "no_order", "contradiction", "collapse", "unknown"]
_SHOWN = 200


@dataclass(frozen=True)
class Step:
    """One object of a constructive order, or an unnamed direction, normal, line or plane."""

    name: str
    kind: str
    dof: int
    formula: str
    uses: tuple[str, ...]


@dataclass(repr=False)
class Analysis:
    """The result of `analyze`. `exact` says that its status and `dof` are proved, not just sampled."""

    scene: Scene
    status: Status
    exact: bool
    dof: int | None = None
    steps: list[Step] = field(default_factory=list)
    redundant: list[Words] = field(default_factory=list)
    consequences: list[Words] = field(default_factory=list)
    conditional: list[Words] = field(default_factory=list)
    unconfirmed: list[Words] = field(default_factory=list)
    unconfirmed_redundant: list[Words] = field(default_factory=list)
    blame: list[Words] = field(default_factory=list)
    blame_lines: list[int | None] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _construction: Construction | None = field(default=None, compare=False)

    @property
    def order(self) -> list[str]:
        return [step.name for step in self.steps if step.name in self.scene.numbers]

    @property
    def freedom(self) -> dict[str, int]:
        """Each object's degrees of freedom, with those of the unnamed steps just before it."""
        freedom, carried = {}, 0
        for step in self.steps:
            carried += step.dof
            if step.name in self.scene.numbers:
                freedom[step.name], carried = carried, 0
        return freedom

    def expression(self, name: str) -> Expression:
        """An object in `ga.brackets`: from arbitrary points u1, u2, ... and the frame o, i, j, k."""
        from theorems.vision.construction.cayley import expression

        if self._construction is None:
            raise InputError("the scene has no constructive order", self.scene.file)
        return expression(self._construction, self.scene._number(name, None))

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "version": VERSION,
            "status": self.status,
            "exact": self.exact,
            "dof": self.dof,
        }
        data |= {"order": self.order, "freedom": self.freedom}
        data["steps"] = [{**vars(step), "uses": list(step.uses)} for step in self.steps]
        for key in (
            "redundant",
            "consequences",
            "conditional",
            "unconfirmed",
            "unconfirmed_redundant",
            "blame",
        ):
            data[key] = [list(words) for words in getattr(self, key)]
        return {**data, "blame_lines": self.blame_lines, "notes": self.notes}

    def __repr__(self) -> str:
        return f"<Analysis: {self._headline()}>"

    def _headline(self) -> str:
        freedom = f"{self.dof} degrees of freedom" + ("" if self.exact else " (estimated)")
        shown = "" if self.exact else " (sampled, not proved)"
        return {
            "constructive": f"constructive, {freedom}",
            "no_order": f"no constructive order found, {freedom}",
            "contradiction": f"contradiction: no figure meets the constraints{shown}",
            "collapse": f"collapse: the constraints hold only if objects coincide{shown}",
            "unknown": "unknown: no figure was found, and none was ruled out",
        }[self.status]

    def __str__(self) -> str:
        width = max((len(step.name) for step in self.steps), default=0)
        places = [f"  (line {line})" if line else "" for line in self.blame_lines]
        sections = {
            "To blame": [phrase(words) + place for words, place in zip(self.blame, places, strict=True)],
            "Steps, with their degrees of freedom": [
                f"{step.dof}  {step.name:{width}} = {step.formula}" for step in self.steps
            ],
        }
        lines = [self._headline(), *self.notes]
        for title, entries in sections.items():
            if entries:
                lines += ["", f"{title}:", *(f"  {entry}" for entry in entries)]
        for title, facts in (
            ("Redundant", self.redundant),
            ("Seemingly redundant, not confirmed", self.unconfirmed_redundant),
            ("Consequences", self.consequences),
            ("True of this order's figures, but not of all", self.conditional),
            ("True on a sample, not confirmed", self.unconfirmed),
        ):
            if facts:
                lines += ["", f"{title} ({len(facts)}):", *(f"  {phrase(words)}" for words in facts[:_SHOWN])]
                if len(facts) > _SHOWN:
                    lines.append(f"  and {len(facts) - _SHOWN} more, which the JSON form lists")
        return "\n".join(lines)
