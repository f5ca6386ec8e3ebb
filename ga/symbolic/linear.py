"""Rules on plain terms that hold in every algebra, for any multivectors: linearity and the involutions."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from ga.symbolic import ops
from ga.symbolic.grading import KEPT_GRADE, NEGATES, SCALAR, is_versor, possible_grades, sole_grade
from ga.symbolic.printing import show
from rewriting import RuleSet, Term, rule

_BILINEAR = ("inner", "left", "right", "scalar_product", "commutator", "meet")
_LINEAR = ("outer", *_BILINEAR, "reverse", "involute", "grade", "dual", "complement")
_PRECEDENCE = {"number": 0, "symbol": 1, "basis": 1, "sympy": 2, "inverse": 3, "inner": 4, "outer": 5}
_HALF = ops.number(Fraction(1, 2))


@lru_cache(maxsize=4096)
def sort_key(term: Term) -> tuple[int, bool, ops.NameOrder]:
    """A total order in which symbols come first, then simple products of them."""
    nested = any(arg.args for arg in term.args)
    return _PRECEDENCE.get(term.op, 6), nested, ops.name_order(show(term))


def is_scalar(term: Term) -> bool:
    return possible_grades(term) == SCALAR


def is_vector(term: Term) -> bool:
    return sole_grade(term) == 1


def signed(term: Term, minus: int) -> Term:
    return ops.negate(term) if minus else term


def _with(term: Term, i: int, arg: Term) -> Term:
    return ops.make(term.op, (*term.args[:i], arg, *term.args[i + 1 :]), term.value)


@rule("no such grade", "mul", *_LINEAR)
def vanish(term: Term) -> Term | None:
    return ops.ZERO if possible_grades(term) == frozenset() else None


@rule("distributivity", "mul", *_LINEAR)
def distribute(term: Term) -> Term | None:
    for i, arg in enumerate(term.args):
        if arg.op == "add":
            return ops.add(*(_with(term, i, summand) for summand in arg.args))
    return None


@rule("linearity", *_LINEAR)
def scalars_out(term: Term) -> Term | None:
    for i, arg in enumerate(term.args):
        factors = arg.args if arg.op == "mul" else (arg,)
        scalars = [factor for factor in factors if is_scalar(factor)]
        if scalars and arg is not ops.ONE:
            return ops.mul(*scalars, _with(term, i, ops.mul(*(f for f in factors if not is_scalar(f)))))
    if ops.ONE in term.args and term.op in ("outer", "left", "right"):
        other = ops.outer(*term.args)
        onto_scalar = term.op == ("right" if term.args[0] is ops.ONE else "left")
        return Term("grade", other, value=0) if onto_scalar else other
    return None


@rule("scalars commute", "mul")
def scalars_first(term: Term) -> Term:
    scalars = sorted(filter(is_scalar, term.args), key=sort_key)
    for quotient in [factor for factor in scalars if factor.op == "inverse"]:
        if quotient in scalars and quotient.args[0] in scalars:
            scalars.remove(quotient)
            scalars.remove(quotient.args[0])
    return ops.mul(*scalars, *(factor for factor in term.args if not is_scalar(factor)))


@rule("collect like terms", "add")
def collect(term: Term) -> Term:
    weights: dict[tuple[Term, ...], ops.Rational] = defaultdict(int)
    for summand in term.args:
        weight, factors = ops.split(summand)
        weights[factors] += weight
    return ops.add(*(ops.mul(ops.number(weight), *factors) for factors, weight in weights.items()))


@rule("assumption", "inner")
def assumption(term: Term) -> Term | None:
    for one, other in (term.args, term.args[::-1]):
        fixed: dict[Term, Term] = dict(one.value.products(one)) if one.op == "symbol" else {}
        if other in fixed:
            return fixed[other]
    return None


@rule("ordering", "inner", "outer", "commutator")
def order(term: Term) -> Term | None:
    """Swap neighbours of known grades into order; a repeated odd factor of an outer product gives zero."""
    for i, (x, y) in enumerate(pairwise(term.args)):
        r, s = sole_grade(x), sole_grade(y)
        if term.op == "commutator":
            minus = 1
            swap = sort_key(y) < sort_key(x)
        elif r is None or s is None:
            continue
        else:
            minus = (r * s if term.op == "outer" else min(r, s) * abs(r - s)) % 2
            swap = (s, sort_key(y)) < (r, sort_key(x))
        if x is y and minus:
            return ops.ZERO
        if swap:
            return signed(Term(term.op, *term.args[:i], y, x, *term.args[i + 2 :]), minus)
    return None


@rule("involution", "reverse", "involute")
def involution(term: Term) -> Term | None:
    """An involution fixes or negates one grade, undoes itself, and passes through products."""
    op, (arg,) = term.op, term.args
    grades = possible_grades(arg)
    if grades is not None and len(signs := {NEGATES[op](k) for k in grades}) == 1:
        return signed(arg, signs.pop())
    if arg.op == op:
        return arg.args[0]
    if arg.op in ("mul", "commutator", "inverse", *KEPT_GRADE) or (op, arg.op) == ("involute", "reverse"):
        inner = [Term(op, factor) for factor in arg.args]
        if op == "involute":
            return ops.make(arg.op, inner)
        return ops.make({"left": "right", "right": "left"}.get(arg.op, arg.op), inner[::-1])
    return None


@rule("grade projection", "grade")
def projection(term: Term) -> Term | None:
    (arg,) = term.args
    if sole_grade(arg) == term.value:
        return arg
    if arg.op in NEGATES:
        return signed(Term("grade", arg.args[0], value=term.value), NEGATES[arg.op](term.value))
    if arg.op in ("left", "right") and term.value == 0:
        return Term("grade", ops.mul(*arg.args), value=0)
    if arg.op == "mul" and term.value == 0:
        # The scalar part of a product is unchanged by rotating its factors. Vectors go last, where
        # sorting them cannot undo the rotation.
        keys = [(is_vector(factor), sort_key(factor)) for factor in arg.args]
        start = min(range(len(keys)), key=lambda i: keys[i:] + keys[:i])
        return Term("grade", ops.mul(*arg.args[start:], *arg.args[:start]), value=0)
    return None


@rule("neighbouring factors", "mul")
def neighbours(term: Term) -> Term | None:
    """A factor cancels its inverse, and the square of a vector is an inner product."""
    for i, (x, y) in enumerate(pairwise(term.args)):
        if (x.op == "inverse" and x.args[0] is y) or (y.op == "inverse" and y.args[0] is x):
            return ops.mul(*term.args[:i], *term.args[i + 2 :])
        if x is y and (is_vector(x) or (x.op == "symbol" and is_versor(x) and not is_scalar(x))):
            return ops.mul(*term.args[:i], Term("inner", x, x), *term.args[i + 2 :])
    return None


@rule("inverse of an inverse", "inverse")
def double_inverse(term: Term) -> Term:
    (arg,) = term.args
    return arg.args[0] if arg.op == "inverse" else ops.inverse(arg)


@rule("inverse of a product", "inverse")
def inverse_product(term: Term) -> Term | None:
    (arg,) = term.args
    return ops.mul(*map(ops.inverse, arg.args[::-1])) if arg.op == "mul" else None


@rule("definition", "commutator", "scalar_product")
def definition(term: Term) -> Term:
    x, y = term.args
    if term.op == "scalar_product":
        return Term("grade", ops.mul(x, y), value=0)
    return ops.mul(_HALF, ops.add(ops.mul(x, y), ops.negate(ops.mul(y, x))))


@rule("product with a vector", "outer", "left", "right", "inner")
def by_geometric_product(term: Term) -> Term | None:
    """a^X and a<<X are half of a*X plus or minus involute(X)*a, and likewise on the right."""
    op, first, last = term.op, term.args[0], term.args[-1]
    if op != "outer" and is_vector(first) and is_vector(last):
        return Term("inner", first, last)
    on_left = is_vector(first) and op != "right"
    if not on_left and not (is_vector(last) and op != "left"):
        return None
    if on_left:
        other = ops.outer(*term.args[1:])
        direct = ops.mul(first, other)
        turned = ops.mul(Term("involute", other), first)
    else:
        other = ops.outer(*term.args[:-1])
        direct = ops.mul(other, last)
        turned = ops.mul(last, Term("involute", other))
    return ops.mul(_HALF, ops.add(direct, signed(turned, op != "outer")))


@rule("contraction of a contraction", "left", "right")
def nested_contraction(term: Term) -> Term | None:
    x, y = term.args
    if term.op == "left":
        return Term("left", ops.outer(x, y.args[0]), y.args[1]) if y.op == "left" else None
    return Term("right", x.args[0], ops.outer(x.args[1], y)) if x.op == "right" else None


@rule("vectors anticommute up to their inner product", "mul")
def anticommute(term: Term) -> Term | None:
    for i, (x, y) in enumerate(pairwise(term.args)):
        if is_vector(x) and is_vector(y) and sort_key(y) < sort_key(x):
            swapped = ops.add(ops.mul(ops.number(2), Term("inner", y, x)), ops.negate(ops.mul(y, x)))
            return ops.mul(*term.args[:i], swapped, *term.args[i + 2 :])
    return None


LINEAR = RuleSet(
    "linear",
    [vanish, scalars_out, scalars_first, distribute, collect, assumption, order, involution, projection],
    ops.THEORY,
)
# None of these makes a term much longer.
SHORTENING = RuleSet("shortening", [LINEAR.without(distribute.name), neighbours, double_inverse])
# Towards sums of geometric products, in which multivector symbols are letters that do not commute.
WORDS = RuleSet(
    "words",
    [
        LINEAR,
        neighbours,
        double_inverse,
        inverse_product,
        definition,
        nested_contraction,
        by_geometric_product,
        anticommute,
    ],
)
