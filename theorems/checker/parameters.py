"""The inferences that give the free terms their values, so that a branch is general by construction.

A certificate never supplies these values. It chooses a frame, and the kernel hands out the variables.
"""

from __future__ import annotations

from euclid_ring.cartesian import scale
from euclid_ring.computation import Value
from euclid_ring.operators import Op
from ga.scalars.field import Exact
from rewriting import Term, walk
from theorems.checker.branch import Branch
from theorems.checker.cases import Free, Ratio
from theorems.checker.evaluator import Vector
from theorems.checker.rejection import Invalid, need
from theorems.checker.scaling import degrees

SPECIAL_CASE = "it makes the figure a special case"


def move_into_frame(branch: Branch) -> None:
    """A motion that keeps orientation puts any figure's anchors where the frame has them.

    They are distinct free points, and no more than a motion can place. The sorts let only differences of
    points into products, so a motion changes no scalar, unless the statement names the origin or an axis.
    """
    case, claim, anchors = branch.case, branch.claim, branch.anchors
    need(len(set(anchors)) == len(anchors), SPECIAL_CASE)
    need(all(anchor.op == Op.FREE_POINT for anchor in anchors), SPECIAL_CASE)
    if case.frame == "line":
        need(len(anchors) <= claim.dimension, SPECIAL_CASE)
    else:
        need(claim.dimension == 2 and len(anchors) == 3 and case.unit, SPECIAL_CASE)
    if anchors:
        need(not any(term.op in (Op.ORIGIN, Op.AXIS) for term in claim.terms), SPECIAL_CASE)


def scale_into_frame(branch: Branch) -> None:
    """A scaling makes the frame's unit 1, and changes nothing if all that the proof uses is homogeneous.

    Each such term is multiplied by a positive number, so zeros stay zeros and real roots stay real.
    Figures whose unit would be zero or infinite are limits of the others.
    """
    claim = branch.claim
    equations = [term for terms in claim.relations.values() for term in terms]
    leaves = [claim.term(index) for index, _ in branch.case.leaves]
    need(degrees(walk(*claim.goal, *claim.relations, *equations, *leaves)) is not None, SPECIAL_CASE)


def parameter(branch: Branch, term: Term, hint: Free | Ratio) -> Value[Exact]:
    """The value of a term that varies freely, by the one inference that fits it and the hint."""
    plane = branch.dimension == 2
    match hint, term.op:
        case Free(), Op.FREE_POINT if term in branch.anchors:
            return anchor(branch, branch.anchors.index(term))
        case Free(), Op.FREE_POINT | Op.FREE_VECTOR:
            return any_vector(branch)
        case Free(), Op.SYMBOL:
            return branch.variable()
        case Free(), Op.ALONG:
            return any_multiple(branch, branch.vector(term.args[0]))
        case Ratio(), Op.ALONG if plane:
            return any_with_slope(branch, branch.vector(term.args[0]))
        case Free(), Op.RADIAL if plane:
            return any_turn_of_radius(branch, term.args[0])
        case Ratio(), Op.RADIAL if plane:
            return any_with_square(branch, branch.scalar(term.args[0]))
    raise Invalid(f"the hint does not fit a {term.op}")


def anchor(branch: Branch, rank: int) -> Vector:
    """The most general place that the frame leaves to its anchor of this rank, counted from 0.

    On the unit circle z̄ = 1/z, and on the first axis z̄ = z.
    """
    case, zero, one = branch.case, branch.field.zero, branch.field.one
    if case.frame != "line":
        z = one if case.frame == "turned" and rank == 0 else branch.variable()
        return z, 1 / z
    if rank == 0:
        return (zero,) * branch.dimension
    if rank == 2:
        return branch.variable(), branch.variable(), zero
    x = one if case.unit else branch.variable()
    return (x, x) if branch.dimension == 2 else (x, zero, zero)


def any_vector(branch: Branch) -> Vector:
    """New variables specialise to the coordinates of any point or vector."""
    return tuple([branch.variable() for _ in range(branch.dimension)])


def any_multiple(branch: Branch, direction: Vector) -> Vector:
    """A new variable specialises to any real factor."""
    return scale(branch.variable(), direction)


def any_with_slope(branch: Branch, direction: Vector) -> Vector:
    """A real multiple z of v has z̄ = z·v̄/v. Dividing by v fails if v is identically zero."""
    z = branch.variable()
    return z, z * (direction[1] / direction[0])


def any_with_square(branch: Branch, square: Exact) -> Vector:
    """A vector z whose square is x has z̄ = x/z. The zero vector is a limit of these."""
    z = branch.variable()
    return z, square / z


def any_turn_of_radius(branch: Branch, square: Term) -> Vector:
    """A vector with the same square as r is r·t, for a complex t with t̄ = 1/t."""
    need(square.op == Op.DOT and square.args == (square.args[0],) * 2, "the radius is no vector")
    z, conjugate = branch.vector(square.args[0])
    turn = branch.variable()
    return z * turn, conjugate / turn
