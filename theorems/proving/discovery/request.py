"""What to search, and for how long, checked before any work is done."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from euclid_ring import Point
from euclid_ring.scalar import describe
from theorems.core.options import Options
from theorems.core.statement import Statement
from theorems.errors import InputError, quoted, suggestion
from theorems.proving.discovery.brackets import I, J
from theorems.proving.discovery.relations import Group

MAX_POINTS = 50
BRACKETS = 10

Chosen = str | Iterable[Point | str]  # points, or their names


@dataclass(frozen=True)
class Request:
    """The options of `discover`. None stands for what the caller left unset."""

    among: Chosen | None = None
    brackets: int | None = None
    components: Sequence[Chosen] = ()
    timeout: float | None = None
    seed: int | None = None

    def __post_init__(self) -> None:
        Options(timeout=self.timeout, seed=self.seed)
        if self.brackets is not None and not (isinstance(self.brackets, int) and self.brackets >= 0):
            raise InputError(f"brackets is how many relations to list, 0 or more, not {self.brackets!r}")
        if isinstance(self.components, str) or not isinstance(self.components, Sequence):
            raise InputError("components is a list, such as ['A A B D'], with the points of each component")

    def points(self, statement: Statement) -> list[Point]:
        """Those to search, in the figure's order."""
        points = statement.points
        if self.among is not None:
            points = [points[k] for k in sorted(set(_positions(self.among, statement, points, "among")))]
        if not points:
            raise InputError("there is no point to search")
        if len(points) > MAX_POINTS:
            raise InputError(
                f"at most {MAX_POINTS} points can be searched, and this figure has {len(points)}: "
                "choose some with `among`"
            )
        return points

    def supports(self, statement: Statement, points: Sequence[Point]) -> list[Group]:
        found = []
        for component in self.components:
            support = _positions(component, statement, points, "a component")
            if len(support) == 4 and statement.dimension == 2:
                support += (I, J)
            size = 2 * statement.dimension + 2
            counts = Counter(support).values()
            if len(support) != size or max(counts) > 2 or len(counts) < statement.dimension + 3:
                shape = "six points, or four to go with I and J; one" if size == 6 else "eight points; two"
                raise InputError(f"a component lists {shape} of them may stand twice")
            found.append(support)
        return found


def _positions(chosen: Chosen, statement: Statement, points: Sequence[Point], user: str) -> Group:
    names = {statement.names[point.term]: k for k, point in enumerate(points)}
    terms = {point.term: k for k, point in enumerate(points)}
    if not isinstance(chosen, Iterable):
        raise InputError(f"{user} needs a list of points or names, not {describe(chosen)}")
    found = []
    listed = chosen.replace(",", " ").split() if isinstance(chosen, str) else chosen
    for each in listed:
        if isinstance(each, str) and each not in names:
            raise InputError(
                f"{user} names {quoted(each)}, which is no point of the search{suggestion(each, names)}"
            )
        if not isinstance(each, str | Point):
            raise InputError(f"{user} needs points or names, not {describe(each)}")
        if isinstance(each, Point) and each.term not in terms:
            raise InputError(f"{user} holds a point that is not in the search: {statement.say(each)}")
        found.append(names[each] if isinstance(each, str) else terms[each.term])
    return tuple(found)
