"""The rule systems of two papers, for the Euclidean plane and space.

Space: Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
Plane: Yang, Zhang and Feng, "A Clifford Algebraic Method for Geometric Reasoning".
Rules are named by their numbers there. Both systems terminate, and neither is complete.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.equations import Equation, rule
from ga.symbolic.grading import KEPT_GRADE, possible_grades, sole_grade
from ga.symbolic.linear import LINEAR, definition, is_scalar, is_vector, sort_key
from ga.symbolic.multivector import Multivector, Operand
from rewriting import Rule, RuleSet, Term
from rewriting import rule as procedure

LINEAR_RULES = LINEAR
"""The rules that hold in every algebra: they multiply out sums and move scalars to the front."""


def stated(name: str, left: Multivector, right: Operand, *rising: Sequence[Multivector]) -> Equation:
    """A rule that the test suite checks. It applies only where each of `rising` matches symbols in order."""

    def in_order(**bound: Multivector) -> bool:
        for variables in rising:
            terms = [bound[variable.term.value.name].term for variable in variables]
            if any(term.args for term in terms):
                return False
            if any(sort_key(x) >= sort_key(y) for x, y in pairwise(terms)):
                return False
        return True

    return rule(name, left, right, when=in_order if rising else None, check=False)


@procedure("contraction as inner product", "left", "right")
def _contraction(term: Term) -> Term | None:
    r, s = map(sole_grade, term.args)
    return Term("inner", *term.args) if r and s and KEPT_GRADE[term.op](r, s) >= 0 else None


@procedure("geometric product with a vector", "mul")
def _with_vector(term: Term) -> Term | None:
    for i, (x, y) in enumerate(pairwise(term.args)):
        if (is_vector(x) or is_vector(y)) and sole_grade(x) and sole_grade(y):
            return ops.mul(*term.args[:i], ops.add(Term("inner", x, y), ops.outer(x, y)), *term.args[i + 2 :])
    return None


def _too_high(dimension: int) -> Rule:
    def vanish(term: Term) -> Term | None:
        return None if is_scalar(term) or possible_grades(term, dimension) else ops.ZERO

    return Rule(f"no grade above {dimension}", ("outer",), vanish)


_PRODUCTS = RuleSet("products", [LINEAR, definition, _contraction, _with_vector])


def _space() -> RuleSet:
    space = Algebra(3)
    x, y, z, u = space.vectors("x y z u")
    B, C = space.multivectors("B C", 2)
    X = space.multivector("X", [1, 2, 3])
    T = space.multivector("T", 3)
    I = space.I
    dual = Multivector.dual
    return RuleSet(
        "space",
        [
            _PRODUCTS,
            _too_high(3),
            stated("dual of 1", dual(space(1)), -I),
            stated("dual of I", dual(I), 1),
            stated("inner product with I", X | I, -dual(X)),
            stated("dual of a dual", dual(dual(X)), -X),
            stated("5.1", dual(x ^ y), x | dual(y)),
            stated("5.2", dual(x | dual(y)), -(x ^ y)),
            stated("5.3", x ^ (y | dual(z)), (x | y) * dual(z) - (x | z) * dual(y)),
            stated("5.4", x ^ dual(y), -(x | y) * I),
            stated("5.5", x ^ y ^ z, (x | (y | dual(z))) * I),
            stated("5.6", x | (y ^ z), (x | y) * z - (x | z) * y),
            stated("5.7", (x | dual(y)) | dual(z), (x | z) * y - (y | z) * x),
            stated("5.8", (x | dual(y)) | (z | dual(u)), (x | z) * (y | u) - (x | u) * (y | z)),
            stated("5.9", dual(x) | dual(y), -(x | y)),
            stated("5.10", (x ^ y) | dual(z), x | (y | dual(z))),
            stated("5.11", (x ^ y) | (z ^ u), (x | u) * (y | z) - (x | z) * (y | u)),
            stated("repeated in a cross product", x | dual(x), 0),
            stated("repeated in a triple product", x | (x | dual(y)), 0),
            stated("order a cross product", x | dual(y), -(y | dual(x)), (y, x)),
            stated("order a triple product", x | (y | dual(z)), -(y | (x | dual(z))), (y, x)),
            # The paper has no geometric product of multivectors; these three bring it within reach.
            stated("product of bivectors", B * C, (B | C) - (dual(B) ^ dual(C))),
            stated("product with a trivector", X * T, X | T),
            stated("product of a trivector", T * X, X | T),
        ],
    )


def _plane() -> RuleSet:
    plane = Algebra(2)
    a, b, c, d = plane.vectors("a b c d")
    B, C = plane.multivectors("B C", 2)
    X = plane.multivector("X")
    I = plane.I
    area = (a ^ b) | I
    return RuleSet(
        "plane",
        [
            _PRODUCTS,
            _too_high(2),
            stated("dual in the plane", X.dual(), -X * I),
            stated("4.1", a ^ (b | I), (a | b) * I),
            stated("4.2", a | (b | I), area),
            stated("4.3", (a | I) | I, -a),
            stated("4.4", area * I, -(a ^ b)),
            stated("4.5", I | I, -1),
            stated("5.1", a | (b ^ c), (a | b) * c - (a | c) * b),
            stated("5.2", (a ^ b) | (c ^ d), (b | c) * (a | d) - (b | d) * (a | c)),
            stated("5'.1", area * ((c ^ d) | I), (b | d) * (a | c) - (b | c) * (a | d)),
            stated("5'.2", area * (c | I), (b | c) * a - (a | c) * b),
            stated("5'.3", area * c, (a | c) * (b | I) - (b | c) * (a | I)),
            stated("5'.4", area * (c ^ d), (b | c) * (a | d) * I - (b | d) * (a | c) * I),
            stated("product of bivectors", B * C, B | C),
        ],
    )


SPACE_RULES = _space()
"""The rules for three dimensions of Boy de la Tour, Fèvre and Wang, under the numbers of their paper."""
PLANE_RULES = _plane()
"""The rules for the plane of Yang, Zhang and Feng, under the numbers of their paper."""
