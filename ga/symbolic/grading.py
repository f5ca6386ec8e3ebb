"""The grades that a term can have, read from its shape alone."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from weakref import WeakKeyDictionary

from ga.symbolic.ops import ZERO
from rewriting import Term, walk

Grades = frozenset[int] | None  # None for any grade at all
SCALAR, VECTOR = frozenset([0]), frozenset([1])

# The one grade that each product keeps of an r-vector times an s-vector. A negative grade keeps nothing.
KEPT_GRADE: dict[str, Callable[[int, int], int]] = {
    "outer": lambda r, s: r + s,
    "inner": lambda r, s: abs(r - s) if r and s else -1,
    "left": lambda r, s: s - r,
    "right": lambda r, s: r - s,
    "scalar_product": lambda r, s: 0 if r == s else -1,
}
# Whether each involution negates an r-vector.
NEGATES: dict[str, Callable[[int], int]] = {"reverse": lambda r: r & 2, "involute": lambda r: r & 1}

_known: dict[int | None, WeakKeyDictionary[Term, Grades]] = {}


def possible_grades(term: Term, dimension: int | None = None) -> Grades:
    """A set that holds every grade of the term, and perhaps more."""
    known = _known.get(dimension)
    if known is None:
        known = _known[dimension] = WeakKeyDictionary()
    if term not in known:
        for part in walk(term, stop=known.__contains__):
            if part not in known:
                found = _grades(part, [known[arg] for arg in part.args], dimension)
                if dimension is not None:
                    found = frozenset(k for k in range(dimension + 1) if found is None or k in found)
                known[part] = found
    return known[term]


def sole_grade(term: Term, dimension: int | None = None) -> int | None:
    grades = possible_grades(term, dimension)
    return min(grades) if grades and len(grades) == 1 else None


def is_blade(term: Term, dimension: int | None = None) -> bool:
    """Whether the term's shape shows it to be an outer product of vectors."""

    def plain(part: Term) -> bool:
        named = part.op == "symbol" and part.value.kind == "blade"
        return named or part.op == "pseudoscalar" or sole_grade(part, dimension) in (0, 1)

    keeps_blades = ("outer", "left", "right", "inner", "dual", "reverse", "involute", "inverse")
    return all(plain(part) or part.op in keeps_blades for part in walk(term, stop=plain))


def is_versor(term: Term, dimension: int | None = None) -> bool:
    """Whether the term's shape shows that its product with its reverse is a scalar."""
    grades = possible_grades(term, dimension)
    if dimension is not None and dimension <= 3 and grades is not None and len({k % 2 for k in grades}) < 2:
        return True
    closed = ("mul", "reverse", "involute", "inverse")
    parts = walk(term, stop=lambda part: part.op not in closed)
    return all(part.op in closed or is_blade(part, dimension) for part in parts)


def _grades(term: Term, args: list[Grades], dimension: int | None) -> Grades:
    op = term.op
    if op == "symbol":
        grades: Grades = term.value.grades
        return grades
    if op in ("number", "sympy"):
        return frozenset() if term is ZERO else SCALAR
    if op == "basis":
        return VECTOR
    if op == "pseudoscalar":
        return frozenset([term.value])
    if op == "grade":
        return frozenset([term.value] if args[0] is None or term.value in args[0] else [])
    if op in ("reverse", "involute"):
        return args[0]
    if op == "add":
        return None if None in args else frozenset(k for grades in args for k in grades or ())
    if op in ("dual", "complement"):
        return None if args[0] is None else frozenset(term.value - k for k in args[0] if k <= term.value)
    if op == "inverse":
        return args[0] if args[0] in (SCALAR, VECTOR) or is_versor(term.args[0], dimension) else None
    if not args:
        return None
    return reduce(lambda left, right: _product(term, left, right), args)


def _product(term: Term, left: Grades, right: Grades) -> Grades:
    if frozenset() in (left, right):
        return frozenset()
    if term.op in ("inner", "commutator") and SCALAR in (left, right):
        return frozenset()
    if left is None or right is None:
        bound = {"left": right, "right": left}.get(term.op)  # a contraction only lowers grades
        if bound:
            return frozenset(range(max(bound) + 1))
        return SCALAR if term.op == "scalar_product" else None
    pairs = [(r, s) for r in left for s in right]
    if term.op in KEPT_GRADE:
        found = {KEPT_GRADE[term.op](r, s) for r, s in pairs}
    elif term.op == "meet":
        found = {r + s - term.value for r, s in pairs}
    else:
        # With k vectors contracted, swapping the factors changes the sign by (-1)^(rs - k).
        found = {
            r + s - 2 * k
            for r, s in pairs
            for k in range(min(r, s) + 1)
            if term.op == "mul" or (r * s - k) % 2
        }
    return frozenset(k for k in found if k >= 0)
