"""The inferences that give roots their values on a branch.

A root is a square root, an open sign, the ± of an `either`, the length of a `radial` in space, or the cube
root in a trisector. The certificate offers a value, and the kernel raises it to its power. That leaves the
other values of the root, and each kind of hint is one reason why none of them is missed.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from flint import arb, fmpq, fmpq_mpoly

from euclid_ring.cartesian import on_unit_sphere, plus, scale
from euclid_ring.computation import Computation, Value
from euclid_ring.operators import Op
from ga.scalars.enclosures import enclose, sign
from ga.scalars.field import Exact
from ga.scalars.substitution import Substitution
from rewriting import Term
from rewriting.budgets import TooLarge
from theorems.checker.branch import LARGEST_ORDER, Branch
from theorems.checker.cases import Adjoined, Certain, Constant, Fixed, Positive, Rationalized, RootHint
from theorems.checker.evaluator import need_nonzero
from theorems.checker.parameters import SPECIAL_CASE
from theorems.checker.records import Index
from theorems.checker.rejection import Invalid, need

_ROOT_OPS = frozenset({Op.SQRT, Op.SIGN, Op.EITHER, Op.TRISECTOR})


def rooted(branch: Branch, term: Term, hint: RootHint) -> Value[Exact]:
    """The value of a cosine, or of a term that holds a root. No other term takes a value from a hint."""
    if term.op == Op.COS and isinstance(hint, Constant):
        adjoin(branch, hint)
        return cosine(branch, term.value, branch.read(hint.value))
    if term.op not in _ROOT_OPS and not (term.op == Op.RADIAL and branch.dimension == 3):
        raise Invalid(f"the hint does not fit a {term.op}")
    power = 3 if term.op == Op.TRISECTOR else 2
    adjoin(branch, hint)
    if isinstance(hint, Rationalized):
        change_parameter(branch, hint.variable, branch.read(hint.becomes), power)
    root = branch.read(hint.value)
    need(root**power == _radicand(branch, term), "the root is wrong")
    match hint:
        case Constant():
            principal_root(branch, term, root)
        case Certain() if term.op == Op.SQRT and root:
            length_on_axis(branch, root)
        case Certain():
            only_root(term, root)
        case Adjoined():
            new_root(branch, hint, root, power)
        case Rationalized():
            root_of_new_parameter(hint.variable, root, power)
        case Positive():
            product_of_roots(branch, term, hint, root)
        case Fixed():
            root = fixed_root(branch, hint, root, power)
        case _:
            raise Invalid("the hint gives no reason")
    return _built_from(branch, term, root)


def _radicand(branch: Branch, term: Term) -> Exact:
    if term.op == Op.SIGN:
        return branch.field.one
    if term.op == Op.TRISECTOR:  # twice the turn from u to v, whose cube root is the r² of the operator
        u, v = map(branch.vector, term.args)
        return v[0] * u[1] / (v[1] * u[0])
    return branch.scalar(term.args[-1])


def _built_from(branch: Branch, term: Term, root: Exact) -> Value[Exact]:
    """The term's value, by the meaning of its operator."""
    if term.op == Op.EITHER:
        middle, direction = map(branch.vector, term.args[:2])
        return plus(middle, scale(root, direction))
    if term.op == Op.TRISECTOR:
        z, conjugate = branch.vector(term.args[0])
        return z * (root + 1), conjugate * (1 / root + 1)
    if term.op == Op.RADIAL:  # the chart misses one pole, which is a limit of the rest
        return scale(root, on_unit_sphere(branch.variable(), branch.variable()))
    return root


def adjoin(branch: Branch, hint: RootHint) -> None:
    """Every complex number has a square root, so each specialisation extends to the larger field.

    A constant's radicands must lie right of the imaginary axis. Their principal roots are then far from
    the branch cut, and enclosures at every precision mean the same ones.
    """
    for saved in hint.adjoin:
        radicand = branch.read(saved)
        need(radicand.denominator.is_one(), "a radicand has a denominator")
        if isinstance(hint, Constant):
            need(branch.only_constants and sign(radicand) > 0, "a constant's radicand is not positive")
        branch.field.adjoin(radicand)
        if isinstance(hint, Constant):
            branch.constant_roots = len(branch.field.radicands)


def cosine(branch: Branch, multiple: Fraction, value: Exact) -> Exact:
    """The value is cos(kπ/n), if Chebyshev's T_n takes it to ±1 and it is within 1/n² of that cosine.

    The solutions of T_n = ±1 are the cosines of the multiples of π/n, and no two are closer than 2/n².
    Constants adjoin their roots before all else, so those can be given their principal values for good.
    """
    order = multiple.denominator
    if order > LARGEST_ORDER:
        raise TooLarge("the angle is too fine")
    need(branch.only_constants or branch.is_constant(value), "the cosine is not a constant")
    previous, chebyshev = branch.field.one, value
    for _ in range(order - 1):
        previous, chebyshev = chebyshev, value * chebyshev * 2 - previous
    gap = abs(enclose(value) - arb(fmpq(multiple.numerator, order)).cos_pi())
    need(chebyshev * chebyshev == 1 and gap * order**2 < 1, "the cosine is wrong")
    return value


def principal_root(branch: Branch, term: Term, root: Exact) -> None:
    """Of the two square roots of a constant, `sqrt` is the one that an enclosure shows not to be negative."""
    need(term.op == Op.SQRT and branch.only_constants, "the root is not a constant")
    need(sign(root) >= 0, "the root is negative")


def only_root(term: Term, root: Exact) -> None:
    """Zero has no other root. The length of a `radial` may have either sign, as its direction is free."""
    need(not root or term.op == Op.RADIAL, "the root has another value too")


def length_on_axis(branch: Branch, root: Exact) -> None:
    """The last coordinate that the frame leaves to an anchor is the square root of its own square.

    A half turn reverses that coordinate and keeps the earlier anchors in place, so it can be taken not to
    be negative. In space the same then goes for the product of two such, which is an area.
    """
    is_length = branch.case.frame == "line" and root in lengths_on_axes(branch.anchors, branch)
    need(is_length, "the root has another value too")


def lengths_on_axes(anchors: Sequence[Term], figure: Computation[Exact]) -> list[Exact]:
    """The numbers that `length_on_axis` speaks of, as far as the anchors have values."""
    lengths = [figure.vector(point)[k] for k, point in enumerate(anchors[1:]) if point in figure.values]
    if len(lengths) == 2:
        lengths.append(lengths[0] * lengths[1])
    return lengths


def new_root(branch: Branch, hint: Adjoined, root: Exact, power: int) -> None:
    """Changing the sign of the root that was just adjoined negates this root, and no earlier value."""
    need(hint.adjoin and power == 2, "the root is not new")
    newest = 1 << (len(branch.field.radicands) - 1)
    need(all(mask & newest for mask in root.parts), "the root is not new")


def change_parameter(branch: Branch, variable: int, image: Exact, power: int) -> None:
    """Put a function of t^power for the variable t, in every value and radicand.

    The function is rational and depends on t, so it takes almost every value, whatever almost any of the
    other variables are. The specialisations that are lost are limits of those that remain.
    """
    field = branch.field
    need(0 <= variable < branch.used and image.parts.keys() == {0}, SPECIAL_CASE)
    above, below = image.polynomials()
    need(_exponents([above, below], variable) <= {0, power}, SPECIAL_CASE)
    slope = above.derivative(variable) * below - above * below.derivative(variable)
    need(slope and field.fraction({0: slope}, field.unit), SPECIAL_CASE)
    change = Substitution(variable, above, below)
    radicands = [change(field.radicand(k)) for k in range(len(field.radicands))]
    need(all(radicand.denominator.is_one() for radicand in radicands), "a radicand has a denominator")
    field.replace_radicands([radicand.parts for radicand in radicands])
    for term, old in branch.values.items():
        branch.values[term] = tuple(map(change, old)) if isinstance(old, tuple) else change(old)


def root_of_new_parameter(variable: int, root: Exact, power: int) -> None:
    """Multiplying t by the roots of unity takes this root through all its values, and moves nothing else.

    After `change_parameter`, earlier values depend only on t^power. The root is such a function times a
    power of t that the prime `power` does not divide.
    """
    above = {exponent % power for exponent in _exponents(root.parts.values(), variable)}
    below = {exponent % power for exponent in _exponents([root.denominator], variable)}
    need(len(above) == len(below) == 1 and above != below, "the parameter does not reach every root")


def _exponents(polys: Iterable[fmpq_mpoly], variable: int) -> set[int]:
    return {int(powers[variable]) for poly in polys for powers in poly.monoms()}


def product_of_roots(branch: Branch, term: Term, hint: Positive, root: Exact) -> None:
    """A positive number times powers of square roots is not negative, so it is the square root.

    The number need only have a positive real part, since up to its sign it is a quotient of real roots.
    Those roots must be in the statement, or they need not be real. And a/b says nothing where both are
    zero, so b must be assumed not to be. With no factor above, the identity itself keeps b from zero.
    """
    claim = branch.claim
    need(term.op == Op.SQRT, "only a square root has a known sign")
    quotient = root
    for index, exponent in hint.roots:
        other = claim.term(index)
        need(other.op == Op.SQRT and other in claim.shown, "a factor is no square root of the statement")
        quotient *= branch.scalar(other) ** -exponent
    for index in divisors_of(hint):
        need_nonzero(claim, claim.term(index))
    is_positive = branch.is_constant(quotient) and sign(quotient) > 0
    need(is_positive, "the root is not a positive multiple of earlier ones")


def divisors_of(hint: Positive) -> list[Index]:
    """The roots that `product_of_roots` needs not to be zero."""
    below = [index for index, exponent in hint.roots if exponent < 0]
    return below if len(below) < len(hint.roots) else []


def fixed_root(branch: Branch, hint: Fixed, root: Exact, power: int) -> Exact:
    """The case narrows to the figures on which the root has this value. `coverage.py` sees to the others."""
    need(hint.sign == 1 or power == 2, "a cube root has no opposite")
    if hint.omega is None:
        need(hint.turn == 0, "there is no root of unity to turn by")
        return root * hint.sign
    omega = branch.read(hint.omega)
    need(power == 3 and not omega * omega + omega + 1, "the root of unity is wrong")
    return root * omega**hint.turn
