"""The language's predicates, each as one of euclid_ring's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import prod

from euclid_ring import (
    Phrase,
    Point,
    Predicate,
    Scalar,
    all_of,
    collinear,
    concyclic,
    congruent,
    distinct,
    equal_angles,
    equal_lengths,
    equal_ratios,
    has_angle,
    has_length,
    has_ratio,
    is_midpoint,
    parallel,
    perpendicular,
    similar,
    sqrt,
)
from euclid_ring.plane.angles import angle_sum, angles_alike, obtuse, same_orientation
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar
from theorems.core.statement import Question
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.alphageometry.constructions import CONSTRUCTIONS
from theorems.formats.alphageometry.words import NUMBERS, angle, number

Lookup = Callable[[str], Point]

MAX_ARGUMENTS = 200
# Newclid lets these stand among a clause's constructions, where they restrict the figure.
RESTRICTIONS = ("diff", "ncoll", "npara", "nperp", "obtuse_angle", "sameclock", "sameside", "nsameside")
# AlphaGeometry accepts either sense for these; Newclid means the same sense, and has simtrir and contrir.
SENSED = ("simtri", "contri")
# For advice, when one is written for the other.
MADE_TRUE_BY = {
    "coll": ("on_line",),
    "cyclic": ("on_circum",),
    "para": ("on_pline",),
    "perp": ("on_tline", "on_dia"),
    "cong": ("eqdistance", "on_circle", "on_bline"),
    "midp": ("midpoint",),
    "eqangle": ("on_aline", "angle_bisector"),
}


def _not_collinear(*given: Point) -> Predicate:
    aligned = collinear(*given)
    if len(aligned.atoms) == 1:
        return ~aligned
    spread = as_scalar(sum(Scalar(atom.term) ** 2 for atom in aligned.atoms))
    return Predicate("not_all_collinear", given, [Atom(spread.term, "!=")], Phrase("{}", aligned.denial))


def _proportional_sides(a: Point, b: Point, c: Point, d: Point, m: Point, n: Point) -> Predicate:
    ratios = [equal_ratios(m, a, m, c, n, b, n, d), equal_ratios(a, m, a, c, b, n, b, d)]
    if m.term is n.term:
        ratios.append(equal_ratios(m, a, m, c, a, b, c, d))
    return all_of(*ratios)


_GOALS: dict[str, Callable[..., Predicate | Question]] = {
    "coll a b c ...": collinear,
    "ncoll a b c ...": _not_collinear,
    "cyclic a b c d ...": concyclic,
    "circle o a b c ...": lambda o, a, *others: all_of(*(equal_lengths(o, a, o, p) for p in others)),
    "diff a b ...": lambda *given: all_of(*(distinct(*pair) for pair in combinations(given, 2))),
    "para a b c d": parallel,
    "npara a b c d": lambda *ends: ~parallel(*ends),
    "perp a b c d": perpendicular,
    "nperp a b c d": lambda *ends: ~perpendicular(*ends),
    "pythagorean_premises a b c, pythagorean_conclusions a b c": lambda a, b, c: perpendicular(a, b, a, c),
    "cong a b c d": equal_lengths,
    "midp m a b": is_midpoint,
    "eqangle a b c d e f g h, eqangle6 a b c d e f g h": equal_angles,
    "eqratio a b c d e f g h, eqratio6 a b c d e f g h": equal_ratios,
    "eqratio3 a b c d m n": _proportional_sides,
    "simtri a b c p q r, simtri2 a b c p q r, simtri* a b c p q r": similar,
    "contri a b c p q r, contri2 a b c p q r, contri* a b c p q r": congruent,
    "simtrir a b c p q r": partial(similar, reversed=True),
    "contrir a b c p q r": partial(congruent, reversed=True),
    "aconst a b c d ANGLE": has_angle,
    # With two numbers it is AlphaGeometry's, which measures from the second line to the first.
    "aconst a b c d M N": lambda a, b, c, d, m, n: has_angle(c, d, a, b, 180 * m / n),
    "s_angle a b x ANGLE": lambda a, b, x, size: has_angle(b, a, b, x, size),
    "rconst a b c d RATIO": has_ratio,
    "rconst a b c d N N": lambda a, b, c, d, m, n: has_ratio(a, b, c, d, m / n),
    "r2const a b c d RATIO": lambda a, b, c, d, square: has_ratio(a, b, c, d, sqrt(square)),
    "lconst a b LENGTH": has_length,
    "l2const a b LENGTH": lambda a, b, square: has_length(a, b, sqrt(square)),
    "obtuse_angle a b c": obtuse,
    "sameclock a b c x y z": same_orientation,
    "sameside a b c x y z": lambda a, b, c, x, y, z: angles_alike(b, a, c, y, x, z),
    "nsameside a b c x y z": lambda a, b, c, x, y, z: angles_alike(b, a, c, y, x, z, alike=False),
    "acompute a b c d": lambda *ends: Question("angle", ends),
    "rcompute a b c d": lambda *ends: Question("ratio", ends),
    "lcompute a b": lambda *ends: Question("length", ends),
}
GOALS: dict[str, list[tuple[list[str], Callable[..., Predicate | Question]]]] = {}
for _usages, _build in _GOALS.items():
    for _name, *_signature in map(str.split, _usages.split(",")):
        GOALS.setdefault(_name, []).append((_signature, _build))


def _angle_equation(words: Sequence[str], point: Lookup) -> Predicate:
    if len(words) % 5 != 1 or len(words) == 1:
        raise InputError("'aequation' takes a multiple and four points for each angle, and then their total")
    terms = []
    for start in range(0, len(words) - 1, 5):
        times = number(words[start])
        if times.denominator != 1:
            cause = "an angle between lines is known modulo 180°, so only its whole multiples mean anything"
            raise InputError(f"{quoted(words[start])} in 'aequation': {cause}")
        a, b, c, d = map(point, words[start + 1 : start + 5])
        terms.append((int(times), a, b, c, d))
    return angle_sum(terms, angle(words[-1]))


def _length_equation(words: Sequence[str], point: Lookup) -> Predicate:
    if len(words) % 3 != 1 or len(words) == 1 or words[0] == "*":
        raise InputError("'lequation' takes terms such as 2 a b * c d, and then their total")
    terms: list[tuple[Fraction, Counter[tuple[str, ...]]]] = []
    for start in range(0, len(words) - 1, 3):
        lead, *ends = words[start : start + 3]
        if lead != "*":
            terms.append((number(lead), Counter()))
        terms[-1][1][tuple(sorted(ends))] += 1
    # A repeated length is written as a power, whose even part needs no root.
    total = sum(
        prod((abs(point(b) - point(a)) ** power for (a, b), power in lengths.items()), start=as_scalar(times))
        for times, lengths in terms
    )
    equation: Predicate = as_scalar(total) == number(words[-1])
    return equation


_EQUATIONS = {"aequation": _angle_equation, "lequation": _length_equation}
GOAL_WORDS = (*GOALS, *_EQUATIONS)


def read_goal(name: str, words: Sequence[str], point: Lookup, *, newclid: bool) -> Predicate | Question:
    if len(words) > MAX_ARGUMENTS:
        raise InputError(f"{quoted(name)} has more than the limit of {MAX_ARGUMENTS} arguments")
    if name in _EQUATIONS:
        return _EQUATIONS[name](words, point)
    if name not in GOALS and name in CONSTRUCTIONS:
        cause = f"{quoted(name)} is a construction, not a goal: it belongs in a clause before the '?'"
        goals = [goal for goal, constructions in MADE_TRUE_BY.items() if name in constructions]
        raise InputError(f"{cause}; as a goal, write {quoted(goals[0])}" if goals else cause)
    if name not in GOALS:
        raise InputError(f"unknown goal {quoted(name)}{suggestion(name, GOAL_WORDS)}")
    for signature, build in GOALS[name]:
        if signature[-1] == "...":
            signature = signature[:-1] + ["p"] * (len(words) - len(signature) + 1)
        if len(signature) == len(words):
            values = [NUMBERS.get(kind, point)(word) for kind, word in zip(signature, words, strict=True)]
            return build(*values, reversed=False) if newclid and name in SENSED else build(*values)
    signature = GOALS[name][0][0]
    count = f"at least {len(signature) - 1}" if signature[-1] == "..." else len(signature)
    raise InputError(
        f"{quoted(name)} takes {count} arguments ({name} {' '.join(signature)}), not {len(words)}"
    )
