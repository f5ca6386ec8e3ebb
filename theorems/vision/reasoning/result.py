"""What the analysis of a scene found, as text and as JSON."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from ga.brackets import Expression
from theorems.errors import InputError
from theorems.vision.construction import cayley
from theorems.vision.construction.search import Construction
from theorems.vision.scenes.model import VERSION, Scene, Words, phrase

Status = Literal["constructive", "no_order", "contradiction", "collapse", "unknown"]
_SHOWN = 200


@dataclass(frozen=True)
class Step:
    """A step builds one object of a constructive order, or an unnamed direction, normal, line or plane.

    `kind` is "point", "line", "plane" or "direction". `formula` makes the object from the earlier steps that
    `uses` names, with `dof` new free parameters.
    """

    name: str
    kind: str
    dof: int
    formula: str
    uses: tuple[str, ...]


@dataclass(repr=False)
class Analysis:
    """An analysis is what `analyze` found out about a scene. Printing it gives a report.

    `status` is "constructive", "no_order", "contradiction", "collapse" or "unknown", and `dof` counts the
    degrees of freedom if there is a figure. `exact` says that these two are proved, not just sampled.
    `steps` is the constructive order, and `notes` holds remarks in words.

    The other lists hold constraints, such as `("on", "p", "l")`. Those in `redundant` can be dropped all
    together, and those in `consequences` are proved to follow. The `conditional` ones hold for the figures of
    this order but not for all. `unconfirmed` and `unconfirmed_redundant` held on a sample and were not
    proved. Those in `blame` together allow no figure, and `blame_lines` gives their lines in the file.
    """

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
        """These are the names of the scene's objects, in the order of their construction."""
        return [step.name for step in self.steps if step.name in self.scene.numbers]

    @property
    def freedom(self) -> dict[str, int]:
        """This maps each object to its degrees of freedom, with those of the unnamed steps just before it."""
        freedom = {}
        carried = 0
        for step in self.steps:
            carried += step.dof
            if step.name in self.scene.numbers:
                freedom[step.name] = carried
                carried = 0
        return freedom

    def expression(self, name: str) -> Expression:
        """Return the whole construction of the named object as an expression of `ga.brackets`.

        It is written in arbitrary points u1, u2, ..., an origin o, and orthonormal directions i, j and k.
        """
        if self._construction is None:
            raise InputError("the scene has no constructive order", self.scene.file)
        return cayley.expression(self._construction, self.scene._number(name, None))

    def to_json(self) -> dict[str, Any]:
        """Return the object that `gaprove scene --json` prints."""
        facts = {
            "redundant": self.redundant,
            "consequences": self.consequences,
            "conditional": self.conditional,
            "unconfirmed": self.unconfirmed,
            "unconfirmed_redundant": self.unconfirmed_redundant,
            "blame": self.blame,
        }
        return {
            "version": VERSION,
            "status": self.status,
            "exact": self.exact,
            "dof": self.dof,
            "order": self.order,
            "freedom": self.freedom,
            "steps": [{**vars(step), "uses": list(step.uses)} for step in self.steps],
            **{key: [list(words) for words in listed] for key, listed in facts.items()},
            "blame_lines": self.blame_lines,
            "notes": self.notes,
        }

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
