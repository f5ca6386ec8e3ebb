"""`discover`: from the caller's arguments to a search."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence

from euclid_ring import GeometryError, Point, Predicate
from euclid_ring.figure import variable_names
from euclid_ring.predicate import as_list
from euclid_ring.scalar import describe
from theorems.core.statement import Statement
from theorems.proving.discovery.findings import Discovery
from theorems.proving.discovery.request import Chosen, Request
from theorems.proving.discovery.search import Search
from theorems.proving.interception import Interception

intercepting = Interception[Statement, Request, Discovery]()


def discover(
    *figure: Point | Iterable[Point] | Statement,
    given: Predicate | Iterable[Predicate] = (),
    among: Chosen | None = None,
    brackets: int | None = None,
    components: Sequence[Chosen] = (),
    timeout: float | None = None,
    seed: int | None = None,
    name: str = "",
) -> Discovery:
    """Find and prove the facts of a figure: these points and all that they are built from, or a statement's.

    given       hypotheses that construct nothing
    among       search only these points, or names
    brackets    how many bracket relations to list: 10, or none beyond those of `components`
    components  supports, such as [A, A, B, C, D, E], whose bracket relations are all wanted
    timeout     seconds for the whole search, 60 unless given; claims that are left are reported as unproved
    """
    request = Request(among, brackets, components, timeout, seed)
    hypotheses = as_list(given)
    statement = _statement(figure, hypotheses, name, variable_names(sys._getframe(1)))
    if intercepting.handler:
        return intercepting.handler(statement, request)
    return Search(statement, request).run()


def _statement(
    figure: Sequence[object], given: list[Predicate], name: str, names: Mapping[Point, str]
) -> Statement:
    if len(figure) == 1 and isinstance(figure[0], Statement):
        if given or name:
            raise GeometryError(
                "a statement holds its own hypotheses and name, so it takes no `given` or `name`"
            )
        return figure[0]
    points = [each for part in figure for each in as_list(part)]
    for each in points:
        if not isinstance(each, Point):
            advice = ": pass hypotheses as given=[...]" if isinstance(each, Predicate) else ""
            raise GeometryError(f"discover needs points or one statement, not {describe(each)}{advice}")
    return Statement(None, given, name=name, figure=points, names=names)
