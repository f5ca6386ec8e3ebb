"""Reading an equation of a statement as facts about products of vectors. The search reads the same way.

Each reading holds where the vectors in it are not zero.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from euclid_ring.operators import HALF, Op
from rewriting import Term
from theorems.checker.rejection import Invalid, need
from theorems.checker.vectors import Product, constant, multiply

Places: TypeAlias = Mapping[Term, int]  # the number of each named point
_DEEPEST = 10
_QUARTER_TURN = Product(turn=Fraction(1, 2))
_HALF_TURN = Product(turn=1)
_NO_PRODUCT = "it is not a product of vectors"


def read(equation: Term, beside: Sequence[Term], places: Places) -> list[Product]:
    """The facts that follow when this term and those `beside` it are zero; none if it is no product.

    With no terms beside it, the facts also imply that the term is zero.
    """
    try:
        if image := mirror_image(equation, beside):
            return equally_far(equation, image, places)
        if equation.op in (Op.BRACKET, Op.DOT):
            return [real_or_imaginary(equation, places)]
        if equation.op in (Op.SUB, Op.MINUS):
            return [equal_sides(equation, places)]
    except Invalid:
        pass
    return []


def real_or_imaginary(equation: Term, places: Places) -> Product:
    """The bracket and the dot of u, v, w... are the imaginary and real parts of p = ū·v·w̄...

    So the bracket is zero just when p/p̄ = 1, and the dot just when p/p̄ = -1.
    """
    factors = [as_product(vector, places) for vector in equation.args]
    product = multiply(factor if k % 2 else factor.power(0, 1) for k, factor in enumerate(factors))
    slope = product.power(1, -1)
    return slope.times(_HALF_TURN) if equation.op == Op.DOT else slope


def equal_sides(equation: Term, places: Places) -> Product:
    """x - y is zero just when x/y = 1."""
    left, right = (as_product(side, places) for side in equation.args)
    return left.over(right)


def mirror_image(equation: Term, beside: Sequence[Term]) -> tuple[Term, Term] | None:
    """The points P and X, if this is [B - A, P + (X - P)/2 - A] and (X - P)·(B - A) is beside it."""
    if equation.op != Op.BRACKET or [arg.op for arg in equation.args] != [Op.MINUS, Op.MINUS]:
        return None
    axis, (middle, start) = equation.args[0], equation.args[1].args
    if start is not axis.args[1] or middle.op != Op.PLUS:
        return None
    point, half_step = middle.args
    if half_step.op != Op.SCALE or half_step.args[0] is not HALF:
        return None
    step = half_step.args[1]
    if step.op != Op.MINUS or step.args[1] is not point or Term(Op.DOT, step, axis) not in beside:
        return None
    return point, step.args[0]


def equally_far(equation: Term, image: tuple[Term, Term], places: Places) -> list[Product]:
    """X is the mirror image of P in AB, so A and B are each as far from X as from P.

    That needs A ≠ B, or the two equations would say nothing. `use_hypothesis` asks for that condition.
    """
    point, mirrored = image
    facts = []
    for end in reversed(equation.args[0].args):
        ratio = Term(Op.DIV, Term(Op.MINUS, mirrored, end), Term(Op.MINUS, point, end))
        facts.append(as_product(ratio, places).power(1, 1))
    return facts


def as_product(term: Term, places: Places, depth: int = _DEEPEST) -> Product:
    """A scalar or a vector as the complex number that it is, if that is a product. Else raises `Invalid`."""
    need(depth, "it is nested too deeply")

    def inner(part: Term) -> Product:
        return as_product(part, places, depth - 1)

    match term.op, term.args:
        case Op.NUMBER, _:
            return constant(term.value)
        case Op.MINUS, (end, start) if end in places and start in places:
            return Product(((places[start], places[end], 1, 0),))
        case Op.MUL | Op.SCALE, (left, right):
            return inner(left).times(inner(right))
        case Op.DIV, (above, below):
            return inner(above).over(inner(below))
        case Op.DOT, (u, v) if u is v:
            return inner(u).power(1, 1)
        case Op.PERP, (v,):
            return inner(v).times(_QUARTER_TURN)
        case Op.PLUS, (Term(op=Op.SCALE, args=(x, v)), Term(op=Op.SCALE, args=(y, w))):
            need(w.op == Op.PERP and w.args[0] is v, _NO_PRODUCT)
            return inner(v).times(Product(turn=_turn(x, y)))
    raise Invalid(_NO_PRODUCT)


def _turn(cosine: Term, sine: Term) -> Fraction:
    """The t with x + iy = exp(iπt). With x = cos(πa) and y = cos(πb), t = ±a and 1/2 - t = ±b, modulo 2."""
    a, b = _arccos(cosine), _arccos(sine)
    for turn in (a, -a):
        if (Fraction(1, 2) - turn) % 2 in (b % 2, -b % 2):
            return turn
    raise Invalid(_NO_PRODUCT)


def _arccos(term: Term) -> Fraction:
    """The multiple of π whose cosine the term is."""
    if term.op == Op.COS:
        return Fraction(term.value)
    need(term.op == Op.NUMBER and abs(term.value) == HALF.value, _NO_PRODUCT)
    return Fraction(1, 3) if term.value > 0 else Fraction(2, 3)
