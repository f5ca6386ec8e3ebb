"""The rule systems of two papers, for the Euclidean plane and space.

Space: Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
Plane: Yang, Zhang and Feng, "A Clifford Algebraic Method for Geometric Reasoning".
Rules are named by their numbers there. Both systems terminate, and neither is complete.
"""

from __future__ import annotations

from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.equations import Equation, rule
from ga.symbolic.grading import KEPT_GRADE, possible_grades, sole_grade
from ga.symbolic.linear import LINEAR, definition, is_scalar, is_vector, sort_key
from ga.symbolic.multivector import Multivector, Operand
from rewriting import Rule, RuleSet, Term
from rewriting import rule as procedure

LINEAR_RULES = LINEAR


def _published(name: str, left: Multivector, right: Operand, **ordered: str) -> Equation:
    """A rule that the test suite checks. `ordered` maps each variable to one that must come before it."""

    def when(**bound: Multivector) -> bool:
        terms = [(bound[late].term, bound[early].term) for late, early in ordered.items()]
        return all(not x.args and not y.args and sort_key(y) < sort_key(x) for x, y in terms)

    return rule(name, left, right, when=when, check=False)


@procedure("contraction as inner product", "left", "right")
def _contraction(term: Term) -> Term | None:
    r, s = map(sole_grade, term.args)
    return Term("inner", *term.args) if r and s and KEPT_GRADE[term.op](r, s) >= 0 else None


@procedure("geometric product with a vector", "mul")
def _with_vector(term: Term) -> Term | None:
    for i, (x, y) in enumerate(zip(term.args, term.args[1:], strict=False)):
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
    X, I, dual = space.multivector("X", [1, 2, 3]), space.I, Multivector.dual
    T = space.multivector("T", 3)
    return RuleSet(
        "space",
        [
            _PRODUCTS,
            _too_high(3),
            _published("dual of 1", dual(space(1)), -I),
            _published("dual of I", dual(I), 1),
            _published("inner product with I", X | I, -dual(X)),
            _published("dual of a dual", dual(dual(X)), -X),
            _published("5.1", dual(x ^ y), x | dual(y)),
            _published("5.2", dual(x | dual(y)), -(x ^ y)),
            _published("5.3", x ^ (y | dual(z)), (x | y) * dual(z) - (x | z) * dual(y)),
            _published("5.4", x ^ dual(y), -(x | y) * I),
            _published("5.5", x ^ y ^ z, (x | (y | dual(z))) * I),
            _published("5.6", x | (y ^ z), (x | y) * z - (x | z) * y),
            _published("5.7", (x | dual(y)) | dual(z), (x | z) * y - (y | z) * x),
            _published("5.8", (x | dual(y)) | (z | dual(u)), (x | z) * (y | u) - (x | u) * (y | z)),
            _published("5.9", dual(x) | dual(y), -(x | y)),
            _published("5.10", (x ^ y) | dual(z), x | (y | dual(z))),
            _published("5.11", (x ^ y) | (z ^ u), (x | u) * (y | z) - (x | z) * (y | u)),
            _published("repeated in a cross product", x | dual(x), 0),
            _published("repeated in a triple product", x | (x | dual(y)), 0),
            _published("order a cross product", x | dual(y), -(y | dual(x)), x="y"),
            _published("order a triple product", x | (y | dual(z)), -(y | (x | dual(z))), x="y"),
            # The paper has no geometric product of multivectors; these three bring it within reach.
            _published("product of bivectors", B * C, (B | C) - (dual(B) ^ dual(C))),
            _published("product with a trivector", X * T, X | T),
            _published("product of a trivector", T * X, X | T),
        ],
    )


def _plane() -> RuleSet:
    plane = Algebra(2)
    a, b, c, d = plane.vectors("a b c d")
    B, C = plane.multivectors("B C", 2)
    X, I = plane.multivector("X"), plane.I
    area = (a ^ b) | I
    return RuleSet(
        "plane",
        [
            _PRODUCTS,
            _too_high(2),
            _published("dual in the plane", X.dual(), -X * I),
            _published("4.1", a ^ (b | I), (a | b) * I),
            _published("4.2", a | (b | I), area),
            _published("4.3", (a | I) | I, -a),
            _published("4.4", area * I, -(a ^ b)),
            _published("4.5", I | I, -1),
            _published("5.1", a | (b ^ c), (a | b) * c - (a | c) * b),
            _published("5.2", (a ^ b) | (c ^ d), (b | c) * (a | d) - (b | d) * (a | c)),
            _published("5'.1", area * ((c ^ d) | I), (b | d) * (a | c) - (b | c) * (a | d)),
            _published("5'.2", area * (c | I), (b | c) * a - (a | c) * b),
            _published("5'.3", area * c, (a | c) * (b | I) - (b | c) * (a | I)),
            _published("5'.4", area * (c ^ d), (b | c) * (a | d) * I - (b | d) * (a | c) * I),
            _published("product of bivectors", B * C, B | C),
        ],
    )


SPACE_RULES, PLANE_RULES = _space(), _plane()
