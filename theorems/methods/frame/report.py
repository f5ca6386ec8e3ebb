"""A frame derivation as printed steps and conditions."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count

from euclid_ring import Phrase, Point, Predicate, distinct
from euclid_ring.computation import Value
from euclid_ring.operators import SCALAR_OPS, Op, is_point
from euclid_ring.predicate import Atom
from euclid_ring.scalar import is_square
from ga.scalars import Exact
from ga.scalars.printing import Printer
from rewriting import Term, walk
from rewriting.budgets import TooLarge
from theorems.core.printing import named_points, summary, wrap
from theorems.core.result import Step
from theorems.core.statement import Statement, without_repeats
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.outcomes import Completion
from theorems.methods.frame.references import Reference
from theorems.methods.frame.spaces import Plane

MAX_PRINTED_TERMS = 600
LONGEST_ROOT = 40  # characters; a longer root goes by its number
_FIGURED = "from the above"
_GREEK = "αβγδεηθκλμνξσφχψ"


def needs_of(statement: Statement, derivations: Sequence[FrameDerivation]) -> list[Predicate]:
    """What the derivations assume, but for the signs of their roots."""
    used = {term for derivation in derivations for term in derivation.terms if is_point(term)}
    assumed = statement.assumptions(point.term for point in statement.points if point.term in used)
    return without_repeats(assumed + [need for each in derivations for need in needs_of_roots(each)])


def needs_of_roots(derivation: FrameDerivation) -> Iterator[Predicate]:
    """A second intersection is not the first, and a root that another is divided by is not zero."""
    dimension, roots = derivation.dimension, derivation.roots
    for term, point in _owned(derivation):
        if old := roots[term].old:
            yield distinct(Point(point, dimension), Point(old, dimension))
    for root in roots.values():
        if any(exponent > 0 for _, exponent in root.factors):
            yield from (_not_zero(other, dimension) for other, exponent in root.factors if exponent < 0)


def _not_zero(root: Term, dimension: int) -> Predicate:
    """That a square root is not zero; for a distance or a ratio of two, that its ends differ."""
    square = root.args[0]
    if square.op == Op.DIV:
        square = square.args[0]
    if square.op == Op.DOT and is_square(square):
        vector = square.args[0]
        if vector.op == Op.MINUS and all(map(is_point, vector.args)):
            return distinct(Point(vector.args[1], dimension), Point(vector.args[0], dimension))
    return Predicate("not_zero", (), [Atom(root, "!=")], Phrase("{} ≠ 0", root))


def _owned(derivation: FrameDerivation) -> list[tuple[Term, Term]]:
    """Each root with each point whose formula holds it, if any root is known or fixed."""
    roots = derivation.roots
    if not any(root.how in ("known", "fixed") for root in roots.values()):
        return []
    pairs = []
    for point in derivation.terms:
        if point.op != Op.POINT:
            continue
        formula = point.args[0]
        if formula in roots and roots[formula].old:
            pairs.append((formula, point))
        else:
            pairs += [(term, point) for term in walk(formula, stop=is_point) if term in roots]
    return pairs


class FrameReport:
    """The printed proof. The `completion` says why each root that the samples fixed has its value."""

    def __init__(
        self, statement: Statement, derivations: Sequence[FrameDerivation], completion: Completion
    ) -> None:
        cases = [_Case(statement, derivation) for derivation in derivations]
        self.steps = tuple(
            wrapped
            for step in _merge([list(case.steps(completion)) for case in cases])
            for wrapped in wrap(step)
        )
        self.length = len(self.steps) + MAX_PRINTED_TERMS * sum(case.abridged for case in cases)


def _merge(cases: list[list[Step]]) -> list[Step]:
    """What all cases share is said once, as far as it rests on nothing that differs."""
    if len(cases) == 1:
        return cases[0]
    shared = [step for step in cases[0][:-1] if all(step in case for case in cases[1:])]
    early = [step for step in shared if step.reason != _FIGURED]
    steps = list(early)
    for number, case in enumerate(cases, 1):
        steps += [Step(f"Case {number} of {len(cases)}:"), *(step for step in case[:-1] if step not in early)]
    return [*steps, *dict.fromkeys(case[-1] for case in cases)]


def _conjugate(name: str) -> str:
    return f"{name[0]}\u0304{name[1:]}"


def _origin_and_unit(reference: Reference, anchors: Sequence[str]) -> tuple[str, str]:
    """The name of a plane frame's origin, and the words for its unit vector U."""
    if reference.kind != "line":
        return "Ω", f"U is a radius and Ω the centre of circle {''.join(anchors)}"
    if not anchors:
        return "O", "U is a unit vector and O a fixed point"
    origin = anchors[0]
    if reference.unit:
        return origin, f"U = {anchors[-1]} - {origin}"
    if len(anchors) > 1:
        return origin, f"U is a unit vector along {''.join(anchors)}"
    return origin, "U is a unit vector"


class _Case:
    """The steps and conditions of one derivation."""

    def __init__(self, statement: Statement, derivation: FrameDerivation) -> None:
        self.statement = statement
        self.derivation = derivation
        self.names = statement.names
        self.plane = derivation.dimension == 2
        self.abridged = 0  # how many values were too long to print
        self._taken = set(self.names.values())
        self._letters = self._unused_letters()
        field = derivation.field
        changed = {root.substitution.variable for root in derivation.roots.values() if root.substitution}
        self.variables = [
            next(self._letters) if k in changed else self._variable_name(leaf, part)
            for k, (leaf, part) in enumerate(derivation.space.leaves)
        ]
        self.changed = [self.variables[k] for k in sorted(changed)]
        constants = [field.radicand(k).as_fraction() for k in range(len(field.radicands))]
        self.roots = list(map(self._adjoined_name, constants))
        self.unexplained = [k for k, value in enumerate(constants) if value is None]
        spare = ["_"] * (field.variables - len(self.variables))
        self.printer = Printer([*self.variables, *spare, "ζ"], self.roots)

    def _unused_letters(self) -> Iterator[str]:
        taken = self._taken
        names = (f"{letter}{n or ''}" for n in count() for letter in _GREEK)
        return (name for name in names if name not in taken)

    def _variable_name(self, leaf: Term, part: int) -> str:
        if leaf not in self.names:
            return next(self._letters)
        name = self.names[leaf]
        if leaf.op == Op.SYMBOL:
            return name
        if not self.plane:
            return name + "₁₂₃"[part]
        return _conjugate(name) if part else name

    def _adjoined_name(self, radicand: Fraction | None) -> str:
        """The name of a root of the field, whose radicand is this number or else is not constant."""
        if radicand is None:
            return next(self._letters)
        if radicand != -1:
            return f"√{radicand}"
        return "𝑖" if "i" in self._taken else "i"

    def show(self, value: Value[Exact]) -> str:
        if isinstance(value, tuple):
            return self.show(value[0]) if self.plane else f"({', '.join(map(self.show, value))})"
        if (size := len(value)) > MAX_PRINTED_TERMS:
            self.abridged += 1
            return summary(size)
        return self.printer.show(value)

    def steps(self, completion: Completion) -> Iterator[Step]:
        derivation, statement = self.derivation, self.statement
        fixed = {root: why for (branch, root), why in completion.reasons.items() if branch is derivation}
        yield from self._frame()
        free = [term for term in derivation.terms if term.op in (Op.FREE_POINT, Op.FREE_VECTOR, Op.SYMBOL)]
        placed = [text for term in free if (text := self._placed(term))]
        if placed:
            yield Step(",  ".join(placed), "free", tuple(self.names[term] for term in free if is_point(term)))
        for term in derivation.terms:
            if term.op == Op.POINT or (term.op == Op.SQRT and term in fixed):
                yield from self._new_roots(term)
            if term in fixed and (term.op == Op.SQRT or term in self._loose_signs):
                yield Step(f"{self._root_name(term)} = {self.show(derivation.values[term])}", fixed[term])
            elif term.op == Op.POINT:
                mentioned = tuple(self.names[point] for point in (term, *term.value.words.points()))
                reasons = [
                    fixed[root] for root in fixed if root.op != Op.SQRT and self._owners.get(root) is term
                ]
                reason = ", ".join(dict.fromkeys([term.value.words.say(self.names), *reasons]))
                yield Step(self._placed(term), reason, mentioned)
        assert statement.goal is not None
        reasons = []
        for atom in statement.goal.atoms:
            reasons.append((yield from self._goal(atom.term)))
        mentioned = tuple(self.names[point] for point in statement.goal.words.points())
        yield Step(f"Hence {statement.claim}", "; ".join(dict.fromkeys(reasons)), mentioned)

    def _root_name(self, root: Term) -> str:
        text = self.statement.say(root)
        if root.op == Op.SQRT and len(text) <= LONGEST_ROOT:
            return text
        number = [term for term in self.statement.terms if term.op == root.op].index(root) + 1
        return f"{'root' if root.op == Op.SQRT else 'open sign'} {number}"

    @cached_property
    def _loose_signs(self) -> set[Term]:
        """The open signs that belong to no point, whose value no other step would show."""
        signs = {term for term in self.derivation.roots if term.op == Op.SIGN}
        return signs - self._owners.keys()

    def _frame(self) -> Iterator[Step]:
        reference, field = self.derivation.reference, self.derivation.field
        anchors = tuple(self.names[anchor] for anchor in reference.anchors)
        if not self.plane:
            source = f"the orthogonal frame of {', '.join(anchors)}" if anchors else "the given axes"
            yield Step(f"Write each point by its pseudo-coordinates in {source}.", points=anchors)
        else:
            origin, unit = _origin_and_unit(reference, anchors)
            text = f"Write P for U⁻¹(P - {origin}) and P̄ for its conjugate, where {unit}."
            yield Step(text, points=anchors)
        if field.order > 1:
            yield Step(f"ζ is the angle of 360°/{field.order}.")
        if self.changed:
            yield Step(
                f"The figure is parametrised by {', '.join(self.changed)}, so that its roots are rational."
            )

    def _placed(self, term: Term) -> str:
        """The term's value; nothing for a free point that stands for itself."""
        name, value = self.names[term], self.derivation.values[term]
        text = self.show(value)
        if not self.plane or term.op == Op.SYMBOL:
            return "" if text == name else f"{name} = {text}"
        bar = _conjugate(name)
        conjugate = self.show(self.derivation.parts(term)[1])
        if text == conjugate:
            return f"{bar} = {name}" if text == name else f"{name} = {bar} = {text}"
        return ",  ".join(
            f"{left} = {right}" for left, right in ((name, text), (bar, conjugate)) if left != right
        )

    def _new_roots(self, term: Term) -> Iterator[Step]:
        """Say what each adjoined root is, before the first value that holds it."""
        top = max((mask for part in self.derivation.parts(term) for mask in part.parts), default=0)
        while self.unexplained and top >> self.unexplained[0]:
            k = self.unexplained.pop(0)
            yield Step(f"{self.roots[k]}² = {self.show(self.derivation.field.radicand(k))}", "either root")

    def _goal(self, term: Term) -> Generator[Step, None, str]:
        """Show the two sides of one equation of the goal, and return the reason that they settle it."""
        values, say = self.derivation.values, self.statement.say
        args = list(dict.fromkeys(term.args))
        for arg in args:
            yield from self._new_roots(arg)
        if term.op in (Op.DOT, Op.BRACKET) and (slopes := self._slopes(args)):
            for arg, slope in zip(args, slopes, strict=True):
                yield Step(f"slope({say(arg)}) = {self.show(slope)}", _FIGURED, named_points(arg, self.names))
            if len(term.args) > 2:
                return "slope(V) = V/V̄, and alternate slopes have equal products"
            return f"slope(V) = V/V̄, and the slopes are {'opposite' if term.op == Op.DOT else 'equal'}"
        if term.op in (Op.SUB, Op.MINUS) and not any(arg.op == Op.NUMBER or is_point(arg) for arg in args):
            sides = " = ".join(map(say, term.args))
            yield Step(f"{sides} = {self.show(values[args[0]])}", _FIGURED, named_points(term, self.names))
            return "both sides agree"
        for arg in args:
            if arg.op != Op.NUMBER and not is_point(arg):
                text = f"{say(arg)} = {self.show(values[arg])}"
                if self.plane and arg.op not in SCALAR_OPS:
                    text += f",  with conjugate {self.show(self.derivation.parts(arg)[1])}"
                yield Step(text, _FIGURED, named_points(arg, self.names))
        return f"{say(term)} = 0"

    def _slopes(self, vectors: list[Term]) -> list[Exact] | None:
        space, values = self.derivation.space, list(map(self.derivation.vector, vectors))
        if not isinstance(space, Plane):
            return None
        try:
            slopes = [slope for value in values if (slope := space.slope(value))]
        except (TooLarge, ZeroDivisionError):
            return None
        return slopes if len(slopes) == len(vectors) else None

    @cached_property
    def _owners(self) -> dict[Term, Term]:
        """The first point whose formula holds each root."""
        return dict(reversed(_owned(self.derivation)))
