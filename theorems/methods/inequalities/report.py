"""The exact coordinates of a figure, as printed steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from euclid_ring.operators import Op
from ga.scalars.printing import Printer
from rewriting import Term
from theorems.core.result import Step
from theorems.methods.inequalities.coordinates import Coordinates
from theorems.methods.inequalities.quotients import RootQuotient
from theorems.methods.inequalities.signs import Finding


class Report:
    """Names the variables and roots of some coordinates, and writes values in those names."""

    def __init__(self, frame: Coordinates) -> None:
        self.frame = frame
        self.statement = frame.figures.program.statement
        field = frame.field
        names = self.statement.names
        greek = (f"{letter}{n or ''}" for n in count() for letter in "αβγδεηθκλμνξσφχψ")
        letters = (name for name in greek if name not in names.values())

        def variable(leaf: Term, part: int) -> str:
            if leaf in names:
                return names[leaf] if leaf.op == Op.SYMBOL else names[leaf] + "₁₂₃"[part]
            return self.statement.say(leaf) if leaf.op == Op.COS else next(letters)

        self.variables = [variable(leaf, part) for leaf, part in frame.leaves]
        constants = [field.radicand(k).as_fraction() for k in range(len(field.radicands))]
        self.roots = [next(letters) if value in (None, 1) else f"√{value}" for value in constants]
        spare = ["_"] * (field.variables - len(self.variables))
        self.printer = Printer([*self.variables, *spare], self.roots)

    def show(self, value: RootQuotient | tuple[RootQuotient, ...]) -> str:
        if isinstance(value, tuple):
            return f"({', '.join(map(self.show, value))})"
        top = self.printer.show(value.top)
        return top if value.bottom == 1 else f"({top})/({self.printer.show(value.bottom)})"

    def steps(self, conclusions: Sequence[tuple[Term, Finding]]) -> Iterator[Step]:
        frame, statement = self.frame, self.statement
        names = statement.names
        known = [term for term in statement.terms if term in frame.values and term in names]
        free = sorted(
            (term for term in known if term.op in (Op.FREE_POINT, Op.FREE_VECTOR)), key=names.__getitem__
        )
        if free:
            placed = ",  ".join(f"{names[term]} = {self.show(frame.values[term])}" for term in free)
            reason = "axes chosen in the figure" if frame.base or frame.anchors else "free"
            yield Step(placed, reason, tuple(names[term] for term in free if term.op == Op.FREE_POINT))
        for index, root in enumerate(self.roots):
            if index in frame.signs.either_sign:
                yield Step(f"{root} = ±1", "an open choice")
            elif root[0] != "√":
                yield Step(f"{root} = √({self.printer.show(frame.field.radicand(index))})")
        for term in known:
            if term.op == Op.POINT:
                text = f"{names[term]} = {self.show(frame.values[term])}"
                yield Step(text, term.value.words.say(names), (names[term],))
