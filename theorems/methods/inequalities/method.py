"""Proving goals that hold inequalities. No condition is ever added to make one true.

The figure gets exact coordinates, in which the hypotheses and the figure's own conditions are known signs.
The sign of the goal's difference is then read from its normal form, or failing that from the sums and
products as they were written. If both fail, small whole coordinates are tried for a counterexample.
"""

from __future__ import annotations

import copy
import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations, product

from euclid_ring import Phrase, Point, Predicate, all_of, distinct
from euclid_ring.cartesian import dot, minus, plus
from euclid_ring.operators import PARAMETER_OPS, SCALAR_OPS, Op, is_point
from euclid_ring.predicate import Atom
from euclid_ring.scalar import is_square
from rewriting import Term, walk
from rewriting.budgets import GaveUp, Meter, OutOfTime, TooLarge, check_time
from theorems.core.figures.confirming import bits_for, counterexample
from theorems.core.figures.program import ALLOWED, ANY_SIGN, NEGATIVE, POSITIVE, ZERO
from theorems.core.figures.sampling import Figures
from theorems.core.figures.tracing import ancestors
from theorems.core.printing import wrap
from theorems.core.result import Counterexample, Proof, Step
from theorems.core.statement import Statement, without_repeats
from theorems.core.task import SpecialCounterexample, Task
from theorems.methods.inequalities.conditions import figure_facts, needless, terms_of
from theorems.methods.inequalities.coordinates import Choices, Coordinates, choices_of
from theorems.methods.inequalities.factors import Factor, factored, product_of, sum_of
from theorems.methods.inequalities.report import Report
from theorems.methods.inequalities.signs import Finding

MAX_CHOICES_TRIED = 8
MAX_PAIRED_POINTS = 8
SPECIAL_FIGURES = 60
DEEPEST_TERM = 12
MAX_SIDES = 7


def prove(task: Task, method: str | None, prove_equations: Callable[[Task, str | None], Proof]) -> Proof:
    """The equations among the goal's atoms go to `prove_equations`."""
    if method not in (None, "frame"):
        raise GaveUp("out of scope: only the frame method proves inequalities")
    statement, figures = task.statement, task.figures
    assert statement.goal is not None
    atoms = [atom for atom in statement.goal.atoms if atom.relation != "="]
    terms = ancestors([atom.term for atom in atoms])
    options = choices_of(figures, [term for term in statement.terms if term in terms]) if task.partial else []
    mixed = len(atoms) < len(statement.goal.atoms)
    everywhere: list[Choices] = [{}] if mixed or not task.partial else []
    failure = GaveUp("out of scope: the goal holds on some figures only, and no open choice decides which")
    for choices in [*everywhere, *filter(None, options[:MAX_CHOICES_TRIED])]:
        try:
            steps, conditions = _Argument(task, atoms, choices).written()
        except OutOfTime:
            raise
        except (TooLarge, RecursionError):
            failure = TooLarge("out of size: the inequality grew too large")
        except ZeroDivisionError:
            failure = GaveUp("a construction divides by something that vanishes identically")
        except GaveUp as reason:
            if not task.partial:
                failure = reason
        else:
            for term, sign in choices.items():
                figures = figures[figures.draw(term) * sign > 0]
            break
    else:
        if not task.partial and (special := _special_counterexample(task)):
            raise SpecialCounterexample(str(failure), special)
        raise failure
    last = Step(f"Hence {statement.claim}")
    if not mixed:
        return Proof("frame", (*steps, *wrap(last)), conditions)
    first = prove_equations(replace(task, statement=_equations_of(statement), figures=figures), method)
    conditions = tuple(dict.fromkeys(first.conditions + conditions))
    return Proof("frame", (*first.steps, *steps, *wrap(last)), conditions, narrowed=first.narrowed)


def _equations_of(statement: Statement) -> Statement:
    """The same figure, with only the equations of the goal."""
    assert statement.goal is not None
    parts = []
    for part in statement.goal.parts:
        equations = [atom for atom in part.atoms if atom.relation == "="]
        if len(equations) == len(part.atoms):
            parts.append(part)
        else:
            parts += [Predicate("equal", (), [atom], Phrase("{} = 0", atom.term)) for atom in equations]
    narrower = copy.copy(statement)
    narrower.goal = all_of(*parts)
    vars(narrower).pop("claim", None)
    return narrower


class _Argument:
    def __init__(self, task: Task, atoms: Sequence[Atom], choices: Choices) -> None:
        self.statement = task.statement
        self.atoms = atoms
        self.choices = choices
        self.terms = [atom.term for atom in atoms]
        self.conditions, self.given = figure_facts(self.statement, self.terms)
        roots = self.terms + terms_of(self.conditions + self.given)
        self.frame = Coordinates(roots, task.figures, choices, turned=True)
        self.signs = self.frame.signs

    def written(self) -> tuple[tuple[Step, ...], tuple[str, ...]]:
        frame, statement = self.frame, self.statement
        # Facts with no root come first, since they help to take the roots.
        for fact in sorted(self.given + self.conditions, key=_has_root):
            frame.assume(fact)
        conclusions = [(atom.term, self._conclude(atom)) for atom in self.atoms]
        owners = {
            term: point
            for point in reversed(statement.points)
            if point.definition and point.term in frame.values
            for term in walk(*point.term.args, stop=is_point)
        }
        seconds = [
            distinct(owners[term], Point(old, frame.dimension)) for term, old in frame.second_points.items()
        ]
        conditions = without_repeats(self.conditions + seconds)
        self._refuse_circularity(conditions)
        words = [statement.say(condition) for condition in conditions]
        words += [self._choice_in_words(term, owners.get(term)) for term in self.choices]
        frame.field.meter = Meter()  # the search is over
        steps = tuple(line for step in Report(frame).steps(conclusions) for line in wrap(step))
        spare = needless(statement, words, frame.figures)
        return steps, tuple(text for text in dict.fromkeys(words) if text not in spare)

    def _choice_in_words(self, choice: Term, owner: Point | None) -> str:
        statement = self.statement
        if owner is not None:
            return f"{statement.say(owner)} is the one shown, where {statement.describe(owner)}"
        signs = [term for term in statement.terms if term.op == Op.SIGN]
        return f"open sign {signs.index(choice) + 1} is {self.choices[choice]}"

    def _refuse_circularity(self, conditions: Sequence[Predicate]) -> None:
        def zeros(atom: Atom) -> dict[Factor, int]:
            return {
                factor: n for factor, n in factored(self.frame.magnitude(atom.term)).powers.items() if n > 0
            }

        def denied(facts: Sequence[Predicate]) -> list[dict[Factor, int]]:
            return [zeros(atom) for fact in facts for atom in fact.atoms if atom.relation == "!="]

        for goal in (zeros(atom) for atom in self.atoms if atom.relation == "!="):
            if goal and goal in denied(conditions) and goal not in denied(self.given):
                raise GaveUp("out of scope: the goal only repeats a condition that its own figure needs")

    def _conclude(self, atom: Atom) -> Finding:
        wrong = ANY_SIGN & ~ALLOWED[atom.relation]
        self.frame.value(atom.term)
        self._assume_polygons(atom.term)
        found = self._of_term(atom.term, wrong, {}, 0)
        if found.mask & wrong:
            self._assume_squares(atom.term)
            self.signs.thorough = True
            self.signs.forget()
            found = self._of_term(atom.term, wrong, {}, 0)
        if not found.mask:
            raise GaveUp("the hypotheses contradict each other")
        if found.mask & wrong == ZERO:
            raise GaveUp(
                "out of scope: nothing given keeps the two sides from being equal in a special position"
            )
        if found.mask & wrong:
            raise GaveUp(
                "out of scope: the difference is not visibly a sum of squares or a product of known signs"
            )
        return found

    def _assume_polygons(self, root: Term) -> None:
        """Where four or more of the goal's lengths close a polygon, none exceeds the sum of the others."""
        lengths = [
            (self.frame.scalar(term), self.frame.vector(term.args[0].args[0]))
            for term in walk(root, stop=is_point)
            if term.op == Op.SQRT and term.args[0].op == Op.DOT and is_square(term.args[0])
        ]
        if len(lengths) > MAX_SIDES:
            return
        for count in range(4, len(lengths) + 1):
            for chosen in combinations(lengths, count):
                sizes, (first, *sides) = zip(*chosen, strict=True)
                ways = product(*[(side, tuple(-x for x in side)) for side in sides])
                if any(not any(reduce(plus, way, first)) for way in ways):
                    total = sum(sizes[1:], sizes[0])
                    for size in sizes:
                        reason = "the triangle inequality, repeated"
                        self.signs.assume(total - size - size, POSITIVE | ZERO, reason)

    def _assume_squares(self, root: Term) -> None:
        frame = self.frame
        places = [frame.vector(point.term) for point in self.statement.points if point.term in frame.values]
        vectors = [minus(P, Q) for P, Q in combinations(places[:MAX_PAIRED_POINTS], 2)]
        vectors += [
            frame.vector(term) for term in walk(root, stop=is_point) if term.op in (Op.MINUS, Op.PLUS)
        ]
        for vector in vectors:
            self.signs.assume(dot(vector, vector), POSITIVE | ZERO, "the square of a vector")

    def _of_term(self, term: Term, wrong: int, seen: dict[Term, Finding], depth: int) -> Finding:
        """The sign from the normal form, and failing that from the sums and products as they were written."""
        if term in seen:
            return seen[term]
        found = self.signs.of(self.frame.magnitude(term))
        if term.op not in SCALAR_OPS or is_square(term):
            if found.mask & NEGATIVE:
                found = Finding(found.value, found.mask & ~NEGATIVE, "a square", (found,))
        elif found.mask & wrong and term.op in (Op.ADD, Op.SUB, Op.MUL, Op.DIV) and depth < DEEPEST_TERM:
            left, right = (self._of_term(arg, NEGATIVE | ZERO, seen, depth + 1) for arg in term.args)
            second = product_of(right.mask, NEGATIVE) if term.op == Op.SUB else right.mask
            mask = sum_of(left.mask, second) if term.op in (Op.ADD, Op.SUB) else product_of(left.mask, second)
            if found.mask & ~mask:
                found = Finding(found.value, found.mask & mask, "part by part", (found, left, right))
        seen[term] = found
        return found


def _has_root(fact: Predicate) -> bool:
    return any(term.op in (Op.SQRT, Op.EITHER) for term in ancestors(terms_of([fact])))


def _special_counterexample(task: Task) -> Counterexample | None:
    """Random figures miss the positions where a strict inequality fails, so try small whole numbers."""
    program = task.figures.program
    chance = random.Random(0)
    if len(program.terms) > 2000:
        return None
    figure: Figures = task.figures[:1] + task.figures[:0]  # a copy
    free = [k for k, term in enumerate(program.terms) if term.op in PARAMETER_OPS - {Op.RADIAL}]
    radials = [k for k, term in enumerate(program.terms) if term.op == Op.RADIAL]
    figure.twins[:] = len(program.points) ** 2
    for attempt in range(SPECIAL_FIGURES):
        check_time()
        numbers = _small_numbers(attempt)
        for register in free:
            figure.draws[0, register] = [chance.choice(numbers) for _ in range(3)]
        for register in radials:
            figure.draws[0, register] = chance.choice([(1, 0, 0), (0, 1, 0), (0, -1, 0), (-0.6, 0.8, 0)])
        found = counterexample(figure, bits_for(program))
        if found and _is_goal(found, task.statement):
            return found
    return None


def _small_numbers(attempt: int) -> tuple[int, ...]:
    """Every third attempt draws from fewer numbers, so that more things coincide."""
    if attempt % 3:
        return -1, 0, 1, 2
    if attempt > SPECIAL_FIGURES // 2:
        return 0, 1
    return 0, 1, 2


def _is_goal(found: Counterexample, statement: Statement) -> bool:
    """Whether it breaks the goal itself, and not just a proviso."""
    assert statement.goal is not None
    return not any(found.reason.startswith(f"'{statement.say(need)}'") for need in statement.goal.provisos)
