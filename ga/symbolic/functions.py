"""The products and transformations of geometric algebra, by name."""

from __future__ import annotations

from functools import reduce

from ga import symbolic
from ga.symbolic.errors import AlgebraError
from ga.symbolic.grading import possible_grades
from ga.symbolic.multivector import Multivector, Operand, together


def _product(op: str, *factors: Operand) -> Multivector:
    return reduce(lambda left, right: left._combine(op, right), together(*factors))


def geometric(first: Operand, *others: Operand) -> Multivector:
    """Return the geometric product of the factors. Its operator is `*`."""
    return _product("mul", first, *others)


def outer(first: Operand, *others: Operand) -> Multivector:
    """Return the outer product of the factors. Its operator is `^`."""
    return _product("outer", first, *others)


def inner(left: Operand, right: Operand) -> Multivector:
    """Return Hestenes' inner product, which is zero if either side is a scalar. Its operator is `|`."""
    return _product("inner", left, right)


def left_contraction(left: Operand, right: Operand) -> Multivector:
    """Return the left contraction, which lowers the grade of `right` by that of `left`. It is also `<<`."""
    return _product("left", left, right)


def right_contraction(left: Operand, right: Operand) -> Multivector:
    """Return the right contraction, which lowers the grade of `left` by that of `right`. It is also `>>`."""
    return _product("right", left, right)


def scalar_product(left: Operand, right: Operand) -> Multivector:
    """Return the scalar part of the geometric product."""
    return _product("scalar_product", left, right)


def commutator(left: Operand, right: Operand) -> Multivector:
    """Return half of `left*right - right*left`."""
    return _product("commutator", left, right)


def meet(left: Operand, right: Operand) -> Multivector:
    """Return the regressive product, which needs no metric. Its operator is `&`."""
    return _product("meet", left, right)


def cross(left: Operand, right: Operand) -> Multivector:
    """Return the cross product of two vectors in three dimensions: the dual of their outer product."""
    a, b = together(left, right)
    if a.algebra.dimension != 3:
        raise AlgebraError(f"the cross product needs three dimensions, not {a.algebra}")
    for factor in (a, b):
        if not has_only(factor, 1):
            raise AlgebraError(f"the cross product takes vectors, and {factor} is not one")
    return (a ^ b).dual()


def reverse(x: Operand) -> Multivector:
    """Return the reverse, in which every product of vectors has the opposite order. It is also `~x`."""
    return ~together(x)[0]


def involute(x: Operand) -> Multivector:
    """Return the grade involution, which negates the odd grades."""
    return together(x)[0].involute()


def grade(x: Operand, k: int) -> Multivector:
    """Return the part of grade k."""
    return together(x)[0].grade(k)


def dual(x: Operand) -> Multivector:
    """Return `x` times the inverse of the pseudoscalar. A degenerate metric has none: see `complement`."""
    return together(x)[0].dual()


def complement(x: Operand) -> Multivector:
    """Return the right complement in the algebra's basis, which needs no metric."""
    return together(x)[0].complement()


def inverse(x: Operand) -> Multivector:
    """Return the inverse. This raises `NotInvertibleError` unless some value of the symbols has one."""
    return together(x)[0].inverse()


def project(x: Operand, blade: Operand) -> Multivector:
    """Return the orthogonal projection of `x` onto the subspace of an invertible blade."""
    whole, onto = together(x, blade)
    if not has_only(onto, *sorted(onto.grades or ())[:1]):
        raise AlgebraError(f"a projection is onto a blade, and {onto} has several grades")
    return (whole << onto) << onto.inverse()


def reject(x: Operand, blade: Operand) -> Multivector:
    """Return what is left of `x` after taking away its projection onto the blade."""
    whole, onto = together(x, blade)
    return whole - project(whole, onto)


def reflect(x: Operand, normal: Operand) -> Multivector:
    """Reflect `x` in the hyperplane orthogonal to a vector. A blade reverses its own subspace."""
    moved, mirror = together(x, normal)
    grades = mirror.grades
    if grades is None or len({k % 2 for k in grades}) > 1:
        raise AlgebraError(f"a mirror is a vector, a blade or a product of vectors, and {mirror} is not")
    if any(k % 2 for k in grades):
        moved = -moved if has_only(moved, 1) else moved.involute()
    return mirror * moved / mirror


def rotor(first: Operand, second: Operand) -> Multivector:
    """Return a rotor for `rotate`.

    `rotor(a, b)` turns a vector a into a vector b of the same square; it is not normalised.
    `rotor(B, angle)` turns by a SymPy or numeric angle in the plane of a bivector with B*B = -1.
    """
    a, b = together(first, second)
    if has_only(a, 1) and has_only(b, 1):
        if not (a | a).equals(b | b):
            raise AlgebraError(f"no rotation turns {a} into {b}: their squares differ; declare them unit")
        return b * (a + b)
    if not (has_only(a, 2) and has_only(b, 0)):
        raise AlgebraError("a rotor is made from two vectors, or from a unit bivector and an angle")
    if not (a * a).equals(-1):
        raise AlgebraError(f"the plane of a rotor must square to -1, and {a} does not")
    return symbolic.call("cos", [b / 2]) - symbolic.call("sin", [b / 2]) * a


def rotate(x: Operand, by: Operand) -> Multivector:
    """Turn `x` by a rotor. The result is `by * x / by`."""
    moved, turn = together(x, by)
    return turn * moved / turn


def has_only(x: Multivector, *grades: int) -> bool:
    """Whether `x` is known to have no other grades."""
    found = possible_grades(x.term, x.algebra.dimension)
    if found is None or not found.issubset(grades):
        found = x.grades
    return found is not None and found.issubset(grades)
