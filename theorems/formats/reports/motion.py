"""What the page's script needs to follow a drag: the figure's circuit, and what each register is for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from euclid_ring.operators import CHOICE_OPS
from rewriting import Term
from theorems.core.figures.floats import LARGEST, Draws
from theorems.core.figures.program import VALUED_OPS, Circuit, circuit_of
from theorems.formats.reports.choosing import Chooser
from theorems.formats.reports.leaves import SLIDING, own_leaves
from theorems.formats.reports.proportion import View
from theorems.formats.reports.strokes import ARC_RADIUS, MARKS, Stroke


def dragged_leaves(point: Term) -> list[Term]:
    """The leaves that a drag changes. A point slides on its locus, and leaves the locus's own size alone."""
    leaves = [leaf for leaf in own_leaves(point) if leaf.op not in CHOICE_OPS]
    return [leaf for leaf in leaves if leaf.op in SLIDING] or leaves


def _listing(circuit: Circuit, draws: Draws) -> list[list[object]]:
    """For each register: its operator, its operands, and its constant or draws in the first figure."""
    operands = np.split(circuit.operands, circuit.starts[1:-1])
    constants = circuit.constants.clip(-LARGEST, LARGEST).tolist()
    listing = []
    for register, term in enumerate(circuit.terms):
        step: list[object] = [term.op, operands[register].tolist()]
        if term in draws:
            step.append(draws[term][:, 0].tolist())
        elif term.op in VALUED_OPS:
            step.append([constants[register]])
        listing.append(step)
    return listing


def motion_of(
    chooser: Chooser, draws: Draws, handles: Mapping[Term, list[Term]], strokes: Sequence[Stroke], view: View
) -> dict[str, object]:
    """The data for `Figure` in assets/figure.js. `handles` has the dragged leaves of every dot."""
    plan = chooser.plan
    index = chooser.circuit.index
    binding = chooser.binding(draws)
    involved = circuit_of(binding, plan.dimension).leaves
    return {
        "dimension": plan.dimension,
        "program": _listing(chooser.circuit, draws),
        "needed": [(index[term], relation) for term, relation in chooser.needed],
        "claimed": [(index[term], relation) for term, relation in chooser.claimed],
        "binding": [index[term] for term in binding],
        "sliding": [index[leaf] for leaf in involved if leaf.op not in CHOICE_OPS],
        "points": [[index[term] for term in (point, *leaves)] for point, leaves in handles.items()],
        "shapes": [[drawn.shape.kind, *(index[term] for term in drawn.shape.terms)] for drawn in strokes],
        "marks": {shape.kind: MARKS[shape.kind] for shape in plan.shapes if shape.kind in MARKS},
        "radius": ARC_RADIUS,
        "view": [[z.real, z.imag] for z in (view.origin, *view.axes.tolist())],
        "scale": view.scale,
    }
