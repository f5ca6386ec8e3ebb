"""Bracket expressions as straight-line programs on homogeneous coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ga.brackets import BracketError, Expression, nodes
from ga.brackets.components import components, vector
from ga.numeric.algebra import MAX_DIMENSION, NumericAlgebra
from ga.numeric.kernel import Kernel, Slot
from ga.numeric.program import MAX_OPERATIONS, Recorder, affordable
from ga.numeric.tracing import blade_name
from ga.symbolic.errors import LimitError


def compile_brackets(expression: object, arguments: Sequence[object]) -> Kernel:
    """One array of homogeneous coordinates for each point; the result is as `ga.brackets.evaluate` has it."""
    if not isinstance(expression, Expression):
        kind = type(expression).__name__
        raise TypeError(f"compile takes a symbolic multivector or a bracket expression, not {kind}")
    points = _argument_points(expression, arguments)
    rank = expression.rank
    recorder = Recorder()
    known = {point.term: vector(recorder.argument(rank)) for point in points}
    for term in nodes.subterms(expression.term):
        components(term, known, recorder.constant)
        if recorder.size > 2 * MAX_OPERATIONS:
            raise LimitError(f"a kernel may take {MAX_OPERATIONS:,} operations an item, and this takes more")

    def slot(name: str, step: int) -> Slot:
        masks = tuple(sum(1 << i for i in axes) for axes in combinations(range(rank), step))
        return Slot(
            name, tuple(blade_name(mask, [f"e{i + 1}" for i in range(rank)]) for mask in masks), masks
        )

    result = slot("result", expression.step)
    program = recorder.program(known[expression.term].get(mask, 0) for mask in result.masks)
    algebra = NumericAlgebra(rank) if rank <= MAX_DIMENSION else None
    return Kernel(affordable(program), [slot(str(point), 1) for point in points], result, algebra)


def _argument_points(expression: Expression, arguments: Sequence[object]) -> list[Expression]:
    points: list[Expression] = []
    for point in arguments:
        if not isinstance(point, Expression) or point.name is None or point.rank != expression.rank:
            raise BracketError(f"an argument must be a named point of rank {expression.rank}, not {point}")
        if any(point.name == other.name for other in points):
            raise BracketError(f"the argument {point} is listed twice")
        points.append(point)
    if absent := [str(point) for point in expression.points if point not in points]:
        raise BracketError(f"the expression uses {', '.join(absent)}, which the arguments do not list")
    return points
