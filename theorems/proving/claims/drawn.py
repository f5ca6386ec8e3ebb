"""Claims that are read from a drawing: what the drawing chose is stated, and what it faked is named."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from euclid_ring import Predicate
from euclid_ring.operators import Op, is_point
from euclid_ring.predicate import in_names
from rewriting import Term, walk
from theorems.core.drawn import DrawnStatement
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.proving.claims.figure import FigureClaim

MAX_TRIED = 30  # of the points placed by hand, the latest
_NEARLY = 0.25  # the goal nearly holds if it misses by this share of what a small move adds


@dataclass(frozen=True)
class DrawnResult(Result):
    """The drawing's `choices` are hypotheses to a method, and conditions to the reader of its proof."""

    choices: tuple[Predicate, ...] = field(default=(), compare=False, repr=False)

    @property
    def conditions(self) -> list[str]:
        """What was taken from the drawing, and then what else the proof assumes."""
        return [*map(str, self._unsaid()), *super().conditions]

    @property
    def provisos(self) -> list[Predicate]:
        """The conditions as predicates, in the same order."""
        if len(super().provisos) != len(super().conditions):
            return []
        return [*self._unsaid(), *super().provisos]

    def _unsaid(self) -> list[Predicate]:
        if self.proof is None:
            return []
        return [choice for choice in self.choices if str(choice) not in self.proof.conditions]


def choices_of(statement: DrawnStatement) -> tuple[Predicate, ...]:
    """The drawing's choices in the figure's own names, each said once."""
    by_words = {statement.say(choice): choice for choice in statement.choices}
    return tuple(in_names(choice, statement.names) for choice in by_words.values())


class DrawnClaim(FigureClaim):
    statement: DrawnStatement

    def undecided(self) -> Result:
        """The drawing's choices are conditions of the proof, and the file does not give them."""
        blank = super().undecided()
        chosen = set(map(self.statement.say, self.statement.choices))
        return replace(blank, hypotheses=tuple(text for text in blank.hypotheses if text not in chosen))

    def search(self, options: Options) -> Result:
        result = super().search(options)
        if result.proof is not None:
            return DrawnResult(**vars(result), choices=choices_of(self.statement))
        remarks = [result.message]
        if result.verdict is Verdict.REFUTED:
            remarks.append(_placed_by_hand(self.statement))
        if self.statement.choices:
            chosen = "; ".join(map(self.statement.say, self.statement.choices))
            remarks.append(f"Taken from the drawing: {chosen}.")
        return replace(result, message="\n".join(filter(None, remarks)))


def _placed_by_hand(statement: DrawnStatement) -> str:
    """If the goal holds in the drawing and a small move breaks it, the sentence that says whose move."""
    goal, drawing = statement.goal, statement.drawing
    assert goal is not None
    leaves = set(walk(*(atom.term for atom in goal.atoms)))
    movable = [leaf for leaf in drawing.by_hand if leaf in leaves][-MAX_TRIED:]
    drawn = drawing.miss(goal)
    culprits = []
    for leaf in movable:
        moved = [drawing.miss(goal, [leaf], seed) for seed in range(2)]
        if any(drawn < _NEARLY * miss for miss in moved):
            culprits.append(leaf)
    if not culprits:
        return ""
    *others, last = (_owner(leaf, statement) for leaf in culprits)
    holds = "nearly holds" if drawn else "holds"
    deed = "set to its value" if culprits[-1].op == Op.SYMBOL else "placed there"
    remark = (
        f"The claim {holds} in the saved drawing only because {last} was {deed} by hand: "
        f"no construction keeps it so, and it fails when {last} moves."
    )
    return f"{remark} Moving {' or '.join(others)} breaks it too." if others else remark


def _owner(leaf: Term, statement: DrawnStatement) -> str:
    """The name of the point or number that is dragged to move the leaf."""
    if leaf in statement.names:
        return statement.names[leaf]
    holders = (point for point in statement.points if leaf in walk(*point.term.args, stop=is_point))
    return statement.say(next(holders, leaf))
