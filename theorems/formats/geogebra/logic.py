"""GeoGebra's connectives, and its commands that choose by a test."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from operator import mul

from euclid_ring import Phrase, Predicate, Scalar, Vector, all_of
from euclid_ring.operators import SCALAR_OPS
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar
from theorems.errors import InputError
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import constant
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Sketch

TOLERANCE = 1e-8  # GeoGebra's, for a test that it computes and does not prove


class AsGoal(Predicate):
    """A test in a form that suits a goal near the drawing. `exact` builds what it means anywhere else."""

    __slots__ = ("exact",)

    def __init__(
        self, claim: Predicate, provisos: Sequence[Predicate], exact: Callable[[], Predicate]
    ) -> None:
        every = (*claim.provisos, *provisos)
        super().__init__(claim.kind, claim.args, claim.atoms, claim.words, every, denial=claim.denial)
        self.exact = exact


def exactly(test: Predicate) -> Predicate:
    """The test as it may be denied or assumed."""
    return all_of(*[part.exact() if isinstance(part, AsGoal) else part for part in test.parts])


def settled(template: str, *args: object, truth: bool = True) -> Predicate:
    """A fact that does not depend on the figure."""
    return worded(as_scalar(0 if truth else 1) == 0, template, *args)


def setting(template: str, *args: object) -> Predicate:
    """A condition that says how the file is set. It holds in every figure, which is built with it."""
    return worded(as_scalar(1) > 0, template, *args)


def _as_equations(test: Predicate) -> Predicate:
    """x ≥ 0 says that |x| - x = 0."""
    atoms = []
    for term, relation in test.atoms:
        if relation not in ("=", ">="):
            raise InputError(f"'{test}' cannot be denied or joined by ∨ here: write each case as a goal")
        atoms.append(Atom(term if relation == "=" else (abs(Scalar(term)) - Scalar(term)).term, "="))
    return Predicate(test.kind, test.args, atoms, test.words, test.provisos, denial=test.denial)


def denial(test: Predicate) -> Predicate:
    exact = exactly(test)
    return ~exact if len(exact.atoms) == 1 else ~_as_equations(exact)


def _either(*claims: Predicate) -> Predicate:
    tests = [exactly(claim) for claim in claims]
    words = Phrase("{} or {}", *tests)
    provisos = [proviso for test in tests for proviso in test.provisos]
    relations = [atom.relation for test in tests for atom in test.atoms]
    if relations in ([">", ">"], [">=", ">="]):
        x, y = (Scalar(test.atoms[0].term) for test in tests)
        return Predicate("or", (), [Atom((x + y + abs(x - y)).term, relations[0])], words, provisos)
    if relations == ["!=", "!="]:
        return Predicate("or", (), (~all_of(*[~test for test in tests])).atoms, words, provisos)
    # Each claim is made of equations, so a sum of squares stands for it.
    terms = [(~_as_equations(test)).atoms[0].term for test in tests]
    sizes = [Scalar(term) if term.op in SCALAR_OPS else Vector(term, 2).square for term in terms]
    return Predicate("or", (), [Atom(reduce(mul, sizes).term, "=")], words, provisos)


def passes(sketch: Sketch, test: Predicate) -> bool:
    """Whether the test holds in the file's figure. Unless it is between fixed numbers, that is stated."""
    test = exactly(test)
    gaps = [constant(Scalar(term)) for term, _ in test.atoms]
    if all(gap is not None for gap in gaps):
        return all(
            _is_met(float(gap or 0), atom.relation) for gap, atom in zip(gaps, test.atoms, strict=True)
        )
    return sketch.decide(test)


def _is_met(gap: float, relation: str) -> bool:
    is_zero = abs(gap) < TOLERANCE
    outcomes = {"=": is_zero, "!=": not is_zero, ">": gap > 0 and not is_zero, ">=": gap > 0 or is_zero}
    return outcomes[relation]


def logic_forms(sketch: Sketch, as_number: Callable[[object], Scalar]) -> dict[str, Forms]:
    def larger(x: Scalar, y: Scalar) -> Scalar:
        return x if sketch.decide(x >= y) else y

    def smaller(x: Scalar, y: Scalar) -> Scalar:
        return x if sketch.decide(x <= y) else y

    def of_list(choose: Callable[[Scalar, Scalar], Scalar]) -> Forms:
        def extreme(things: list[object]) -> Scalar:
            if not things:
                raise InputError("the list is empty")
            return reduce(choose, map(as_number, things))

        return {(Scalar, Scalar): choose, (list,): extreme}

    def sign(x: Scalar) -> Scalar:
        for value, test in ((1, x > 0), (-1, x < 0)):
            if sketch.drawing.shows(test):
                return as_scalar(value if sketch.decide(test) else 0)
        sketch.decide(x == 0)
        return as_scalar(0)

    return {
        "&&": {(Predicate, Predicate): all_of},
        "||": {(Predicate, Predicate): _either},
        "!": {(Predicate,): denial},
        "Max": of_list(larger),
        "Min": of_list(smaller),
        "sgn": {(Scalar,): sign},
    }
